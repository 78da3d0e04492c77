//! PHAST's two inner operations, relaxing and transposing, for each instruction set. The compiler does not vectorise
//! them by itself.

/// Unrolls a loop of eight iterations, so that arrays stay in registers.
#[cfg(target_arch = "x86_64")]
macro_rules! eight {
    ($index:ident => $value:expr) => {
        eight!($index => $value; 0 1 2 3 4 5 6 7)
    };
    ($index:ident => $value:expr; $($number:literal)*) => {
        [$({ let $index: usize = $number; $value }),*]
    };
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;

use std::hint::select_unpredictable;

use bytemuck::Pod;
use reknit::{Predecessor, Weight};

use super::lanes::{LANES, Shortcut};
use crate::streaming::Line;

/// The cache lines of each row that are gathered before they are written out. A square tile lets a row be written
/// for each line gathered.
pub(super) const TILE: usize = LANES;

/// For each lane, a portion of its row.
pub(super) type Tile = [[Line; 1 + TILE]; LANES];

/// One vertex's distance and predecessor in every lane.
#[derive(Clone, Copy)]
pub(super) struct Label<W, P>(pub [W; LANES], pub [P; LANES]);

pub(super) trait Kernel: Copy {
    /// The head's label, lowered in each lane where the arc from `tail` gives less.
    fn relax<W: Weight, P: Predecessor>(self, head: Label<W, P>, tail: [W; LANES], arc: &Shortcut<W>) -> Label<W, P>;

    /// Fills one line of each row of the tile with the cells at `places`, which are a line's worth.
    ///
    /// Vector code moves cells of every width as 32-bit words: two 16-bit cells make one, and a 64-bit cell makes two.
    fn transpose<T: Pod>(self, lanes: &[[T; LANES]], places: &[u32], tile: &mut Tile, line: usize);
}

/// Compiles `$work` once for each instruction set, and runs that of `$arch`. Only inlined code is affected.
macro_rules! with_kernel {
    ($arch:expr, $kernel:ident => $work:expr) => {
        match $arch {
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V4($kernel) => $kernel.vectorize($crate::phast::kernel::once(
                #[inline(always)]
                || $work,
            )),
            #[cfg(target_arch = "x86_64")]
            pulp::Arch::V3($kernel) => $kernel.vectorize($crate::phast::kernel::once(
                #[inline(always)]
                || $work,
            )),
            _ => {
                let $kernel = $crate::phast::kernel::Plain;
                $work
            }
        }
    };
}
pub(super) use with_kernel;

/// A closure that could be called twice is reached through a shim, which is not always inlined. This one cannot.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn once<F: FnOnce()>(work: F) -> F {
    work
}

/// The place is always in range. Clamping it is cheaper than a check, for which the compiler holds back all loads.
#[inline(always)]
fn lanes_at<T>(lanes: &[[T; LANES]], place: u32) -> &[T; LANES] {
    assert!(!lanes.is_empty());
    &lanes[(place as usize).min(lanes.len() - 1)]
}

#[derive(Clone, Copy)]
pub(super) struct Plain;

impl Kernel for Plain {
    #[inline(always)]
    fn relax<W: Weight, P: Predecessor>(
        self,
        mut head: Label<W, P>,
        tail: [W; LANES],
        arc: &Shortcut<W>,
    ) -> Label<W, P> {
        for (lane, distance) in tail.into_iter().enumerate() {
            let through = distance.plus(arc.weight);
            let wins = through < head.0[lane];
            head.0[lane] = select_unpredictable(wins, through, head.0[lane]);
            head.1[lane] = select_unpredictable(wins, P::from_vertex(arc.before_head), head.1[lane]);
        }
        head
    }

    /// Unlike the SIMD versions, this one also accepts less than a line's worth of places.
    fn transpose<T: Pod>(self, lanes: &[[T; LANES]], places: &[u32], tile: &mut Tile, line: usize) {
        for (column, &place) in places.iter().enumerate() {
            for (row, &cell) in tile.iter_mut().zip(lanes_at(lanes, place)) {
                bytemuck::cast_slice_mut(&mut row[line].0)[column] = cell;
            }
        }
    }
}
