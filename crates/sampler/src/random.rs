//! The one source of randomness.

use rand::SeedableRng;
use rand::seq::index;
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
