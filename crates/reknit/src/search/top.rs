//! A table of the distances between the vertices that were removed last: the *top* of the hierarchy.
//!
//! An upward search spends most of its time there, where the hierarchy is dense. With the table it stops where it
//! *enters* the top, and a pair's distance is the best of a meeting below the top and a look-up for each two entries.
//! This is the idea of transit node routing (Bast, Funke, Sanders and Schultes, 2007).

use crate::hierarchy::Hierarchy;
use crate::{Matrix, Weight};

/// Some vertices, with all that lie above them.
pub(crate) struct Top {
    /// In ascending order, in which the entries of one search are close together in a row of the table.
    pub positions: Vec<u32>,
    /// By position: one more than its index in the top, or 0 below the top.
    numbers: Vec<u16>,
}

/// An entry of a search, by its index in the top, and its distance from the search's start.
pub(super) type Entry<W> = (u32, W);

impl Top {
    /// The most vertices that a top can have. Its table then takes 256 MiB or more.
    pub const LARGEST: usize = 1 << 13;

    /// `vertices` are the last of the order of removal.
    pub fn of<W>(hierarchy: &Hierarchy<W>, vertices: &[u32]) -> Self {
        assert!(vertices.len() <= Self::LARGEST);
        let mut positions: Vec<_> = vertices.iter().map(|&vertex| hierarchy.position_of[vertex as usize]).collect();
        positions.sort_unstable();
        let mut numbers = vec![0; hierarchy.vertex_at.len()];
        positions.iter().zip(1..).for_each(|(&position, number)| numbers[position as usize] = number);
        Self { positions, numbers }
    }

    /// The memory of a top of this `size` with its table.
    pub fn bytes<W>(size: usize, vertex_count: usize) -> u64 {
        (size * size * size_of::<W>() + vertex_count * size_of::<u16>()) as u64
    }

    #[inline(always)]
    pub(super) fn index_of(&self, position: u32) -> Option<u32> {
        u32::from(self.numbers[position as usize]).checked_sub(1)
    }
}

pub(crate) struct TopTable<W> {
    pub top: Top,
    pub distances: Matrix<W>,
}

impl<W: Weight> TopTable<W> {
    /// The shortest way from one of `starts` to one of `ends` if it is below `bound`: its length, and the positions
    /// of its two entries.
    pub(super) fn best_between<D: Weight>(
        &self,
        [starts, ends]: [&[Entry<D>]; 2],
        bound: D,
        convert: impl Fn(W) -> D + Copy,
    ) -> Option<(D, [u32; 2])> {
        let (cells, size) = (&self.distances[..], self.top.positions.len());
        let lesser = |a: D, b: D| if b < a { b } else { a };
        let onward = |start: u32| {
            let row = &cells[start as usize * size..][..size];
            ends.iter().map(move |&(end, rest)| convert(row[end as usize]).plus(rest))
        };
        let nearest_end = ends.iter().map(|end| end.1).fold(D::INFINITY, lesser);
        let (mut best, mut winner) = (bound, None);
        for &(start, distance) in starts.iter().filter(|start| start.1.plus(nearest_end) < bound) {
            let rest = onward(start).fold(D::INFINITY, lesser);
            if distance.plus(rest) < best {
                (best, winner) = (distance.plus(rest), Some((start, rest)));
            }
        }
        let (start, rest) = winner?;
        let (end, _) = ends[onward(start).position(|candidate| candidate == rest)?];
        Some((best, [start, end].map(|index| self.top.positions[index as usize])))
    }

    /// Appends the arcs of a shortest walk between two positions of the top, from the first arc to the last. The
    /// hierarchy's core must have no arcs, and the walk must exist. `descent` is room for its downward arcs.
    pub(super) fn add_walk(
        &self,
        hierarchy: &Hierarchy<W>,
        [mut from, mut to]: [u32; 2],
        arcs: &mut Vec<u32>,
        descent: &mut Vec<u32>,
    ) {
        let (cells, size) = (&self.distances[..], self.top.positions.len());
        let index = |position| self.top.index_of(position).expect("all above the top belongs to it") as usize;
        // Such a walk ends with a downward arc or starts with an upward one. Either step leads further up.
        while from != to {
            let (row, column) = (&cells[index(from) * size..][..size], index(to));
            let incoming = &hierarchy.incoming[to as usize];
            let last = best_arc(incoming.iter().map(|arc| row[index(arc.other)].plus(arc.weight)), row[column]);
            // Rounding can keep every arc from giving the distance exactly, and then the best of both kinds counts.
            if last.0 > row[column] {
                let upward = &hierarchy.upward[from as usize];
                let over = upward.iter().map(|arc| cells[index(arc.other) * size + column].plus(arc.weight));
                let first = best_arc(over, row[column]);
                if first.0 < last.0 {
                    arcs.push((hierarchy.upward.start(from as usize) + first.1) as u32);
                    from = upward[first.1].other;
                    continue;
                }
            }
            descent.push((hierarchy.first_incoming_arc(to) + last.1) as u32);
            to = incoming[last.1].other;
        }
        arcs.extend(descent.drain(..).rev());
    }
}

/// The first of `lengths` that is at most `enough`, or else the least, with its index.
#[inline(always)]
fn best_arc<W: Weight>(lengths: impl Iterator<Item = W>, enough: W) -> (W, usize) {
    let mut best = (W::INFINITY, 0);
    for (index, length) in lengths.enumerate() {
        if length <= enough {
            return (length, index);
        }
        best = std::hint::select_unpredictable(length < best.0, (length, index), best);
    }
    best
}
