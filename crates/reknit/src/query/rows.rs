//! Answers a block one source at a time, by a search, a descent or climbs.

use std::ops::ControlFlow;

use super::block::Block;
use super::consumer::Consumer;
use super::delivery::Parts;
use super::planner::{Rows, Way};
use super::question::Query;
use crate::cancel::proceed;
use crate::outlet::Values;
use crate::predecessor::Label;
use crate::search::{Climber, Descent, Search, TopTable};
use crate::{Error, Weight};

/// The memory of one thread.
pub(super) enum Finder<'a, W, P> {
    Search(Search<'a, W, P>),
    Climb(Box<Climber<'a, W>>),
    Descent(Descent<'a, W, P>),
}

impl<'a, W: Weight> Query<'a, W> {
    pub(super) fn finder<'d, P: Label>(&self, way: Way<'d, W>, table: Option<&'d TopTable<W>>) -> Finder<'d, W, P>
    where
        'a: 'd,
    {
        match way {
            Way::Climb(disassembly) => Finder::Climb(disassembly.climber().with_table(table).into()),
            Way::Descend(disassembly) => Finder::Descent(Descent::new(disassembly.hierarchy())),
            Way::Search => Finder::Search(Search::new(self.graph, self.cancel)),
        }
    }

    /// Visits the column and distance of the wanted targets of `row`, and perhaps of more.
    pub(super) fn for_each_reached(
        &self,
        finder: &mut Finder<'_, W, ()>,
        block: &Block<'_, W>,
        row: usize,
        mut visit: impl FnMut(u32, W),
    ) -> ControlFlow<()> {
        match finder {
            Finder::Search(search) => {
                block.search(search, row)?;
                let columns = block.columns();
                for &vertex in &search.settled {
                    columns.of(vertex).iter().for_each(|&column| visit(column, search.distances[vertex as usize]));
                }
            }
            Finder::Climb(climber) => {
                climber.start_at(block.sources[row], block.radius);
                for (&target, column) in block.targets.iter().zip(0..) {
                    proceed(self.cancel)?;
                    let distance = climber.distance_to(target, block.radius);
                    if distance < W::INFINITY {
                        visit(column, distance);
                    }
                }
            }
            Finder::Descent(descent) => {
                descent.run(block.sources[row]);
                let distances = block.targets.iter().map(|&target| descent.path_to(target, block.radius).0);
                distances
                    .zip(0..)
                    .filter(|found| found.0 < W::INFINITY)
                    .for_each(|(distance, column)| visit(column, distance));
            }
        }
        self.report(block.targets.len() as u64);
        ControlFlow::Continue(())
    }

    /// Gives the consumer each row whole. Climbs have no predecessors.
    pub(super) fn consume_rows<P: Label, C: Consumer<W, P>>(
        &self,
        Rows { way, threads, .. }: Rows<'_, W>,
        block: &Block<'_, W>,
        consumer: &mut C,
    ) -> Result<(), Error> {
        let (rows, columns) = (block.sources.len(), block.targets.len());
        let is_in_place = matches!(way, Way::Search) && block.columns().is_whole_row();
        let gathered = if is_in_place { 0 } else { columns };
        let state = || (self.finder::<P>(way, None), vec![W::ZERO; gathered], vec![P::BLANK; gathered]);
        let parts = Parts::new(self, consumer, [rows, columns], [1, columns]);
        threads.spread(rows, &state, &|(finder, distances, labels), row| {
            let (distances, labels): (&[W], &[P]) = match finder {
                Finder::Search(search) => {
                    block.search(search, row)?;
                    for ((distance, label), &target) in distances.iter_mut().zip(&mut *labels).zip(block.targets) {
                        (*distance, *label) = (search.distances[target as usize], search.labels[target as usize]);
                    }
                    if is_in_place { (&search.distances, &search.labels) } else { (distances, labels) }
                }
                Finder::Climb(climber) => {
                    climber.start_at(block.sources[row], block.radius);
                    for (distance, &target) in distances.iter_mut().zip(block.targets) {
                        *distance = climber.distance_to(target, block.radius);
                    }
                    (distances, labels)
                }
                Finder::Descent(descent) => {
                    descent.run(block.sources[row]);
                    for ((distance, label), &target) in distances.iter_mut().zip(&mut *labels).zip(block.targets) {
                        (*distance, *label) = descent.path_to(target, block.radius);
                    }
                    (distances, labels)
                }
            };
            parts.deliver_row(row, Values { first: 0, distances, labels, sums: &[] })
        })?;
        Ok(())
    }
}
