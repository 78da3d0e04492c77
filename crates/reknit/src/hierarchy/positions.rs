//! Gives each vertex its position, which is its place in the order of rows, and lists the arcs by position.

use crate::Weight;
use crate::disassembly::{Removals, Shortcut};
use crate::lists::Lists;

/// The arcs of a disassembly, with each vertex numbered by its *position*. The core comes first, and every upward arc
/// leads to a smaller position.
#[derive(Debug, Clone)]
pub(crate) struct Hierarchy<W> {
    pub vertex_at: Vec<u32>,
    pub position_of: Vec<u32>,
    pub core_size: usize,
    /// For each position, the arcs that lead upward from it. Core vertices have none.
    pub upward: Lists<Shortcut<W>>,
    /// For each position, the arcs that arrive from above. A core vertex has those from within the core instead.
    pub incoming: Lists<Shortcut<W>>,
}

impl<W: Weight> Hierarchy<W> {
    pub fn of(removals: &Removals<W>) -> Self {
        let size = removals.order.len();
        let rank_at = depth_first(removals);
        let vertex_at: Vec<u32> = rank_at.iter().map(|&rank| removals.order[rank as usize]).collect();
        let mut position_of = vec![0; size];
        vertex_at.iter().zip(0..).for_each(|(&vertex, position)| position_of[vertex as usize] = position);
        let lists = || Lists::with_capacity(size, removals.bonds.items().len());
        let (mut upward, mut incoming) = (lists(), lists());
        for &rank in &rank_at {
            for bond in &removals.bonds[rank as usize] {
                bond.outgoing(&position_of)
                    .filter(|_| (rank as usize) < removals.removed)
                    .into_iter()
                    .for_each(|arc| upward.add(arc));
                bond.incoming(&position_of).into_iter().for_each(|arc| incoming.add(arc));
            }
            upward.end_list();
            incoming.end_list();
        }
        Self { vertex_at, position_of, core_size: size - removals.removed, upward, incoming }
    }

    pub fn core_arc_count(&self) -> usize {
        self.incoming.start(self.core_size)
    }

    #[inline(always)]
    pub fn arcs_from_above(&self, position: u32) -> &[Shortcut<W>] {
        if (position as usize) < self.core_size { &[] } else { &self.incoming[position as usize] }
    }
}

/// Returns the ranks in the order of rows, which takes each vertex as soon as all its upward neighbours are taken.
///
/// A row is then read while it is still in cache. The textbook order is a traversal of the elimination forest. That
/// keeps three times as many rows alive, since it must also respect the edges that the witness test has dropped.
fn depth_first<W: Weight>(removals: &Removals<W>) -> Vec<u32> {
    let (ranks, removed) = (removals.ranks(), removals.removed);
    let mut downward = Vec::with_capacity(removals.bonds.items().len());
    let mut awaited = Vec::with_capacity(removed);
    for (bonds, lower) in removals.bonds.iter().zip(0..removed as u32) {
        let before = downward.len();
        let above = bonds.iter().map(|bond| ranks[bond.other as usize]);
        downward.extend(above.filter(|&rank| (rank as usize) < removed).map(|rank| (rank, lower)));
        awaited.push((downward.len() - before) as u32);
    }
    let below = Lists::grouped(removed, downward.iter().copied());

    let mut order: Vec<u32> = (removed as u32..ranks.len() as u32).collect();
    let mut ready: Vec<u32> = (0..removed as u32).filter(|&rank| awaited[rank as usize] == 0).collect();
    let mut count = ready.len();
    ready.resize(removed + 1, 0);
    while count > 0 {
        count -= 1;
        let rank = ready[count];
        order.push(rank);
        // The vertex that was removed first has the fewest vertices below it. Taking it first frees this row sooner.
        for &lower in below[rank as usize].iter().rev() {
            awaited[lower as usize] -= 1;
            // The vertex is always written behind the stack's top, and the top moves only if it is ready. A branch
            // here would often be mispredicted.
            ready[count] = lower;
            count += usize::from(awaited[lower as usize] == 0);
        }
    }
    order
}
