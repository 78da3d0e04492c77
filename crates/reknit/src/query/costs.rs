//! The cost model. It estimates whether building a disassembly saves time, and which method is the cheapest for a
//! query.
//!
//! Costs are in the units of [`search_cost`]. They come from samples of the work itself, since a graph's size says
//! little about how far its searches reach. The model reads no clock and ignores the number of threads, so the same
//! query always gets the same method, unless too little memory is free for that method.

use std::ops::ControlFlow;

use reknit_system::check_memory;

use super::question::{Method, Query};
use crate::dijkstra::search_cost;
use crate::lanes::LANES;
use crate::search::{Search, Top};
use crate::{Disassembly, Weight};

/// The disassembly of a road network costs this many full searches, times the binary logarithm of the vertex count.
const SEARCHES_PER_DISASSEMBLY: f64 = 0.65;
/// The cost of finding the two halves of every shortcut, as a share of the cost of the disassembly.
const HALVES_SHARE: f64 = 0.7;
/// A one-off query builds no disassembly for a graph with more arcs per vertex than this.
const DENSEST: usize = 64;
/// A graph with fewer vertices than this is swept whenever that is possible. Every method is instant on such a graph,
/// and using a single method keeps all submatrices consistent with each other.
const SMALL_GRAPH: usize = 1000;

/// The cost of allocating a search's memory, per vertex of the graph.
const SEARCH_SETUP: f64 = 0.3;
/// The cost of planning a sweep, per vertex of the graph.
const SWEEP_SETUP: f64 = 1.5;
/// The cost of each vertex, arc and target that a descent passes.
const DESCENDED: f64 = 1.0;
/// The cost of following one arc upward while finding the seeds of a block of columns.
const SOWN_ARC: f64 = 6.0;
/// The cost of a tile's row, and the cost of each of its cells, in a sweep that computes every cell.
const COMPUTED: (f64, f64) = (20.0, 0.1);
/// The same two costs in a sweep where most rows are an earlier row plus a constant.
const SHARED: (f64, f64) = (60.0, 0.13);
/// The cost of one source that has some target in reach, over all tiles, in a sweep with a small radius.
const LIVE_ROW: f64 = 300.0;
/// A search that settles fewer vertices than this costs less than [`LIVE_ROW`].
const SMALL_BALL: f64 = 16.0;
/// The extra cost of a cell for each quantity that is summed, as a share of the cost of a plain cell.
const QUANTITY_SHARE: f64 = 1.0;
/// The cost of each byte of a table of the top. It allows for rows with many inputs, and for freshly allocated memory.
const TABLE_BYTE: f64 = 0.5;
/// A table with fewer vertices than this saves too little.
const SMALLEST_TOP: usize = 128;
/// The cost of sorting one source or target into the order in which a sweep needs it.
const ORDERING: f64 = 15.0;
/// The cost of sorting one entry of a list of nearest targets, as a share of the cost of settling a vertex. A search
/// avoids this cost, since it finds the targets nearest first.
const SORTING_SHARE: f64 = 0.65;
/// The typical cost of one column of a sweep on a road network. It is used until there is a hierarchy to sample.
const USUAL_COLUMN: f64 = 150.0;
/// The typical cost of one climb on a road network, divided by the square root of the vertex count.
const USUAL_CLIMB: f64 = 5.0;

/// One search in this many is run as a sample. The first few samples can show that searching is too expensive. The
/// others guard against a few sources that reach much further than most.
const ROWS_PER_SAMPLE: usize = 16;
const FIRST_SAMPLES: usize = 16;
/// At most this many climbs, or blocks of columns, are sampled. Their costs vary much less than those of searches.
const FEW_SAMPLES: usize = 3;
/// For each size of table, one pair in this many is sampled.
const PAIRS_PER_SAMPLE: usize = 128;
/// Even with very few rows, sampling spends at most this share of the cost of the best other method.
const SAMPLING_SHARE: f64 = 0.2;

/// The kind of sweep that could answer a question.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sweeping {
    Impossible,
    /// A sweep that computes every cell, together with the sums of this many quantities.
    EveryCell {
        quantities: usize,
    },
    /// A sweep in which most rows are an earlier row plus a constant.
    SharedRows,
    /// A sweep with shared rows, whose cells are then sorted into lists of nearest targets.
    SortedLists,
}

