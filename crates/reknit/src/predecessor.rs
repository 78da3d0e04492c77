//! The integer types that the entries of a predecessor matrix can have.

use std::fmt::Debug;

use bytemuck::Pod;

use crate::Error;
use crate::lanes::LabelLanes;

/// The type of a predecessor matrix's entries: `u16`, `u32`, or `i32` as in scipy. The narrowest type is the fastest.
pub trait Predecessor: Label {
    /// The entry that means "no predecessor". It is the largest value for `u16` and `u32`, and -9999 for `i32`.
    const NONE: Self;
    /// The largest number of vertices that a graph may have if its predecessors are to fit this type.
    const MAX_VERTICES: usize;

    /// Converts a vertex to an entry. The vertex must be below [`MAX_VERTICES`](Self::MAX_VERTICES).
    fn from_vertex(vertex: u32) -> Self;
    /// The vertex that this entry stands for, or `None` if the entry is [`NONE`](Self::NONE).
    fn vertex(self) -> Option<u32>;
}

/// A *label* is the value that the algorithms carry along with each distance. It is either a predecessor, or `()` if
/// the caller wants none. With `()`, the compiler removes all work on labels.
pub trait Label: LabelLanes + Pod + Eq + Debug + Send + Sync {
    const BLANK: Self;
    const IS_KEPT: bool = size_of::<Self>() > 0;
    const IS_SIGNED: bool = false;

    fn naming(vertex: u32) -> Self;
    fn named(self) -> Option<u32>;
}

impl Label for () {
    const BLANK: Self = ();

    #[inline(always)]
    fn naming(_: u32) {}

    #[inline(always)]
    fn named(self) -> Option<u32> {
        None
    }
}

macro_rules! predecessor {
    ($type:ident, $none:expr) => {
        impl Predecessor for $type {
            const NONE: Self = $none;
            const MAX_VERTICES: usize = Self::MAX as usize;

            #[inline(always)]
            fn from_vertex(vertex: u32) -> Self {
                vertex as Self
            }

            #[inline(always)]
            fn vertex(self) -> Option<u32> {
                (self != Self::NONE).then_some(self as u32)
            }
        }

        impl Label for $type {
            const BLANK: Self = Self::NONE;
            const IS_SIGNED: bool = Self::MIN != 0;

            #[inline(always)]
            fn naming(vertex: u32) -> Self {
                Self::from_vertex(vertex)
            }

            #[inline(always)]
            fn named(self) -> Option<u32> {
                self.vertex()
            }
        }
    };
}

predecessor!(u16, u16::MAX);
predecessor!(u32, u32::MAX);
predecessor!(i32, -9999);

/// Checks that `P` is wide enough for every vertex of a graph with `vertex_count` vertices.
pub fn check_width<P: Predecessor>(vertex_count: usize) -> Result<(), Error> {
    if vertex_count > P::MAX_VERTICES {
        return Err(Error::PredecessorsTooNarrow { vertex_count, limit: P::MAX_VERTICES });
    }
    Ok(())
}

/// Returns a stand-in for the predecessor matrix when the caller wants none. It takes no memory.
pub(crate) fn no_labels(cells: usize) -> &'static mut [()] {
    vec![(); cells].leak()
}
