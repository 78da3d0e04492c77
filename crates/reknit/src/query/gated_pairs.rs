//! Many listed pairs of places between vertices, through a table of the top.

use std::ops::ControlFlow;

use super::costs::Demand;
use super::pairs::{Asked, Pairs};
use super::planner::{Plan, Rows, Strategy};
use super::question::{Method, Query, Work};
use super::shared_tiles::SharedTiles;
use super::submatrix::Submatrix;
use crate::search::{GateClimber, GatedTrip, Gates};
use crate::{Error, Weight};

/// So many pairs are one unit of a thread's work.
const PAIRS_PER_UNIT: usize = 1 << 10;

impl<W: Weight> Query<'_, W> {
    /// The shortest trip of each pair of places, if a table of the top is the best way to the pairs of their first gates.
    /// Otherwise the caller should ask for the pairs of all their gates. A trip may be longer than the radius.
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
            // In the order of their sources, the pairs find much of their first search in the cache.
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
