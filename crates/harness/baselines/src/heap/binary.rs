//! The crates `priority-queue` and `keyed_priority_queue`. Each is a binary max-heap with a hash map from item to
//! place. Both get a fast hash function instead of their default, SipHash.

use std::cmp::Ordering;

use keyed_priority_queue::KeyedPriorityQueue;
use priority_queue::PriorityQueue;
use reknit::Weight;
use rustc_hash::FxBuildHasher;

use super::queue::Queue;

/// A key, ordered so that the least comes first out of a max-heap. No key is NaN.
#[derive(Clone, Copy, PartialEq)]
struct Urgency<W>(W);

impl<W: Weight> Eq for Urgency<W> {}

impl<W: Weight> Ord for Urgency<W> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.partial_cmp(&self.0).unwrap_or(Ordering::Equal)
    }
}

impl<W: Weight> PartialOrd for Urgency<W> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(crate) struct BinaryPriorityQueue<W: Weight>(PriorityQueue<u32, Urgency<W>, FxBuildHasher>);

impl<W: Weight> Queue<W> for BinaryPriorityQueue<W> {
    // A table that grows with the frontier stays in cache, unlike one with room for every vertex.
    fn new(_: usize) -> Self {
        Self(PriorityQueue::with_hasher(FxBuildHasher))
    }

    fn push(&mut self, vertex: u32, key: W) {
        self.0.push(vertex, Urgency(key));
    }

    fn decrease(&mut self, vertex: u32, key: W) {
        self.0.change_priority(&vertex, Urgency(key));
    }

    fn pop(&mut self) -> Option<(u32, W)> {
        self.0.pop().map(|(vertex, Urgency(key))| (vertex, key))
    }

    #[cfg(test)]
    fn audit(&self) -> usize {
        assert_eq!(self.0.peek().map(|top| top.1.0), self.0.iter().map(|entry| entry.1).max().map(|key| key.0));
        self.0.len()
    }
}

pub(crate) struct BinaryKeyed<W: Weight>(KeyedPriorityQueue<u32, Urgency<W>, FxBuildHasher>);

impl<W: Weight> Queue<W> for BinaryKeyed<W> {
    fn new(_: usize) -> Self {
        Self(KeyedPriorityQueue::with_hasher(FxBuildHasher))
    }

    fn push(&mut self, vertex: u32, key: W) {
        self.0.push(vertex, Urgency(key));
    }

    fn decrease(&mut self, vertex: u32, key: W) {
        let found = self.0.set_priority(&vertex, Urgency(key)).is_ok();
        debug_assert!(found);
    }

    fn pop(&mut self) -> Option<(u32, W)> {
        self.0.pop().map(|(vertex, Urgency(key))| (vertex, key))
    }

    #[cfg(test)]
    fn audit(&self) -> usize {
        assert_eq!(self.0.peek().map(|top| top.1.0), self.0.iter().map(|entry| entry.1).max().map(|key| key.0));
        self.0.len()
    }
}
