//! Floyd-Warshall on the arcs as given, and a check of predecessors that shares no code with the library's.

use reknit::{Predecessor, Weight};

use crate::generators::Case;

pub struct Oracle<W> {
    size: usize,
    lightest: Vec<W>,
    distances: Vec<W>,
}

pub fn agree<W: Weight>(a: W, b: W) -> bool {
    a == b || W::NAME == "f64" && (a.to_f64() / b.to_f64() - 1.0).abs() < 1e-12
}

impl<W: Weight> Oracle<W> {
    pub fn of(case: &Case<W>) -> Self {
        let size = case.size;
        let mut lightest = vec![W::INFINITY; size * size];
        let turned = case.arcs.iter().filter(|_| !case.is_directed).map(|&(a, b, weight)| (b, a, weight));
        for (tail, head, weight) in case.arcs.iter().copied().chain(turned) {
            let cell = &mut lightest[tail as usize * size + head as usize];
            if weight < *cell {
                *cell = weight;
            }
        }
        let mut distances = lightest.clone();
        (0..size).for_each(|vertex| distances[vertex * size + vertex] = W::ZERO);
        for via in 0..size {
            for from in 0..size {
                for to in 0..size {
                    let through = distances[from * size + via].plus(distances[via * size + to]);
                    if through < distances[from * size + to] {
                        distances[from * size + to] = through;
                    }
                }
            }
        }
        Self { size, lightest, distances }
    }

    pub fn distance(&self, from: u32, to: u32) -> W {
        self.distances[from as usize * self.size + to as usize]
    }

    /// The length of a walk, which is infinite if it takes an arc that does not exist.
    pub fn length(&self, walk: &[u32]) -> W {
        walk.windows(2).fold(W::ZERO, |sum, arc| sum.plus(self.lightest[arc[0] as usize * self.size + arc[1] as usize]))
    }

    pub fn is_right(&self, sources: &[u32], targets: &[u32], submatrix: &[W]) -> bool {
        let expected = sources.iter().flat_map(|&from| targets.iter().map(move |&to| self.distance(from, to)));
        submatrix.len() == sources.len() * targets.len() && expected.zip(submatrix).all(|(a, &b)| agree(a, b))
    }

    /// Whether following the predecessors from each vertex leads back to its row's source along a shortest path.
    pub fn routes_are_right<P: Predecessor>(&self, predecessors: &[P]) -> bool {
        let size = self.size;
        (0..size * size).all(|cell| {
            let (from, to) = (cell / size, cell % size);
            let (mut at, mut length) = (to, W::ZERO);
            for _ in 0..size {
                let Some(before) = predecessors[from * size + at].vertex() else {
                    let expected = self.distances[cell];
                    return if expected == W::INFINITY { at == to } else { at == from && agree(length, expected) };
                };
                length = length.plus(self.lightest[before as usize * size + at]);
                at = before as usize;
            }
            false
        })
    }
}
