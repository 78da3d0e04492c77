//! Priority queues of vertices with decrease-key.

mod binary;
mod fibonacci;
mod four_ary;
mod pairing;
mod queue;
mod relaxed;
#[cfg(test)]
mod tests;

pub(crate) use binary::{BinaryKeyed, BinaryPriorityQueue};
pub(crate) use fibonacci::Fibonacci;
pub(crate) use four_ary::FourAry;
pub(crate) use pairing::Pairing;
pub(crate) use queue::Queue;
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
