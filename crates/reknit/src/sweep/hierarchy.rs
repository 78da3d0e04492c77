//! The removed vertices, renumbered along a depth-first walk of their elimination forest.

use crate::Weight;
use crate::disassembly::{Removals, Shortcut};
use crate::lists::Lists;

const NO_PARENT: u32 = u32::MAX;

/// A vertex's number here is its *position*. The core comes first, every upward arc leads to a lower position, and
/// a subtree's positions are consecutive.
#[derive(Debug, Clone)]
pub(crate) struct Hierarchy<W> {
    pub vertex_at: Vec<u32>,
    pub position_of: Vec<u32>,
    pub core_size: usize,
    pub depth: usize,
    /// By position: the arcs that lead upward. Core vertices have none.
    pub upward: Lists<Shortcut<W>>,
    /// By position: the arcs that arrive from above, or for a core vertex from within the core.
    pub incoming: Lists<Shortcut<W>>,
}

impl<W: Weight> Hierarchy<W> {
    pub fn of(removals: &Removals<W>) -> Self {
        let (size, removed) = (removals.order.len(), removals.removed);
        let core_size = size - removed;
        let parents = elimination_forest(removals);
        let (mut subtree, mut height) = (vec![1u32; removed], vec![1u32; removed]);
        let mut largest_child = vec![NO_PARENT; removed];
        for (child, &parent) in parents.iter().enumerate().filter(|&(_, &parent)| parent != NO_PARENT) {
            let parent = parent as usize;
            subtree[parent] += subtree[child];
            height[parent] = height[parent].max(height[child] + 1);
            if subtree.get(largest_child[parent] as usize).is_none_or(|&most| subtree[child] > most) {
                largest_child[parent] = child as u32;
            }
        }

        // The largest subtree goes last, so an ancestor's row can be released on the way into it.
        let mut rank_at: Vec<u32> = (removed as u32..size as u32).chain(0..removed as u32).collect();
        let (mut position, mut next_free) = (vec![0; removed], vec![0; removed]);
        let mut next_root = core_size as u32;
        for rank in (0..removed).rev() {
            let parent = parents[rank] as usize;
            position[rank] = if largest_child.get(parent) == Some(&(rank as u32)) {
                position[parent] + subtree[parent] - subtree[rank]
            } else {
                let next = next_free.get_mut(parent).unwrap_or(&mut next_root);
                *next += subtree[rank];
                *next - subtree[rank]
            };
            next_free[rank] = position[rank] + 1;
            rank_at[position[rank] as usize] = rank as u32;
        }

        let vertex_at: Vec<u32> = rank_at.iter().map(|&rank| removals.order[rank as usize]).collect();
        let mut position_of = vec![0; size];
        vertex_at.iter().zip(0..).for_each(|(&vertex, position)| position_of[vertex as usize] = position);
        let lists = || Lists::with_capacity(size, removals.links.items().len());
        let (mut upward, mut incoming) = (lists(), lists());
        for &rank in &rank_at {
            let links = &removals.links[rank as usize];
            let leading_up = if (rank as usize) < removed { links } else { &[] };
            upward.push(leading_up.iter().filter_map(|link| link.outgoing(&position_of)));
            incoming.push(links.iter().filter_map(|link| link.incoming(&position_of)));
        }
        let depth = height.into_iter().max().unwrap_or(0) as usize;
        Self { vertex_at, position_of, core_size, depth, upward, incoming }
    }
}

/// Each removed vertex's parent, by rank, such that every link leads to an ancestor or into the core.
///
/// This is Liu's construction. Taking the lowest upward neighbour as the parent would be wrong, because the witness
/// test leaves out edges that the textbook argument relies on.
fn elimination_forest<W: Weight>(removals: &Removals<W>) -> Vec<u32> {
    let (ranks, removed) = (removals.ranks(), removals.removed);
    let mut downward = Vec::with_capacity(removals.links.items().len());
    for (links, lower) in removals.links.iter().zip(0..removed as u32) {
        downward.extend(links.iter().map(|link| (ranks[link.other as usize], lower)));
    }
    let below = Lists::grouped(ranks.len(), downward.iter().copied());
    let (mut parents, mut ancestors) = (vec![NO_PARENT; removed], vec![NO_PARENT; removed]);
    for (lower, rank) in below.iter().zip(0..removed as u32) {
        for &start in lower {
            let mut climber = start;
            while climber != rank {
                let above = std::mem::replace(&mut ancestors[climber as usize], rank);
                if above == NO_PARENT {
                    parents[climber as usize] = rank;
                    break;
                }
                climber = above;
            }
        }
    }
    parents
}
