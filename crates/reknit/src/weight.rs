//! The number types that weights and distances can have.

use std::fmt::{Debug, Display};
use std::ops::Add;

use bytemuck::Pod;

use crate::lanes::WeightLanes;

/// The type of a graph's weights and distances: `u32`, `u64` or `f64`.
///
/// Integer distances are exact. Real ones depend in their last bits on the order of addition, and agree with any
/// other method to a relative 10⁻¹².
pub trait Weight: Sealed + WeightLanes + Convert<Self> + Pod + PartialOrd + Debug + Display + Send + Sync {
    /// The distance from a vertex to itself.
    const ZERO: Self;
    /// No arc, or no path: the largest integer, or +∞.
    const INFINITY: Self;
    /// The type's name in Rust.
    const NAME: &'static str;
    /// Holds the sum of a row: `u128` for integers, `f64` for reals.
    type Total: Copy + Default + Add<Output = Self::Total> + PartialOrd + Debug + Display + Send + Sync;

    /// The sum, which stays at [`INFINITY`](Self::INFINITY) instead of wrapping.
    fn plus(self, other: Self) -> Self;
    /// The nearest `f64`, and +∞ for [`INFINITY`](Self::INFINITY).
    fn to_f64(self) -> f64;
}

/// A type that distances of weight type `W` can be written as: `W` itself, or `f64`, which rounds above 2⁵³.
pub trait Distance<W>: Convert<W> + Pod + Send + Sync {}

impl<W, D: Convert<W> + Pod + Send + Sync> Distance<W> for D {}

pub trait Convert<W>: Sized {
    /// Fills `cells` with as many `distances`.
    fn convert(cells: &mut [Self], distances: &[W]);
}

impl<W: Weight> Convert<W> for f64 {
    #[inline(always)]
    fn convert(cells: &mut [f64], distances: &[W]) {
        for (cell, distance) in cells.iter_mut().zip(distances) {
            *cell = distance.to_f64();
        }
    }
}

/// What the crate needs of a weight and keeps to itself.
pub trait Sealed: Sized {
    /// The largest weight that rounding can lose in sums of up to `self`.
    fn negligible_part(self) -> Self;
    /// Whether `self` is at most `other`, rounding aside.
    fn roughly_at_most(self, other: Self) -> bool;
    fn to_stored(self) -> u64;
    fn from_stored(bits: u64) -> Option<Self>;
    /// The count, sum and maximum of the finite distances among fewer than 2³² ones.
    fn tally(distances: &[Self]) -> (u64, <Self as Weight>::Total, Self)
    where
        Self: Weight;
}

macro_rules! integer_weight {
    ($type:ident) => {
        impl Weight for $type {
            const ZERO: Self = 0;
            const INFINITY: Self = Self::MAX;
            const NAME: &'static str = stringify!($type);
            type Total = u128;

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.saturating_add(other)
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                if self == Self::MAX { f64::INFINITY } else { self as f64 }
            }
        }

        impl Convert<$type> for $type {
            #[inline(always)]
            fn convert(cells: &mut [Self], distances: &[Self]) {
                cells.copy_from_slice(distances);
            }
        }

        impl Sealed for $type {
            fn negligible_part(self) -> Self {
                0
            }

            #[inline(always)]
            fn roughly_at_most(self, other: Self) -> bool {
                self <= other
            }

            fn to_stored(self) -> u64 {
                self.into()
            }

            fn from_stored(bits: u64) -> Option<Self> {
                Self::try_from(bits).ok()
            }

            #[inline(always)]
            fn tally(distances: &[Self]) -> (u64, u128, Self) {
                const HALF: u32 = $type::BITS / 2;
                let (mut finite, mut total, mut largest) = (0, 0, 0);
                // The halves are summed apart, in runs too short to overflow, so that no lane is ever widened.
                for run in distances.chunks(1 << 15) {
                    let (mut count, mut low, mut high): (Self, Self, Self) = (0, 0, 0);
                    for &distance in run {
                        // One more turns "no path" into zero, which changes neither the sums nor the maximum.
                        let next = distance.wrapping_add(1);
                        count = count.wrapping_add(next.min(1));
                        low = low.wrapping_add(next);
                        high = high.wrapping_add(next >> HALF);
                        largest = next.max(largest);
                    }
                    finite += u64::from(count);
                    total += (u128::from(high) << HALF) + u128::from(low.wrapping_sub(high << HALF));
                }
                (finite, total - u128::from(finite), largest.saturating_sub(1))
            }
        }
    };
}

integer_weight!(u32);
integer_weight!(u64);

const TOLERANCE: f64 = 1e-12;

impl Weight for f64 {
    const ZERO: Self = 0.0;
    const INFINITY: Self = f64::INFINITY;
    const NAME: &'static str = "f64";
    type Total = f64;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }
}

impl Sealed for f64 {
    fn negligible_part(self) -> Self {
        self * TOLERANCE
    }

    #[inline(always)]
    fn roughly_at_most(self, other: Self) -> bool {
        self * (1.0 - TOLERANCE) <= other
    }

    fn to_stored(self) -> u64 {
        self.to_bits()
    }

    fn from_stored(bits: u64) -> Option<Self> {
        Some(f64::from_bits(bits)).filter(|&weight| weight >= 0.0)
    }

    #[inline(always)]
    fn tally(distances: &[Self]) -> (u64, f64, Self) {
        // A fixed number of partial sums rounds alike on every instruction set.
        let mut sums = [0.0; 16];
        let finite_or_zero = |distance: f64| if distance < f64::INFINITY { distance } else { 0.0 };
        let (runs, rest) = distances.as_chunks::<16>();
        for run in runs {
            sums = std::array::from_fn(|lane| sums[lane] + finite_or_zero(run[lane]));
        }
        let total = sums.iter().sum::<f64>() + rest.iter().map(|&distance| finite_or_zero(distance)).sum::<f64>();
        // Non-negative reals are ordered as their bits are, and integers may be compared in any order.
        let (mut finite, mut largest) = (0, 0);
        for &distance in distances {
            finite += u64::from(distance < f64::INFINITY);
            largest = finite_or_zero(distance).to_bits().max(largest);
        }
        (finite, total, f64::from_bits(largest))
    }
}
