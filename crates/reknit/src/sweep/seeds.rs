//! Finds the paths that only lead downward, from each vertex to the targets of a tile.
//!
//! A shortest path climbs the hierarchy and then descends. The row formula supplies the climbs, and the seeds supply
//! the descents. A *seed* holds one vertex's shortest downward paths to one block of columns, much like the buckets of
//! a many-to-many search in a contraction hierarchy.
//!
//! To *sow* is to find all the seeds of a tile, with one backward upward search for each block. To *apply* a seed is to
//! copy its paths into the vertex's row wherever the row has no shorter path.

use std::hint::select_unpredictable;

use fearless_simd::Simd;
use reknit_system::streaming::prefetch_all;
use reknit_system::use_huge_pages_once_long;

use super::follower::{Follower, Over, Win};
use super::formula::{Block, Cells};
use super::plan::Sweep;
use crate::Weight;
use crate::hierarchy::{Frontier, Hierarchy};
use crate::lanes::{LANES, Mask};
use crate::predecessor::Label;

pub(super) type SeedNumber = u32;

/// Ends a chain of columns that have the same target.
const END: u32 = u32::MAX;
/// Seed 0 is a sentinel that belongs to no position and reaches no target. It ends each position's chain of seeds.
pub(super) const NO_SEED: SeedNumber = 0;

/// The memory reserved for seeds. Reserved memory costs nothing until it is touched, whereas a list that outgrows its
/// capacity is copied to fresh pages.
const RESERVED_BYTES: usize = 16 << 20;

/// The number of seeds ahead of the current one that are allocated and prefetched.
const SEEDS_AHEAD: usize = 16;

/// Resetting about this many positions in bulk takes as long as visiting the position of one seed.
const RESETS_PER_VISIT: usize = 8;

/// The position and the block of columns that a seed belongs to, and its links to other seeds.
#[derive(Clone, Copy, Default)]
struct Place {
    position: u32,
    block: u32,
    /// The next seed of the same position, in the order of the columns.
    next: SeedNumber,
    /// The next seed of the same block, in the order of the rows.
    next_of_block: SeedNumber,
}

/// The lists of [`Seeds`] while one block is being sown. They are slices so that their addresses can stay in registers.
struct Sowing<'a, W, P> {
    seeds: &'a mut [Block<W, P>],
    places: &'a mut [Place],
    latest_seed: &'a mut [SeedNumber],
    frontier: &'a mut Frontier,
    /// The seeds that this block has so far are `first..end`.
    first: SeedNumber,
    end: SeedNumber,
}

impl<W: Weight, P: Label> Sowing<'_, W, P> {
    /// Sets one column of the seed of `position` to the empty path, of length 0, and returns the seed's number.
    #[inline(always)]
    fn arrive(&mut self, position: u32, lane: usize) -> usize {
        let latest = &mut self.latest_seed[position as usize];
        if *latest < self.first {
            self.places[self.end as usize].next = std::mem::replace(latest, self.end);
            self.seeds[self.end as usize] = Block::UNREACHED;
            self.end += 1;
            self.frontier.insert(position);
        }
        self.seeds[*latest as usize].distances[lane] = W::ZERO;
        *latest as usize
    }

    /// Improves the seed of `position` with `paths`. Returns the seed's number, whether the seed is new, and the
    /// columns that are unchanged. Nothing here branches on whether the position has a seed yet, since that is hard to
    /// predict.
    #[inline(always)]
    fn offer<S: Simd>(&mut self, simd: S, position: u32, paths: Block<W, P>) -> (usize, bool, Mask<S>) {
        let latest = self.latest_seed[position as usize];
        let is_new = latest < self.first;
        let seed = select_unpredictable(is_new, self.end, latest);
        self.latest_seed[position as usize] = seed;
        self.places[self.end as usize].next = latest;
        let mut best = self.seeds[select_unpredictable(is_new, NO_SEED, latest) as usize];
        let stays = best.improve(simd, paths);
        self.seeds[seed as usize] = best;
        self.end += u32::from(is_new);
        self.frontier.insert(position);
        (seed as usize, is_new, stays)
    }
}

