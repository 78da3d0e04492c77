//! The network itself: its ids, its table of links, its zones and its map, and the graph that is made of those.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use crate::components::Components;
use crate::connectivity::Connectivity;
use crate::error::Error;
use crate::expansion::{Expansion, plain_graph};
use crate::ids::{Id, Ids};
use crate::length::Length;
use crate::links::{LinkTable, Origins, Tally, Weights};
use crate::map::{Geography, Map, Point};
use crate::names::Names;
use crate::side::{Entries, Side};
#[cfg(feature = "questions")]
use crate::snapping::Snapper;
use crate::solver::{AnyGraph, with_solver};

/// A road network under your own ids. It never changes, and any number of threads can ask it questions.
///
/// Loops are ignored, and of parallel links the lightest counts. Distances are exact integers if all weights are whole.
pub struct Network {
    pub(crate) parts: Parts,
    pub(crate) expansion: Expansion,
    all: OnceLock<Side>,
    connectivity: OnceLock<Connectivity>,
    #[cfg(feature = "questions")]
    pub(crate) snapper: OnceLock<Snapper>,
    pub(crate) disassemblies: AtomicUsize,
}

/// What a network is made of. All else is derived from this.
#[derive(Clone)]
pub(crate) struct Parts {
    pub ids: Arc<Ids>,
    pub links: Arc<LinkTable>,
    pub zones: Arc<[u32]>,
    /// The vertices that no path passes through, in ascending order.
    pub closed: Vec<u32>,
    pub is_directed: bool,
    pub tally: Tally,
    pub map: Option<Arc<Map>>,
}

/// One direction of a link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link<'a> {
    /// The link's place among those of its file, from 0. Both directions of a two-way link have the same number,
    /// and so have the parts of a line that was cut where others meet it.
    pub number: u32,
    /// Its share of the length of the line that it was cut from, or 1 if nothing was cut.
    pub share: f64,
    /// The vertex that it leaves, whose id [`Ids::get`] gives.
    pub from: u32,
    /// The vertex that it enters.
    pub to: u32,
    /// Its weight, which is infinite if the link is closed.
    pub weight: Length,
    /// Its value of each of the network's [quantities](Network::quantities).
    pub quantities: &'a [f64],
}

impl Network {
    pub(crate) fn of(parts: Parts) -> Result<Self, Error> {
        let expansion = Expansion::of(&parts.links, parts.ids.len(), &parts.closed)?;
        Ok(Self::of_expansion(parts, expansion))
    }

    pub(crate) fn of_expansion(parts: Parts, expansion: Expansion) -> Self {
        let (all, connectivity, disassemblies) = Default::default();
        Self {
            parts,
            expansion,
            all,
            connectivity,
            #[cfg(feature = "questions")]
            snapper: OnceLock::new(),
            disassemblies,
        }
    }

    /// The id of each vertex, and the vertex of each id.
    pub fn ids(&self) -> &Ids {
        &self.parts.ids
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.parts.ids.len()
    }

    /// The number of arcs, of which a two-way link is two. Loops, closed links and all but one of parallel links do not
    /// count.
    pub fn arc_count(&self) -> usize {
        self.expansion.arc_count
    }

    /// Whether any link was given as one-way.
    pub fn is_directed(&self) -> bool {
        self.parts.is_directed
    }

    /// The names of the quantities that are summed along paths, such as a length and a toll.
    pub fn quantities(&self) -> &[String] {
        self.names().along()
    }

