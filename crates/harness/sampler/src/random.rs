//! Provides the sampler's only random number generator, and draws reproducible samples of vertices with it.

use rand::seq::index;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Unlike `StdRng`, ChaCha promises the same stream on every platform and in every version.
pub(crate) fn generator(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// `count` different vertices of `0..vertex_count`, ascending; all of them if there are no more than that.
pub fn sample_vertices(vertex_count: usize, count: usize, seed: u64) -> Vec<u32> {
    let drawn = index::sample(&mut generator(seed), vertex_count, count.min(vertex_count));
    let mut vertices: Vec<u32> = drawn.into_iter().map(|vertex| vertex as u32).collect();
    vertices.sort_unstable();
    vertices
}

/// `count` different vertices of `0..vertex_count`, as evenly spread runs of consecutive ones from a seeded start.
///
/// A run has at least `shortest_run` vertices, or all `count`, and goes on from the last vertex to the first. So every
/// vertex is as likely to be drawn as any other.
pub fn sample_runs(vertex_count: usize, count: usize, shortest_run: usize, seed: u64) -> Vec<u32> {
    if count >= vertex_count {
        return (0..vertex_count as u32).collect();
    }
    let (all, count) = (vertex_count as u64, count as u64);
    let (start, runs) = (generator(seed).random_range(0..all), (count / shortest_run as u64).max(1));
    let left_out_before = |drawn: u64| drawn * runs / count * (all - count) / runs;
    (0..count).map(|drawn| ((start + drawn + left_out_before(drawn)) % all) as u32).collect()
}
