//! A table of the distances between the vertices that were removed last, which form the *top* of the hierarchy.
//!
//! The hierarchy is dense in its top, so an upward search spends most of its time there. With the table, the search
//! stops at the vertices where it enters the top, its *entries*. A pair's shortest path then either stays below the
//! top, where the two searches meet, or crosses the top from an entry of one search to an entry of the other. This is
//! the idea of transit node routing (Bast, Funke, Sanders and Schultes, 2007), where the entries are called access
//! nodes.

use crate::hierarchy::Hierarchy;
use crate::{Matrix, Weight};

/// The vertices of the top. Every vertex above one of them belongs to the top too.
pub(crate) struct Top {
    /// The positions of the top's vertices, in ascending order. That order puts the entries of one search close
    /// together in a row of the table.
    pub positions: Vec<u32>,
    /// For each position, its index in the top plus one, or 0 if it lies below the top.
    numbers: Vec<u16>,
}

/// A vertex at which a search enters the top: its index in the top, and its distance from the search's start.
pub(super) type Entry<W> = (u32, W);

impl Top {
    /// The most vertices that a top can have. Its table then takes 256 MiB or more.
    pub const LARGEST: usize = 1 << 13;

    /// Makes a top of `vertices`, which must be the last ones in the order of removal.
    pub fn of<W>(hierarchy: &Hierarchy<W>, vertices: &[u32]) -> Self {
        assert!(vertices.len() <= Self::LARGEST);
        let mut positions: Vec<_> = vertices.iter().map(|&vertex| hierarchy.position_of[vertex as usize]).collect();
        positions.sort_unstable();
        let mut numbers = vec![0; hierarchy.vertex_at.len()];
        positions.iter().zip(1..).for_each(|(&position, number)| numbers[position as usize] = number);
        Self { positions, numbers }
    }

    /// Returns the bytes that a top with `size` vertices takes, including its table.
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
    /// Finds the shortest path from one of `starts` through the table to one of `ends`. If it is shorter than `bound`,
    /// this returns its length and the positions of its two entries.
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

    /// Appends the arcs of a shortest walk between two positions of the top to `arcs`, from the first arc to the last.
    /// The hierarchy's core must have no arcs, and the walk must exist. `descent` is scratch space for the downward
    /// arcs.
    pub(super) fn add_walk(
        &self,
        hierarchy: &Hierarchy<W>,
        [mut from, mut to]: [u32; 2],
        arcs: &mut Vec<u32>,
        descent: &mut Vec<u32>,
    ) {
        let (cells, size) = (&self.distances[..], self.top.positions.len());
        let index = |position| self.top.index_of(position).expect("all above the top belongs to it") as usize;
        // Such a walk ends with a downward arc or starts with an upward one. Taking off either arc moves one end of the
        // remaining walk further up, so the loop ends.
        while from != to {
            let (row, column) = (&cells[index(from) * size..][..size], index(to));
            let incoming = &hierarchy.incoming[to as usize];
            let last = best_arc(incoming.iter().map(|arc| row[index(arc.other)].plus(arc.weight)), row[column]);
            // Because of rounding, no arc may give the distance exactly. The best of the downward and upward arcs is
            // then taken.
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

/// Returns the first of `lengths` that is at most `enough`, with its index. If there is none, it returns the smallest.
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
