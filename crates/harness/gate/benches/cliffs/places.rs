//! Synthetic sources and targets, and the question between them.

use anyhow::Result;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reknit_network::{Network, Point, Question, Side};

/// Random vertices, and a point within about 50 m of each.
pub fn scattered(network: &Network, random: &mut ChaCha8Rng, count: usize) -> Result<(Side, Vec<Point>)> {
    let vertices: Vec<_> = (0..count).map(|_| random.random_range(0..network.vertex_count() as u32)).collect();
    let side = network.select_vertices(&vertices)?;
    let points =
        network.places_of(&side)?.into_iter().map(|place| place.map(|it| it + random.random_range(-5e-4..5e-4)));
    Ok((side, points.collect()))
}

pub fn snapped(network: &Network, points: &[Point]) -> Side {
    network.snap(points.iter().enumerate().map(|(label, &point)| (label.to_string(), point)), f64::INFINITY).unwrap()
}

pub fn between<'a>(network: &'a Network, sources: &'a Side, targets: &'a Side) -> Question<'a> {
    network.question().sources(sources).targets(targets).threads(1)
}
