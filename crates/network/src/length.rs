//! A weight or a distance, whatever type the network computes in.

use std::fmt;

/// A weight, a distance or a sum of distances.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    /// An exact integer. Only a sum of distances needs more than 64 bits.
    Whole(u128),
    /// A real number. As a weight, infinity means a link that cannot be used.
    Real(f64),
}

impl Length {
    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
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
