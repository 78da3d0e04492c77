//! Priority queues of vertices with decrease-key.

mod binary;
mod fibonacci;
mod four_ary;
mod pairing;
mod relaxed;
#[cfg(test)]
mod tests;

pub(crate) use binary::{BinaryKeyed, BinaryPriorityQueue};
pub(crate) use fibonacci::Fibonacci;
pub(crate) use four_ary::FourAry;
pub(crate) use pairing::Pairing;
pub(crate) use relaxed::Relaxed;

/// The heap that [`dijkstra`](crate::dijkstra()) uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Heap {
    FourAry,
    Relaxed,
    Fibonacci,
    Pairing,
    PriorityQueue,
    Keyed,
}

impl Heap {
    /// Every heap, the paper's three first.
    pub const ALL: [Self; 6] =
        [Self::FourAry, Self::Relaxed, Self::Fibonacci, Self::Pairing, Self::PriorityQueue, Self::Keyed];

    /// The contender's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::FourAry => "dijkstra-4ary",
            Self::Relaxed => "dijkstra-relaxed",
            Self::Fibonacci => "dijkstra-fibonacci",
            Self::Pairing => "dijkstra-pairing",
            Self::PriorityQueue => "dijkstra-priority-queue",
            Self::Keyed => "dijkstra-keyed",
        }
    }

    /// What kind of heap it is.
    pub fn description(self) -> &'static str {
        match self {
            Self::FourAry => "4-ary heap",
            Self::Relaxed => "rank-relaxed heap",
            Self::Fibonacci => "Fibonacci heap",
            Self::Pairing => "pairing heap",
            Self::PriorityQueue => "binary heap with a hash map (crate priority-queue)",
            Self::Keyed => "binary heap with a hash map (crate keyed_priority_queue)",
        }
    }
}

/// A link that leads nowhere.
const NIL: u32 = u32::MAX;

/// Keys are finite and not negative. An emptied queue is as good as a new one.
pub(crate) trait Queue<W> {
    fn new(vertex_count: usize) -> Self;
    /// Adds a vertex that is not in the queue.
    fn push(&mut self, vertex: u32, key: W);
    /// Gives a vertex in the queue a key that is no larger.
    fn decrease(&mut self, vertex: u32, key: W);
    /// Removes a vertex of the least key.
    fn pop(&mut self) -> Option<(u32, W)>;

    /// Asserts the structure's invariants, and returns how many vertices it holds.
    #[cfg(test)]
    fn audit(&self) -> usize;
}