    /// Each direction of each link, in the order of the file.
    ///
    /// # Errors
    /// If the network was stored by version 0.1.
    pub fn links(&self) -> Result<impl ExactSizeIterator<Item = Link<'_>>, Error> {
        let links = Some(&*self.parts.links).filter(|links| links.is_numbered).ok_or(Error::NoLinks)?;
        Ok(links.ends.iter().enumerate().map(|(row, &[from, to])| Link {
            number: links.origin_of(row),
            share: links.origins.share_of(links.numbers[row]),
            from,
            to,
            weight: links.weights.get(row),
            quantities: links.quantities_of(row as u32),
        }))
    }

    /// The same network with a new weight for each of [`links`](Self::links). An infinite weight closes a link.
    ///
    /// # Errors
    /// If the number of weights is wrong, one is negative or NaN, or one opens a link that lacks its quantities.
    pub fn with_weights(&self, weights: &[f64]) -> Result<Self, Error> {
        self.reweighed((*self.parts.links).clone(), weights)
    }

    /// The network of these `links`, which are its own in all but their quantities, with new weights.
    fn reweighed(&self, links: LinkTable, weights: &[f64]) -> Result<Self, Error> {
        let wanted = self.links()?.len();
        if weights.len() != wanted {
            return Err(Error::WrongWeightCount { found: weights.len(), wanted });
        }
        let mut links = LinkTable { weights: Weights::default(), ..links };
        links.weights.any_real = true;
        for (&weight, row) in weights.iter().zip(0..) {
            links.weights.push(weight.into())?;
            links.check_quantities(row)?;
        }
        let differs_by_way =
            |row: usize| links.numbers[row - 1] == links.numbers[row] && weights[row - 1] != weights[row];
        let is_directed = self.parts.is_directed || (1..wanted).any(differs_by_way);
        Self::of(Parts { links: links.into(), is_directed, ..self.parts.clone() })
    }

    /// The same network with these zones, in their order and each once. No path passes through one of them, nor through
    /// a zone that was closed before.
    ///
    /// # Errors
    /// If they are points, or belong to another network.
    pub fn with_centroids(&self, centroids: &Side) -> Result<Self, Error> {
        self.check_side(centroids)?;
        let (listed, mut seen) = (centroids.vertices().ok_or(Error::PointsAsZones)?, HashSet::new());
        let zones: Arc<[u32]> = listed.iter().copied().filter(|&zone| seen.insert(zone)).collect();
        let mut closed = [&self.parts.closed[..], &zones].concat();
        closed.sort_unstable();
        closed.dedup();
        Self::of(Parts { zones, closed, ..self.parts.clone() })
    }

    /// All vertices, in the order of their ids.
    pub fn all(&self) -> &Side {
        self.all.get_or_init(|| self.side((0..self.vertex_count() as u32).collect()))
    }

    /// The zones, where trips start and end: the centroids, or those of a TNTP file.
    pub fn zones(&self) -> Side {
        self.side(self.parts.zones.clone())
    }

    /// The vertices with these ids, in their order.
    ///
    /// # Errors
    /// If the network lacks one of the ids.
    pub fn select<'a>(&self, ids: impl IntoIterator<Item = impl Into<Id<'a>>>) -> Result<Side, Error> {
        let vertex = |id: Id<'_>| self.ids().find(id).ok_or_else(|| Error::UnknownId(id.to_string()));
        Ok(self.side(ids.into_iter().map(|id| vertex(id.into())).collect::<Result<_, _>>()?))
    }

    /// These vertices, which are positions in [`ids`](Self::ids).
    ///
    /// # Errors
    /// If a position is out of range.
    pub fn select_vertices(&self, vertices: &[u32]) -> Result<Side, Error> {
        match vertices.iter().find(|&&vertex| vertex as usize >= self.vertex_count()) {
            Some(&vertex) => Err(Error::NoSuchVertex { vertex, vertex_count: self.vertex_count() }),
            None => Ok(self.side(vertices.into())),
        }
    }

    fn side(&self, vertices: Arc<[u32]>) -> Side {
        Side(Entries::Vertices(self.parts.ids.clone(), vertices))
    }

    #[doc(hidden)]
    pub fn check_side(&self, side: &Side) -> Result<(), Error> {
        match &side.0 {
            Entries::Vertices(ids, _) if Arc::ptr_eq(ids, &self.parts.ids) || *ids == self.parts.ids => Ok(()),
            Entries::Vertices(..) => Err(Error::OtherNetwork("the vertices were selected from")),
            Entries::Points(points) if self.map().is_ok_and(|map| map.checksum() == points.map_checksum) => Ok(()),
            Entries::Points(_) => Err(Error::OtherNetwork("the points were snapped to")),
        }
    }

    /// Builds the contraction hierarchy (the *disassembly*), unless that is done, so that all later questions share it.
    /// It takes about as long as a dozen runs of Dijkstra. Without it, each question does what is cheapest for itself.
    pub fn prepare(&self) {
        self.prepare_unless(&AtomicBool::new(false)).expect("only the flag can stop the work");
    }

    /// As [`prepare`](Self::prepare), but gives up soon after `cancel` is set.
    ///
    /// # Errors
    /// If it has given up.
    pub fn prepare_unless(&self, cancel: &AtomicBool) -> Result<(), Error> {
        if !self.expansion.solver.is_prepared() {
            self.disassemblies.fetch_add(1, Ordering::Relaxed);
            with_solver!(&self.expansion.solver, solver => solver.disassemble(cancel))?;
        }
        Ok(())
    }
}

