//! Feeds one trip from each source to each target into the sweep, without building a table of trips.
//!
//! Rows that share the same blocks of cells mostly reach the same columns too. Such rows form a group and are only
//! counted. The trips of the whole group are then added to the blocks in one go.

use fearless_simd::Simd;

use crate::Weight;
use crate::lanes::LANES;
use crate::sweep::{Reducer, Rewinder, SharedRow, Tape, Vectors};

/// The sources of one tile that reach the same columns through the same blocks.
struct Group {
    /// The end of the tape when the sweep reached the group's first source.
    tape_end: usize,
    first_block: usize,
    /// The number of columns that the group's sources reach.
    reached: u64,
    /// The number of trips that the group sends to each of those columns.
    trips: f64,
}

/// Collects the sources of one tile into groups while the tile is swept.
pub(super) struct EveryPair<'a> {
    groups: Vec<Group>,
    /// For each group in turn, one mask for each block, with a bit for each column that the group reaches.
    masks: Vec<u32>,
    /// The number of blocks in a row of the tile.
    blocks: usize,
    /// The pairs that get no trip, in ascending order. Each is the source's position and the column within the tile.
    staying: Vec<(u32, usize)>,
    /// For each row, the number of its trips that have a path.
    served: &'a mut [f64],
}

impl<'a> EveryPair<'a> {
    /// Starts a tile. For each of its columns, `homes` has the position of the source that must send no trip there, if
    /// there is one.
    pub fn new(homes: &[Option<u32>], served: &'a mut [f64]) -> Self {
        let mut staying = Vec::from_iter(homes.iter().zip(0..).filter_map(|(&home, column)| Some((home?, column))));
        staying.sort_unstable();
        Self { groups: Vec::new(), masks: Vec::new(), blocks: homes.len().div_ceil(LANES), staying, served }
    }

    /// Cancels the trips that this many `sources` of a row would send to themselves as targets, by adding a
    /// group with a negative amount. The cancellation is exact, since the amounts are whole numbers.
    #[cold]
    fn take_back<W: Weight>(&mut self, row: &SharedRow<'_, W>, sources: f64, tape: &mut Tape) {
        let (first, masks) = (self.staying.partition_point(|it| it.0 < row.position), self.masks.len());
        let columns = self.staying[first..].iter().take_while(|it| it.0 == row.position).map(|it| it.1);
        self.masks.resize(masks + self.blocks, 0);
        for column in columns {
            self.masks[masks + column / LANES] |= 1 << (column % LANES);
            tape.depart(row.position, -sources);
        }
        self.groups.push(Group { tape_end: tape.end(), first_block: row.first_block, reached: 0, trips: -sources });
    }

    /// Reads the tape backwards, and adds each group's trips at the place where the sweep met its first source.
    #[inline(always)]
    pub fn rewind<S: Simd, W>(&self, simd: S, rewinder: &mut Rewinder<'_, W>) {
        for (group, masks) in self.groups.iter().zip(self.masks.chunks_exact(self.blocks)).rev() {
            rewinder.rewind_to(simd, group.tape_end);
            for (block, &lanes) in (group.first_block..).zip(masks) {
                Vectors::splat(simd, group.trips).only(simd, lanes).add_to(simd, rewinder.block(block));
            }
        }
    }
}

impl<W: Weight> Reducer<W, Tape> for EveryPair<'_> {
    #[inline(always)]
    fn accept<S: Simd>(&mut self, simd: S, outputs: &[u32], mut row: SharedRow<'_, W>, tape: &mut Tape) {
        let sources = outputs.len() as f64;
        let reached = if row.is_complete() { (self.blocks * LANES) as u64 } else { row.tally(simd, &[]).0.0 };
        // If two rows share the same cells and reach equally many columns, they reach the same columns.
        match row.mark().map(|group| &mut self.groups[group as usize]).filter(|group| group.reached == reached) {
            Some(group) => group.trips += sources,
            None => {
                *row.mark() = Some(self.groups.len() as u32);
                let (tape_end, first_block) = (tape.end(), row.first_block);
                self.groups.push(Group { tape_end, first_block, reached, trips: sources });
                row.push_reached_lanes(simd, &mut self.masks);
            }
        }
        tape.depart(row.position, reached as f64 * sources);
        if self.staying.binary_search_by_key(&row.position, |it| it.0).is_ok() {
            self.take_back(&row, sources, tape);
        }
        outputs.iter().for_each(|&output| self.served[output as usize] += reached as f64);
    }
}
