//! The trips on each link.

use reknit::Trips;
use reknit::internal::Reloader;

use super::asking::{Ends, Question};
use super::cut_roads::CutRoads;
use super::posed::Posed;
use crate::error::Error;
use crate::solver::with_solver;

/// The trips on each link, and those that take none.
#[derive(Clone, Debug, PartialEq)]
pub struct Loads {
    flows: Vec<f64>,
    of_arcs: reknit::Loads,
}

impl Loads {
    /// `stretches` has, for each arc, the link that it runs along and its share of that link.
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

    /// The trips on each of [`Network::links`](crate::Network::links). A trip that starts or ends at a point on a link
    /// counts there by the share of the link that it covers.
    pub fn flows(&self) -> &[f64] {
        &self.flows
    }

    /// For each source, its trips that have no path, or none within the radius.
    pub fn without_path(&self) -> &[f64] {
        self.of_arcs.without_path()
    }

    /// The trips that end where they start, such as those within a zone. They take no link.
    pub fn staying(&self) -> f64 {
        self.of_arcs.staying()
    }
}

impl Question<'_> {
    /// Sends one trip from each source to each target along a shortest path, and counts the trips on each link. No matrix
    /// is kept. Of equally short paths a trip takes one, and of parallel links the first of the lightest.
    ///
    /// # Errors
    /// Also if the network was stored by version 0.1.
    pub fn load(&self) -> Result<Loads, Error> {
        self.load_amounts(None)
    }

    /// As [`load`](Self::load), with an amount of trips for each source and target. This is all-or-nothing assignment.
    ///
    /// # Errors
    /// Also if the table has not a row for each source and a column for each target.
    pub fn load_trips(&self, trips: &Trips) -> Result<Loads, Error> {
        self.load_amounts(Some(trips))
    }

    /// What loads these trips under changing weights, on those open links for which `is_allowed` holds.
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
            let of_arcs = load(Posed::block(self)?, homes)?;
            let rows = self.network.expansion.rows(&self.network.parts.links);
            return Ok(Loads::on_links(of_arcs, rows.iter().map(|row| row.zip(Some(1.0))), link_count));
        }
        let CutRoads { graph, stretches, places: [sources, homes] } = CutRoads::of(self.network, self.ends())?;
        let of_arcs = load(Posed::of_graph(self, graph, [sources, self.arrivals(&homes)])?, &homes)?;
        Ok(Loads::on_links(of_arcs, stretches.into_iter(), link_count))
    }

    /// Where paths to these vertices end.
    fn arrivals(&self, vertices: &[u32]) -> Vec<u32> {
        vertices.iter().map(|&vertex| self.network.expansion.copies.entry(vertex)).collect()
    }
}
