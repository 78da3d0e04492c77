//! Defines the priority queue interface that Dijkstra's algorithm uses and every heap implements.

/// A pointer that leads nowhere.
pub(super) const NIL: u32 = u32::MAX;

/// A priority queue of vertices. Keys are finite and not negative. An emptied queue can be reused.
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
