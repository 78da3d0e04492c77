//! The SIMD operations that the sweep is built from, for each type of distance and of predecessor.
//!
//! They all work on a *block*, which is 32 adjacent columns of one row. Each column of a block is a SIMD *lane*.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i32x16, mask32x16, u16x32, u32x16, u64x8};

/// The number of columns in a block. A block of the narrowest predecessors fills exactly one cache line.
pub const LANES: usize = 32;

/// The number of blocks in a *group*, which is the most that the kernel holds in registers at once. A tile is always a
/// whole number of groups wide.
pub const GROUP_BLOCKS: usize = 4;
/// The number of columns in a group.
pub const GROUP: usize = GROUP_BLOCKS * LANES;

/// A Boolean for each column of a block, both as SIMD masks and as bits. The compiler drops the form that is not used.
#[derive(Clone, Copy)]
pub struct Mask<S: Simd> {
    lanes: [mask32x16<S>; 2],
    /// One bit for each column, which is set where the mask is true.
    pub bits: u32,
}

/// The operations on a block of distances.
pub trait WeightLanes: Sized {
    /// Adds `weight` to each distance, in the same way as [`Weight::plus`](crate::Weight::plus).
    fn shifted<S: Simd>(simd: S, distances: &[Self; LANES], weight: Self) -> [Self; LANES];
    /// Sets `best` to the lane-wise minimum of itself and `candidates`. Returns the lanes in which `best` is unchanged.
    fn lower<S: Simd>(simd: S, best: &mut [Self; LANES], candidates: &[Self; LANES]) -> Mask<S>;
}

/// Returns a bit mask of the lanes in which `a` is at most `b`.
#[inline(always)]
pub fn lanes_at_most<S: Simd, W: WeightLanes>(simd: S, mut a: [W; LANES], b: &[W; LANES]) -> u32 {
    W::lower(simd, &mut a, b).bits
}

/// Whether `a` is at most `b` in every lane.
#[inline(always)]
pub fn is_nowhere_above<S: Simd, W: WeightLanes>(simd: S, mut a: [W; LANES], b: &[W; LANES]) -> bool {
    let [low, high] = W::lower(simd, &mut a, b).lanes;
    (low & high).all_true()
}

/// The operations on a block of predecessors.
pub trait LabelLanes: Sized {
    /// Copies a block through vector registers. The compiler's own copy would go through the stack.
    fn loaded<S: Simd>(simd: S, labels: &[Self; LANES]) -> [Self; LANES];
    /// Keeps `best` in the lanes where `mask` is true, and takes `candidates` in the others.
    fn blend<S: Simd>(simd: S, mask: Mask<S>, best: &mut [Self; LANES], candidates: &[Self; LANES]);
    /// Replaces each label that equals `old` with `new`.
    fn replace<S: Simd>(simd: S, labels: &mut [Self; LANES], old: Self, new: Self);
}

macro_rules! weight_lanes {
    ($type:ty, $vector:ident, $width:literal, [$($start:literal),*], $plus:path, |$simd:pat_param, $masks:ident| $joined:expr) => {
        impl WeightLanes for $type {
            #[inline(always)]
            fn shifted<S: Simd>(simd: S, distances: &[Self; LANES], weight: Self) -> [Self; LANES] {
                let (mut sums, weight) = (*distances, $vector::splat(simd, weight));
                $($plus($vector::from_slice(simd, &distances[$start..$start + $width]), weight).store_slice(&mut sums[$start..$start + $width]);)*
                sums
            }

            #[inline(always)]
            fn lower<S: Simd>(simd: S, best: &mut [Self; LANES], candidates: &[Self; LANES]) -> Mask<S> {
                let $masks = [$({
                    let present = $vector::from_slice(simd, &best[$start..$start + $width]);
                    let candidate = $vector::from_slice(simd, &candidates[$start..$start + $width]);
                    present.min(candidate).store_slice(&mut best[$start..$start + $width]);
                    present.simd_le(candidate)
                }),*];
                let $simd = simd;
                // One chain of shifts keeps the compiler from gathering the bits in vectors, which is slow.
                let mut bits = 0u32;
                $(bits = (bits | $masks[$start / $width].to_bitmask() as u32).rotate_right($width);)*
                Mask { lanes: $joined, bits }
            }
        }
    };
}

