//! Chooses the order in which the vertices are removed, and decides when to stop.

use std::sync::atomic::AtomicBool;

use super::remainder::Remainder;
use super::{Limits, Removals};
use crate::cancel::is_set;
use crate::compiled_once::compiled_once;
use crate::dijkstra::search_cost;
use crate::lists::Lists;
use crate::{Graph, Weight};

/// The longest chain of vertices above one another that one round may remove. Longer chains give fewer upward arcs, and
/// shorter chains give shorter upward searches.
const CHAIN_PER_ROUND: u64 = 16;
/// If a round removes fewer than one in this many vertices, the next round allows a higher degree.
const LEAST_SHARE: usize = 8;
/// Converts the cost of a search into removal work. Removal does at least this many units of its estimated work in the
/// time that a search takes for one unit of its cost.
const WORK_PER_COST: u64 = 3;

/// The paper says that after a removal, each neighbour whose degree has dropped is removed too. These are two readings
/// of that rule.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Recursion {
    /// The neighbour is removed only if its degree is at most the current level, which is the degree being removed.
    Capped,
    /// The neighbour is removed however high its degree is, since the paper's text names no cap other than `d_max`. Its
    /// degree must still be lower than before when its turn comes. Without that check, the removals run away through
    /// the densest vertices, and the method is far slower than Dijkstra.
    Literal,
}

/// Removes the vertices in the order that suits queries. `searching` is as for [`Remover::new`].
pub(crate) fn remove_in_rounds<W: Weight>(
    graph: &Graph<W>,
    limits: Limits,
    searching: Option<u64>,
    cancel: Option<&AtomicBool>,
) -> Removals<W> {
    type Remove<W> = fn(&Graph<W>, Limits, Option<u64>, Option<&AtomicBool>) -> Removals<W>;
    fn remove<W: Weight>(
        graph: &Graph<W>,
        limits: Limits,
        cost: Option<u64>,
        stop: Option<&AtomicBool>,
    ) -> Removals<W> {
        Remover::new(graph, limits, cost, stop).in_rounds()
    }
    compiled_once!(remove as Remove<W>)(graph, limits, searching, cancel)
}

pub(crate) fn remove_in_paper_order<W: Weight>(graph: &Graph<W>, limits: Limits, recursion: Recursion) -> Removals<W> {
    fn remove<W: Weight>(graph: &Graph<W>, limits: Limits, recursion: Recursion) -> Removals<W> {
        Remover::new(graph, limits, None, None).in_paper_order(recursion)
    }
    compiled_once!(remove as fn(&Graph<W>, Limits, Recursion) -> Removals<W>)(graph, limits, recursion)
}

struct Remover<'a, W> {
    remainder: Remainder<W>,
    removals: Removals<W>,
    is_removed: Vec<bool>,
    /// For each vertex, the length of the longest chain of removed vertices below it. Only `in_rounds` reads this, but
    /// that function is slower if it maintains the heights itself.
    heights: Vec<u64>,
    limits: Limits,
    cancel: Option<&'a AtomicBool>,
    drops_detours: bool,
    is_finished: bool,
    /// The cost of one search of the whole graph.
    first_cost: u64,
    /// The lowest cost that a search of the remaining graph has had so far.
    lowest_cost: u64,
    /// The work that may still be spent on removals. It applies only if the limits say that removal must pay.
    allowance: u64,
}

impl<'a, W: Weight> Remover<'a, W> {
    /// `searching` is the cost of answering the query with Dijkstra's algorithm instead. If it is `None`, the query is
    /// taken to be for all pairs.
    fn new(graph: &Graph<W>, limits: Limits, searching: Option<u64>, cancel: Option<&'a AtomicBool>) -> Self {
        let all_searches =
            || search_cost(graph.vertex_count(), graph.arc_count()).saturating_mul(graph.vertex_count() as u64);
        let (vertex_count, remainder) = (graph.vertex_count(), Remainder::of(graph));
        let first_cost = search_cost(vertex_count, remainder.bond_count());
        let bonds = Lists::with_capacity(vertex_count, remainder.bond_count());
        Self {
            removals: Removals { order: Vec::with_capacity(vertex_count), removed: 0, bonds },
            remainder,
            heights: vec![0; vertex_count],
            is_removed: vec![false; vertex_count],
            limits,
            cancel,
            drops_detours: false,
            is_finished: false,
            first_cost,
            lowest_cost: first_cost,
            allowance: searching.map_or_else(|| all_searches() / 2, |cost| cost.saturating_mul(WORK_PER_COST)),
        }
    }

