//! The part of the distance matrix that a query asks for: its validated sources and targets, and its radius.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use crate::Weight;
use crate::predecessor::Label;
use crate::search::{Columns, Search};

pub(super) struct Submatrix<'a, W> {
    pub sources: &'a [u32],
    pub targets: &'a [u32],
    pub radius: W,
    /// How many of its nearest targets each source needs.
    pub wanted: usize,
    vertex_count: usize,
    /// The columns of each vertex. The index is built on first use, since some methods never need it.
    columns: OnceLock<Columns<'a>>,
}

impl<'a, W: Weight> Submatrix<'a, W> {
    pub fn new(sources: &'a [u32], targets: &'a [u32], radius: W, vertex_count: usize) -> Self {
        Self { sources, targets, radius, wanted: targets.len(), vertex_count, columns: OnceLock::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.sources.is_empty() || self.targets.is_empty()
    }

    pub fn pair_count(&self) -> u64 {
        self.sources.len() as u64 * self.targets.len() as u64
    }

    pub fn columns(&self) -> &Columns<'a> {
        self.columns.get_or_init(|| Columns::new(self.targets, self.vertex_count))
    }

    /// Runs Dijkstra's algorithm from the source of `row`, until it has found the wanted targets or passed the radius.
    pub fn search<P: Label>(&self, search: &mut Search<'_, W, P>, row: usize) -> ControlFlow<()> {
        let columns = self.columns();
        search.run(&self.sources[row..=row], self.radius, self.wanted, |vertex| columns.of(vertex).len())
    }
}
