//! The number types that weights and distances can have.

use std::fmt::{Debug, Display};
use std::ops::Add;

use bytemuck::Pod;

use crate::lanes::WeightLanes;
use crate::tally::Tallied;

/// The type of a graph's weights and distances: `u32`, `u64` or `f64`.
///
/// Integer distances are exact. The last bits of floating-point distances depend on the order of addition. In a graph
/// of n vertices, they agree with those of any other exact method to a relative n · 10⁻¹⁵.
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
    /// The value that means "no arc" or "no path": the largest integer, or +∞.
    const INFINITY: Self;
    /// The type's name in Rust.
    const NAME: &'static str;
    /// The type that holds the sum of a row's distances: `u128` for integers, and `f64` for `f64`.
    type Total: Copy + Default + Add<Output = Self::Total> + PartialOrd + Debug + Display + Send + Sync;

    /// Adds two weights. The sum saturates at [`INFINITY`](Self::INFINITY) instead of wrapping.
    fn plus(self, other: Self) -> Self;
    /// Converts to the nearest `f64`. [`INFINITY`](Self::INFINITY) becomes +∞.
    fn to_f64(self) -> f64;
}

/// A type in which a query can write distances of the weight type `W`. It is either `W` itself or `f64`, which rounds
/// integers above 2⁵³.
pub trait Distance<W>: Convert<W> + Pod + Send + Sync {}

impl<W, D: Convert<W> + Pod + Send + Sync> Distance<W> for D {}

pub trait Convert<W>: Sized {
    /// Whether this type is `W` itself.
    const IS_IDENTITY: bool;

    /// Converts `distances` into `cells`, which has the same length.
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

/// The operations on weights that only this crate uses. The trait is not exported, which seals [`Weight`].
pub trait Sealed: Sized {
    /// The largest finite value. As a radius, it excludes only the pairs that have no path.
    const LARGEST: Self;
    const IS_REAL: bool;

    /// The largest weight that can be lost to rounding in sums of up to `self`.
    fn negligible_part(self) -> Self;
    /// Whether `self` is at most `other`. Floating-point values may exceed it by the relative `tolerance`.
    fn roughly_at_most(self, other: Self, tolerance: f64) -> bool;
    fn to_stored(self) -> u64;
    fn from_stored(bits: u64) -> Option<Self>;
}

/// The largest relative difference that rounding can cause between the distances of two exact methods, in a graph of
/// `vertex_count` vertices.
///
/// One addition has a relative error of at most 2⁻⁵³. In a graph of n vertices, a weight goes through fewer than 2n
/// additions before it is part of a distance, and each of the n witness tests can be wrong by the error of two more. A
/// graph of fewer than 1,000 vertices gets the tolerance of one with 1,000.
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

/// The share of a sum that rounding can lose. It can be this small because the additions in a hierarchy nest at most a
/// few thousand deep, however long the path is.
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
