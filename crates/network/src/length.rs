//! Weights and distances in a form that does not depend on the number type that the network computes in.

use std::fmt;
use std::ops::Range;

use reknit::Weight;

/// A weight, a distance or a sum of distances.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    /// An exact integer. Only a sum of distances needs more than 64 bits.
    Whole(u128),
    /// A real number. An infinite weight means that the link is closed.
    Real(f64),
}

impl Length {
    /// Converts the length to the nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }
}

impl From<u64> for Length {
    fn from(whole: u64) -> Self {
        Self::Whole(whole.into())
    }
}

impl From<f64> for Length {
    fn from(real: f64) -> Self {
        Self::Real(real)
    }
}

impl fmt::Display for Length {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(whole) => whole.fmt(formatter),
            Self::Real(real) => real.fmt(formatter),
        }
    }
}

/// A slice of distances in the type that they were computed in. A matrix is in row-major order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Distances<'a> {
    /// `u32::MAX` stands for no path.
    U32(&'a [u32]),
    /// `u64::MAX` stands for no path.
    U64(&'a [u64]),
    /// Infinity stands for no path.
    F64(&'a [f64]),
}

impl Distances<'_> {
    /// Appends each distance to `reals` as the nearest `f64`, with infinity for no path.
    pub fn append_to(self, reals: &mut Vec<f64>) {
        match self {
            Self::U32(all) => reals.extend(all.iter().map(|cell| cell.to_f64())),
            Self::U64(all) => reals.extend(all.iter().map(|cell| cell.to_f64())),
            Self::F64(all) => reals.extend(all),
        }
    }

    /// Returns the distance in one cell, or `None` if there is no path. Panics if there is no such cell.
    pub fn get(self, cell: usize) -> Option<Length> {
        match self {
            Self::U32(all) => (all[cell] < u32::MAX).then(|| Length::Whole(all[cell].into())),
            Self::U64(all) => (all[cell] < u64::MAX).then(|| Length::Whole(all[cell].into())),
            Self::F64(all) => all[cell].is_finite().then(|| Length::Real(all[cell])),
        }
    }

    /// Returns a range of the cells. Panics if the range is out of bounds.
    pub fn part(self, cells: Range<usize>) -> Self {
        match self {
            Self::U32(all) => Self::U32(&all[cells]),
            Self::U64(all) => Self::U64(&all[cells]),
            Self::F64(all) => Self::F64(&all[cells]),
        }
    }
}
