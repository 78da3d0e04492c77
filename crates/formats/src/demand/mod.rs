//! Reads travel demand, that is, origin-destination matrices of trips. The formats are TNTP, OMX, matrices as text, and
//! lists with an origin, a destination and an amount in each row.
//!
//! Each reader knows only the syntax of its format. It looks the zones up on an [`Axis`], and passes each amount to a
//! `Collector`, which checks the amounts and builds the matrix.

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

/// Reads trips from a text file, in whichever format it has. `columns` are the columns that the user has named.
/// `stated` is the decimal mark to use if the file does not reveal its own.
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