    /// Removes the vertices of the lowest degree first, and goes on at once with each neighbour whose degree has
    /// dropped.
    fn in_paper_order(mut self, recursion: Recursion) -> Removals<W> {
        let mut left: Vec<u32> = (0..self.is_removed.len() as u32).collect();
        let (mut level, mut cascade, mut before) = (Some(1), Vec::new(), Vec::new());
        while let Some(degree) = level {
            for &start in &left {
                // Each vertex on the stack is paired with the highest degree at which it may be removed in its turn.
                cascade.push((start, degree));
                while let Some((vertex, highest)) = cascade.pop() {
                    if self.is_removed[vertex as usize] || self.remainder.degree(vertex) > highest {
                        continue;
                    }
                    before.clear();
                    before.extend(
                        self.remainder.bonds(vertex).iter().map(|bond| (bond.other, self.remainder.degree(bond.other))),
                    );
                    if self.try_remove(vertex) {
                        let dropped = before.iter().filter(|&&(other, was)| self.remainder.degree(other) < was);
                        match recursion {
                            Recursion::Capped => cascade.extend(dropped.map(|&(other, _)| (other, degree))),
                            // The first neighbour goes on top of the stack, as a recursive call would take it first.
                            Recursion::Literal => cascade.extend(dropped.rev().map(|&(other, was)| (other, was - 1))),
                        }
                    }
                }
            }
            left.retain(|&vertex| !self.is_removed[vertex as usize]);
            level = self.next_level(&left, degree);
        }
        self.finish(left)
    }

    /// Removes the vertices in rounds. Each round removes vertices of low degree, but only a short chain of them above
    /// one another. The graph then thins out evenly, which keeps upward searches short.
    fn in_rounds(mut self) -> Removals<W> {
        self.drops_detours = true;
        let mut left: Vec<u32> = (0..self.is_removed.len() as u32).collect();
        let (mut level, mut floor) = (Some(1), 0);
        while let Some(degree) = level {
            let before = left.len();
            left.retain(|&vertex| {
                let height = self.heights[vertex as usize].max(floor);
                self.heights[vertex as usize] = height;
                let is_due = (self.remainder.degree(vertex) <= degree) & (height < floor + CHAIN_PER_ROUND);
                !(is_due && self.try_remove(vertex))
            });
            floor += CHAIN_PER_ROUND;
            if before == left.len() {
                level = self.next_level(&left, degree);
            } else if (before - left.len()) * LEAST_SHARE < before {
                level = Some(degree + 1);
            }
        }
        self.finish(left)
    }

    /// Returns the lowest degree above `level` that a removable vertex has, or `None` if removal is over.
    fn next_level(&self, left: &[u32], level: usize) -> Option<usize> {
        let next = left.iter().map(|&vertex| self.remainder.degree(vertex)).filter(|&degree| degree > level).min();
        next.filter(|&degree| !self.is_finished && self.limits.d_max().is_none_or(|limit| degree <= limit))
    }

    fn try_remove(&mut self, vertex: u32) -> bool {
        let left = self.is_removed.len() - self.removals.removed;
        self.is_finished |= left <= self.limits.n_min() || is_set(self.cancel);
        if self.is_finished || self.limits.d_max().is_some_and(|limit| self.remainder.degree(vertex) > limit) {
            return false;
        }
        if self.limits.must_pay && !self.pays(vertex, left) {
            self.is_finished = true;
            return false;
        }
        if self.drops_detours && self.remainder.degree(vertex) > 3 {
            self.remainder.drop_detours(vertex);
        }
        let growth = self.remainder.examine(vertex);
        if self.limits.i_max().is_some_and(|limit| growth > limit) {
            return false;
        }
        let height = self.heights[vertex as usize] + 1;
        self.remainder.remove_examined(vertex, |bond| {
            self.heights[bond.other as usize] = self.heights[bond.other as usize].max(height);
            self.removals.bonds.add(bond);
        });
        self.removals.bonds.end_list();
        self.removals.order.push(vertex);
        self.removals.removed += 1;
        self.is_removed[vertex as usize] = true;
        true
    }

    /// Whether removing `vertex` is still worthwhile, which also charges its work to the allowance. Removal must keep
    /// the core cheap to search, and must cost no more than it will save when the rows are computed.
    fn pays(&mut self, vertex: u32, left: usize) -> bool {
        let cost = search_cost(left, self.remainder.bond_count());
        self.lowest_cost = self.lowest_cost.min(cost);
        // The margin lets a road network get through its last, dense vertices, so that no core is left.
        let has_filled_in = cost > self.lowest_cost + self.first_cost / 20;
        let allowance = self.allowance.checked_sub(self.remainder.removal_work(vertex));
        self.allowance = allowance.unwrap_or(0);
        allowance.is_some() && !has_filled_in
    }

    fn finish(mut self, core: Vec<u32>) -> Removals<W> {
        core.iter().for_each(|&vertex| self.removals.bonds.push(self.remainder.bonds(vertex).iter().copied()));
        self.removals.order.extend(core);
        self.removals
    }
}
