//! One upward search in the hierarchy. Every arc leads to a lower position, so the search visits the positions in
//! descending order and needs no heap.

use std::hint::select_unpredictable;

use super::top::{Entry, Top};
use crate::Weight;
use crate::hierarchy::Frontier;

pub(super) const NONE: u32 = u32::MAX;

/// The search from one end of a pair.
#[derive(Debug)]
pub(super) struct Side<W> {
    /// For each position, the distance from the search's start, and the position that it was reached from.
    pub marks: Vec<(W, u32)>,
    pub visited: Vec<u32>,
    /// The visited vertices of the top, if the search stops there.
    pub entries: Vec<Entry<W>>,
}

impl<W: Weight> Side<W> {
    pub fn new(size: usize) -> Self {
        Self { marks: vec![(W::INFINITY, NONE); size], visited: Vec::new(), entries: Vec::new() }
    }

    pub fn bytes(size: usize) -> usize {
        size * size_of::<(W, u32)>()
    }

    /// Searches upward from `starts`, each of which is a position with its initial distance. The search does not
    /// continue from a vertex that is beyond `radius` or belongs to the `top`. `arcs` gives the other end and the
    /// weight of each arc of a position. Returns the number of arcs that were followed.
    pub fn climb<I: ExactSizeIterator<Item = (u32, W)>>(
        &mut self,
        frontier: &mut Frontier,
        starts: impl IntoIterator<Item = (u32, W)>,
        (radius, top): (W, Option<&Top>),
        arcs: impl Fn(u32) -> I,
    ) -> usize {
        self.visited.drain(..).for_each(|position| self.marks[position as usize] = (W::INFINITY, NONE));
        self.entries.clear();
        let lower = |mark: &mut (W, u32), other: (W, u32)| *mark = select_unpredictable(other.0 < mark.0, other, *mark);
        for (start, distance) in starts {
            lower(&mut self.marks[start as usize], (distance, NONE));
            frontier.insert(start);
        }
        let mut followed = 0;
        while let Some(position) = frontier.pop() {
            self.visited.push(position);
            let (distance, _) = self.marks[position as usize];
            if let Some(index) = top.and_then(|top| top.index_of(position)) {
                self.entries.push((index, distance));
            } else if distance <= radius {
                let arcs = arcs(position);
                followed += arcs.len();
                for (other, weight) in arcs {
                    lower(&mut self.marks[other as usize], (distance.plus(weight), position));
                    frontier.insert(other);
                }
            }
        }
        followed
    }

    /// Returns the length of the shortest walk through a position that both searches have visited, and that position.
    pub fn best_meeting(&self, other: &Self) -> (W, u32) {
        let over = |&position: &u32| (self.marks[position as usize].0.plus(other.marks[position as usize].0), position);
        other.visited.iter().map(over).fold((W::INFINITY, NONE), |best, next| if next.0 < best.0 { next } else { best })
    }

    /// Yields the arcs of the search's path to `end`, going from `end` back to the start. Each arc is a pair of
    /// positions, and the one that is nearer to the start comes first.
    pub fn hops(&self, end: u32) -> impl Iterator<Item = (u32, u32)> {
        let hop = |position: u32| Some((self.marks[position as usize].1, position)).filter(|&(from, _)| from != NONE);
        std::iter::successors(hop(end), move |&(from, _)| hop(from))
    }
}
