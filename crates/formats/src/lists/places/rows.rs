//! What a table and a layer of points have in common.

use reknit_network::Point;
use reknit_network::internal::Space;

use super::columns::IdColumn;
use crate::decimal_mark::DecimalMark;
use crate::table::asides::is_margin;

/// A file's rows, before their ids are checked.
#[derive(Default)]
pub struct Rows {
    /// `None` if there are no ids.
    pub id_column: Option<IdColumn>,
    pub ids: Vec<Vec<u8>>,
    pub points: Vec<Point>,
    pub lines: Vec<u64>,
    pub space: Option<Space>,
    pub system: Option<String>,
    pub marks_zones: bool,
    /// The decimal mark of the coordinates, if they were read from text.
    pub mark: Option<DecimalMark>,
}

impl Rows {
    /// Removes a last row of totals, and gives its line. A place may be called `Total` too, so the sums must be right.
    pub fn pop_totals(&mut self) -> Option<u64> {
        let (last, others) = self.points.split_last()?;
        let is_sum =
            |axis: usize| (others.iter().map(|point| point[axis]).sum::<f64>() / last[axis] - 1.0).abs() < 1e-4;
        self.ids.pop_if(|id| is_margin(id) && others.len() > 1 && is_sum(0) && is_sum(1))?;
        self.points.pop();
        self.lines.pop()
    }
}
