//! The one table of a network's links, from which every graph that is solved is made.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::origins::Origins;
use crate::error::Error;
use crate::length::Length;
use crate::names::Names;

/// Up to here an `f64` tells every integer from the next.
const LAST_EXACT_REAL: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// Weights of 0 or more. An infinite one closes its link.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Weights {
    pub reals: Vec<f64>,
    /// The integers that `reals` has rounded, with their indices in ascending order.
    large: Vec<(u32, u64)>,
    /// Whether any weight was given as a real. If none was, distances that overflow 64 bits are refused, not rounded.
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

    /// The weight as an exact integer, if it is one.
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

    /// The weights at these indices.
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

/// A *row* for each direction of each link, in the order of the file. It includes loops, parallel links and links of
/// infinite weight, which the graph drops: a point can lie on the first two, and new weights can open the third.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct LinkTable {
    /// The tail and the head of each row.
    pub ends: Vec<[u32; 2]>,
    /// The link's place among all links. The two rows of a two-way link follow one another.
    pub numbers: Vec<u32>,
    pub weights: Weights,
    pub names: Names,
    /// Row after row. Those of a closed row may be NaN.
    pub quantities: Vec<f64>,
    /// False if the rows were made from a bare graph, so that their numbers mean nothing.
    pub is_numbered: bool,
    /// It is stored apart, since format 3 did not have it.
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

    /// The place in the user's file of a row's link.
    pub fn origin_of(&self, row: usize) -> u32 {
        self.origins.row_of(self.numbers[row])
    }

    pub fn weight_of(&self, row: u32) -> f64 {
        self.weights.reals[row as usize]
    }

    /// Whether a path between two vertices can take the row.
    #[inline]
    pub fn is_usable(&self, row: usize) -> bool {
        self.ends[row][0] != self.ends[row][1] && self.weights.reals[row] < f64::INFINITY
    }

    /// Checks that a row which is open has finite quantities.
    pub fn check_quantities(&self, row: u32) -> Result<(), Error> {
        if self.weight_of(row).is_finite() { check_finite(&self.names, self.quantities_of(row)) } else { Ok(()) }
    }

    /// Whether the columns fit one another and a network of this size, which stored bytes need not.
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