/// What reknit's other crates need beyond the API.
#[doc(hidden)]
impl Network {
    /// What the weight and the quantities are called.
    pub fn names(&self) -> &Names {
        &self.parts.links.names
    }

    /// As [`with_weights`](Self::with_weights), under new `names`. If there are `values`, they are those of a further
    /// quantity, which comes before the network's own.
    pub fn with_named_weights(&self, names: Names, weights: &[f64], values: Option<&[f64]>) -> Result<Self, Error> {
        let mut links = LinkTable { names, ..(*self.parts.links).clone() };
        if let Some(values) = values {
            let own = |row| self.parts.links.quantities_of(row).iter().copied();
            links.quantities =
                values.iter().zip(0..).flat_map(|(&value, row)| [value].into_iter().chain(own(row))).collect();
        }
        self.reweighed(links, weights)
    }

    /// The texts that were kept for the links, such as a street's name.
    pub fn origins(&self) -> &Origins {
        &self.parts.links.origins
    }

    /// What became of the links that were given.
    pub fn tally(&self) -> Tally {
        self.parts.tally
    }

    /// How many vertices are never passed through.
    pub fn closed_zone_count(&self) -> usize {
        self.parts.closed.len()
    }

    /// The type that distances between vertices are computed in: `u32`, `u64` or `f64`.
    pub fn weight_type(&self) -> &'static str {
        self.expansion.solver.weight_type()
    }

    /// How often this network has been taken apart, whether to keep the result or for one question.
    pub fn disassembly_count(&self) -> usize {
        self.disassemblies.load(Ordering::Relaxed)
    }

    /// The graph on the same vertices, in which zones are vertices like any other.
    pub fn to_graph(&self) -> Result<AnyGraph, Error> {
        plain_graph(&self.parts.links, self.vertex_count())
    }

    /// The strong components, and the pairs without a path. The first call takes about linear time.
    pub fn connectivity(&self) -> Connectivity {
        let Expansion { solver, copies, .. } = &self.expansion;
        *self.connectivity.get_or_init(|| with_solver!(solver, solver => Connectivity::of(solver.graph(), copies)))
    }

    /// By vertex: whether it lies in the largest strong component, with zones taken as vertices like any other.
    pub fn largest_component(&self) -> Vec<bool> {
        let Expansion { solver, copies, .. } = &self.expansion;
        with_solver!(solver, solver => Components::through_zones(solver.graph(), copies)).largest()
    }

    /// The network with a map, unless a place is no point of its space.
    pub fn with_map(mut self, mut geography: Geography) -> Result<Self, Error> {
        geography.normalise();
        let is_stray = |place: &&Point| !place[0].is_nan() && !geography.space.holds(**place);
        if let Some(&[x, y]) = geography.places.iter().find(is_stray) {
            return Err(Error::Misplaced(format!("the network's coordinates {x}, {y} are out of range for its space")));
        }
        self.parts.map = Some(Map::of(&self.parts.links, geography).into());
        Ok(self)
    }

    /// Where the network lies, if it has coordinates.
    pub fn map(&self) -> Result<&Map, Error> {
        self.parts.map.as_deref().ok_or(Error::NoMap)
    }

    /// Where each entry of a side lies, with NaN where that is not known. A point lies where it was given.
    pub fn places_of(&self, side: &Side) -> Result<Vec<Point>, Error> {
        self.check_side(side)?;
        let places = self.map()?.places();
        Ok(match &side.0 {
            Entries::Vertices(_, vertices) => vertices.iter().map(|&vertex| places[vertex as usize]).collect(),
            Entries::Points(points) => points.given.clone(),
        })
    }

    /// The roads of the map that can be used in some direction.
    pub fn open_roads(&self) -> Result<Vec<usize>, Error> {
        let map = self.map()?;
        Ok((0..map.road_count()).filter(|&road| map.is_open(&self.parts.links, road)).collect())
    }
}

impl std::fmt::Debug for Network {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Network");
        fields.field("vertices", &self.vertex_count()).field("arcs", &self.arc_count()).finish_non_exhaustive()
    }
}
