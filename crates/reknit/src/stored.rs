//! Serialises a disassembly. The bytes are a magic string, a format version, a body in the postcard format, and the
//! CRC-32 of the body.

use crate::disassembly::{Bond, Removals};
use crate::lists::Lists;
use crate::{Disassembly, Error, Graph, Weight};

const MARK: &[u8; 6] = b"reknit";
const VERSION: u8 = 1;

/// The name of the weight type, the graph's arcs, the order of removal, the number of removed vertices, and the bonds
/// of each rank.
type Body = (String, Vec<(u32, u32, u64)>, Vec<u32>, u64, Vec<Vec<(u32, u64, u64, u32, u32)>>);

impl<W: Weight> Disassembly<W> {
    /// Serialises the disassembly and its graph, for example to send them to another process or machine. Later versions
    /// of this crate can read the bytes too.
    pub fn to_bytes(&self) -> Vec<u8> {
        let stored =
            |bond: &Bond<W>| (bond.other, bond.out.to_stored(), bond.into.to_stored(), bond.out_last, bond.into_last);
        let body: Body = (
            W::NAME.to_owned(),
            self.graph().arcs().map(|(tail, head, weight)| (tail, head, weight.to_stored())).collect(),
            self.removals().order.clone(),
            self.removals().removed as u64,
            self.removals().bonds.iter().map(|bonds| bonds.iter().map(stored).collect()).collect(),
        );
        let body = postcard::to_allocvec(&body).expect("numbers and lists always serialise");
        [MARK.as_slice(), &[VERSION], &body, &crc32fast::hash(&body).to_le_bytes()].concat()
    }

    /// Reads a disassembly from the bytes that [`to_bytes`](Self::to_bytes) wrote.
    ///
    /// # Errors
    /// [`Error::Unreadable`] if the bytes are damaged, from a later version, or of another weight type.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let unreadable = |reason: String| Error::Unreadable { reason };
        let damaged = || unreadable("it is damaged or cut short".to_owned());
        let rest = bytes.strip_prefix(MARK).ok_or_else(|| unreadable("it is not a disassembly".to_owned()))?;
        let (&version, rest) = rest.split_first().ok_or_else(damaged)?;
        if version != VERSION {
            return Err(unreadable(format!(
                "it has format {version} and this version reads {VERSION}; upgrade reknit"
            )));
        }
        let (body, _) = rest
            .split_last_chunk()
            .filter(|(body, sum)| crc32fast::hash(body).to_le_bytes() == **sum)
            .ok_or_else(damaged)?;
        let body: Body = postcard::from_bytes(body).map_err(|_| damaged())?;
        if body.0 != W::NAME {
            return Err(unreadable(format!("its weights are {}, not {}", body.0, W::NAME)));
        }
        Self::from_body(body).ok_or_else(damaged)
    }

    fn from_body((_, arcs, order, removed, stored_bonds): Body) -> Option<Self> {
        let arcs = arcs.into_iter().map(|(tail, head, weight)| Some((tail, head, W::from_stored(weight)?)));
        let graph = Graph::directed(order.len(), arcs.collect::<Option<Vec<_>>>()?).ok()?;
        let mut bonds = Lists::with_capacity(order.len(), 0);
        for list in stored_bonds {
            let list = list.into_iter().map(|(other, out, into, out_last, into_last)| {
                Some(Bond { other, out: W::from_stored(out)?, into: W::from_stored(into)?, out_last, into_last })
            });
            bonds.push(list.collect::<Option<Vec<_>>>()?);
        }
        let removals = Removals { order, removed: removed.try_into().ok()?, bonds };
        (is_well_formed(&removals) && ends_in_arcs_of(&removals, &graph)).then(|| Self::new(graph, removals))
    }
}

/// Whether the order lists each vertex exactly once, and every bond leads upward or stays within the core.
fn is_well_formed<W: Weight>(removals: &Removals<W>) -> bool {
    let size = removals.order.len();
    let mut sorted = removals.order.clone();
    sorted.sort_unstable();
    if !sorted.into_iter().eq(0..size as u32) || removals.removed > size || removals.bonds.len() != size {
        return false;
    }
    let ranks = removals.ranks();
    removals.bonds.iter().enumerate().all(|(rank, bonds)| {
        let lowest = (rank + 1).min(removals.removed);
        bonds.iter().all(|bond| ranks.get(bond.other as usize).is_some_and(|&other| other as usize >= lowest))
    })
}

/// Whether the last arc that each shortcut records is an arc of the graph. Predecessors are taken from those arcs.
fn ends_in_arcs_of<W: Weight>(removals: &Removals<W>, graph: &Graph<W>) -> bool {
    let is_right = |weight: W, last: u32, head: u32| match graph.weight(last, head) {
        _ if weight == W::INFINITY => (last as usize) < graph.vertex_count(),
        last_weight => last_weight.is_some_and(|last_weight| last_weight <= weight),
    };
    removals.order.iter().zip(removals.bonds.iter()).all(|(&vertex, bonds)| {
        bonds
            .iter()
            .all(|bond| is_right(bond.out, bond.out_last, bond.other) && is_right(bond.into, bond.into_last, vertex))
    })
}
