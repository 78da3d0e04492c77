//! Extracts a layer's lines, and joins them into pieces between junctions. It closes gaps if the user asks for that,
//! and adds notes about lines that were probably meant to meet but do not.

use reknit_network::internal::Space;
use reknit_network::settings::JOIN;
use reknit_output::counted;

use super::gaps::{self, Gap, Search};
use super::ground::Ground;
use super::junctions::{Junctions, Line};
use super::levels::{self, Levels};
use crate::error::Fault;
use crate::layer::Layer;
use crate::text::geometry::{Geometry, Position};

/// A loose end within this many metres of another line was probably meant to meet it.
const CLOSE_METRES: f64 = 2.0;
/// An end that already meets other lines is reported only if it lies within this many metres of another line's end.
const END_TO_END_METRES: f64 = 0.5;
/// The corresponding limit for the distance from such an end to the middle of another line.
const VERY_CLOSE_METRES: f64 = 0.1;

/// Returns the lines of all features, in order. Consecutive parts of a feature are merged into one line if each starts
/// where the one before it ends.
pub fn lines(layer: &Layer, levels: &Levels, notes: &mut Vec<String>) -> Result<Vec<Line>, Fault> {
    let (mut lines, mut others, mut first_in_parts) = (Vec::new(), Vec::new(), None);
    for (index, feature) in layer.features.iter().enumerate() {
        let parts = match &feature.geometry {
            Geometry::Lines(parts) => parts,
            Geometry::Faulty(cause) => return Err(Fault::at(feature.number, cause)),
            other => {
                others.push((feature.number, other.kind()));
                continue;
            }
        };
        let follows = |a: &Vec<Position>, b: &Vec<Position>| a[a.len() - 1].0 == b[0].0;
        for (chain, number) in parts.chunk_by(follows).zip(0..) {
            first_in_parts = first_in_parts.or((number > 0).then_some(feature.number));
            let positions = std::iter::once(&chain[0][0]).chain(chain.iter().flat_map(|part| &part[1..]));
            let (points, heights): (_, Vec<_>) = positions.copied().unzip();
            let (levels, storey) = levels.along(feature, &heights)?;
            lines.push(Line { feature: index, points, levels, storey });
        }
    }
    if lines.is_empty() {
        return Err(Fault::new("the layer has no lines; give a layer of points with --origins or --destinations"));
    }
    notes.extend(others.first().map(|(number, kind)| {
        format!("skipped {} without a line, first on line {number} ({kind:?})", counted(others.len() as u64, "feature"))
    }));
    notes.extend(first_in_parts.map(|number| {
        format!("the geometry on line {number} has several parts; each is a link, and they share its weight by length")
    }));
    Ok(lines)
}

/// Finds the junctions of the lines, and closes the gaps that are at most `join` wide.
///
/// `join` is in metres, or in the coordinates' own unit if that unit is unknown. Without it, narrow gaps are only
/// reported in `notes`.
pub fn joined(
    layer: &Layer,
    lines: &[Line],
    (ground, levels): (&Ground, &Levels),
    join: Option<f64>,
    notes: &mut Vec<String>,
) -> Junctions {
    let (space, number) = (ground.space, |feature: usize| layer.features[feature].number);
    let (metre, unit) = ground.metre().map_or((1.0, "units"), |metre| (metre, "m"));
    let mut junctions = Junctions::of(space, lines);
    notes.extend(
        junctions
            .overpasses
            .first()
            .map(|&feature| levels::note(junctions.overpasses.len(), number(feature), &levels.account(&layer.names))),
    );
    if let Some(reach) = join.filter(|&reach| reach > 0.0) {
        let gaps = Search::of(space, &junctions).gaps(reach * metre, VERY_CLOSE_METRES * metre);
        gaps::close(space, &mut junctions, &gaps);
    }

    let search = Search::of(space, &junctions);
    // If the unit is unknown, two units may span the whole map, so we also limit the reach by the lines' lengths.
    let reach =
        ground.metre().map_or_else(|| CLOSE_METRES.min(median_length(space, lines) / 20.0), |it| CLOSE_METRES * it);
    let very_close = reach * VERY_CLOSE_METRES / CLOSE_METRES;
    let mut gaps = if join.is_none() { search.gaps(reach, very_close) } else { Vec::new() };
    gaps.retain(|gap| gap.is_loose || gap.width <= reach * END_TO_END_METRES / CLOSE_METRES);
    let narrowest = |gaps: &[Gap]| gaps.iter().map(|gap| gap.width).fold(f64::INFINITY, f64::min) / metre;
    let widths: Vec<_> = gaps.chunk_by(|a, b| a.junction == b.junction).map(narrowest).collect();
    if let Some(first) = gaps.iter().map(|gap| gap.feature).min() {
        let widest = widths.iter().copied().fold(0.0, f64::max);
        let enough = [0.01, 0.1, 0.5, 1.0].into_iter().find(|&it| it > widest).unwrap_or(CLOSE_METRES);
        notes.push(format!(
            "found {} within {enough} {unit} of another line and not joined to it, first on line {}; \
             give {} to join such ends, or {} to leave them apart",
            counted(widths.len() as u64, "loose end"),
            number(first),
            JOIN.with_number(enough),
            JOIN.with_number(0),
        ));
    } else if let Some([a, b]) = search.first_crossing() {
        notes.push(format!(
            "the geometries on line {} and on line {} cross without a shared vertex, and are not joined in any other way; \
             if lines meet wherever they cross, first split them there in a GIS",
            number(a.min(b)),
            number(a.max(b))
        ));
    }
    junctions
}

fn median_length(space: Space, lines: &[Line]) -> f64 {
    let mut lengths: Vec<_> = lines.iter().map(|line| space.length(&line.points)).collect();
    *lengths.select_nth_unstable_by(lines.len() / 2, f64::total_cmp).1
}
