//! The methods of [`Query`] that load trips, and the choice between a sweep and searches for them.

use std::borrow::Cow;

use super::amounts::Amounts;
use super::swept::{Destinations, LoadingSweep};
use super::totals::Loads;
use crate::compiled_once::compiled_once;
use crate::knots::{Knots, Untied};
use crate::query::costs::{Demand, Sweeping};
use crate::query::planner::Plan;
use crate::query::question::Query;
use crate::query::submatrix::Submatrix;
use crate::{Disassembly, Error, Trips, Weight};

type Load<W> = fn(&Query<'_, W>, Option<&Trips>, Option<&[u32]>) -> Result<Loads, Error>;

impl<W: Weight> Query<'_, W> {
    /// Sends one trip from each source to each target along a shortest path, and counts the trips on each arc. No
    /// matrix is stored.
    ///
    /// Where several paths are equally short, a trip takes just one of them. A trip never goes round a cycle. If no
    /// paths tie, the loads of all pairs equal the edge betweenness.
    ///
    /// ```
    /// use reknit::{Graph, Query};
    ///
    /// let graph = Graph::directed(3, [(0, 1, 2u32), (0, 2, 9), (1, 2, 5)])?;
    /// assert_eq!(Query::new(&graph).load()?.arcs(), [2.0, 0.0, 2.0]);
    /// # Ok::<(), reknit::Error>(())
    /// ```
    pub fn load(&self) -> Result<Loads, Error> {
        self.load_with_homes(None, None)
    }

    /// Like [`load`](Self::load), but takes the number of trips for each source and target from an origin-destination
    /// matrix. This is all-or-nothing assignment.
    ///
    /// ```
    /// use reknit::{Graph, Query, Trips};
    ///
    /// let graph = Graph::directed(3, [(0, 1, 2u32), (0, 2, 9), (1, 2, 5)])?;
    /// let trips = Trips::from_matrix(2, 2, &[0.0, 30.0, 4.0, 0.0])?;
    /// let loads = Query::new(&graph).sources(&[0, 2]).targets(&[0, 2]).load_trips(&trips)?;
    /// assert_eq!(loads.arcs(), [30.0, 0.0, 30.0]);
    /// assert_eq!(loads.without_path(), [0.0, 4.0]);
    /// # Ok::<(), reknit::Error>(())
    /// ```
    ///
    /// # Errors
    /// Besides the errors of every [`Query`], this fails unless `trips` has a row for each source and a column for each
    /// target.
    pub fn load_trips(&self, trips: &Trips) -> Result<Loads, Error> {
        self.load_with_homes(Some(trips), None)
    }

    /// Loads trips to targets that may be copies of zones. For each target, `homes` has the vertex that the target
    /// stands for, and an arc of weight 0 must lead from that vertex to its copy. Trips from a vertex to its own copy
    /// stay where they are, and load no arc.
    #[doc(hidden)]
    pub fn load_with_homes(&self, trips: Option<&Trips>, homes: Option<&[u32]>) -> Result<Loads, Error> {
        compiled_once!(load as Load<W>)(self, trips, homes)
    }

    /// Loads the trips without letting any of them go round a cycle in a knot. If the graph has knots, this loads a
    /// copy of it that has none.
    fn load_around_knots(&self, submatrix: &Submatrix<'_, W>, amounts: Amounts<'_>) -> Result<Loads, Error> {
        let graph = self.graph;
        let knots =
            self.disassembly.map(Disassembly::knots).map_or_else(|| Cow::Owned(Knots::of(graph)), Cow::Borrowed);
        if knots.is_empty() {
            return self.load_submatrix(submatrix, amounts, Sweeping::SharedRows);
        }
        // If the knots are too large for such a copy, only searches can load the graph. A search's tree has no cycle,
        // whatever the weights are.
        let Some(untied) = Untied::of(graph, &knots) else {
            return self.load_submatrix(submatrix, amounts, Sweeping::Impossible);
        };
        let (arrivals, mut query) = (untied.arrivals(submatrix.targets), self.clone());
        (query.graph, query.disassembly) = (&untied.graph, None);
        let submatrix = Submatrix::new(submatrix.sources, &arrivals, self.radius, untied.graph.vertex_count());
        let loads = query.load_submatrix(&submatrix, amounts, Sweeping::SharedRows)?;
        Ok(Loads { arcs: untied.spread(loads.arcs, graph.arc_count()), ..loads })
    }

    /// Plans and runs the loading. `sweeping` says whether the graph may be swept, which is only the case if it has no
    /// knots.
    fn load_submatrix(
        &self,
        submatrix: &Submatrix<'_, W>,
        amounts: Amounts<'_>,
        sweeping: Sweeping,
    ) -> Result<Loads, Error> {
        let demand = Demand {
            sources: submatrix.sources,
            targets: submatrix.targets,
            sweeping,
            can_descend: false,
            climbs: None,
            can_use_table: false,
            needs_routes: false,
            search: &|search, row| submatrix.search(search, row),
            row_bytes: &|_| self.search_loading_bytes(submatrix),
        };
        let disassembly = self.prepare(&demand)?;
        let plan = self.plan(disassembly.as_deref(), &demand, &|disassembly| {
            let (hierarchy, halves) = (disassembly.hierarchy(), disassembly.halves()?);
            let destinations = Destinations::of(hierarchy, disassembly.locality(), submatrix.targets, amounts);
            let (sweep, bytes) = LoadingSweep::fit(self, hierarchy, submatrix.sources, &destinations)?;
            Some(((sweep, destinations, hierarchy, halves), bytes))
        })?;
        match plan {
            Plan::Rows(rows) => self.load_by_searches(rows.threads, submatrix, amounts),
            Plan::Sweep((sweep, destinations, hierarchy, halves), threads) => {
                let mut loads = sweep.run(self, threads, &destinations)?;
                Ok(Loads { arcs: halves.spread(hierarchy, self.graph, &mut loads.arcs), ..loads })
            }
        }
    }
}

fn load<W: Weight>(query: &Query<'_, W>, table: Option<&Trips>, homes: Option<&[u32]>) -> Result<Loads, Error> {
    let ([sources, targets], size) = (query.checked()?, query.graph.vertex_count());
    table.map(|trips| trips.check_fit(sources.len(), targets.len())).transpose()?;
    let submatrix = Submatrix::new(&sources, &targets, query.radius, size);
    if submatrix.is_empty() {
        return Ok(Loads::zeros([query.graph.arc_count(), sources.len()]));
    }
    let amounts = Amounts { sources: &sources, table, homes: homes.unwrap_or(&targets) };
    Ok(Loads { staying: amounts.staying(size), ..query.load_around_knots(&submatrix, amounts)? })
}
