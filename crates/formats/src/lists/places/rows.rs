//! The intermediate form into which both text tables and GIS layers of points are read.

use reknit_network::Point;
use reknit_network::internal::Space;

use super::columns::IdColumn;
use crate::decimal_mark::DecimalMark;
use crate::table::asides::is_margin;

/// The rows of a file of places, before their ids are checked. `ids`, `points` and `lines` are indexed by row.
#[derive(Default)]
pub struct Rows {
    /// The column of the ids. If it is `None`, `ids` is empty.
    pub id_column: Option<IdColumn>,
    pub ids: Vec<Vec<u8>>,
    pub points: Vec<Point>,
    /// The line number of each row, or its feature number in a GIS layer.
    pub lines: Vec<u64>,
    pub space: Option<Space>,
    pub system: Option<String>,
    pub marks_zones: bool,
    /// The decimal mark of the coordinates, if they were read from text.
    pub mark: Option<DecimalMark>,
}

impl Rows {
    /// Removes the last row if it holds totals, and returns its line number. A place may be called `Total` too, so the
    /// row's coordinates must also be the sums of the others.
    pub fn pop_totals(&mut self) -> Option<u64> {
        let (last, others) = self.points.split_last()?;
        let is_sum =
            |axis: usize| (others.iter().map(|point| point[axis]).sum::<f64>() / last[axis] - 1.0).abs() < 1e-4;
        self.ids.pop_if(|id| is_margin(id) && others.len() > 1 && is_sum(0) && is_sum(1))?;
        self.points.pop();
        self.lines.pop()
    }
}
