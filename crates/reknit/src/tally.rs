//! Counts and sums over blocks of distances, for summaries. The loops are written so that the compiler vectorises them,
//! and so that floating-point sums round identically on every instruction set.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use crate::lanes::LANES;

/// A *tally* is the count, the sum and the maximum of some distances.
pub type Tally<W, Total> = (u64, Total, W);

pub trait Tallied<Total>: Sized {
    /// Multiplies this distance by `count`.
    fn times(self, count: u64) -> Total;
    /// Returns the minimum and the maximum of `cells`.
    fn extremes<S: Simd>(simd: S, cells: &[[Self; LANES]]) -> (Self, Self);
    /// Tallies all `cells` by a fast method. Returns `None` unless they are all finite and their `extremes` allow that
    /// method.
    fn tally_all(cells: &[[Self; LANES]], extremes: (Self, Self)) -> Option<Tally<Self, Total>>;
    /// Adds `shift` to each cell, and tallies the results that are at most `radius`. `shift` must not exceed `radius`.
    fn tally_within<S: Simd>(simd: S, cells: &[[Self; LANES]], shift: Self, radius: Self) -> Tally<Self, Total>;
    /// Sums the `masses` of the cells that [`tally_within`](Self::tally_within) counts.
    fn mass_within<S: Simd>(
        simd: S,
        cells: &[[Self; LANES]],
        masses: &[[f64; LANES]],
        shift: Self,
        radius: Self,
    ) -> f64;
}

/// Sums the masses of the cells for which `is_inside` holds. It keeps a separate partial sum in each SIMD lane.
#[inline(always)]
fn mass_of<W: Copy>(cells: &[[W; LANES]], masses: &[[f64; LANES]], is_inside: impl Fn(W) -> bool) -> f64 {
    const WIDTH: usize = LANES / 2;
    let mut sums = [0.0; WIDTH];
    let (cells, masses) = (cells.as_flattened().as_chunks::<WIDTH>().0, masses.as_flattened().as_chunks::<WIDTH>().0);
    for (cells, masses) in cells.iter().zip(masses) {
        for lane in 0..WIDTH {
            sums[lane] += f64::from_bits(masses[lane].to_bits() & u64::from(is_inside(cells[lane])).wrapping_neg());
        }
    }
    sums.iter().sum()
}

macro_rules! tallied_integer {
    ($type:ident) => {
        impl Tallied<u128> for $type {
            #[inline(always)]
            fn times(self, count: u64) -> u128 {
                u128::from(self) * u128::from(count)
            }

            #[inline(always)]
            fn extremes<S: Simd>(_: S, cells: &[[Self; LANES]]) -> (Self, Self) {
                cells
                    .as_flattened()
                    .iter()
                    .fold((Self::MAX, 0), |(least, most), &cell| (least.min(cell), most.max(cell)))
            }

            #[inline(always)]
            fn tally_all(cells: &[[Self; LANES]], (least, most): (Self, Self)) -> Option<Tally<Self, u128>> {
                // If the cells' excesses over the minimum have a total that fits the type, a wrapping sum loses
                // nothing.
                let count = Self::try_from(cells.len() * LANES).ok().filter(|_| most < Self::MAX)?;
                (most - least).checked_mul(count)?;
                let sum = cells.as_flattened().iter().fold(0, |sum: Self, &cell| sum.wrapping_add(cell));
                let excess = sum.wrapping_sub(least.wrapping_mul(count));
                Some((count.into(), least.times(count.into()) + u128::from(excess), most))
            }

            #[inline(always)]
            fn tally_within<S: Simd>(_: S, cells: &[[Self; LANES]], shift: Self, radius: Self) -> Tally<Self, u128> {
                const HALF: u32 = $type::BITS / 2;
                let (mut inside, mut total, mut largest) = (0, 0, 0);
                // The high and low bits are summed separately, in chunks that are too short to overflow, so that no
                // lane has to be widened.
                for run in cells.as_flattened().chunks(1 << 15) {
                    let (mut count, mut low, mut high): (Self, Self, Self) = (0, 0, 0);
                    for &cell in run {
                        let is_inside = Self::from(cell <= radius - shift);
                        let kept = cell & is_inside.wrapping_neg();
                        count = count.wrapping_add(is_inside);
                        low = low.wrapping_add(kept);
                        high = high.wrapping_add(kept >> HALF);
                        largest = kept.max(largest);
                    }
                    inside += u64::from(count);
                    total += (u128::from(high) << HALF) + u128::from(low.wrapping_sub(high << HALF));
                }
                (inside, total + shift.times(inside), if inside == 0 { 0 } else { largest + shift })
            }

            #[inline(always)]
            fn mass_within<S: Simd>(
                _: S,
                cells: &[[Self; LANES]],
                masses: &[[f64; LANES]],
                shift: Self,
                radius: Self,
            ) -> f64 {
                mass_of(cells, masses, |cell| cell <= radius - shift)
            }
        }
    };
}

tallied_integer!(u32);
tallied_integer!(u64);

/// Iterates over the cells as vectors of eight.
#[inline(always)]
fn vectors<S: Simd>(simd: S, cells: &[[f64; LANES]]) -> impl Iterator<Item = f64x8<S>> {
    cells.as_flattened().as_chunks::<8>().0.iter().map(
        #[inline(always)]
        move |cells| f64x8::from_slice(simd, cells),
    )
}

impl Tallied<f64> for f64 {
    #[inline(always)]
    fn times(self, count: u64) -> f64 {
        self * count as f64
    }

    #[inline(always)]
    fn extremes<S: Simd>(simd: S, cells: &[[Self; LANES]]) -> (Self, Self) {
        let (mut least, mut most) = (f64x8::splat(simd, Self::INFINITY), f64x8::splat(simd, 0.0));
        for cells in vectors(simd, cells) {
            (least, most) = (least.min(cells), most.max(cells));
        }
        (least.reduce_min(), most.reduce_max())
    }

    #[inline(always)]
    fn tally_all(_: &[[Self; LANES]], _: (Self, Self)) -> Option<Tally<Self, f64>> {
        None
    }

    #[inline(always)]
    fn tally_within<S: Simd>(simd: S, cells: &[[Self; LANES]], shift: Self, radius: Self) -> Tally<Self, f64> {
        let (zero, one) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
        let (mut count, mut sums, mut most) = (zero, zero, zero);
        for cells in vectors(simd, cells) {
            let shifted = cells + shift;
            let is_inside = shifted.simd_le(radius);
            let kept = is_inside.select(shifted, zero);
            (count, sums, most) = (count + is_inside.select(one, zero), sums + kept, most.max(kept));
        }
        (count.reduce_sum() as u64, sums.as_slice().iter().sum(), most.reduce_max())
    }

    #[inline(always)]
    fn mass_within<S: Simd>(_: S, cells: &[[Self; LANES]], masses: &[[f64; LANES]], shift: Self, radius: Self) -> f64 {
        mass_of(cells, masses, |cell| cell + shift <= radius)
    }
}
