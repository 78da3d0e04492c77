//! The `Spot` type, which names a place by its road and by how far along that road it lies.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Spot {
    pub road: u32,
    /// The share of the road's length that lies between its first end and the spot.
    pub share: f64,
}

impl Spot {
    /// Returns a key that sorts spots by road, and then along the road.
    pub fn key(self) -> (u32, u64) {
        (self.road, self.share.to_bits())
    }

    /// Returns 0 or 1 if the spot is at the first or the second end of its road. A trip from there can leave by any
    /// road of that junction.
    pub fn end(self) -> Option<usize> {
        (self.share == 0.0 || self.share == 1.0).then_some(self.share as usize)
    }
}
