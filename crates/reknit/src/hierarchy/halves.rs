//! Finds the *halves* of each shortcut, which are the two arcs that it stands for, and unpacks shortcuts with them.
//!
//! A shortcut from a to b was made from an arc that leads from a down to some removed vertex, and an arc from there up
//! to b. It weighs exactly their sum. The halves can therefore be found again when they are needed, and neither the
//! record of a disassembly nor its stored bytes hold them.

use reknit_system::streaming::prefetch_all;

use super::Hierarchy;
use crate::lists::Lists;
use crate::{Graph, Weight};

const NONE: u32 = u32::MAX;

/// The halves of all arcs of a hierarchy.
///
/// The arcs are numbered with all of `upward` first, and then all of `incoming`. Both halves of an arc are listed at a
/// greater position than the arc itself. So any value that adds up along arcs can be summed in one pass from the last
/// position to the first.
#[derive(Debug, Clone)]
pub(crate) struct Halves {
    /// For each arc, the numbers of its two halves. An arc of the graph has `NONE` and its head instead.
    parts: Vec<[u32; 2]>,
}

/// An arc, as seen from its tail.
#[derive(Clone, Copy)]
struct Leaving<W> {
    number: u32,
    head: u32,
    weight: W,
}

impl<W: Weight> Hierarchy<W> {
    /// The number of the arc from `tail` up to `head`.
    pub fn upward_arc(&self, tail: u32, head: u32) -> usize {
        let index = self.upward[tail as usize].iter().position(|arc| arc.other == head);
        self.upward.start(tail as usize) + index.expect("the caller has followed this arc")
    }

    /// The number of the arc from `tail` down to `head`, or within the core.
    pub fn incoming_arc(&self, tail: u32, head: u32) -> usize {
        let index = self.incoming[head as usize].iter().position(|arc| arc.other == tail);
        self.first_incoming_arc(head) + index.expect("the caller has followed this arc")
    }

    /// The number of the first arc in the `incoming` list of `head`.
    #[inline(always)]
    pub fn first_incoming_arc(&self, head: u32) -> usize {
        self.upward.items().len() + self.incoming.start(head as usize)
    }

    pub fn arc_count(&self) -> usize {
        self.upward.items().len() + self.incoming.items().len()
    }

    /// Calls `visit` with each arc's number, the positions of its tail and head, and its weight. An arc is visited
    /// after its halves.
    pub fn for_each_arc_from_below(&self, mut visit: impl FnMut(usize, [u32; 2], W)) {
        (0..self.vertex_at.len() as u32).rev().for_each(|position| self.for_each_arc_at(position, &mut visit));
    }

    /// Calls `visit` in the same way, but only for the arcs that are listed at one position.
    fn for_each_arc_at(&self, position: u32, mut visit: impl FnMut(usize, [u32; 2], W)) {
        for (arc, number) in self.upward[position as usize].iter().zip(self.upward.start(position as usize)..) {
            visit(number, [position, arc.other], arc.weight);
        }
        for (arc, number) in self.incoming[position as usize].iter().zip(self.first_incoming_arc(position)..) {
            visit(number, [arc.other, position], arc.weight);
        }
    }

    fn leaving_upward(&self, tail: u32) -> impl Iterator<Item = Leaving<W>> + Clone {
        let numbers = self.upward.start(tail as usize) as u32..;
        self.upward[tail as usize].iter().zip(numbers).map(|(arc, number)| Leaving {
            number,
            head: arc.other,
            weight: arc.weight,
        })
    }

    /// Lists, for each position, the arcs that lead down from it or to another vertex of the core.
    fn leaving_downward(&self) -> Lists<Leaving<W>> {
        let arcs = self.incoming.iter().zip(0..).flat_map(|(arcs, head)| arcs.iter().map(move |arc| (arc, head)));
        let numbered = arcs.zip(self.upward.items().len() as u32..);
        let by_tail = numbered.map(|((arc, head), number)| (arc.other, Leaving { number, head, weight: arc.weight }));
        Lists::grouped(self.vertex_at.len(), by_tail)
    }
}

impl Halves {
    pub fn of<W: Weight>(hierarchy: &Hierarchy<W>, graph: &Graph<W>) -> Option<Self> {
        let count = hierarchy.arc_count();
        u32::try_from(count).ok().filter(|&count| count < NONE)?;
        let mut parts = vec![[NONE; 2]; count];
        let downward = hierarchy.leaving_downward();
        // For each head, the number and the weight of the current tail's arc to it, until its halves are found.
        let mut open = vec![(NONE, W::INFINITY); hierarchy.vertex_at.len()];
        for (down, tail) in downward.iter().zip(0..) {
            let leaving = hierarchy.leaving_upward(tail).chain(down.iter().copied());
            leaving.clone().for_each(|arc| open[arc.head as usize] = (arc.number, arc.weight));
            let mut explain = |head: u32, weight: W, halves: [u32; 2]| {
                let (number, wanted) = open[head as usize];
                if wanted == weight && number != NONE {
                    parts[number as usize] = halves;
                    open[head as usize] = (NONE, W::INFINITY);
                }
            };
            for arc in graph.arcs_from(hierarchy.vertex_at[tail as usize]) {
                explain(hierarchy.position_of[arc.head as usize], arc.weight, [NONE, arc.head]);
            }
            for first in down {
                for second in hierarchy.leaving_upward(first.head) {
                    explain(second.head, first.weight.plus(second.weight), [first.number, second.number]);
                }
            }
            if leaving.clone().any(|arc| parts[arc.number as usize] == [NONE; 2]) {
                return None;
            }
        }
        Some(Self { parts })
    }

    /// Returns the two halves of a shortcut, or `None` for an arc of the graph.
    pub fn of_arc(&self, arc: usize) -> Option<[usize; 2]> {
        Some(self.parts[arc]).filter(|parts| parts[0] != NONE).map(|parts| parts.map(|half| half as usize))
    }

    /// Turns the loads of the hierarchy's arcs into loads of the graph's arcs. Each shortcut passes its load to its
    /// halves.
    pub fn spread<W: Weight>(&self, hierarchy: &Hierarchy<W>, graph: &Graph<W>, loads: &mut [f64]) -> Vec<f64> {
        let mut of_graph = vec![0.0; graph.arc_count()];
        for position in 0..hierarchy.vertex_at.len() as u32 {
            hierarchy.for_each_arc_at(position, |arc, ends, _| match self.of_arc(arc) {
                _ if loads[arc] == 0.0 => {}
                Some(halves) => halves.into_iter().for_each(|half| loads[half] += loads[arc]),
                None => {
                    let [tail, head] = ends.map(|end| hierarchy.vertex_at[end as usize]);
                    of_graph[graph.arc_index(tail, head).expect("an arc without halves is the graph's")] += loads[arc];
                }
            });
        }
        of_graph
    }

    /// Unpacks a walk, and calls `visit` for each of its vertices after the first. `arcs` is a stack that has the
    /// walk's first arc on top, and it is empty afterwards.
    pub fn unpack(&self, arcs: &mut Vec<u32>, mut visit: impl FnMut(u32)) {
        while let Some(arc) = arcs.pop() {
            let mut parts = self.parts[arc as usize];
            while parts[0] != NONE {
                // Each lookup waits for memory, so the second half is prefetched while the first is unpacked.
                prefetch_all(self.parts.as_ptr().wrapping_add(parts[1] as usize), 1);
                arcs.push(parts[1]);
                parts = self.parts[parts[0] as usize];
            }
            visit(parts[1]);
        }
    }
}
