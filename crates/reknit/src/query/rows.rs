//! Computes a submatrix one source at a time, by a Dijkstra search, a descent or climbs.

use std::ops::ControlFlow;

use super::consumer::Consumer;
use super::delivery::Parts;
use super::planner::{Rows, Strategy};
use super::question::Query;
use super::submatrix::Submatrix;
use crate::cancel::proceed;
use crate::outlet::Values;
use crate::predecessor::Label;
use crate::search::{Climber, Descent, Search, TopTable};
use crate::{Error, Weight};

/// One thread's workspace for the [`Strategy`] that the planner has chosen.
pub(super) enum Finder<'a, W, P> {
    Search(Search<'a, W, P>),
    Climb(Box<Climber<'a, W>>),
    Descent(Descent<'a, W, P>),
}

impl<'a, W: Weight> Query<'a, W> {
    pub(super) fn finder<'d, P: Label>(
        &self,
        strategy: Strategy<'d, W>,
        table: Option<&'d TopTable<W>>,
    ) -> Finder<'d, W, P>
    where
        'a: 'd,
    {
        match strategy {
            Strategy::Climb(disassembly) => Finder::Climb(disassembly.climber().with_table(table).into()),
            Strategy::Descend(disassembly) => Finder::Descent(Descent::new(disassembly.hierarchy())),
            Strategy::Search => Finder::Search(Search::new(self.graph, self.cancel)),
        }
    }

    /// Calls `visit` with the column and the distance of each wanted target that the source of `row` reaches. It may
    /// visit further targets too.
    pub(super) fn for_each_reached(
        &self,
        finder: &mut Finder<'_, W, ()>,
        submatrix: &Submatrix<'_, W>,
        row: usize,
        mut visit: impl FnMut(u32, W),
    ) -> ControlFlow<()> {
        match finder {
            Finder::Search(search) => {
                submatrix.search(search, row)?;
                let columns = submatrix.columns();
                for &vertex in &search.settled {
                    columns.of(vertex).iter().for_each(|&column| visit(column, search.distances[vertex as usize]));
                }
            }
            Finder::Climb(climber) => {
                climber.start_at(submatrix.sources[row], submatrix.radius);
                for (&target, column) in submatrix.targets.iter().zip(0..) {
                    proceed(self.cancel)?;
                    let distance = climber.distance_to(target, submatrix.radius);
                    if distance < W::INFINITY {
                        visit(column, distance);
                    }
                }
            }
            Finder::Descent(descent) => {
                descent.run(submatrix.sources[row]);
                let distances = submatrix.targets.iter().map(|&target| descent.path_to(target, submatrix.radius).0);
                distances
                    .zip(0..)
                    .filter(|found| found.0 < W::INFINITY)
                    .for_each(|(distance, column)| visit(column, distance));
            }
        }
        self.report(submatrix.targets.len() as u64);
        ControlFlow::Continue(())
    }

    /// Computes each row and passes it to the consumer in one piece. Climbs find no predecessors, so the plan must not
    /// climb if those are wanted.
    pub(super) fn consume_rows<P: Label, C: Consumer<W, P>>(
        &self,
        Rows { strategy, threads, .. }: Rows<'_, W>,
        submatrix: &Submatrix<'_, W>,
        consumer: &mut C,
    ) -> Result<(), Error> {
        let (rows, columns) = (submatrix.sources.len(), submatrix.targets.len());
        let is_in_place = matches!(strategy, Strategy::Search) && submatrix.columns().is_whole_row();
        let gathered = if is_in_place { 0 } else { columns };
        let state = || (self.finder::<P>(strategy, None), vec![W::ZERO; gathered], vec![P::BLANK; gathered]);
        let parts = Parts::new(self, consumer, [rows, columns], [1, columns]);
        threads.spread(rows, &state, &|(finder, distances, labels), row| {
            let (distances, labels): (&[W], &[P]) = match finder {
                Finder::Search(search) => {
                    submatrix.search(search, row)?;
                    for ((distance, label), &target) in distances.iter_mut().zip(&mut *labels).zip(submatrix.targets) {
                        (*distance, *label) = (search.distances[target as usize], search.labels[target as usize]);
                    }
                    if is_in_place { (&search.distances, &search.labels) } else { (distances, labels) }
                }
                Finder::Climb(climber) => {
                    climber.start_at(submatrix.sources[row], submatrix.radius);
                    for (distance, &target) in distances.iter_mut().zip(submatrix.targets) {
                        *distance = climber.distance_to(target, submatrix.radius);
                    }
                    (distances, labels)
                }
                Finder::Descent(descent) => {
                    descent.run(submatrix.sources[row]);
                    for ((distance, label), &target) in distances.iter_mut().zip(&mut *labels).zip(submatrix.targets) {
                        (*distance, *label) = descent.path_to(target, submatrix.radius);
                    }
                    (distances, labels)
                }
            };
            parts.deliver_row(row, Values { first: 0, distances, labels, sums: &[] })
        })?;
        Ok(())
    }
}
