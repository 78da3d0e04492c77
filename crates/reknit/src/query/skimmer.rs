//! Sums quantities along shortest paths, one source at a time.
//!
//! The sums follow either the shortest-path tree of a Dijkstra search, or the walks that climbs find in the hierarchy.

use std::ops::ControlFlow;

use super::planner::Strategy;
use super::question::Query;
use crate::hierarchy::{ArcSums, Halves, is_spoilt};
use crate::search::{Climber, Search, TopTable, TreeSums};
use crate::{Along, Graph, Weight};

/// One thread's workspace for finding the distance and the sums of each pair.
pub(super) struct Skimmer<'a, W> {
    graph: &'a Graph<W>,
    along: &'a Along,
    radius: W,
    finder: Finder<'a, W>,
}

enum Finder<'a, W> {
    Search(Search<'a, W, i32>, TreeSums<'a, W>),
    Climb(Climber<'a, W>, &'a Halves, std::sync::Arc<ArcSums>),
}

impl<'a, W: Weight> Skimmer<'a, W> {
    pub fn new(
        query: &Query<'a, W>,
        along: &'a Along,
        strategy: Strategy<'a, W>,
        table: Option<&'a TopTable<W>>,
    ) -> Self {
        let finder = match strategy {
            Strategy::Search => {
                Finder::Search(Search::new(query.graph, query.cancel), TreeSums::new(query.graph, along))
            }
            Strategy::Climb(disassembly) => {
                let found = disassembly.halves().zip(disassembly.arc_sums(along));
                let (halves, sums) = found.expect("the planner has found the halves");
                Finder::Climb(disassembly.climber().with_table(table), halves, sums)
            }
            Strategy::Descend(_) => unreachable!("sums are found by searches or climbs"),
        };
        Self { graph: query.graph, along, radius: query.radius, finder }
    }

    /// Makes `source` the start of the pairs that follow. If the skimmer uses Dijkstra's algorithm, it calls `run`,
    /// which must search from `source` as far as those pairs need.
    pub fn start_at(
        &mut self,
        source: u32,
        run: impl FnOnce(&mut Search<'_, W, i32>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match &mut self.finder {
            Finder::Search(search, tree) => {
                run(search)?;
                tree.forget();
            }
            Finder::Climb(climber, ..) => climber.start_at(source, self.radius),
        }
        ControlFlow::Continue(())
    }

    /// Returns the distance to `target`, and writes the sums along the path. If there is no path, the distance and the
    /// sums are infinite.
    pub fn skim(&mut self, target: u32, sums: &mut [f64]) -> W {
        let distance = match &mut self.finder {
            Finder::Search(search, _) => search.distances[target as usize],
            Finder::Climb(climber, ..) => climber.distance_to(target, self.radius),
        };
        match &mut self.finder {
            _ if distance == W::INFINITY => sums.fill(f64::INFINITY),
            Finder::Search(search, tree) => sums.copy_from_slice(tree.to(target, &search.labels)),
            Finder::Climb(climber, halves, arc_sums) => {
                climber.sum(arc_sums, sums);
                if is_spoilt(sums) {
                    self.along.sum_route(self.graph, &climber.route(halves), sums);
                }
            }
        }
        distance
    }
}
