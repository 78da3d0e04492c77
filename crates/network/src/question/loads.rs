//! Loads trips on to their shortest paths, and counts the trips on each link (all-or-nothing assignment).

use reknit::Trips;
use reknit::internal::Reloader;

use super::asking::{Ends, Question};
use super::cut_roads::CutRoads;
use super::posed::Posed;
use crate::error::Error;
use crate::solver::with_solver;

/// The result of loading trips on to their shortest paths: the flow on each link, and the trips that use no link.
#[derive(Clone, Debug, PartialEq)]
pub struct Loads {
    flows: Vec<f64>,
    of_arcs: reknit::Loads,
}

impl Loads {
    /// Converts the loads of arcs to flows on links. For each arc, `stretches` has the row of the link that it runs
    /// along, and its share of that link's length.
    fn on_links(
        of_arcs: reknit::Loads,
        stretches: impl Iterator<Item = Option<(u32, f64)>>,
        link_count: usize,
    ) -> Self {
        let mut flows = vec![0.0; link_count];
        for (stretch, load) in stretches.zip(of_arcs.arcs()) {
            stretch.into_iter().for_each(|(row, share)| flows[row as usize] += load * share);
        }
        Self { flows, of_arcs }
    }

    /// Returns the number of trips on each item of [`Network::links`](crate::Network::links). A trip that starts or
    /// ends at a point on a link counts there only by the share of the link that it covers.
    pub fn flows(&self) -> &[f64] {
        &self.flows
    }

    /// Returns for each source the number of its trips that have no path, or no path within the radius.
    pub fn without_path(&self) -> &[f64] {
        self.of_arcs.without_path()
    }

    /// Returns the number of trips that end where they start, such as those within one zone. They use no link.
    pub fn staying(&self) -> f64 {
        self.of_arcs.staying()
    }
}

impl Question<'_> {
    /// Sends one trip from each source to each target along a shortest path, and counts the trips on each link. No
    /// matrix is kept in memory.
    ///
    /// A trip is never split between equally short paths. Among parallel links it takes the lightest, and the first if
    /// several tie.
    ///
    /// # Errors
    /// As for every [`Question`], and also if the network was stored by version 0.1.
    pub fn load(&self) -> Result<Loads, Error> {
        self.load_amounts(None)
    }

    /// Works like [`load`](Self::load), but takes the number of trips for each pair from an origin-destination matrix.
    /// This is all-or-nothing assignment.
    ///
    /// # Errors
    /// As for [`load`](Self::load), and also if `trips` does not have a row for each source and a column for each
    /// target.
    pub fn load_trips(&self, trips: &Trips) -> Result<Loads, Error> {
        self.load_amounts(Some(trips))
    }

    /// Returns a `Reloader`, which loads these trips repeatedly under changing weights. It uses only the open links for
    /// which `is_allowed` is true.
    #[doc(hidden)]
    pub fn reloader<'t>(&self, trips: &'t Trips, is_allowed: &dyn Fn(usize) -> bool) -> Result<Reloader<'t>, Error> {
        self.check()?;
        let [Ends::Vertices(sources), Ends::Vertices(homes)] = self.ends() else { return Err(Error::PointsAsZones) };
        let (links, copies) = (&self.network.parts.links, &self.network.expansion.copies);
        let ends = |(row, &[tail, head]): (usize, &[u32; 2])| {
            (links.is_usable(row) && is_allowed(row)).then(|| [tail, copies.entry(head)])
        };
        let ends = Vec::from_iter(links.ends.iter().enumerate().map(ends));
        Ok(Reloader::new(copies.graph_size(), &ends, [sources.to_vec(), self.arrivals(homes), homes.to_vec()], trips)?)
    }

    fn load_amounts(&self, trips: Option<&Trips>) -> Result<Loads, Error> {
        self.check()?;
        let link_count = self.network.links()?.len();
        let load = |posed: Posed<'_>, homes: &[u32]| -> Result<reknit::Loads, Error> {
            Ok(with_solver!(posed.solver(), solver => posed.query(solver).load_with_homes(trips, Some(homes)))?)
        };
        if let [Ends::Vertices(_), Ends::Vertices(homes)] = self.ends() {
            let of_arcs = load(Posed::matrix(self)?, homes)?;
            let rows = self.network.expansion.rows(&self.network.parts.links);
            return Ok(Loads::on_links(of_arcs, rows.iter().map(|row| row.zip(Some(1.0))), link_count));
        }
        let CutRoads { graph, stretches, places: [sources, homes] } = CutRoads::of(self.network, self.ends())?;
        let of_arcs = load(Posed::of_graph(self, graph, [sources, self.arrivals(&homes)])?, &homes)?;
        Ok(Loads::on_links(of_arcs, stretches.into_iter(), link_count))
    }

    /// Returns the vertex of the graph at which paths to each of these vertices end. For a closed zone, that is its
    /// copy.
    fn arrivals(&self, vertices: &[u32]) -> Vec<u32> {
        vertices.iter().map(|&vertex| self.network.expansion.copies.entry(vertex)).collect()
    }
}