pub(super) struct Seeds<W, P> {
    /// Only the first `count` entries of `seeds` and `places` are in use. The rest is room for more seeds.
    seeds: Vec<Block<W, P>>,
    places: Vec<Place>,
    count: usize,
    /// The block number by which a follower knows seed 0.
    first_block: usize,
    /// For each position, the seed that was sown last, which is the head of its chain.
    latest_seed: Vec<u32>,
    /// For each position, the last column whose target is that vertex. The list is empty if no predecessors are kept.
    latest_column: Vec<u32>,
    /// For each column, the next in the chain of columns that have the same target.
    twins: Vec<u32>,
    frontier: Frontier,
}

impl<W: Weight, P: Label> Seeds<W, P> {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            seeds: Vec::with_capacity(RESERVED_BYTES / size_of::<Block<W, P>>()),
            places: Vec::new(),
            count: 1,
            first_block: 0,
            latest_seed: vec![NO_SEED; vertex_count],
            latest_column: vec![END; if P::IS_KEPT { vertex_count } else { 0 }],
            twins: Vec::new(),
            frontier: Frontier::new(vertex_count),
        }
    }

    /// Estimates the memory for `seeds` seeds. A growing list may have a capacity of twice its length.
    pub fn bytes(vertex_count: usize, seeds: usize, block_bytes: usize) -> usize {
        9 * vertex_count + 2 * seeds * (block_bytes + size_of::<Place>())
    }

    /// Counts the seeds that sowing `targets` would give.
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

    /// Replaces the seeds with those of `targets`. Paths that are longer than the sweep's radius may be left out. The
    /// follower knows the seeds by block numbers that start at `first_block`.
    #[inline(always)]
    pub fn sow<S: Simd, F: Follower>(
        &mut self,
        simd: S,
        &Sweep { hierarchy, radius, .. }: &Sweep<'_, W>,
        targets: &[u32],
        (follower, first_block): (&mut F, usize),
    ) {
        self.clear();
        self.first_block = first_block;
        self.twins.clear();
        for (&target, column) in targets.iter().zip(0..).filter(|_| P::IS_KEPT) {
            let latest = &mut self.latest_column[hierarchy.position_of[target as usize] as usize];
            self.twins.push(std::mem::replace(latest, column));
        }
        self.count = 1;
        // The last block is sown first, so that each position's chain of seeds is in the order of the columns.
        for (block, targets) in targets.chunks(LANES).enumerate().rev() {
            let (first, mut next_of_block) = (self.count as u32, NO_SEED);
            let mut sowing = self.sowing(first, LANES, follower);
            for (lane, &target) in targets.iter().enumerate() {
                let position = hierarchy.position_of[target as usize];
                let seed = sowing.arrive(position, lane);
                follower.arrive(first_block + seed, lane, position);
            }
            self.count = sowing.end as usize;
            while let Some(position) = self.frontier.pop() {
                let (arcs, from) = (hierarchy.arcs_from_above(position), self.latest_seed[position as usize]);
                let place = &mut self.places[from as usize];
                *place = Place { position, block: block as u32, next: place.next, next_of_block };
                next_of_block = from;
                let below = self.seeds[from as usize];
                if radius < W::LARGEST && W::extremes(simd, std::slice::from_ref(&below.distances)).0 > radius {
                    continue;
                }
                let mut sowing = self.sowing(first, arcs.len(), follower);
                prefetch_all(sowing.seeds.as_ptr().wrapping_add(sowing.end as usize + SEEDS_AHEAD), 1);
                let first_arc = if F::IS_PRESENT { hierarchy.first_incoming_arc(position) } else { 0 };
                for (arc, number) in arcs.iter().zip(first_arc..) {
                    let mut over = below.after(simd, arc.weight);
                    // A column lacks a predecessor here in two cases. If its target is the arc's head, the path is the
                    // arc alone, so the arc supplies the predecessor. If it has no path, its distance is infinite and
                    // never wins, so giving it a predecessor does no harm.
                    P::replace(simd, &mut over.labels, P::BLANK, P::naming(arc.last));
                    let (seed, is_first, stays) = sowing.offer(simd, arc.other, over);
                    let (to, from) = (first_block + seed, first_block + from as usize);
                    follower.follow(simd, Win { to, from, over: Over::Arc(number), lanes: !stays.bits, is_first });
                }
                self.count = sowing.end as usize;
            }
        }
        self.places[NO_SEED as usize].block = u32::MAX;
    }

    fn clear(&mut self) {
        // With many seeds it is cheaper to reset every position than to visit those that have one.
        if RESETS_PER_VISIT * self.count > self.latest_seed.len() {
            self.latest_seed.fill(NO_SEED);
            self.latest_column.fill(END);
            return;
        }
        for place in self.places.iter().take(self.count).skip(1) {
            self.latest_seed[place.position as usize] = NO_SEED;
            if P::IS_KEPT {
                self.latest_column[place.position as usize] = END;
            }
        }
    }

    /// Iterates over the position of each seed.
    pub fn positions(&self) -> impl Iterator<Item = u32> {
        self.places.iter().take(self.count).skip(1).map(|place| place.position)
    }

    #[inline(always)]
    pub fn has_any(&self, position: u32) -> bool {
        self.latest_seed[position as usize] != NO_SEED
    }

    /// Returns the first seed in the chain of `position`, which is the one for the leftmost block that has a seed.
    #[inline(always)]
    pub fn first_of(&self, position: u32) -> SeedNumber {
        self.latest_seed[position as usize]
    }

    /// Returns the block of columns that a seed belongs to, or `u32::MAX` for the sentinel at the end of a chain.
    #[inline(always)]
    pub fn block_of(&self, seed: SeedNumber) -> u32 {
        self.places[seed as usize].block
    }

    /// Prefetches a seed that will be needed soon.
    #[inline(always)]
    fn prefetch(&self, seed: SeedNumber) {
        prefetch_all(self.seeds.as_ptr().wrapping_add(seed as usize), 1);
        prefetch_all(self.places.as_ptr().wrapping_add(seed as usize), 1);
    }

    /// Makes room for `more` further seeds, and borrows the lists for sowing the block whose first seed is `first`.
    #[inline(always)]
    fn sowing(&mut self, first: SeedNumber, more: usize, follower: &mut impl Follower) -> Sowing<'_, W, P> {
        let needed = self.count + more + 1;
        if self.seeds.len() < needed {
            self.grow(needed);
        }
        follower.make_room(self.first_block + needed);
        let Self { seeds, places, latest_seed, frontier, count, .. } = self;
        Sowing { places: &mut places[..seeds.len()], seeds, latest_seed, frontier, first, end: *count as u32 }
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        use_huge_pages_once_long(&self.seeds, self.seeds.len()..needed + SEEDS_AHEAD);
        self.seeds.resize(needed + SEEDS_AHEAD, Block::UNREACHED);
        self.places.resize(needed + SEEDS_AHEAD, Place::default());
    }

    /// Applies all seeds of `position` to its row.
    #[inline(always)]
    pub fn apply_to_row<S: Simd>(
        &self,
        simd: S,
        position: u32,
        row: (&mut Cells<'_, W, P>, usize),
        follower: &mut impl Follower,
    ) {
        self.apply(simd, self.first_of(position), u32::MAX as usize, row, follower);
    }

    /// Applies a chain of seeds to the row at `start`: each seed's paths replace the row's unless those are shorter.
    /// It stops before the row's block `until`, and returns the rest of the chain.
    #[inline(always)]
    pub fn apply<S: Simd>(
        &self,
        simd: S,
        mut seed: SeedNumber,
        until: usize,
        (cells, start): (&mut Cells<'_, W, P>, usize),
        follower: &mut impl Follower,
    ) -> SeedNumber {
        while let Place { position, block, next, next_of_block } = self.places[seed as usize]
            && (block as usize) < until
        {
            let (to, from) = (start + block as usize, self.first_block + seed as usize);
            // The seed wins ties, so that a vertex's own column has no predecessor even on a cycle of weight zero.
            let mut best = self.seeds[seed as usize];
            let stays = best.improve(simd, cells.get(to));
            cells.set(to, best);
            follower
                .follow(simd, Win { to, from, over: Over::Nothing { position }, lanes: stays.bits, is_first: false });
            self.prefetch(next_of_block);
            seed = next;
        }
        seed
    }

    /// Iterates over the columns whose target is the vertex at `position`.
    #[inline(always)]
    pub fn own_columns(&self, position: u32) -> impl Iterator<Item = u32> {
        let present = |column: u32| (column != END).then_some(column);
        std::iter::successors(present(self.latest_column[position as usize]), move |&column| {
            present(self.twins[column as usize])
        })
    }
}
