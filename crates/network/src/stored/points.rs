//! The stored form of snapped points. It is small, because it holds only a checksum of the map, and not the network.

use super::envelope::{Envelope, checked_head, damaged};
use crate::error::Error;
use crate::map::Snapped;
use crate::side::{Entries, Side};

const ENVELOPE: Envelope = Envelope { magic: b"reknit points\n", version: 1 };

impl Snapped {
    /// Serialises the points to bytes that every later release can read.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        ENVELOPE.seal(self, &[])
    }

    /// Restores the points that [`Snapped::to_bytes`] stored, as a side.
    pub fn side_from_bytes(bytes: &[u8]) -> Result<Side, Error> {
        let (points, rest) = checked_head::<Self>(ENVELOPE.open(bytes)?.1)?;
        let lengths = [points.labels.len(), points.given.len(), points.places.len(), points.gaps.len()];
        let is_sound = rest.is_empty() && lengths == [points.stops.len(); 4];
        if is_sound { Ok(Side(Entries::Points(points.into()))) } else { Err(damaged()) }
    }
}