/// What the planner needs to know about a question: its size, the methods that can answer it, and their memory.
#[derive(Clone, Copy)]
pub(super) struct Demand<'a, W> {
    pub sources: &'a [u32],
    pub targets: &'a [u32],
    pub sweeping: Sweeping,
    pub can_descend: bool,
    /// The number of pairs to climb for, or `None` if climbs cannot answer the question.
    pub climbs: Option<u64>,
    /// Whether those climbs can stop at a table of the top.
    pub can_use_table: bool,
    /// Whether a climb must find the arcs of its path, for a route or for sums.
    pub needs_routes: bool,
    /// Runs the Dijkstra search that the question would need for one row, so that its cost can be sampled.
    pub search: SearchOfRow<'a, W>,
    /// Returns the bytes that one thread needs to work row by row with a given method.
    pub row_bytes: &'a dyn Fn(Method) -> usize,
}

type SearchOfRow<'a, W> = &'a dyn Fn(&mut Search<'_, W, ()>, usize) -> ControlFlow<()>;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub method: Method,
    pub cost: f64,
    /// The number of vertices in the top, if the method is [`Method::Table`].
    pub top_size: Option<usize>,
}

impl Choice {
    fn new(method: Method, cost: f64) -> Self {
        Self { method, cost, top_size: None }
    }

