//! Dijkstra straight on scipy's arrays. For a few sources, sorting the arcs into the library's graph would take
//! longer than all the searches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicBool, Ordering};

use reknit::Predecessor;

/// Compressed sparse rows. Arcs may repeat, and one of weight NaN or +∞ is never taken.
pub struct Rows {
    pub first_out: Vec<usize>,
    pub heads: Vec<u32>,
    pub weights: Vec<f64>,
}

impl Rows {
    pub fn vertex_count(&self) -> usize {
        self.first_out.len() - 1
    }

    pub fn arcs_from(&self, tail: u32) -> impl Iterator<Item = (u32, f64)> {
        let arcs = self.first_out[tail as usize]..self.first_out[tail as usize + 1];
        self.heads[arcs.clone()].iter().copied().zip(self.weights[arcs].iter().copied())
    }

    pub fn reversed(&self) -> Self {
        let mut first_out = vec![0; self.first_out.len()];
        self.heads.iter().for_each(|&head| first_out[head as usize] += 1);
        (1..first_out.len()).for_each(|vertex| first_out[vertex] += first_out[vertex - 1]);
        let (mut heads, mut weights) = (vec![0; self.heads.len()], vec![0.0; self.heads.len()]);
        // Each list is filled from its end, which leaves its entry of `first_out` at its start.
        for tail in 0..self.vertex_count() as u32 {
            for (head, weight) in self.arcs_from(tail) {
                let place = &mut first_out[head as usize];
                *place -= 1;
                (heads[*place], weights[*place]) = (tail, weight);
            }
        }
        Self { first_out, heads, weights }
    }
}

/// Fills one source's row, over the arcs of all `graphs` together. The row is unfinished if `cancel` is set.
pub fn search(
    graphs: &[Rows],
    source: u32,
    distances: &mut [f64],
    mut predecessors: Option<&mut [i32]>,
    cancel: &AtomicBool,
) {
    distances.fill(f64::INFINITY);
    predecessors.iter_mut().for_each(|row| row.fill(i32::NONE));
    distances[source as usize] = 0.0;
    // Reals of 0 or more are ordered as their bits are, so an entry is one integer: the distance, then the vertex.
    let entry = |distance: f64, vertex: u32| Reverse(u128::from(distance.to_bits()) << 64 | u128::from(vertex));
    let mut queue = BinaryHeap::from([entry(0.0, source)]);
    while let Some(Reverse(nearest)) = queue.pop().filter(|_| !cancel.load(Ordering::Relaxed)) {
        let (distance, tail) = (f64::from_bits((nearest >> 64) as u64), nearest as u32);
        if distance > distances[tail as usize] {
            continue;
        }
        for graph in graphs {
            for (head, weight) in graph.arcs_from(tail) {
                if distance + weight < distances[head as usize] {
                    distances[head as usize] = distance + weight;
                    predecessors.iter_mut().for_each(|row| row[head as usize] = i32::from_vertex(tail));
                    queue.push(entry(distance + weight, head));
                }
            }
        }
    }
}
