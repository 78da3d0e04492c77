//! Says whether a link is one-way or two-way.

/// The directions in which a link can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directedness {
    /// The link is one-way, from its first end to its second. It is an arc.
    Forward,
    /// The link is two-way. It is an edge.
    Both,
}
