//! Networks as tables of text: edge lists and square matrices.

mod edge_list;
mod link_rows;
mod matrix_shape;
mod networkx;
mod square;

use self::link_rows::LinkRows;
use crate::error::Fault;
use crate::links::Reading;
use crate::options::ReadOptions;
use crate::table::Sample;
use crate::text::input::Input;
use crate::text::lines::Lines;

pub fn read(input: Input<'_>, options: &ReadOptions) -> Result<Reading, Fault> {
    let sample = Sample::of(&input, &LinkRows(options), options.delimiter, options.skip_lines)?;
    let reader = input.into_reader();
    if let Some(shape) = matrix_shape::Shape::of(&sample, options)? {
        square::read(Lines::new(reader), shape, options)
    } else if let Some(header) = networkx::header(&sample) {
        networkx::read(Lines::new(reader), header, options)
    } else {
        edge_list::read(reader, &sample, options)
    }
}
