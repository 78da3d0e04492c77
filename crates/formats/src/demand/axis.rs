//! The zones that trips may start or end in, and the ids under which a file knows them.

use std::sync::Arc;

use reknit_network::settings::SOURCES_AND_TARGETS;
use reknit_network::{Ids, Network, Side};

use crate::error::{Fault, shown};
use crate::lists::find_id;
use crate::text::names::clean_id;

/// The origins of a table of trips, or its destinations.
pub struct Axis {
    pub(super) side: Side,
    pub(super) ids: Arc<Ids>,
    /// For each of `ids`.
    meanings: Vec<Meaning>,
    /// Whether `side` is all vertices, for want of any zones. The table then has those that its file names.
    pub(super) is_open: bool,
    /// The number of the network's zones.
    pub(super) zone_count: usize,
}

#[derive(Clone, Copy)]
enum Meaning {
    /// This entry of the side.
    Entry(u32),
    /// A zone or vertex that the user has not chosen.
    NotChosen,
    /// A vertex of a network whose zones are others.
    NoZone,
    /// The label of several points.
    Ambiguous,
}

impl Axis {
    /// For the sources or targets that the user has `chosen`, or else for the network's zones, or else for all its vertices.
    pub fn new(network: &Network, chosen: Option<&Side>) -> Self {
        let (zones, all) = (network.zones(), network.all());
        let side = chosen.unwrap_or(if zones.is_empty() { all } else { &zones }).clone();
        let (ids, keys) = side.keys();
        let mut meanings = vec![if zones.is_empty() { Meaning::NotChosen } else { Meaning::NoZone }; ids.len()];
        let are_points = side.vertices().is_none();
        for &zone in zones.vertices().filter(|_| !are_points).unwrap_or_default() {
            meanings[zone as usize] = Meaning::NotChosen;
        }
        for (key, entry) in keys.into_iter().zip(0..) {
            meanings[key as usize] = match meanings[key as usize] {
                Meaning::Entry(_) | Meaning::Ambiguous if are_points => Meaning::Ambiguous,
                Meaning::Entry(first) => Meaning::Entry(first),
                _ => Meaning::Entry(entry),
            };
        }
        Self { is_open: chosen.is_none() && zones.is_empty(), zone_count: zones.len(), side, ids, meanings }
    }

    /// The same axis, where a file knows each of these vertices under a name, and no other vertex.
    #[must_use]
    pub fn with_names(self, vertices: &[u32], names: &[String]) -> Self {
        let (ids, keys) = Ids::from_names(names.iter().map(|name| clean_id(name)).collect());
        let mut meanings = vec![None; ids.len()];
        for (&vertex, key) in vertices.iter().zip(keys) {
            let meaning = &mut meanings[key as usize];
            *meaning = Some(meaning.map_or(self.meanings[vertex as usize], |_| Meaning::Ambiguous));
        }
        Self { ids: ids.into(), meanings: meanings.into_iter().flatten().collect(), ..self }
    }

    /// The rows or the columns of a matrix that has no ids.
    pub fn into_side(self) -> Side {
        self.side
    }

    /// Whether a cell is any id that the axis knows.
    pub(super) fn knows(&self, cell: &[u8]) -> bool {
        find_id(&self.ids, &String::from_utf8_lossy(cell)).is_ok()
    }

    /// The entry of the zone in a cell, or `None` if the user has chosen others.
    pub(super) fn entry(&self, cell: &[u8]) -> Result<Option<u32>, Fault> {
        let zone = || shown(cell);
        match find_id(&self.ids, &String::from_utf8_lossy(cell)).map(|key| self.meanings[key as usize]) {
            Ok(Meaning::Entry(entry)) => Ok(Some(entry)),
            Ok(Meaning::NotChosen) => Ok(None),
            Ok(Meaning::NoZone) => Err(Fault::new(format!(
                "there is no zone {}, only a vertex of that id; for trips between any vertices, list them in {SOURCES_AND_TARGETS}",
                zone()
            ))),
            Ok(Meaning::Ambiguous) => {
                Err(Fault::new(format!("several places have the id {}; give each its own", zone())))
            }
            Err(_) if cell.is_empty() => Err(Fault::new("a zone's id is empty")),
            Err(_) if self.side.vertices().is_none() => Err(Fault::new(format!("no point has the id {}", zone()))),
            Err(_) => Err(Fault::new(format!("the network has no zone {}", zone()))),
        }
    }

    /// The entries of a matrix that has `count` rows or columns and no ids. They are the side's own, in its order.
    pub(super) fn in_order(&self, count: usize) -> Result<Vec<Option<u32>>, Fault> {
        if count != self.side.len() {
            let (known, noun) = (self.side.len(), if self.is_open { "vertices" } else { "zones" });
            let cause = format!("the matrix has no ids, and {count} rows or columns for {known} {noun}");
            return Err(Fault::new(format!("{cause}; give it ids, or list its zones in {SOURCES_AND_TARGETS}")));
        }
        Ok((0..count as u32).map(Some).collect())
    }

    /// The note on such a matrix.
    pub(super) fn order_note(&self) -> String {
        let first = Vec::from_iter(self.side.ids().take(3).map(|id| id.to_string())).join(", ");
        format!(
            "the matrix has no ids, so its rows and columns were taken in the order {first} and so on; {SOURCES_AND_TARGETS} give another"
        )
    }
}
