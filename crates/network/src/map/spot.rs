//! A place on a road.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Spot {
    pub road: u32,
    /// The share of the road's length that lies between its first end and the spot.
    pub share: f64,
}

impl Spot {
    /// Orders the spots by road, and then along it.
    pub fn key(self) -> (u32, u64) {
        (self.road, self.share.to_bits())
    }

    /// Which end of its road the spot is, if it is one. A trip can then leave by any road of that junction.
    pub fn end(self) -> Option<usize> {
        (self.share == 0.0 || self.share == 1.0).then_some(self.share as usize)
    }
}
