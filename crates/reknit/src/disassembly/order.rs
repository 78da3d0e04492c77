//! Which vertex goes next, and when to stop.

use std::sync::atomic::AtomicBool;

use super::remainder::Remainder;
use super::{Limits, Removals};
use crate::cancel::is_set;
use crate::compiled_once::compiled_once;
use crate::dijkstra::search_cost;
use crate::lists::Lists;
use crate::{Graph, Weight};

/// Longer chains give fewer upward arcs, and shorter ones shorter upward searches.
const CHAIN_PER_ROUND: u64 = 16;
/// A round that removes less than one vertex in this many raises the degree.
const LEAST_SHARE: usize = 8;
/// Removal does at least this much of its estimated work in the time that a search does one unit of its cost.
const WORK_PER_COST: u64 = 3;

/// Two readings of the paper's rule that a removal is followed by that of each neighbour whose degree has dropped.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Recursion {
    /// Only if the neighbour's degree is now at most the current level.
    Capped,
    /// However high the neighbour's degree is, since the paper's text names no cap other than `d_max`. The degree must
    /// still be lower than before when the neighbour's turn comes. Without that check, the removals run away through the
    /// densest vertices, and the method is far slower than Dijkstra.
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
    /// The longest chain of removed vertices below each one.
    /// Only the rounds read it, but they are slower if they keep it themselves.
    heights: Vec<u64>,
    limits: Limits,
    cancel: Option<&'a AtomicBool>,
    drops_detours: bool,
    is_finished: bool,
    /// The cost of one search of the whole graph, and the lowest that a search of the remainder has had.
    first_cost: u64,
    lowest_cost: u64,
    /// The work that may still be spent, if removal must pay.
    allowance: u64,
}

impl<'a, W: Weight> Remover<'a, W> {
    /// `searching` is the cost of doing the job by Dijkstra instead. Without it, the job is all pairs.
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

    /// Lowest degree first, and a neighbour at once when its degree has dropped.
    fn in_paper_order(mut self, recursion: Recursion) -> Removals<W> {
        let mut left: Vec<u32> = (0..self.is_removed.len() as u32).collect();
        let (mut level, mut cascade, mut before) = (Some(1), Vec::new(), Vec::new());
        while let Some(degree) = level {
            for &start in &left {
                // Each vertex comes with the highest degree at which it is still removed when its turn comes.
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

    /// Rounds that each remove the vertices of low degree, but only a short chain of them above one another. The graph
    /// then thins out evenly, which keeps upward searches short.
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

    /// The lowest degree above `level` that a removable vertex has.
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

    /// Whether removal still makes the core cheaper to search, at a price that the rows repay.
    fn pays(&mut self, vertex: u32, left: usize) -> bool {
        let cost = search_cost(left, self.remainder.bond_count());
        self.lowest_cost = self.lowest_cost.min(cost);
        // The margin carries a road network through its last, dense vertices, to no core at all.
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
