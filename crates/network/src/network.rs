//! The `Network` type, which holds the ids, the table of links, the zones and the map, and the graph that is built from
//! them.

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

/// A road network whose vertices have your own ids. A network is immutable, and any number of threads can ask it
/// questions at once.
///
/// Paths between vertices ignore loops, and take the lightest of parallel links. Their distances are exact integers if
/// all weights are whole numbers.
pub struct Network {
    pub(crate) parts: Parts,
    pub(crate) expansion: Expansion,
    all: OnceLock<Side>,
    connectivity: OnceLock<Connectivity>,
    #[cfg(feature = "questions")]
    pub(crate) snapper: OnceLock<Snapper>,
    pub(crate) disassemblies: AtomicUsize,
}

/// The data that defines a network. Everything else in a `Network` is derived from it.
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
    /// The index of the link in its file, counted from 0. Both directions of a two-way link have the same number. If a
    /// line was cut into several links where other lines meet it, they all have the line's number.
    pub number: u32,
    /// The link's share of the length of the line that it was cut from, or 1 if the line was not cut.
    pub share: f64,
    /// The vertex that the link leaves. [`Ids::get`] gives its id.
    pub from: u32,
    /// The vertex that the link enters.
    pub to: u32,
    /// The link's weight, which is infinite if the link is closed.
    pub weight: Length,
    /// The link's value for each of the network's [quantities](Network::quantities).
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

    /// Returns the network's ids, which translate from a vertex to its id and back.
    pub fn ids(&self) -> &Ids {
        &self.parts.ids
    }

    /// Returns the number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.parts.ids.len()
    }

    /// Returns the number of arcs. A one-way link is one arc, and a two-way link is two. Loops and closed links are not
    /// counted, and parallel links count once.
    pub fn arc_count(&self) -> usize {
        self.expansion.arc_count
    }

    /// Returns whether any link was given as one-way, or has been given [new weights](Self::with_weights) that differ
    /// between its two directions.
    pub fn is_directed(&self) -> bool {
        self.parts.is_directed
    }

    /// Returns the names of the quantities that are summed along paths, such as a length and a toll.
    pub fn quantities(&self) -> &[String] {
        self.names().along()
    }

    /// Iterates over the links in the order of the file. A two-way link appears twice, once for each direction.
    ///
    /// # Errors
    /// If the network was stored by version 0.1, which did not keep the links.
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

    /// Returns a copy of the network with new weights. `weights` has one weight for each item of
    /// [`links`](Self::links), in the same order. An infinite weight closes a link.
    ///
    /// # Errors
    /// If the number of weights is wrong, if a weight is negative or NaN, or if a weight opens a closed link that has
    /// no values for its quantities.
    pub fn with_weights(&self, weights: &[f64]) -> Result<Self, Error> {
        self.reweighed((*self.parts.links).clone(), weights)
    }

    /// Builds a network from `links` with new weights. `links` must be this network's own table, apart from its
    /// quantities and its names.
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
        let differs_by_direction =
            |row: usize| links.numbers[row - 1] == links.numbers[row] && weights[row - 1] != weights[row];
        let is_directed = self.parts.is_directed || (1..wanted).any(differs_by_direction);
        Self::of(Parts { links: links.into(), is_directed, ..self.parts.clone() })
    }

    /// Returns a copy of the network whose [zones](Self::zones) are the `centroids`, in their order and without
    /// repeats. A path may start or end at a centroid, but never passes through one. Zones that were closed to through
    /// traffic before stay closed.
    ///
    /// # Errors
    /// If the centroids are points instead of vertices, or belong to another network.
    pub fn with_centroids(&self, centroids: &Side) -> Result<Self, Error> {
        self.check_side(centroids)?;
        let (listed, mut seen) = (centroids.vertices().ok_or(Error::PointsAsZones)?, HashSet::new());
        let zones: Arc<[u32]> = listed.iter().copied().filter(|&zone| seen.insert(zone)).collect();
        let mut closed = [&self.parts.closed[..], &zones].concat();
        closed.sort_unstable();
        closed.dedup();
        Self::of(Parts { zones, closed, ..self.parts.clone() })
    }

    /// Returns the side that lists all vertices, in the order of their ids.
    pub fn all(&self) -> &Side {
        self.all.get_or_init(|| self.side((0..self.vertex_count() as u32).collect()))
    }

    /// Returns the zones, where trips start and end. They are the [centroids](Self::with_centroids), or the zones of a
    /// TNTP file.
    pub fn zones(&self) -> Side {
        self.side(self.parts.zones.clone())
    }

    /// Returns a side that lists the vertices with these ids, in the given order.
    ///
    /// # Errors
    /// If the network lacks one of the ids.
    pub fn select<'a>(&self, ids: impl IntoIterator<Item = impl Into<Id<'a>>>) -> Result<Side, Error> {
        let vertex = |id: Id<'_>| self.ids().find(id).ok_or_else(|| Error::UnknownId(id.to_string()));
        Ok(self.side(ids.into_iter().map(|id| vertex(id.into())).collect::<Result<_, _>>()?))
    }

    /// Returns a side that lists these vertices, which are indices into [`ids`](Self::ids).
    ///
    /// # Errors
    /// If an index is out of range.
    pub fn select_vertices(&self, vertices: &[u32]) -> Result<Side, Error> {
        match vertices.iter().find(|&&vertex| vertex as usize >= self.vertex_count()) {
            Some(&vertex) => Err(Error::NoSuchVertex { vertex, vertex_count: self.vertex_count() }),
            None => Ok(self.side(vertices.into())),
        }
    }

    fn side(&self, vertices: Arc<[u32]>) -> Side {
        Side(Entries::Vertices(self.parts.ids.clone(), vertices))
    }

    /// Checks that a side was made by this network, or by one with the same ids or the same roads.
    #[doc(hidden)]
    pub fn check_side(&self, side: &Side) -> Result<(), Error> {
        match &side.0 {
            Entries::Vertices(ids, _) if Arc::ptr_eq(ids, &self.parts.ids) || *ids == self.parts.ids => Ok(()),
            Entries::Vertices(..) => Err(Error::OtherNetwork("the vertices were selected from")),
            Entries::Points(points) if self.map().is_ok_and(|map| map.checksum() == points.map_checksum) => Ok(()),
            Entries::Points(_) => Err(Error::OtherNetwork("the points were snapped to")),
        }
    }

    /// Builds the contraction hierarchy, which reknit calls the *disassembly*, so that all later questions share it.
    /// Nothing happens if the network is prepared already.
    ///
    /// Preparing takes about as long as a dozen runs of Dijkstra's algorithm. It is optional: on a network that is not
    /// prepared, each question takes the method that is cheapest for that question alone.
    pub fn prepare(&self) {
        self.prepare_unless(&AtomicBool::new(false)).expect("only the flag can stop the work");
    }

    /// Works like [`prepare`](Self::prepare), but gives up soon after `cancel` is set.
    ///
    /// # Errors
    /// If the work was cancelled.
    pub fn prepare_unless(&self, cancel: &AtomicBool) -> Result<(), Error> {
        if !self.expansion.solver.is_prepared() {
            self.disassemblies.fetch_add(1, Ordering::Relaxed);
            with_solver!(&self.expansion.solver, solver => solver.disassemble(cancel))?;
        }
        Ok(())
    }
}

