//! Checks for signs that a layer was not read as the user meant, and words a note for each. The checks never change the
//! network.

use std::collections::BTreeSet;

use reknit_network::internal::Space;
use reknit_network::settings::{DROP, KEEP, LEVELS, PROFILE_CAR};
use reknit_output::counted;

use super::ground::Ground;
use super::joining;
use super::junctions::{Junctions, Line};
use super::levels::{Levels, NO_LEVELS};
use crate::error::shown;
use crate::layer::Layer;
use crate::links::Header;
use crate::links::kinds::KindColumns;
use crate::options::ReadOptions;
use crate::text::number::Meanings;

/// Values of OSM's `highway` tag for ordinary roads. A layer with one of these uses OSM's classes, and may be meant for
/// cars.
const FOR_CARS: [&str; 5] = ["primary", "secondary", "tertiary", "unclassified", "residential"];
/// Values of OSM's `highway` tag that cars cannot use. A line with an empty value is a river, a railway or the like.
const NOT_FOR_CARS: [&str; 7] = ["", "bridleway", "cycleway", "footway", "path", "pedestrian", "steps"];
/// The share by which a column of lengths may differ from the measured lengths. It allows for slopes and rounding.
const LENGTH_TOLERANCE: f64 = 0.1;

/// Returns a note if the layer was converted from OSM, and either includes lines that cars cannot use or lacks the
/// one-way rules.
pub fn of_osm_export(layer: &Layer, lines: &[Line], options: &ReadOptions) -> Option<String> {
    let header = Header::named(layer.names.clone());
    // GDAL and QGIS put most of OSM's tags into this one column.
    if header.find("other_tags").is_some() && header.find("oneway").is_none() {
        return Some(format!(
            "this layer was converted from OSM, so it may hold rivers and railways, and its one-way rules in \"other_tags\" \
             are not read; give the OSM file itself instead, with {PROFILE_CAR:#}"
        ));
    }
    let column = header.find("highway|fclass").filter(|_| !options.has_filters())?;
    let classes = lines.iter().filter_map(|line| str::from_utf8(layer.features[line.feature].cell(column)).ok());
    let classes: BTreeSet<_> = classes.collect();
    let closed: Vec<_> = NOT_FOR_CARS.into_iter().filter(|class| classes.contains(class)).collect();
    (FOR_CARS.iter().any(|class| classes.contains(class)) && !closed.is_empty()).then(|| {
        let advice = DROP.with(&format!("{}={}", header.argument(column), closed.join(",")));
        format!(
            "every line counts as a road, whatever its class; for cars give {advice}, or choose classes with {KEEP}"
        )
    })
}

/// Returns a note if the lengths in `column`, which a formula uses, differ from the measured lengths for more than a
/// tenth of the features.
pub fn of_lengths(layer: &Layer, lines: &[Line], column: usize, ground: &Ground) -> Option<String> {
    let features: Vec<_> = lines.chunk_by(|a, b| a.feature == b.feature).collect();
    let differing = features.iter().filter_map(|parts| {
        let feature = &layer.features[parts[0].feature];
        let Meanings { with_point, with_comma } = Meanings::of(feature.cell(column));
        let (stated, own) =
            (with_point.or(with_comma)?.to_f64(), parts.iter().map(|it| ground.length(&it.points)).sum::<f64>());
        ((stated - own).abs() > LENGTH_TOLERANCE * own).then_some((feature.number, stated, own))
    });
    let differing: Vec<_> = differing.collect();
    let &(number, stated, own) = differing.first().filter(|_| 10 * differing.len() > features.len())?;
    Some(format!(
        "the column {} is used, and differs from the lines' own lengths: on line {number} it is {stated}, and the \
         line measures {own:.0} {}; line_length in the formula gives the length measured along each line",
        shown(&layer.names[column]),
        ground.unit().unwrap_or("units".into())
    ))
}

/// Returns a note if a bridge or a tunnel shares a vertex with a road that it crosses. This check is for layers without
/// level columns, in which such lines are joined.
pub fn of_overpasses(layer: &Layer, lines: &[Line], space: Space) -> Option<String> {
    let header = Header::named(layer.names.clone());
    let column = header.argument(KindColumns::of(&header).marks().next()?);
    // If the lines have heights, those have already kept the overpasses apart.
    if lines.iter().flat_map(|line| &line.levels).any(|level| level.height.abs() > 0.0) {
        return None;
    }
    let with_levels = joining::lines(layer, &Levels::of(layer, Some(&column)).ok()?, &mut Vec::new()).ok()?;
    let overpasses = Junctions::of(space, &with_levels).overpasses;
    let number = layer.features[*overpasses.first()?].number;
    Some(format!(
        "a bridge or a tunnel shares a vertex with a road that it crosses in {}, first on line {number}, and they \
         were joined there; give {} to keep them apart, or {} to confirm that they meet",
        counted(overpasses.len() as u64, "place"),
        LEVELS.with(&column),
        LEVELS.with(NO_LEVELS),
    ))
}
