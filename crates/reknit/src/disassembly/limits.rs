//! When a vertex stays in the core.

/// The paper's three limits on disassembly. They change its speed, never a distance.
///
/// The default sets none of them, but stops where removal no longer pays, which on a road network is at the very
/// end. Limits added to the default keep that stop.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    max_degree: Option<usize>,
    max_growth: Option<i64>,
    min_vertices: usize,
    pub(super) must_pay: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { min_vertices: 0, must_pay: true, ..Self::paper() }
    }
}

impl Limits {
    /// The paper's setting: remove all vertices but one, whatever it costs.
    pub fn paper() -> Self {
        Self { max_degree: None, max_growth: None, min_vertices: 1, must_pay: false }
    }

    /// `d_max`: a vertex with more neighbours than this stays.
    #[must_use]
    pub fn with_max_degree(self, degree: usize) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// `I_max`: a vertex stays if its removal adds more edges than this, net of the ones that go with it.
    #[must_use]
    pub fn with_max_growth(self, edges: i64) -> Self {
        Self { max_growth: Some(edges), ..self }
    }

    /// `n_min`: this many vertices stay.
    #[must_use]
    pub fn with_min_vertices(self, vertices: usize) -> Self {
        Self { min_vertices: vertices, ..self }
    }

    /// `d_max`, if it is set.
    pub fn max_degree(&self) -> Option<usize> {
        self.max_degree
    }

    /// `I_max`, if it is set.
    pub fn max_growth(&self) -> Option<i64> {
        self.max_growth
    }

    /// `n_min`.
    pub fn min_vertices(&self) -> usize {
        self.min_vertices
    }
}
