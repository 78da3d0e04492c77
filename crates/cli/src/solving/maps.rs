//! Draws a map of the sources and the targets that the flags have chosen.

use std::io::Write;

use reknit_formats::internal::{Drawing, Measure, Scene, Sources};
use reknit_network::Length;

use crate::selection::Chosen;

/// How the distances between the chosen sources and targets are measured.
pub fn measure(chosen: &Chosen) -> Measure {
    Measure::of(&chosen.reading, chosen.radius.map(Length::to_f64))
}

/// Writes what `draw` makes for the scene of the chosen sources and targets.
pub fn write(chosen: &Chosen, draw: impl FnOnce(&Scene<'_>) -> Drawing, output: &mut dyn Write) -> anyhow::Result<()> {
    let network = &chosen.reading.network;
    let (sources, targets) = (network.places_of(&chosen.sources)?, network.places_of(&chosen.targets)?);
    let scene = Scene {
        network,
        sources: chosen.sources.vertices().map_or(Sources::Places(&sources), Sources::Vertices),
        destinations: (!chosen.targets.has_all_vertices()).then_some(&targets),
    };
    Ok(draw(&scene).write_svg(&scene, output)?)
}
