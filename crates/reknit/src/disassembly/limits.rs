//! When a vertex stays in the core.

/// The paper's three limits on disassembly. They change its speed, never a distance.
///
/// The default sets none of them, but stops where removal no longer pays, which on a road network is at the very
/// end. Limits added to the default keep that stop.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    d_max: Option<usize>,
    i_max: Option<i64>,
    n_min: usize,
    pub(super) must_pay: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { n_min: 0, must_pay: true, ..Self::paper() }
    }
}

impl Limits {
    /// The paper's setting: remove all vertices but one, whatever it costs.
    pub fn paper() -> Self {
        Self { d_max: None, i_max: None, n_min: 1, must_pay: false }
    }

    /// `d_max`: a vertex with more neighbours than this stays.
    #[must_use]
    pub fn with_d_max(self, degree: usize) -> Self {
        Self { d_max: Some(degree), ..self }
    }

    /// `I_max`: a vertex stays if its removal adds more edges than this, net of the ones that go with it.
    #[must_use]
    pub fn with_i_max(self, edges: i64) -> Self {
        Self { i_max: Some(edges), ..self }
    }

    /// `n_min`: this many vertices stay.
    #[must_use]
    pub fn with_n_min(self, vertices: usize) -> Self {
        Self { n_min: vertices, ..self }
    }

    /// `d_max`, if it is set.
    pub fn d_max(&self) -> Option<usize> {
        self.d_max
    }

    /// `I_max`, if it is set.
    pub fn i_max(&self) -> Option<i64> {
        self.i_max
    }

    /// `n_min`.
    pub fn n_min(&self) -> usize {
        self.n_min
    }
}
