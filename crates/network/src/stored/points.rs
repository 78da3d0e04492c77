//! Snapped points as bytes. They hold a checksum of their map and not the network, so they are small.

use super::envelope::{Envelope, checked_head, damaged};
use crate::error::Error;
use crate::map::Snapped;
use crate::side::{Entries, Side};

const ENVELOPE: Envelope = Envelope { magic: b"reknit points\n", version: 1 };

impl Snapped {
    /// The points as bytes that every later release reads.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        ENVELOPE.seal(self, &[])
    }

    /// The points that [`Snapped::to_bytes`] stored.
    pub fn side_from_bytes(bytes: &[u8]) -> Result<Side, Error> {
        let (points, rest) = checked_head::<Self>(ENVELOPE.open(bytes)?.1)?;
        let lengths = [points.labels.len(), points.given.len(), points.places.len(), points.gaps.len()];
        let is_sound = rest.is_empty() && lengths == [points.stops.len(); 4];
        if is_sound { Ok(Side(Entries::Points(points.into()))) } else { Err(damaged()) }
    }
}
