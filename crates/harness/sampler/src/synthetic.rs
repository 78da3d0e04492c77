//! Generates road-like graphs, which stand in for the real data when that is not available.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::SliceRandom;
use reknit::{Error, Graph};
use rustworkx_core::petgraph::unionfind::UnionFind;

use crate::random::generator;

/// The grid's spacing, about that of a city's junctions in decimetres.
const SPACING: i64 = 1000;
/// The grid offsets from the busiest junction to its neighbours. The roads to the first eight cross no other road.
const HUB_STEPS: [(i64, i64); 16] = [
    (1, 0),
    (0, 1),
    (-1, 0),
    (0, -1),
    (1, 1),
    (-1, -1),
    (1, -1),
    (-1, 1),
    (2, 1),
    (-2, -1),
    (1, 2),
    (-1, -2),
    (2, -1),
    (-2, 1),
    (1, -2),
    (-1, 2),
];

/// The statistics that a generated graph is to have. From 100 vertices on, it has them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shape {
    pub vertices: usize,
    /// The number of arcs per vertex, from 2.2 to 3.5.
    pub mean_degree: f64,
    /// The largest degree: from 5 to 8 for a planar graph, and from 7 to 16 otherwise.
    pub max_degree: usize,
    pub planar: bool,
}

/// A connected, undirected graph: a shaken grid with streets left out, weighted by length.
pub fn road_like(shape: Shape, seed: u64) -> Result<Graph<u32>, Error> {
    let mut random = generator(seed);
    let grid = Grid { vertices: shape.vertices as i64, width: (shape.vertices as i64).isqrt().max(1) };
    let mut roads: BTreeSet<_> = grid.hub(shape.max_degree.min(if shape.planar { 8 } else { 16 })).collect();
    if !shape.planar {
        roads.extend(grid.interchange());
    }

    // A random spanning tree connects the graph, and further streets bring it to its mean degree.
    let mut streets: Vec<_> = grid.streets().collect();
    streets.shuffle(&mut random);
    let mut parts = UnionFind::new(shape.vertices);
    let (tree, further): (Vec<_>, Vec<_>) = streets.into_iter().partition(|&(a, b)| parts.union(a, b));
    roads.extend(tree);
    let wanted = (shape.vertices as f64 * shape.mean_degree / 2.0).round() as usize;
    for street in further {
        if roads.len() < wanted {
            roads.insert(street);
        }
    }

    let mut shaken = |line: i64| line * SPACING + random.random_range(0..SPACING * 4 / 5);
    let places: Vec<_> = grid.places().map(|(x, y)| (shaken(x), shaken(y))).collect();
    let length = |(ax, ay): (i64, i64), (bx, by): (i64, i64)| ((ax - bx).pow(2) + (ay - by).pow(2)).isqrt() as u32;
    let edges = roads.into_iter().map(|(a, b)| (a, b, length(places[a as usize], places[b as usize])));
    Graph::undirected(shape.vertices, edges)
}

/// Vertices in rows of `width`, of which the last may be short.
struct Grid {
    vertices: i64,
    width: i64,
}

impl Grid {
    fn places(&self) -> impl Iterator<Item = (i64, i64)> {
        (0..self.vertices).map(|vertex| (vertex % self.width, vertex / self.width))
    }

    fn vertex(&self, (x, y): (i64, i64)) -> Option<u32> {
        let vertex = y * self.width + x;
        ((0..self.width).contains(&x) && (0..self.vertices).contains(&vertex)).then_some(vertex as u32)
    }

    fn road(&self, from: (i64, i64), to: (i64, i64)) -> Option<(u32, u32)> {
        let (a, b) = (self.vertex(from)?, self.vertex(to)?);
        Some((a.min(b), a.max(b)))
    }

    fn streets(&self) -> impl Iterator<Item = (u32, u32)> {
        self.places().flat_map(|(x, y)| [self.road((x, y), (x + 1, y)), self.road((x, y), (x, y + 1))]).flatten()
    }

    fn hub(&self, degree: usize) -> impl Iterator<Item = (u32, u32)> {
        let middle = self.width / 2;
        HUB_STEPS[..degree].iter().filter_map(move |(x, y)| self.road((middle, middle), (middle + x, middle + y)))
    }

    /// Three junctions each joined to three others, which no plane can hold.
    fn interchange(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..3).flat_map(move |upper| (0..3).filter_map(move |lower| self.road((upper, 0), (lower, 1))))
    }
}
