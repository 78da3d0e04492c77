//! The answers that contain every cell of a submatrix: matrices of distances and predecessors, and streams of rows.

use bytemuck::cast_slice_mut as cast;

use super::consumer::{Consumer, RowPiece, Visitor};
use super::costs::{Demand, Sweeping};
use super::matrices::Matrices;
use super::planner::Plan;
use super::question::{Method, Query};
use super::submatrix::Submatrix;
use crate::compiled_once::compiled_once;
use crate::dijkstra::Dijkstra;
use crate::knots::{Closures, Knots};
use crate::predecessor::{Label, check_width, no_labels};
use crate::{Disassembly, Distance, Error, Predecessor, Weight};

type Write<W, P> = fn(&Query<'_, W>, &mut [W], &mut [P]) -> Result<(), Error>;

impl<W: Weight> Query<'_, W> {
    /// Writes the distance matrix in row-major order, with a row for each source and a column for each target. A pair
    /// without a path gets [`Weight::INFINITY`]. No time is spent on predecessors.
    pub fn write_distances<D: Distance<W>>(&self, distances: &mut [D]) -> Result<(), Error> {
        let labels = no_labels(distances.len());
        if const { D::IS_IDENTITY } {
            compiled_once!(write as Write<W, ()>)(self, cast(distances), labels)
        } else {
            write(self, distances, labels)
        }
    }

    /// Writes the distance matrix as [`write_distances`](Self::write_distances) does, and a predecessor matrix of the
    /// same shape. A pair's predecessor is the vertex before the target on a shortest path, or [`Predecessor::NONE`] if
    /// there is no such vertex.
    pub fn write_paths<D: Distance<W>, P: Predecessor>(
        &self,
        distances: &mut [D],
        predecessors: &mut [P],
    ) -> Result<(), Error> {
        check_width::<P>(self.graph.vertex_count())?;
        // The combinations that the command, Python and the benchmark share are compiled in this crate.
        if const { D::IS_IDENTITY && P::IS_SIGNED } {
            compiled_once!(write as Write<W, i32>)(self, cast(distances), cast(predecessors))
        } else if const { D::IS_IDENTITY && size_of::<P>() == size_of::<u16>() } {
            compiled_once!(write as Write<W, u16>)(self, cast(distances), cast(predecessors))
        } else {
            write(self, distances, predecessors)
        }
    }

    /// Streams the distances to `visit`, without ever holding the whole matrix. Each call passes some consecutive cells
    /// of one row, and each cell comes exactly once. The calls come in no particular order, and from several threads.
    pub fn for_each_row_piece(&self, visit: impl Fn(RowPiece<'_, W>) + Sync) -> Result<(), Error> {
        let [sources, targets] = self.checked()?;
        let submatrix = Submatrix::new(&sources, &targets, self.radius, self.graph.vertex_count());
        self.consume(&submatrix, &mut Visitor(&visit)).map(drop)
    }

    /// Computes the submatrix and passes its rows to the consumer. If roads are closed by huge weights, it may return
    /// them. The caller must then repair the predecessors of the paths that use them.
    fn consume<P: Label, C: Consumer<W, P>>(
        &self,
        submatrix: &Submatrix<'_, W>,
        consumer: &mut C,
    ) -> Result<Option<Closures<W>>, Error> {
        if submatrix.is_empty() {
            return Ok(None);
        }
        self.with_demand_of_cells::<P, _>(submatrix, |mut demand| {
            let disassembly = self.prepare(&demand)?;
            demand.can_descend &= !P::IS_KEPT || disassembly.as_deref().is_some_and(|it| has_no_knots(it, submatrix));
            let plan = self.plan(disassembly.as_deref(), &demand, &|disassembly| {
                let (knots, closures) =
                    if P::IS_KEPT { knots_for(disassembly, submatrix) } else { (Knots::NONE, None) };
                let (tiles, bytes) = self.fit_tiles::<P, C>((disassembly.hierarchy(), knots), submatrix)?;
                Some(((tiles, closures), bytes))
            })?;
            match plan {
                Plan::Sweep((tiles, closures), threads) => {
                    self.consume_tiles(&tiles, threads, submatrix, &|| (), consumer).map(|()| closures.cloned())
                }
                Plan::Rows(rows) => self.consume_rows(rows, submatrix, consumer).map(|()| None),
            }
        })
    }

    /// Describes a request for every cell of the submatrix to the planner, and calls `decide` with that description.
    pub(super) fn with_demand_of_cells<P: Label, T>(
        &self,
        submatrix: &Submatrix<'_, W>,
        decide: impl FnOnce(Demand<'_, W>) -> T,
    ) -> T {
        let must_search = P::IS_KEPT && self.may_cut_routes();
        let row_bytes = |method| {
            let is_in_place = method == Method::Search && submatrix.columns().is_whole_row();
            let gathered = if is_in_place { 0 } else { submatrix.targets.len() };
            self.finder_bytes::<P>(method) + gathered * (size_of::<W>() + size_of::<P>())
        };
        decide(Demand {
            sources: submatrix.sources,
            targets: submatrix.targets,
            sweeping: if must_search { Sweeping::Impossible } else { Sweeping::EveryCell { quantities: 0 } },
            can_descend: !must_search,
            climbs: (!P::IS_KEPT).then(|| submatrix.pair_count()),
            can_use_table: false,
            needs_routes: false,
            search: &|search, row| submatrix.search(search, row),
            row_bytes: &row_bytes,
        })
    }

    /// Returns whether rounding could put a vertex within the radius while its predecessor lies beyond it.
    fn may_cut_routes(&self) -> bool {
        let is_negligible = |(_, _, weight): (u32, u32, W)| weight <= self.radius.negligible_part();
        W::IS_REAL && self.radius < W::LARGEST && self.graph.arcs().any(is_negligible)
    }
}

fn write<W: Weight, D: Distance<W>, P: Label>(
    query: &Query<'_, W>,
    distances: &mut [D],
    labels: &mut [P],
) -> Result<(), Error> {
    let [sources, targets] = query.checked()?;
    let submatrix = Submatrix::new(&sources, &targets, query.radius, query.graph.vertex_count());
    let mut matrices = Matrices::new(distances, labels, [sources.len(), targets.len()])?;
    if let Some(closures) = query.consume(&submatrix, &mut matrices)? {
        // Only real weights have closed roads, and their distances are always written as the weight type, so the cast
        // changes nothing.
        let rows = cast(distances).chunks_mut(targets.len()).zip(labels.chunks_mut(targets.len()));
        let mut queue = Dijkstra::new(query.graph.vertex_count());
        for (&source, (distances, labels)) in sources.iter().zip(rows) {
            closures.repair(query.graph, &mut queue, source, distances, labels);
        }
    }
    Ok(())
}

/// Returns the knots in which a sweep of the submatrix must repair predecessors, and the closed roads if the finished
/// rows must be repaired behind those too.
fn knots_for<'a, W: Weight>(
    disassembly: &'a Disassembly<W>,
    submatrix: &Submatrix<'_, W>,
) -> (&'a Knots<W>, Option<&'a Closures<W>>) {
    if W::IS_REAL && submatrix.radius < W::LARGEST {
        // Such a submatrix is swept only if no arc is negligible compared with the radius, so no knot matters.
        return (Knots::NONE, None);
    }
    match disassembly.closures().filter(|_| submatrix.columns().is_whole_row()) {
        Some(closures) => (&closures.knots, Some(closures)),
        None => (disassembly.knots(), None),
    }
}

fn has_no_knots<W: Weight>(disassembly: &Disassembly<W>, submatrix: &Submatrix<'_, W>) -> bool {
    let (knots, closures) = knots_for(disassembly, submatrix);
    knots.is_empty() && closures.is_none()
}