    fn or_cheaper(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

impl<W: Weight> Query<'_, W> {
    /// Estimates the cost of answering by searches alone. Returns it only if building and using a disassembly is likely
    /// to be cheaper.
    pub(super) fn cost_without_disassembly(&self, demand: &Demand<'_, W>) -> Option<f64> {
        let is_in_vain = demand.sweeping == Sweeping::Impossible && demand.climbs.is_none();
        if is_in_vain || self.graph.arc_count() > DENSEST * self.graph.vertex_count() {
            return None;
        }
        // The estimate also limits how much work the disassembly may do, so it is worth spending one whole search on
        // it.
        let rival = self.preparing_and_answering(demand);
        Some(self.searching(demand, rival, self.whole_search())).filter(|&cost| cost > rival)
    }

    /// Chooses the cheapest method that can give the answer. Memory matters here only as a limit on the size of a
    /// table.
    pub(super) fn cheapest(&self, disassembly: Option<&Disassembly<W>>, demand: &Demand<'_, W>) -> Choice {
        let search = Choice::new(Method::Search, self.whole_search() * demand.sources.len() as f64);
        let Some(disassembly) = disassembly else { return search };
        let (size, has_core) = (self.graph.vertex_count(), disassembly.hierarchy().core_arc_count() > 0);
        // If the query asks for much of the matrix, any method has to write those cells, and a sweep does little more
        // than that.
        let is_most_of_matrix = matches!(demand.sweeping, Sweeping::EveryCell { .. })
            && !demand.can_use_table
            && 2 * demand.sources.len().min(demand.targets.len()) >= size;
        let is_plain = size < SMALL_GRAPH && demand.sweeping != Sweeping::Impossible || is_most_of_matrix && !has_core;
        let method = self.method.or(is_plain.then_some(Method::Sweep));
        let allows = |wanted| method.is_none_or(|method| method == wanted);

        let mut best = Choice::new(Method::Search, f64::INFINITY);
        let setup = SWEEP_SETUP * self.graph.vertex_count() as f64;
        let can_sweep = demand.sweeping != Sweeping::Impossible && allows(Method::Sweep);
        // Climbs cannot beat a sweep if there are far more pairs than the sweep has rows and columns.
        let sweep_size = (self.graph.vertex_count() + demand.targets.len()) as u64;
        let has_many_pairs = |pairs: u64| can_sweep && pairs > 8 * sweep_size;
        if let Some(pairs) = demand.climbs.filter(|&pairs| allows(Method::Climb) && !has_many_pairs(pairs)) {
            best = Choice::new(Method::Climb, self.climbing(disassembly, demand, pairs));
        }
        if let Some(pairs) = demand.climbs.filter(|_| demand.can_use_table && !has_core && allows(Method::Table)) {
            best = self.cheapest_table(disassembly, demand, pairs, best);
        }
        if demand.can_descend && !has_core && allows(Method::Descend) {
            let visits = size + disassembly.hierarchy().incoming.items().len() + demand.targets.len();
            let cost = DESCENDED * visits as f64 * demand.sources.len() as f64;
            best = best.or_cheaper(Choice::new(Method::Descend, cost));
        }
        if can_sweep && best.cost > setup + SOWN_ARC * demand.targets.len() as f64 {
            let cost = if is_plain { self.rows(demand) } else { setup + self.sweeping(disassembly, demand) };
            best = best.or_cheaper(Choice::new(Method::Sweep, cost));
        }
        if best.cost == f64::INFINITY {
            return search;
        }
        // A search's memory is allocated twice: once for the samples, and once for the answer.
        let setup = 2.0 * SEARCH_SETUP * self.graph.vertex_count() as f64;
        if method.is_some() || best.cost <= setup {
            return best;
        }
        let cost = setup + self.searching(demand, best.cost - setup, 0.0);
        best.or_cheaper(Choice::new(Method::Search, cost))
    }

    /// Estimates the cost of building a disassembly and answering by its best method, assuming that the graph is like a
    /// road network.
    fn preparing_and_answering(&self, demand: &Demand<'_, W>) -> f64 {
        let (size, targets) = (self.graph.vertex_count(), demand.targets.len());
        let preparing = SEARCHES_PER_DISASSEMBLY * (size as f64).log2() * self.whole_search();
        let climbing = demand.climbs.map_or(f64::INFINITY, |pairs| self.usual_climbs(pairs));
        if demand.sweeping == Sweeping::Impossible {
            return preparing * (1.0 + HALVES_SHARE) + climbing;
        }
        let descending = DESCENDED * (size + self.graph.arc_count() + targets) as f64 * demand.sources.len() as f64;
        preparing + (USUAL_COLUMN * targets as f64 + self.rows(demand)).min(descending).min(climbing)
    }

    fn usual_climbs(&self, pairs: u64) -> f64 {
        pairs as f64 * USUAL_CLIMB * (self.graph.vertex_count() as f64).sqrt()
    }

    fn whole_search(&self) -> f64 {
        search_cost(self.graph.vertex_count(), self.graph.arc_count()) as f64
    }

    /// Estimates the cost of a search for each row. `rival` is the cost of the best other method. Searches list their
    /// targets without sorting them, so the sorting that the rival needs is deducted from the estimate.
    fn searching(&self, demand: &Demand<'_, W>, rival: f64, patience: f64) -> f64 {
        let target_share = (demand.targets.len() as f64 / self.graph.vertex_count() as f64).min(1.0);
        let sorting = if demand.sweeping == Sweeping::SortedLists { SORTING_SHARE * target_share } else { 0.0 };
        self.sample_searches(demand, rival / (1.0 - sorting), patience) * (1.0 - sorting)
    }

    /// Runs the searches of some rows, and extrapolates their cost to all rows. Sampling ends early once it has spent
    /// `patience` and the `rival` cost has turned out to be lower.
    fn sample_searches(&self, demand: &Demand<'_, W>, rival: f64, patience: f64) -> f64 {
        let (rows, whole) = (demand.sources.len(), self.whole_search());
        if whole * rows as f64 <= rival {
            return whole * rows as f64;
        }
        let samples = rows.div_ceil(ROWS_PER_SAMPLE);
        let (mut search, mut spent) = (Search::new(self.graph, self.cancel), 0.0);
        for (done, row) in scattered(rows).take(samples).enumerate() {
            let allowed = rival * ((done + 1).max(FIRST_SAMPLES).min(samples) as f64 / rows as f64).min(SAMPLING_SHARE);
            search.cost_limit = (allowed.max(patience) - spent) as u64;
            if (demand.search)(&mut search, row).is_break() {
                let mean = if done == 0 { whole } else { (spent + search.cost as f64) / done as f64 };
                return (mean.min(whole) * rows as f64).max(1.01 * rival);
            }
            spent += search.cost as f64;
        }
        spent / samples as f64 * rows as f64
    }

    /// Estimates the cost of answering this many `pairs` by climbs, without a table.
    fn climbing(&self, disassembly: &Disassembly<W>, demand: &Demand<'_, W>, pairs: u64) -> f64 {
        let (sources, targets) = (demand.sources, demand.targets);
        let samples = FEW_SAMPLES.min(pairs as usize / ROWS_PER_SAMPLE);
        if samples == 0 {
            // A source's first climb crosses the core no slower than its search would, so only the further climbs are
            // charged for the core.
            let crossings = (pairs - sources.len() as u64) as f64 * core_search(disassembly);
            return self.usual_climbs(pairs) + crossings;
        }
        let (mut climber, mut spent) = (disassembly.climber(), 0.0);
        for (row, column) in scattered(sources.len()).zip(scattered(targets.len()).skip(1)).take(samples) {
            climber.start_at(sources[row], self.radius);
            spent += climber.cost as f64 * sources.len() as f64;
            climber.distance_to(targets[column], self.radius);
            spent += climber.cost as f64 * pairs as f64;
        }
        spent / samples as f64
    }

    /// Tries each size of table that takes at most half of the memory. Returns the cheapest of them, or `rival` if none
    /// is cheaper than that.
    fn cheapest_table(
        &self,
        disassembly: &Disassembly<W>,
        demand: &Demand<'_, W>,
        pairs: u64,
        rival: Choice,
    ) -> Choice {
        let (size, sources, targets) = (self.graph.vertex_count(), demand.sources, demand.targets);
        let fits = |&top_size: &usize| {
            let twice = 2 * Top::bytes::<W>(top_size, size);
            self.memory.map_or_else(|| check_memory(twice.into()).is_ok(), |budget| twice <= budget)
        };
        let smallest = SMALLEST_TOP.min(size.div_ceil(2));
        let sizes = std::iter::successors(Some(smallest), |top_size| Some(2 * top_size));
        let (mut best, mut climber) = (rival, disassembly.climber());
        let samples = (pairs as usize / PAIRS_PER_SAMPLE).clamp(1, FIRST_SAMPLES);
        for top_size in sizes.take_while(|&top_size| top_size <= size.min(Top::LARGEST)).filter(fits) {
            let building = SWEEP_SETUP * size as f64 + TABLE_BYTE * (top_size * top_size * size_of::<W>()) as f64;
            if building >= best.cost {
                break;
            }
            let (top, mut spent) = (disassembly.top(top_size), 0.0);
            for (row, column) in scattered(sources.len()).zip(scattered(targets.len()).skip(1)).take(samples) {
                let [start, pair] = climber.costs_below(&top, [sources[row], targets[column]], self.radius);
                spent += start as f64 * sources.len() as f64 + pair as f64 * pairs as f64;
            }
            let cost = building + spent / samples as f64;
            best = best.or_cheaper(Choice { method: Method::Table, cost, top_size: Some(top_size) });
        }
        best
    }

    /// Estimates the cost of a sweep. It finds the seeds of each block of columns, searches the core for each column,
    /// and then computes the rows.
    fn sweeping(&self, disassembly: &Disassembly<W>, demand: &Demand<'_, W>) -> f64 {
        let blocks: Vec<_> = demand.targets.chunks(LANES).collect();
        let (mut climber, samples) = (disassembly.climber(), blocks.len().div_ceil(ROWS_PER_SAMPLE).min(FEW_SAMPLES));
        let sampled = scattered(blocks.len()).take(samples).map(|block| blocks[block]);
        let arcs: usize = sampled.map(|block| block.len() + climber.climb_backward(block, (self.radius, None))).sum();
        let sowing = SOWN_ARC * (arcs * blocks.len()) as f64 / samples as f64;
        // Reading and writing a column of the core's rows adds about a third.
        sowing + demand.targets.len() as f64 * core_search(disassembly) * 4.0 / 3.0 + self.rows(demand)
    }

    /// Estimates the cost of computing a sweep's rows, without its seeds and its core.
    fn rows(&self, demand: &Demand<'_, W>) -> f64 {
        let (sources, targets) = (demand.sources.len() as f64, demand.targets.len() as f64);
        // The rows of the vertices above the sources are computed too. Many sources have most of those in common.
        let rows = (2.0 * sources + 60.0 * sources.sqrt()).min(self.graph.vertex_count() as f64);
        let over_tiles = |(row, cell): (f64, f64)| rows * (row * (targets / 1024.0).ceil() + cell * targets);
        match demand.sweeping {
            Sweeping::Impossible => over_tiles(COMPUTED),
            Sweeping::EveryCell { quantities } => over_tiles(COMPUTED) * (1.0 + QUANTITY_SHARE * quantities as f64),
            // With a wider radius a row costs more, but far less than a search does.
            _ if self.radius < W::LARGEST => {
                ORDERING * (sources + targets) + rows * LIVE_ROW * (SMALL_BALL * targets / sources).min(1.0)
            }
            _ => ORDERING * (sources + targets) + over_tiles(SHARED),
        }
    }
}

/// Returns the cost of one search of the whole core.
fn core_search<W: Weight>(disassembly: &Disassembly<W>) -> f64 {
    search_cost(disassembly.core_vertex_count(), disassembly.hierarchy().core_arc_count()) as f64
}

/// Yields an endless sequence of indices below `count`. They follow the multiples of the golden ratio, so any first few
/// of them are spread evenly.
fn scattered(count: usize) -> impl Iterator<Item = usize> {
    (1u32..).map(move |multiple| ((u64::from(multiple.wrapping_mul(0x9e37_79b9)) * count as u64) >> 32) as usize)
}
