//! Loads the same trips again and again under changing weights, as the search for a traffic equilibrium does.
//!
//! A new disassembly for each set of weights would take longer than the loading, so this uses a customizable
//! contraction hierarchy wherever the graph allows it.

use std::sync::atomic::AtomicBool;

use super::amounts::Amounts;
use super::swept::{Destinations, LoadingSweep};
use super::totals::Loads;
use crate::hierarchy::Customizable;
use crate::knots::{Knots, Untied};
use crate::query::question::Query;
use crate::query::threads::Threads;
use crate::weight::Sealed;
use crate::{Error, Graph, Trips};

/// A set of links and the trips on them, ready to be loaded under any weights. The links may be parallel.
pub struct Reloader<'a> {
    /// The arcs that the links form. The weights of this graph are not used.
    graph: Graph<f64>,
    /// For each link, the index of its arc, or `None` if the link is a loop or is closed.
    arcs: Vec<Option<usize>>,
    sources: Vec<u32>,
    targets: Vec<u32>,
    homes: Vec<u32>,
    trips: &'a Trips,
    staying: f64,
    /// The arcs whose weight was negligible at the last loading, with those weights. The knots depend on these arcs
    /// alone.
    light_arcs: Option<Vec<(usize, f64)>>,
    /// The customizable hierarchy. It is `None` before the first loading, and for a graph that is too dense or whose
    /// knots are too large.
    prepared: Option<Prepared>,
}

/// The data that can be reused for as long as the graph's knots stay the same.
struct Prepared {
    untied: Option<Untied<f64>>,
    customizable: Customizable,
    /// The sorted targets with their trips. They can be sorted only once the hierarchy has its first weights.
    destinations: Option<Destinations>,
}

impl<'a> Reloader<'a> {
    /// Prepares to load `trips` on to `links`. Each link is its tail and its head, or `None` if it is closed. Trips
    /// from a vertex in `homes` to the target of the same column stay where they are.
    pub fn new(
        vertex_count: usize,
        links: &[Option<[u32; 2]>],
        [sources, targets, homes]: [Vec<u32>; 3],
        trips: &'a Trips,
    ) -> Result<Self, Error> {
        let graph = Graph::directed(vertex_count, links.iter().flatten().map(|&[tail, head]| (tail, head, 1.0)))?;
        Query::new(&graph).sources(&sources).targets(&targets).checked()?;
        trips.check_fit(sources.len(), targets.len())?;
        let arcs = links.iter().map(|ends| ends.and_then(|[tail, head]| graph.arc_index(tail, head))).collect();
        let staying = Amounts { sources: &sources, table: Some(trips), homes: &homes }.staying(vertex_count);
        Ok(Self { graph, arcs, sources, targets, homes, trips, staying, light_arcs: None, prepared: None })
    }

    /// Loads the trips, given a weight for each link. In the result, [`arcs`](Loads::arcs) is indexed by link. Among
    /// parallel links, the lightest gets all trips, and the first one wins a tie. `threads` has the same meaning as in
    /// [`Query::threads`].
    pub fn load(&mut self, weights: &[f64], threads: usize, cancel: &AtomicBool) -> Result<Loads, Error> {
        let (of_arcs, lightest_links) = self.lightest(weights)?;
        let negligible = of_arcs.iter().sum::<f64>().negligible_part();
        if negligible == f64::INFINITY {
            return Err(Error::WeightsTooLarge);
        }
        let light_arcs = Some(Vec::from_iter(of_arcs.iter().copied().enumerate().filter(|it| it.1 <= negligible)));
        if light_arcs != self.light_arcs {
            self.prepared = Prepared::of(&self.weighted(&of_arcs)?, &self.sources, self.prepared.take());
            self.light_arcs = light_arcs;
        }
        let (sources, targets, means) = (&self.sources, &self.targets, Query::new(&self.graph));
        let means = means.threads(threads).cancel(cancel);
        let amounts = Amounts { sources, table: Some(self.trips), homes: &self.homes };
        let prepared = self.prepared.as_mut().filter(|_| !sources.is_empty() && !targets.is_empty());
        let loads = match prepared.and_then(|it| it.load(&means, &of_arcs, targets, amounts)) {
            Some(loads) => loads?,
            None => {
                let (graph, mut query) = (self.weighted(&of_arcs)?, means);
                query.graph = &graph;
                query.sources(sources).targets(targets).load_with_homes(amounts.table, Some(amounts.homes))?
            }
        };
        let mut of_links = vec![0.0; self.arcs.len()];
        lightest_links.into_iter().zip(&loads.arcs).for_each(|(link, &load)| of_links[link] = load);
        Ok(Loads { arcs: of_links, staying: self.staying, ..loads })
    }

