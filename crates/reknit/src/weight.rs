//! The number types that weights and distances can have.

use std::fmt::{Debug, Display};
use std::ops::Add;

use bytemuck::Pod;

use crate::lanes::WeightLanes;
use crate::tally::Tallied;

/// The type of a graph's weights and distances: `u32`, `u64` or `f64`.
///
/// Integer distances are exact. Real ones depend in their last bits on the order of addition. In a graph of n vertices
/// they agree with any other exact method to a relative n · 10⁻¹⁵.
pub trait Weight:
    Sealed
    + WeightLanes
    + Tallied<<Self as Weight>::Total>
    + Convert<Self>
    + Pod
    + PartialOrd
    + Debug
    + Display
    + Send
    + Sync
{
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
    /// Whether this type is `W` itself.
    const IS_IDENTITY: bool;

    /// Fills `cells` with as many `distances`.
    fn convert(cells: &mut [Self], distances: &[W]);
}

impl<W: Weight> Convert<W> for f64 {
    const IS_IDENTITY: bool = W::IS_REAL;

    #[inline(always)]
    fn convert(cells: &mut [f64], distances: &[W]) {
        for (cell, distance) in cells.iter_mut().zip(distances) {
            *cell = distance.to_f64();
        }
    }
}

/// What the crate needs of a weight and keeps to itself.
pub trait Sealed: Sized {
    /// The largest finite value, which as a radius leaves out only what has no path.
    const LARGEST: Self;
    const IS_REAL: bool;

    /// The largest weight that rounding can lose in sums of up to `self`.
    fn negligible_part(self) -> Self;
    /// Whether `self` is at most `other`, but for a relative `tolerance` among reals.
    fn roughly_at_most(self, other: Self, tolerance: f64) -> bool;
    fn to_stored(self) -> u64;
    fn from_stored(bits: u64) -> Option<Self>;
}

/// The relative difference that rounding can cause between two methods' distances in a graph of this size.
///
/// An addition errs by at most 2⁻⁵³. A weight passes through fewer than 2n of them on its way into a distance, and
/// each of the n witness tests can misjudge by two more. Small graphs get the room of 1,000 vertices.
pub fn tolerance(vertex_count: usize) -> f64 {
    vertex_count.max(1000) as f64 * 1e-15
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
            const IS_IDENTITY: bool = true;

            #[inline(always)]
            fn convert(cells: &mut [Self], distances: &[Self]) {
                cells.copy_from_slice(distances);
            }
        }

        impl Sealed for $type {
            const LARGEST: Self = Self::MAX - 1;
            const IS_REAL: bool = false;

            fn negligible_part(self) -> Self {
                0
            }

            #[inline(always)]
            fn roughly_at_most(self, other: Self, _: f64) -> bool {
                self <= other
            }

            fn to_stored(self) -> u64 {
                self.into()
            }

            fn from_stored(bits: u64) -> Option<Self> {
                Self::try_from(bits).ok()
            }
        }
    };
}

integer_weight!(u32);
integer_weight!(u64);

/// Sums in a hierarchy nest at most some thousands deep, however long the path is.
const NEGLIGIBLE_SHARE: f64 = 1e-12;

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
    const LARGEST: Self = Self::MAX;
    const IS_REAL: bool = true;

    fn negligible_part(self) -> Self {
        self * NEGLIGIBLE_SHARE
    }

    #[inline(always)]
    fn roughly_at_most(self, other: Self, tolerance: f64) -> bool {
        self * (1.0 - tolerance) <= other
    }

    fn to_stored(self) -> u64 {
        self.to_bits()
    }

    fn from_stored(bits: u64) -> Option<Self> {
        Some(f64::from_bits(bits)).filter(|&weight| weight >= 0.0)
    }
}
