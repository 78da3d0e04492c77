//! An index from each vertex to the columns in which it is a query's target. A vertex may have several columns, or
//! none.

use crate::lists::Lists;

pub(crate) struct Columns<'a> {
    pub targets: &'a [u32],
    /// The columns of each vertex. It is `None` if the targets are all vertices in ascending order, since each vertex
    /// is then its own column.
    by_vertex: Option<Lists<u32>>,
}

impl<'a> Columns<'a> {
    pub fn new(targets: &'a [u32], vertex_count: usize) -> Self {
        let is_whole_row = targets.iter().copied().eq(0..vertex_count as u32);
        Self {
            targets,
            by_vertex: (!is_whole_row).then(|| Lists::grouped(vertex_count, targets.iter().copied().zip(0..))),
        }
    }

    pub fn is_whole_row(&self) -> bool {
        self.by_vertex.is_none()
    }

    #[inline(always)]
    pub fn of(&self, vertex: u32) -> &[u32] {
        match &self.by_vertex {
            Some(lists) => &lists[vertex as usize],
            None => std::slice::from_ref(&self.targets[vertex as usize]),
        }
    }
}
