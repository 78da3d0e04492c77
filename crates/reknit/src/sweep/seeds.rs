//! The paths that only lead downward, from each vertex to a tile's columns.
//!
//! A shortest path climbs the hierarchy and then descends. The row formula supplies the climbs, and the seeds the
//! descents. They come from one backward upward search for each block of columns, which fills a vector's lanes.

use fearless_simd::Simd;

use super::Hierarchy;
use super::kernel::{Block, Row};
use crate::Weight;
use crate::lanes::LANES;
use crate::predecessor::Label;

const END: u32 = u32::MAX;

/// The positions that a search has yet to visit, highest first.
struct Frontier {
    words: Vec<u64>,
    end: usize,
}

impl Frontier {
    fn new(vertex_count: usize) -> Self {
        Self { words: vec![0; vertex_count.div_ceil(64)], end: 0 }
    }

    #[inline(always)]
    fn insert(&mut self, position: u32) {
        self.words[position as usize / 64] |= 1 << (position % 64);
        self.end = self.end.max(position as usize / 64 + 1);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<u32> {
        self.end = self.words[..self.end].iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let word = self.words[..self.end].last_mut()?;
        let bit = word.ilog2();
        *word ^= 1 << bit;
        Some((self.end as u32 - 1) * 64 + bit)
    }
}

/// Where a seed belongs, and the next seed of the same position.
#[derive(Clone, Copy)]
struct Place {
    block: u32,
    next: u32,
}

pub(super) struct Seeds<W, P> {
    seeds: Vec<Block<W, P>>,
    places: Vec<Place>,
    /// By position: its latest seed, and the latest column that is the vertex itself.
    latest_seed: Vec<u32>,
    latest_column: Vec<u32>,
    /// By column: the next one with the same target.
    twins: Vec<u32>,
    frontier: Frontier,
}

impl<W: Weight, P: Label> Seeds<W, P> {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            seeds: Vec::new(),
            places: Vec::new(),
            latest_seed: vec![END; vertex_count],
            latest_column: vec![END; vertex_count],
            twins: Vec::new(),
            frontier: Frontier::new(vertex_count),
        }
    }

    /// The memory for that many seeds. A growing list may hold twice its length.
    pub fn bytes(vertex_count: usize, seeds: usize) -> usize {
        9 * vertex_count + 2 * seeds * (size_of::<Block<W, P>>() + size_of::<Place>())
    }

    /// The number of seeds that sowing `targets` gives.
    pub fn count(hierarchy: &Hierarchy<W>, targets: &[u32]) -> usize {
        let (mut frontier, mut count) = (Frontier::new(hierarchy.vertex_at.len()), 0);
        for block in targets.chunks(LANES) {
            block.iter().for_each(|&target| frontier.insert(hierarchy.position_of[target as usize]));
            while let Some(position) = frontier.pop() {
                hierarchy.arcs_from_above(position).iter().for_each(|arc| frontier.insert(arc.other));
                count += 1;
            }
        }
        count
    }

    #[inline(always)]
    pub fn sow<S: Simd>(&mut self, simd: S, hierarchy: &Hierarchy<W>, targets: &[u32]) {
        self.seeds.clear();
        self.places.clear();
        self.twins.clear();
        self.latest_seed.fill(END);
        self.latest_column.fill(END);
        for (block, targets) in (0..).zip(targets.chunks(LANES)) {
            for (lane, &target) in targets.iter().enumerate() {
                let position = hierarchy.position_of[target as usize];
                self.seed(position, block).distances[lane] = W::ZERO;
                let column = self.twins.len() as u32;
                self.twins.push(std::mem::replace(&mut self.latest_column[position as usize], column));
            }
            while let Some(position) = self.frontier.pop() {
                let below = self.seeds[self.latest_seed[position as usize] as usize];
                let is_target = P::IS_KEPT && self.latest_column[position as usize] as usize / LANES == block as usize;
                for arc in hierarchy.arcs_from_above(position) {
                    let mut over = Block::over(simd, arc.weight, &below.distances, &below.labels);
                    if is_target {
                        over.labels = with_last(below.labels, arc.last);
                    }
                    self.seed(arc.other, block).improve(simd, over);
                }
            }
        }
    }

    /// The seed of `position` for the block being sown.
    #[inline(always)]
    fn seed(&mut self, position: u32, block: u32) -> &mut Block<W, P> {
        let latest = &mut self.latest_seed[position as usize];
        if self.places.get(*latest as usize).is_none_or(|place| place.block != block) {
            self.places.push(Place { block, next: *latest });
            *latest = self.seeds.len() as u32;
            self.seeds.push(Block::UNREACHED);
            self.frontier.insert(position);
        }
        &mut self.seeds[*latest as usize]
    }

    /// Mends the row of `position` in the columns below it.
    #[inline(always)]
    pub fn mend<S: Simd>(&self, simd: S, position: u32, row: &mut Row<'_, W, P>) {
        let mut next = self.latest_seed[position as usize] as usize;
        while let Some(place) = self.places.get(next) {
            let (distances, labels) = (&mut row.distances[place.block as usize], &mut row.labels[place.block as usize]);
            // The seed wins ties, so that a vertex's own column has no predecessor even on a cycle of weight zero.
            let mut best = self.seeds[next];
            best.improve(simd, Block { distances: *distances, labels: *labels });
            (*distances, *labels) = (best.distances, best.labels);
            next = place.next as usize;
        }
    }

    /// The columns whose target is the vertex at `position`.
    #[inline(always)]
    pub fn own_columns(&self, position: u32) -> impl Iterator<Item = usize> {
        let present = |column: u32| (column != END).then_some(column as usize);
        std::iter::successors(present(self.latest_column[position as usize]), move |&column| {
            present(self.twins[column])
        })
    }
}

/// Of the lanes without a predecessor only a target's own can win, and the arc that leads to it supplies theirs.
#[inline(always)]
fn with_last<P: Label>(mut labels: [P; LANES], last: u32) -> [P; LANES] {
    for label in &mut labels {
        *label = std::hint::select_unpredictable(*label == P::BLANK, P::naming(last), *label);
    }
    labels
}
