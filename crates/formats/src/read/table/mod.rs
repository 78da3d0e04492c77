//! Reads a network from a text table such as a CSV file. The table may be an edge list, a layer of lines with a
//! geometry column, a square matrix, or an edge list in NetworkX's format. This module decides which it is.

mod edge_list;
mod link_rows;
mod matrix_shape;
mod networkx;
mod shaped;
mod square;

use reknit_network::settings::{JOIN, LEVELS};

use self::link_rows::LinkRows;
use crate::error::Fault;
use crate::links::Reading;
use crate::options::ReadOptions;
use crate::table::Sample;
use crate::text::input::Input;
use crate::text::lines::Lines;

pub fn read(input: Input<'_>, options: &ReadOptions) -> Result<Reading, Fault> {
    if let Some((layout, geometry)) = shaped::layout(&input, options) {
        return shaped::read(input.in_utf8()?.into_reader(), layout, geometry, options);
    }
    if let Some(setting) = options.join.map(|_| JOIN).or(options.levels.as_ref().map(|_| LEVELS)) {
        return Err(Fault::new(format!("{setting} does not apply, since the table has no geometry column of lines")));
    }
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
