//! Defines what PHAST's SIMD kernels work on: the number of lanes, and the arcs of the hierarchy.

use reknit::Weight;

/// The sources of one sweep: a cache line of 32-bit distances.
pub(super) const LANES: usize = 16;

pub(super) const fn is_real<W: Weight>() -> bool {
    matches!(W::NAME.as_bytes(), [b'f', ..])
}

/// An arc between a vertex and a higher one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shortcut<W> {
    /// The higher end's place in the sweep.
    pub higher: u32,
    /// The vertex before the head, on the path that the arc stands for.
    pub before_head: u32,
    pub weight: W,
}
