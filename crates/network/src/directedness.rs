//! One-way or two-way.

/// In which directions a link can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directedness {
    /// From its first end to its second: an arc.
    Forward,
    /// In both: an edge.
    Both,
}
