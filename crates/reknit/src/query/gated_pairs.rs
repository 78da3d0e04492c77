//! Answers many listed pairs of points that lie between vertices, with a distance table of the top of the hierarchy.
//!
//! A trip leaves or enters such a point through one of its [`Gates`].

use std::ops::ControlFlow;

use super::costs::Demand;
use super::pairs::{Asked, Pairs};
use super::planner::{Plan, Rows, Strategy};
use super::question::{Method, Query, Work};
use super::shared_tiles::SharedTiles;
use super::submatrix::Submatrix;
use crate::search::{GateClimber, GatedTrip, Gates};
use crate::{Error, Weight};

/// The number of pairs in one unit of a thread's work.
const PAIRS_PER_UNIT: usize = 1 << 10;

impl<W: Weight> Query<'_, W> {
    /// Returns the shortest trip for each pair of points. A trip may be longer than the radius.
    ///
    /// The planner is asked how it would answer the pairs of the points' first gates. If it would not use a table of
    /// the top, or if the query has no disassembly, this returns `None`. The caller should then ask for the distances
    /// between all the gates instead.
    #[doc(hidden)]
    pub fn trips_by_table(&self, pairs: &[[Gates; 2]]) -> Result<Option<Vec<GatedTrip>>, Error> {
        if self.disassembly.is_none() {
            return Ok(None);
        }
        let [sources, targets] = [0, 1].map(|end| Vec::from_iter(pairs.iter().map(|ends| ends[end][0].0)));
        let firsts = Pairs::of(&self.clone().sources(&sources).targets(&targets))?;
        drop((sources, targets));
        self.with_demand_of_pairs(&firsts, Asked::Distances, |disassembly, &demand| {
            let submatrix = Submatrix::new(demand.sources, demand.targets, self.radius, self.graph.vertex_count());
            let row_bytes = |method| match method {
                Method::Table => GateClimber::<W>::bytes(self.graph.vertex_count()),
                _ => (demand.row_bytes)(method),
            };
            let demand = Demand { row_bytes: &row_bytes, ..demand };
            let plan = self.draft(disassembly, demand, &|it| SharedTiles::fit(self, it, &submatrix, 0))?;
            let Plan::Rows(rows @ Rows { strategy: Strategy::Climb(disassembly), .. }) = plan else { return Ok(None) };
            let Some(table) = self.table_for(&rows)? else { return Ok(None) };
            self.announce(Work::Answer(Method::Table));
            // The pairs are sorted by source, so a pair's forward search finds much of its data in the cache.
            let units: Vec<_> = firsts.ends.items().chunks(PAIRS_PER_UNIT).collect();
            let climber = || GateClimber::new(disassembly.hierarchy(), &table);
            let found = rows.threads.gather(units.len(), &|| false, &climber, &|climber, unit| {
                let trips = units[unit].iter().map(|&(_, pair)| climber.best_trip(&pairs[pair as usize]));
                ControlFlow::Continue(trips.collect())
            })?;
            Ok(Some(firsts.in_order(found, (f64::INFINITY, [0; 2]))))
        })
    }
}
