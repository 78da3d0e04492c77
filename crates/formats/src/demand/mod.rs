//! Tables of trips: TNTP, OMX, matrices as text, and lists of origin, destination and amount.
//!
//! Each reader knows its syntax. It looks zones up on an [`Axis`], and hands each amount to a `Collector`, which checks it
//! and makes the table.

mod axis;
mod collector;
mod list;
mod matrix;
mod omx;
mod tntp;

pub use axis::Axis;
pub use collector::Demand;
pub use list::{ListColumns, trip_columns};
pub use omx::{is_omx, read as read_omx};

use self::collector::Collector;
use crate::decimal_mark::DecimalMark;
use crate::error::Fault;
use crate::text::input::Input;
use crate::text::lines::{Lines, trim};

/// Reads trips in any format of text. `columns` are those that the user has named, and `stated` is the decimal mark for a
/// file that does not show its own.
pub fn read_text(
    input: Input<'static>,
    columns: Option<&str>,
    stated: Option<DecimalMark>,
    axes: [Axis; 2],
    notes: &mut Vec<String>,
) -> Result<Demand, Fault> {
    if trim(input.head()).is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    let mut collector = Collector::new(&axes, stated);
    if tntp::is_tntp(input.head_lines()) {
        if columns.is_some() {
            return Err(Fault::new("a TNTP file has one table, and no columns to choose from"));
        }
        tntp::read(Lines::new(input.into_reader()), &mut collector, notes)?;
    } else if let Some(shape) = matrix::Shape::of(&input, &axes)?.filter(|_| columns.is_none()) {
        matrix::read(input, shape, &mut collector, notes)?;
    } else {
        list::read(input, columns, &mut collector, notes)?;
    }
    collector.finish(notes)
}
