//! Maps the zone ids in a file of trips to the rows or columns of the origin-destination matrix.

use std::sync::Arc;

use reknit_network::settings::SOURCES_AND_TARGETS;
use reknit_network::{Ids, Network, Side};

use crate::error::{Fault, shown};
use crate::lists::find_id;
use crate::text::names::clean_id;

/// One axis of an origin-destination matrix: its origins or its destinations.
///
/// An *entry* is an index into the axis's [`Side`], and so the number of a row or a column of the matrix.
pub struct Axis {
    /// The zones, vertices or points on the axis.
    pub(super) side: Side,
    /// The ids that a file may use.
    pub(super) ids: Arc<Ids>,
    /// What each id stands for, indexed like `ids`.
    meanings: Vec<Meaning>,
    /// Whether `side` holds all vertices, because the network has no zones and the user has chosen none. The matrix is
    /// then cut down to the vertices that the file names.
    pub(super) is_open: bool,
    /// The number of the network's zones.
    pub(super) zone_count: usize,
}

/// What an id in a file stands for.
#[derive(Clone, Copy)]
enum Meaning {
    /// The entry of the side with this index.
    Entry(u32),
    /// A zone or vertex that the user has not chosen.
    NotChosen,
    /// A vertex that is not a zone, in a network that has zones.
    NoZone,
    /// An id that several points or vertices share.
    Ambiguous,
}

impl Axis {
    /// Creates the axis of the sources or targets that the user has `chosen`. The default is the network's zones, or
    /// all its vertices if it has no zones.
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

    /// Replaces the ids that a file may use. The file then refers to each of `vertices` by its name in `names`, and
    /// cannot refer to any other vertex.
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

    /// Returns the axis's side, which gives the rows or the columns of a matrix that has no ids.
    pub fn into_side(self) -> Side {
        self.side
    }

    /// Returns whether the cell holds an id that the axis knows, even if that id has no entry.
    pub(super) fn knows(&self, cell: &[u8]) -> bool {
        find_id(&self.ids, &String::from_utf8_lossy(cell)).is_ok()
    }

    /// Looks up the zone whose id is in `cell`. Returns its entry, or `None` if the user has not chosen that zone.
    pub(super) fn entry(&self, cell: &[u8]) -> Result<Option<u32>, Fault> {
        let zone = || shown(cell);
        match find_id(&self.ids, &String::from_utf8_lossy(cell)).map(|key| self.meanings[key as usize]) {
            Ok(Meaning::Entry(entry)) => Ok(Some(entry)),
            Ok(Meaning::NotChosen) => Ok(None),
            Ok(Meaning::NoZone) => Err(Fault::new(format!(
                "there is no zone {}, only a vertex with that id; for trips between any vertices, list them in \
                 {SOURCES_AND_TARGETS}",
                zone()
            ))),
            Ok(Meaning::Ambiguous) => {
                Err(Fault::new(format!("several places have the id {}; give each a unique id", zone())))
            }
            Err(_) if cell.is_empty() => Err(Fault::new("a zone's id is empty")),
            Err(_) if self.side.vertices().is_none() => Err(Fault::new(format!("no point has the id {}", zone()))),
            Err(_) => Err(Fault::new(format!("the network has no zone {}", zone()))),
        }
    }

    /// Returns the entries for a matrix without ids that has `count` rows or columns. These are all entries of the side
    /// in their order, so `count` must be the side's length.
    pub(super) fn in_order(&self, count: usize) -> Result<Vec<Option<u32>>, Fault> {
        if count != self.side.len() {
            let (known, noun) = (self.side.len(), if self.is_open { "vertices" } else { "zones" });
            let cause = format!("the matrix has no ids, and it has {count} rows or columns for {known} {noun}");
            return Err(Fault::new(format!("{cause}; give it ids, or list its zones in {SOURCES_AND_TARGETS}")));
        }
        Ok((0..count as u32).map(Some).collect())
    }

    /// Returns the note that tells the user which order was assumed for a matrix without ids.
    pub(super) fn order_note(&self) -> String {
        let first = Vec::from_iter(self.side.ids().take(3).map(|id| id.to_string())).join(", ");
        format!(
            "the matrix has no ids, so its rows and columns were taken in the order {first} and so on; \
             for another order, give {SOURCES_AND_TARGETS}"
        )
    }
}