/// The methods that reknit's other crates need beyond the public API.
#[doc(hidden)]
impl Network {
    /// Returns the names of the weight and the quantities.
    pub fn names(&self) -> &Names {
        &self.parts.links.names
    }

    /// Works like [`with_weights`](Self::with_weights), and also replaces the names. If `values` is given, it holds a
    /// further quantity for each directed link, which is put before the network's own quantities.
    pub fn with_named_weights(&self, names: Names, weights: &[f64], values: Option<&[f64]>) -> Result<Self, Error> {
        let mut links = LinkTable { names, ..(*self.parts.links).clone() };
        if let Some(values) = values {
            let own = |row| self.parts.links.quantities_of(row).iter().copied();
            links.quantities =
                values.iter().zip(0..).flat_map(|(&value, row)| [value].into_iter().chain(own(row))).collect();
        }
        self.reweighed(links, weights)
    }

    /// Returns the file row that each link comes from, and the texts that were kept for those rows, such as street
    /// names.
    pub fn origins(&self) -> &Origins {
        &self.parts.links.origins
    }

    /// Returns how many of the given links were loops, were closed, or were merged with a parallel link.
    pub fn tally(&self) -> Tally {
        self.parts.tally
    }

    /// Returns the number of closed zones, which are the vertices that no path passes through.
    pub fn closed_zone_count(&self) -> usize {
        self.parts.closed.len()
    }

    /// Returns the type that distances between vertices are computed in: `u32`, `u64` or `f64`.
    pub fn weight_type(&self) -> &'static str {
        self.expansion.solver.weight_type()
    }

    /// Returns how often this network has been contracted, whether to prepare it or for a single question.
    pub fn disassembly_count(&self) -> usize {
        self.disassemblies.load(Ordering::Relaxed)
    }

    /// Builds a plain graph on the same vertices, in which paths may pass through zones.
    pub fn to_graph(&self) -> Result<AnyGraph, Error> {
        plain_graph(&self.parts.links, self.vertex_count())
    }

    /// Counts the strong components and the pairs without a path. The first call takes about linear time, and its
    /// result is cached.
    pub fn connectivity(&self) -> Connectivity {
        let Expansion { solver, copies, .. } = &self.expansion;
        *self.connectivity.get_or_init(|| with_solver!(solver, solver => Connectivity::of(solver.graph(), copies)))
    }

    /// Returns for each vertex whether it lies in the largest strong component. Zones count as ordinary vertices here.
    pub fn largest_component(&self) -> Vec<bool> {
        let Expansion { solver, copies, .. } = &self.expansion;
        with_solver!(solver, solver => Components::through_zones(solver.graph(), copies)).largest()
    }

    /// Adds a map to the network. Fails if the coordinates of a vertex are out of range for the geography's space.
    pub fn with_map(mut self, mut geography: Geography) -> Result<Self, Error> {
        geography.normalise();
        let is_stray = |place: &&Point| !place[0].is_nan() && !geography.space.holds(**place);
        if let Some(&[x, y]) = geography.places.iter().find(is_stray) {
            return Err(Error::Misplaced(format!(
                "the network's coordinates {x}, {y} are out of range for its coordinate system"
            )));
        }
        self.parts.map = Some(Map::of(&self.parts.links, geography).into());
        Ok(self)
    }

    /// Returns the network's map, or an error if the network has no coordinates.
    pub fn map(&self) -> Result<&Map, Error> {
        self.parts.map.as_deref().ok_or(Error::NoMap)
    }

    /// Returns the coordinates of each entry of a side, with NaN where they are not known. For a point, these are the
    /// coordinates that were given, and not those of its place on the road.
    pub fn places_of(&self, side: &Side) -> Result<Vec<Point>, Error> {
        self.check_side(side)?;
        let places = self.map()?.places();
        Ok(match &side.0 {
            Entries::Vertices(_, vertices) => vertices.iter().map(|&vertex| places[vertex as usize]).collect(),
            Entries::Points(points) => points.given.clone(),
        })
    }

    /// Returns the roads of the map that are open in at least one direction.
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
