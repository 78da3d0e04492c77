//! The limits that decide which vertices are not removed, and so stay in the core.

/// The paper's three limits on disassembly. A vertex that a limit keeps from being removed stays in the *core*. The
/// limits affect the speed, but never a distance.
///
/// The default sets none of the three limits. Instead it stops when removing more vertices would no longer save time,
/// which on a road network leaves no core. That rule still applies if you add limits to the default.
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
    /// The paper's setting, which removes all vertices but one, however long that takes.
    pub fn paper() -> Self {
        Self { d_max: None, i_max: None, n_min: 1, must_pay: false }
    }

    /// Sets `d_max`: a vertex with more than `degree` neighbours is not removed.
    #[must_use]
    pub fn with_d_max(self, degree: usize) -> Self {
        Self { d_max: Some(degree), ..self }
    }

    /// Sets `I_max`: a vertex is not removed if that would make the graph grow by more than `edges` edges. The growth
    /// is the number of edges added, minus the number that are removed with the vertex.
    #[must_use]
    pub fn with_i_max(self, edges: i64) -> Self {
        Self { i_max: Some(edges), ..self }
    }

    /// Sets `n_min`: removal stops when only this many vertices are left.
    #[must_use]
    pub fn with_n_min(self, vertices: usize) -> Self {
        Self { n_min: vertices, ..self }
    }

    /// The largest degree at which a vertex is removed, if that limit is set.
    pub fn d_max(&self) -> Option<usize> {
        self.d_max
    }

    /// The largest net number of edges that one removal may add, if that limit is set.
    pub fn i_max(&self) -> Option<i64> {
        self.i_max
    }

    /// The number of vertices at which removal stops.
    pub fn n_min(&self) -> usize {
        self.n_min
    }
}