    /// Returns the weight of each arc, which is that of its lightest link, and the index of that link.
    fn lightest(&self, weights: &[f64]) -> Result<(Vec<f64>, Vec<usize>), Error> {
        let (mut of_arcs, mut links) = (vec![f64::INFINITY; self.graph.arc_count()], vec![0; self.graph.arc_count()]);
        for (link, arc) in self.arcs.iter().enumerate().filter_map(|(link, &arc)| Some((link, arc?))) {
            let weight = weights[link];
            if weight.is_nan() || weight < 0.0 {
                let (tail, head, _) = self.graph.arcs().nth(arc).expect("the arc is the graph's");
                return Err(Error::InvalidWeight { tail, head, weight });
            } else if weight < of_arcs[arc] {
                (of_arcs[arc], links[arc]) = (weight, link);
            }
        }
        Ok((of_arcs, links))
    }

    fn weighted(&self, weights: &[f64]) -> Result<Graph<f64>, Error> {
        let arcs = self.graph.arcs().zip(weights).map(|((tail, head, _), &weight)| (tail, head, weight));
        Graph::directed(self.graph.vertex_count(), arcs)
    }
}

impl Prepared {
    /// Prepares the graph for loading. The data from `before` is reused if the graph had no knots then and still has
    /// none.
    fn of(graph: &Graph<f64>, sources: &[u32], before: Option<Self>) -> Option<Self> {
        let knots = Knots::of(graph);
        if let Some(before) = before.filter(|before| before.untied.is_none() && knots.is_empty()) {
            return Some(before);
        }
        let untied = if knots.is_empty() { None } else { Some(Untied::of(graph, &knots)?) };
        let customizable = Customizable::of(untied.as_ref().map_or(graph, |untied| &untied.graph), sources)?;
        Some(Self { untied, customizable, destinations: None })
    }

    /// Returns the loads of the graph's arcs, or `None` if no sweep fits into memory. The query supplies only settings
    /// such as the threads and the cancel flag. Its graph, sources and targets are ignored.
    fn load(
        &mut self,
        query: &Query<'_, f64>,
        weights: &[f64],
        targets: &[u32],
        amounts: Amounts<'_>,
    ) -> Option<Result<Loads, Error>> {
        let Self { untied, customizable, destinations } = self;
        customizable.customize(untied.as_ref().map(|it| it.weights(weights)).as_deref().unwrap_or(weights));
        let hierarchy = customizable.hierarchy();
        let destinations = destinations.get_or_insert_with(|| {
            let arrivals = untied.as_ref().map(|untied| untied.arrivals(targets));
            Destinations::of(hierarchy, &hierarchy.locality(), arrivals.as_deref().unwrap_or(targets), amounts)
        });
        let (sweep, bytes) = LoadingSweep::fit(query, hierarchy, amounts.sources, destinations)?;
        let threads = Threads::of(query, sweep.cost(destinations), bytes).ok()?;
        Some(sweep.run(query, threads, destinations).map(|loads| {
            let arcs = customizable.spread(&loads.arcs);
            let arcs = if let Some(untied) = untied { untied.spread(arcs, weights.len()) } else { arcs };
            Loads { arcs, ..loads }
        }))
    }
}
