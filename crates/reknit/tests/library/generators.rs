//! Seeded graphs that are awkward on purpose.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit::{Graph, Limits, Weight};

pub type Random = ChaCha8Rng;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub trait Drawn: Weight {
    /// Sets of weights, of which a graph uses one.
    const PALETTES: &[&[Self]];
}

impl Drawn for u32 {
    const PALETTES: &[&[u32]] =
        &[&[1], &[0], &[0, 0, 1], &[0, 1, 2, 3, u32::MAX], &[3, 17, 40, 41, 99, 250, 1013], &[0, 1, 14_000_000]];
}

impl Drawn for u64 {
    const PALETTES: &[&[u64]] = &[&[0, 1, 1], &[1, 2, 5, 9, u64::MAX], &[0, 7, 2_000_000_000, 1 << 55]];
}

impl Drawn for f64 {
    const PALETTES: &[&[f64]] = &[
        &[0.0, 0.1, 0.2, 0.3, 0.7],
        &[0.0, -0.0, 1e-20, 1e-17, 3e-16, 0.1, 1.0],
        &[0.1, 0.2, 0.3, 1.7, 23.9, f64::INFINITY],
        &[1e-300, 1e-9, 1.0, 1e9, 1e18],
    ];
}

/// A graph as a user gives it, with loops and parallel arcs.
#[derive(Debug)]
pub struct Case<W> {
    pub size: usize,
    pub arcs: Vec<(u32, u32, W)>,
    pub is_directed: bool,
}

impl<W: Drawn> Case<W> {
    pub fn draw(random: &mut Random, size: usize) -> Self {
        let count = size as u32;
        let any = |random: &mut Random| random.random_range(0..count);
        let side = count.isqrt().max(1);
        let mut ends: Vec<(u32, u32)> = match random.random_range(0..6) {
            0 => (1..count).map(|vertex| (random.random_range(0..vertex), vertex)).collect(),
            1 => (0..count).map(|vertex| (vertex, (vertex + 1) % count)).collect(),
            2 => (1..count).map(|vertex| (0, vertex)).collect(),
            3 => (0..count).flat_map(|v| [(v, v + 1), (v, v + side)]).filter(|&(_, head)| head < count).collect(),
            4 => (0..count * count.min(6)).map(|_| (any(random), any(random))).collect(),
            _ => Vec::new(),
        };
        let extra = random.random_range(0..=count);
        ends.extend((0..extra).map(|_| (any(random), any(random))));
        let kept = *[1.0, 0.9, 0.5].choose(random).unwrap();
        ends.retain(|_| random.random_bool(kept));

        let is_directed = random.random_bool(0.5);
        let reversed: Vec<_> = ends.iter().filter(|_| random.random_bool(0.6)).map(|&(a, b)| (b, a)).collect();
        ends.extend(reversed);
        let mut names: Vec<u32> = (0..count).collect();
        names.shuffle(random);
        let palette = *W::PALETTES.choose(random).unwrap();
        let arcs = ends.iter().map(|&(a, b)| (names[a as usize], names[b as usize], *palette.choose(random).unwrap()));
        Self { size, arcs: arcs.collect(), is_directed }
    }

    pub fn graph(&self) -> Graph<W> {
        let arcs = self.arcs.iter().copied();
        if self.is_directed { Graph::directed(self.size, arcs) } else { Graph::undirected(self.size, arcs) }.unwrap()
    }
}

pub fn limits(random: &mut Random, size: usize) -> Limits {
    let mut limits = if random.random() { Limits::paper() } else { Limits::default() };
    if random.random_bool(0.3) {
        limits = limits.with_d_max(random.random_range(0..6));
    }
    if random.random_bool(0.3) {
        limits = limits.with_i_max(random.random_range(-3..3));
    }
    if random.random_bool(0.3) {
        limits = limits.with_n_min(random.random_range(0..size + 2));
    }
    limits
}

/// Vertices in any order, some of them twice.
pub fn some_vertices(random: &mut Random, size: usize) -> Vec<u32> {
    (0..random.random_range(0..=size + size / 2)).map(|_| random.random_range(0..size as u32)).collect()
}

/// A square of streets with some missing. A share of the weights is zero.
pub fn streets(random: &mut Random, side: u32, zero_share: f64) -> Vec<(u32, u32, u32)> {
    let mut edges = Vec::new();
    for vertex in 0..side * side {
        for (next, exists) in [(vertex + 1, (vertex + 1) % side != 0), (vertex + side, vertex + side < side * side)] {
            if exists && random.random_bool(0.7) {
                edges.push((
                    vertex,
                    next,
                    if random.random_bool(zero_share) { 0 } else { random.random_range(1..100) },
                ));
            }
        }
    }
    edges
}
