//! The two arcs that each shortcut stands for.
//!
//! A shortcut from a to b was made of an arc from a down to some removed vertex and one from there up to b, and weighs
//! exactly their sum. So its halves can be found again, and neither a disassembly nor its stored bytes hold them.

use reknit_system::streaming::prefetch_all;

use super::Hierarchy;
use crate::lists::Lists;
use crate::{Graph, Weight};

const NONE: u32 = u32::MAX;

/// The hierarchy's arcs are numbered: first all of `upward`, then all of `incoming`. Both halves of an arc belong to
/// a higher position than it does, so whatever adds up along arcs can be summed from the last position to the first.
#[derive(Debug, Clone)]
pub(crate) struct Halves {
    /// By arc: its two halves, or for an arc of the graph `NONE` and its head.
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

    /// Visits each arc's number, its tail and head, and its weight. An arc comes after its halves.
    pub fn for_each_arc_from_below(&self, mut visit: impl FnMut(usize, [u32; 2], W)) {
        (0..self.vertex_at.len() as u32).rev().for_each(|position| self.for_each_arc_at(position, &mut visit));
    }

    /// The same for the arcs that are listed at one position.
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

    /// By position: the arcs that lead down from it, or on within the core.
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
        // By head: the present tail's arc that is not yet explained, and its weight.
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

    /// The two arcs that an arc stands for, unless it is one of the graph.
    pub fn of_arc(&self, arc: usize) -> Option<[usize; 2]> {
        Some(self.parts[arc]).filter(|parts| parts[0] != NONE).map(|parts| parts.map(|half| half as usize))
    }

    /// Turns the loads of the hierarchy's arcs into those of the graph's, by passing each shortcut's load to its halves.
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

    /// Empties `arcs`, in which the first arc of a walk is the last, and visits each vertex after the walk's start.
    pub fn unpack(&self, arcs: &mut Vec<u32>, mut visit: impl FnMut(u32)) {
        while let Some(arc) = arcs.pop() {
            let mut parts = self.parts[arc as usize];
            while parts[0] != NONE {
                // Each step waits for memory, so the second half is fetched while the first is unpacked.
                prefetch_all(self.parts.as_ptr().wrapping_add(parts[1] as usize), 1);
                arcs.push(parts[1]);
                parts = self.parts[parts[0] as usize];
            }
            visit(parts[1]);
        }
    }
}
