//! What a table and a layer of points have in common.

use reknit_network::{Point, Space};

use super::columns::IdColumn;

/// A file's rows, before their ids are checked.
#[derive(Default)]
pub(super) struct Rows {
    /// `None` if there are no ids.
    pub id_column: Option<IdColumn>,
    pub ids: Vec<Vec<u8>>,
    pub points: Vec<Point>,
    pub lines: Vec<u64>,
    pub space: Option<Space>,
    pub marks_zones: bool,
}
