//! The stored form of a network: the data that defines it, followed by its disassembly in the engine's own format.

use std::borrow::Cow;

use reknit::Disassembly;
use serde::{Deserialize, Serialize};

use super::envelope::{Envelope, checked_head, damaged};
use super::older::OlderHead;
use crate::error::Error;
use crate::ids::{Ids, List};
use crate::links::{LinkTable, Origins, Tally};
use crate::map::{Details, Map};
use crate::network::{Network, Parts};
use crate::solver::{AnySolver, Solver, with_solver};

/// Format 4 has a [`Head`] and its [`Additions`], and format 3 has only the head. Formats 1 and 2 have no table of
/// links, and `older` migrates them.
const ENVELOPE: Envelope = Envelope { magic: b"reknit network\n", version: 4 };

#[derive(Serialize, Deserialize)]
struct Head<'a> {
    ids: Cow<'a, List>,
    links: Cow<'a, LinkTable>,
    zones: Cow<'a, [u32]>,
    closed: Cow<'a, [u32]>,
    is_directed: bool,
    tally: Tally,
    map: Option<Cow<'a, Map>>,
    weight_type: &'a str,
}

#[derive(Default, Serialize, Deserialize)]
struct Additions<'a> {
    origins: Cow<'a, Origins>,
    map_details: Cow<'a, Details>,
}

impl Network {
    /// Serialises the network to bytes that every later release can read. The bytes include the contraction hierarchy,
    /// so this first [prepares](Self::prepare) the network if necessary.
    ///
    /// # Errors
    /// If the network cannot be encoded.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.prepare();
        let Parts { ids, links, zones, closed, is_directed, tally, map } = &self.parts;
        let head = Head {
            ids: Cow::Borrowed(&ids.0),
            links: Cow::Borrowed(links),
            zones: Cow::Borrowed(zones),
            closed: Cow::Borrowed(closed),
            is_directed: *is_directed,
            tally: *tally,
            map: map.as_deref().map(Cow::Borrowed),
            weight_type: self.weight_type(),
        };
        let map_details = map.as_ref().map_or_else(Cow::default, |map| Cow::Borrowed(&map.details));
        let additions = Additions { origins: Cow::Borrowed(&links.origins), map_details };
        let disassembly =
            with_solver!(&self.expansion.solver, solver => solver.disassembly().map(Disassembly::to_bytes));
        ENVELOPE.seal(&(head, additions), &disassembly.unwrap_or_default())
    }

    /// Restores a network from the bytes that [`to_bytes`](Self::to_bytes) made, in this release or an earlier one. The
    /// network comes back prepared.
    ///
    /// # Errors
    /// If the bytes are damaged, or are in the format of a later release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (version, body) = ENVELOPE.open(bytes)?;
        let (parts, stored) = if version < 3 {
            let (head, rest) = OlderHead::take(version, body)?;
            let stored = solver_of(head.weight_type, rest)?;
            (head.into_parts(&stored).ok_or_else(damaged)?, stored)
        } else {
            let ((head, additions), rest): ((Head<'_>, Additions<'_>), _) = match version {
                3 => checked_head(body).map(|(head, rest)| ((head, Additions::default()), rest))?,
                _ => checked_head(body)?,
            };
            let (origins, details) = (additions.origins.into_owned().into(), additions.map_details.into_owned());
            let parts = Parts {
                ids: Ids(head.ids.into_owned()).into(),
                links: LinkTable { origins, ..head.links.into_owned() }.into(),
                zones: head.zones.into(),
                closed: head.closed.into_owned(),
                is_directed: head.is_directed,
                tally: head.tally,
                map: head.map.map(|map| Map { details, ..map.into_owned() }.into()),
            };
            (parts, solver_of(head.weight_type, rest)?)
        };
        let size = parts.ids.len();
        let is_sound = parts.links.is_sound(size)
            && parts.closed.is_sorted_by(|a, b| a < b)
            && parts.closed.iter().chain(&*parts.zones).all(|&vertex| (vertex as usize) < size)
            && parts.map.as_ref().is_none_or(|map| map.is_sound(&parts.links, size));
        let mut network = Self::of(Some(parts).filter(|_| is_sound).ok_or_else(damaged)?)?;
        // Another release may have built a different graph from the same links. The stored disassembly is then of no
        // use.
        if have_same_graph(&network.expansion.solver, &stored) {
            network.expansion.solver = stored;
        }
        network.prepare();
        Ok(network)
    }
}

fn solver_of(weight_type: &str, disassembly: &[u8]) -> Result<AnySolver, Error> {
    Ok(match weight_type {
        "u32" => AnySolver::U32(Solver::from_disassembly(Disassembly::from_bytes(disassembly)?)),
        "u64" => AnySolver::U64(Solver::from_disassembly(Disassembly::from_bytes(disassembly)?)),
        "f64" => AnySolver::F64(Solver::from_disassembly(Disassembly::from_bytes(disassembly)?)),
        _ => return Err(damaged()),
    })
}

fn have_same_graph(a: &AnySolver, b: &AnySolver) -> bool {
    match (a, b) {
        (AnySolver::U32(a), AnySolver::U32(b)) => a.graph() == b.graph(),
        (AnySolver::U64(a), AnySolver::U64(b)) => a.graph() == b.graph(),
        (AnySolver::F64(a), AnySolver::F64(b)) => a.graph() == b.graph(),
        _ => false,
    }
}
