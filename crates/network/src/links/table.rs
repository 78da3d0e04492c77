//! The table of a network's links. Every graph that the engine solves for the network is built from this one table.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::origins::Origins;
use crate::error::Error;
use crate::length::Length;
use crate::names::Names;

/// The limit up to which an `f64` holds every integer exactly.
const LAST_EXACT_REAL: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A list of weights, each 0 or more. An infinite weight closes its link.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Weights {
    pub reals: Vec<f64>,
    /// The index and the exact value of each integer that is too large for `reals` to hold exactly, in ascending order
    /// of the index.
    large: Vec<(u32, u64)>,
    /// Whether any weight was given as a real. If none was, a network whose distances could overflow 64 bits is refused
    /// instead of being computed in rounded reals.
    pub any_real: bool,
}

impl Weights {
    #[inline]
    pub fn push(&mut self, weight: Length) -> Result<(), Error> {
        match weight {
            Length::Real(real) if real.is_nan() => return Err(Error::WeightNotANumber),
            Length::Real(real) if real < 0.0 => return Err(Error::NegativeWeight(real)),
            // `abs` turns -0 into 0.
            Length::Real(real) => self.reals.push(real.abs()),
            Length::Whole(whole) if whole >= u64::MAX.into() => return Err(reknit::Error::WeightsTooLarge.into()),
            Length::Whole(whole) => {
                if whole > LAST_EXACT_REAL as u128 {
                    self.large.push((self.reals.len() as u32, whole as u64));
                }
                self.reals.push(whole as u64 as f64);
            }
        }
        Ok(())
    }

    /// Returns a weight as an exact integer, if it is one.
    pub fn whole(&self, index: usize) -> Option<u64> {
        let real = self.reals[index];
        match self.large.binary_search_by_key(&(index as u32), |&(index, _)| index) {
            Ok(place) => Some(self.large[place].1),
            Err(_) => (real <= LAST_EXACT_REAL && real as u64 as f64 == real).then_some(real as u64),
        }
    }

    pub fn get(&self, index: usize) -> Length {
        self.whole(index).map_or(Length::Real(self.reals[index]), Length::from)
    }

    /// Returns the weights at these indices.
    pub fn picked(&self, indices: &[u32]) -> Self {
        let large = indices.iter().zip(0..).take(if self.large.is_empty() { 0 } else { indices.len() });
        let large = large.filter_map(|(&old, new)| Some((new, self.whole(old as usize)?)));
        Self {
            reals: indices.iter().map(|&index| self.reals[index as usize]).collect(),
            large: large.filter(|&(_, whole)| whole > LAST_EXACT_REAL as u64).collect(),
            any_real: self.any_real,
        }
    }
}

/// A table with a *row* for each direction of each link, in the order of the file.
///
/// The table includes loops, parallel links and links of infinite weight, although the graph drops them. A point can
/// lie on a loop or a parallel link, and new weights can open a closed link.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct LinkTable {
    /// The tail and the head of each row.
    pub ends: Vec<[u32; 2]>,
    /// For each row, the number of its link among all links. The two rows of a two-way link follow one another.
    pub numbers: Vec<u32>,
    pub weights: Weights,
    pub names: Names,
    /// The quantities of all rows, one row after another. The values of a closed row may be NaN.
    pub quantities: Vec<f64>,
    /// Whether `numbers` is valid. It is not if the rows were reconstructed from a bare graph.
    pub is_numbered: bool,
    /// The file rows that the links come from. They are serialised separately, because format 3 of stored networks does
    /// not have them.
    #[serde(skip)]
    pub origins: Arc<Origins>,
}

impl LinkTable {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn quantity_count(&self) -> usize {
        self.names.along().len()
    }

    pub fn quantities_of(&self, row: u32) -> &[f64] {
        &self.quantities[row as usize * self.quantity_count()..][..self.quantity_count()]
    }

    /// Returns the index in the user's file of the link that a row belongs to.
    pub fn origin_of(&self, row: usize) -> u32 {
        self.origins.row_of(self.numbers[row])
    }

    pub fn weight_of(&self, row: u32) -> f64 {
        self.weights.reals[row as usize]
    }

    /// Returns whether a path between two vertices can use the row, which must be neither a loop nor closed.
    #[inline]
    pub fn is_usable(&self, row: usize) -> bool {
        self.ends[row][0] != self.ends[row][1] && self.weights.reals[row] < f64::INFINITY
    }

    /// Checks that a row's quantities are finite, unless the row is closed.
    pub fn check_quantities(&self, row: u32) -> Result<(), Error> {
        if self.weight_of(row).is_finite() { check_finite(&self.names, self.quantities_of(row)) } else { Ok(()) }
    }

    /// Returns whether the columns have matching lengths and all ends are valid vertices. A table that was read from
    /// stored bytes might be inconsistent.
    pub fn is_sound(&self, vertex_count: usize) -> bool {
        [self.numbers.len(), self.weights.reals.len()] == [self.len(); 2]
            && Some(self.quantities.len()) == self.len().checked_mul(self.quantity_count())
            && self.ends.as_flattened().iter().all(|&end| (end as usize) < vertex_count)
    }
}

pub(super) fn check_finite(names: &Names, values: &[f64]) -> Result<(), Error> {
    match names.along().iter().zip(values).find(|(_, value)| !value.is_finite()) {
        Some((name, &value)) => Err(Error::QuantityNotFinite { name: name.clone(), value }),
        None => Ok(()),
    }
}
