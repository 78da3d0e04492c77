//! Skims of listed pairs, and of each source's nearest targets.

use std::ops::ControlFlow;

use super::block::Block;
use super::nearest::Reached;
use super::pairs::{Asked, Pairs};
use super::planner::{Plan, Rows};
use super::question::Query;
use super::rows::Finder;
use crate::cancel::proceed;
use crate::lists::Lists;
use crate::search::TreeSums;
use crate::{Along, Disassembly, Error, Weight};

/// The bytes of the skims that are held at once, unless the memory budget is lower.
const BAND_BYTES: u64 = 64 << 20;
/// What a listed pair takes while it waits for its sums, beside those.
const PAIR_BYTES: usize = 64;

/// The distance of each pair, and the sums of each, pair after pair.
type PairSkims<W> = (Vec<W>, Vec<f64>);

impl<W: Weight> Query<'_, W> {
    /// As [`pair_distances`](Self::pair_distances), and for each pair in turn the sums of all quantities along its
    /// path. Without a path, all are infinite.
    ///
    /// # Errors
    /// Also if the sources and the targets differ in number.
    pub fn pair_skims(&self, along: &Along) -> Result<(Vec<W>, Vec<f64>), Error> {
        along.check_fits(self.graph)?;
        let pairs = Pairs::of(self)?;
        self.with_demand_of_pairs(&pairs, Asked::Sums(along.count()), |disassembly, demand| {
            let mut skims = (vec![W::INFINITY; pairs.len()], vec![f64::INFINITY; pairs.len() * along.count()]);
            // The sweep is a series of blocks here, each of which gets a plan and memory of its own.
            match self.plan(disassembly, demand, &|disassembly| Some((disassembly, 0)))? {
                Plan::Sweep(disassembly, _) => {
                    self.pick_from_skims(along, disassembly, &pairs, demand.targets, &mut skims)?
                }
                Plan::Rows(rows) => self.skim_each_pair(along, rows, &pairs, &mut skims)?,
            }
            Ok(skims)
        })
    }

    /// As [`for_each_nearest`](Self::for_each_nearest). `visit` also gets, for each listed target in turn, the sums of
    /// all quantities along its path.
    ///
    /// # Errors
    /// Also the first error of `visit`, which ends the work.
    pub fn for_each_nearest_along<E: From<Error>>(
        &self,
        along: &Along,
        count: usize,
        mut visit: impl FnMut(usize, &[Reached<W>], &[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        along.check_fits(self.graph)?;
        let [sources, targets] = self.checked()?;
        let mut block = Block::new(&sources, &targets, self.radius, self.graph.vertex_count());
        block.wanted = count.min(targets.len());
        let is_trivial = block.is_empty() || count == 0;
        let disassembly =
            if is_trivial { None } else { self.with_demand_of_lists(&block, |demand| self.prepare(demand))? };
        let mut listing = self.clone();
        listing.disassembly = disassembly.as_deref();
        // The lists have applied the radius, and another method's rounding must not undo that.
        let summing = self.step(disassembly.as_deref()).within(W::LARGEST);

        let most_pairs = self.skimmed_bytes() / (PAIR_BYTES + 2 * along.count() * size_of::<f64>());
        let mut waiting = Lists::with_capacity(0, 0);
        listing.for_each_nearest(count, |row, list| {
            waiting.push(list.iter().copied());
            if waiting.items().len() + waiting.len() < most_pairs && row + 1 < sources.len() {
                return Ok(());
            }
            let lists = std::mem::replace(&mut waiting, Lists::with_capacity(0, 0));
            let rows = (row + 1 - lists.len()..).zip(lists.iter());
            let ends = rows.clone().flat_map(|(row, list)| list.iter().map(move |target| (row, target.column())));
            let (from, to): (Vec<_>, Vec<_>) = ends.map(|(row, column)| (sources[row], targets[column])).unzip();
            let (_, sums) = summing.clone().sources(&from).targets(&to).pair_skims(along)?;
            rows.enumerate().try_for_each(|(index, (row, list))| {
                visit(row, list, &sums[lists.start(index) * along.count()..][..list.len() * along.count()])
            })
        })
    }

    fn skimmed_bytes(&self) -> usize {
        self.memory.map_or(BAND_BYTES, |memory| BAND_BYTES.min(memory / 4)) as usize
    }

    /// Skims the block of all sources and all `targets` band by band, and keeps the cells of the pairs.
    fn pick_from_skims(
        &self,
        along: &Along,
        disassembly: &Disassembly<W>,
        pairs: &Pairs<W>,
        targets: &[u32],
        skims: &mut PairSkims<W>,
    ) -> Result<(), Error> {
        let count = along.count();
        let row_bytes = targets.len() * (size_of::<W>() + count * size_of::<f64>());
        let height = (self.skimmed_bytes() / row_bytes).clamp(1, pairs.sources.len());
        let cells = height * targets.len();
        let (mut distances, mut sums) = (vec![W::ZERO; cells], vec![0.0; cells * count]);
        for (band, first_row) in pairs.sources.chunks(height).zip((0..).step_by(height)) {
            let cells = band.len() * targets.len();
            let block = self.step(Some(disassembly)).sources(band).targets(targets);
            block.write_skims::<W>(along, &mut distances[..cells], &mut sums[..cells * count])?;
            for row in 0..band.len() {
                for &(target, pair) in &pairs.ends[first_row + row] {
                    let cell = row * targets.len() + targets.partition_point(|&other| other < target);
                    skims.0[pair as usize] = distances[cell];
                    for (quantity, sum) in skims.1[pair as usize * count..][..count].iter_mut().enumerate() {
                        *sum = sums[quantity * cells + cell];
                    }
                }
                self.report(pairs.ends[first_row + row].len() as u64);
            }
        }
        Ok(())
    }

    /// Sums along each source's tree of a search, or along each route that climbs find.
    fn skim_each_pair(
        &self,
        along: &Along,
        Rows { way, halves, threads }: Rows<'_, W>,
        pairs: &Pairs<W>,
        skims: &mut PairSkims<W>,
    ) -> Result<(), Error> {
        let count = along.count();
        let state = || (self.finder::<i32>(way), halves.is_none().then(|| TreeSums::new(self.graph, along)));
        let rows = threads.gather(pairs.sources.len(), &|| false, &state, &|state, row| {
            let (source, ends) = (pairs.sources[row], &pairs.ends[row]);
            let (mut distances, mut sums) = (Vec::new(), vec![f64::INFINITY; ends.len() * count]);
            match (state, halves) {
                ((Finder::Search(search), Some(tree)), _) => {
                    pairs.search(search, row)?;
                    tree.forget();
                    for (index, &(target, _)) in ends.iter().enumerate() {
                        distances.push(search.distances[target as usize]);
                        if distances[index] < W::INFINITY {
                            sums[index * count..][..count].copy_from_slice(tree.to(target, &search.labels));
                        }
                    }
                }
                ((Finder::Climb(climber), _), Some(halves)) => {
                    climber.start_at(source, self.radius);
                    for (index, &(target, _)) in ends.iter().enumerate() {
                        proceed(self.cancel)?;
                        distances.push(climber.distance_to(target, self.radius));
                        if distances[index] < W::INFINITY {
                            self.sum_route(along, &climber.route(source, halves), &mut sums[index * count..][..count]);
                        }
                    }
                }
                _ => unreachable!("routes are found by searches or climbs"),
            }
            self.report(ends.len() as u64);
            ControlFlow::Continue((distances, sums))
        })?;
        for (ends, (distances, sums)) in pairs.ends.iter().zip(rows) {
            for (index, &(_, pair)) in ends.iter().enumerate() {
                skims.0[pair as usize] = distances[index];
                skims.1[pair as usize * count..][..count].copy_from_slice(&sums[index * count..][..count]);
            }
        }
        Ok(())
    }

    fn sum_route(&self, along: &Along, route: &[u32], sums: &mut [f64]) {
        sums.fill(0.0);
        for &[tail, head] in route.array_windows() {
            sums.iter_mut().zip(along.of_arc(self.graph, tail, head)).for_each(|(sum, quantity)| *sum += quantity);
        }
    }
}