weight_lanes!(u32, u32x16, 16, [0, 16], SimdInt::saturating_add, |_, masks| masks);
weight_lanes!(u64, u64x8, 8, [0, 8, 16, 24], SimdInt::saturating_add, |simd, masks| narrowed(simd, masks));
weight_lanes!(f64, f64x8, 8, [0, 8, 16, 24], std::ops::Add::add, |simd, masks| narrowed(simd, masks));

#[inline(always)]
fn narrowed<S: Simd>(simd: S, [a, b, c, d]: [fearless_simd::mask64x8<S>; 4]) -> [mask32x16<S>; 2] {
    [simd.narrow_mask64x8(a, b), simd.narrow_mask64x8(c, d)]
}

impl LabelLanes for () {
    #[inline(always)]
    fn loaded<S: Simd>(_: S, labels: &[Self; LANES]) -> [Self; LANES] {
        *labels
    }

    #[inline(always)]
    fn blend<S: Simd>(_: S, _: Mask<S>, _: &mut [Self; LANES], _: &[Self; LANES]) {}

    #[inline(always)]
    fn replace<S: Simd>(_: S, _: &mut [Self; LANES], (): (), (): ()) {}
}

impl LabelLanes for u16 {
    #[inline(always)]
    fn loaded<S: Simd>(simd: S, labels: &[Self; LANES]) -> [Self; LANES] {
        let mut copy = [0; LANES];
        u16x32::from_slice(simd, labels).store_slice(&mut copy);
        copy
    }

    #[inline(always)]
    fn blend<S: Simd>(
        simd: S,
        Mask { lanes: [low, high], .. }: Mask<S>,
        best: &mut [Self; LANES],
        candidates: &[Self; LANES],
    ) {
        let (present, candidates) = (u16x32::from_slice(simd, best), u16x32::from_slice(simd, candidates));
        simd.narrow_mask32x16(low, high).select(present, candidates).store_slice(best);
    }

    #[inline(always)]
    fn replace<S: Simd>(simd: S, labels: &mut [Self; LANES], old: Self, new: Self) {
        let present = u16x32::from_slice(simd, labels);
        present.simd_eq(old).select(u16x32::splat(simd, new), present).store_slice(labels);
    }
}

macro_rules! wide_label_lanes {
    ($type:ty, $vector:ident) => {
        impl LabelLanes for $type {
            #[inline(always)]
            fn loaded<S: Simd>(simd: S, labels: &[Self; LANES]) -> [Self; LANES] {
                let mut copy = [0; LANES];
                for half in [0..16, 16..32] {
                    $vector::from_slice(simd, &labels[half.clone()]).store_slice(&mut copy[half]);
                }
                copy
            }

            #[inline(always)]
            fn blend<S: Simd>(simd: S, mask: Mask<S>, best: &mut [Self; LANES], candidates: &[Self; LANES]) {
                for half in 0..2 {
                    let (best, candidates) = (&mut best[16 * half..][..16], &candidates[16 * half..][..16]);
                    mask.lanes[half]
                        .select($vector::from_slice(simd, best), $vector::from_slice(simd, candidates))
                        .store_slice(best);
                }
            }

            #[inline(always)]
            fn replace<S: Simd>(simd: S, labels: &mut [Self; LANES], old: Self, new: Self) {
                for half in labels.chunks_exact_mut(16) {
                    let present = $vector::from_slice(simd, half);
                    present.simd_eq(old).select($vector::splat(simd, new), present).store_slice(half);
                }
            }
        }
    };
}

wide_label_lanes!(u32, u32x16);
wide_label_lanes!(i32, i32x16);
