//! Each source with its nearest target, as GeoJSON points or as a map.

use std::io::Write;
use std::path::Path;

use reknit_formats::internal::{Drawing, Geometry, Property, write_geojson};
use reknit_network::{Length, Question};

use super::{maps, progress, table};
use crate::destination::Kind;
use crate::points::map_for_geojson;
use crate::reach::note_stranded;
use crate::remarks::{counted, note, remark};
use crate::selection::Chosen;

const COLUMNS: [&str; 3] = ["from", "to", "distance"];

/// A source's trip to its nearest target.
#[derive(Clone)]
struct Trip {
    target: usize,
    distance: Length,
    sums: Vec<f64>,
}

/// Writes SVG if `kind` asks for that, and otherwise GeoJSON.
pub fn write(chosen: &Chosen, question: &Question<'_>, kind: Kind, path: &Path) -> anyhow::Result<()> {
    table::write(Some(path), |output| {
        let trips = nearest_trips(question)?;
        note_oddities(chosen, &trips);
        if kind == Kind::Svg { write_map(chosen, &trips, output) } else { write_points(chosen, &trips, output) }
    })?;
    let sources = chosen.sources.len() as u64;
    let what =
        if kind == Kind::Svg { format!("a map of {}", counted(sources, "source")) } else { counted(sources, "point") };
    remark(format!("wrote {what}: {}", path.display()));
    Ok(())
}

/// Returns each source's trip to its nearest target, or `None` if the source reaches no target.
fn nearest_trips(question: &Question<'_>) -> anyhow::Result<Vec<Option<Trip>>> {
    let mut trips = vec![None; question.shape().0];
    let bar = progress::bar("solving", question);
    question.progress(&|pairs| bar.inc(pairs)).for_each_nearest(1, |listed| {
        for pair in listed.iter() {
            trips[pair.row] =
                pair.distance.map(|distance| Trip { target: pair.column, distance, sums: pair.sums.to_vec() });
        }
        anyhow::Ok(())
    })?;
    Ok(trips)
}

fn note_oddities(chosen: &Chosen, trips: &[Option<Trip>]) {
    note_stranded(&chosen.sources, trips.iter().map(Option::is_some), "target", chosen.radius);
    let Chosen { sources, targets, reading, .. } = chosen;
    if sources == targets || sources.vertices().is_some() && targets == reading.network.all() {
        note("every source is a target, and so is its own nearest; --targets or --destinations chooses others");
    }
}

fn write_points(chosen: &Chosen, trips: &[Option<Trip>], output: &mut dyn Write) -> anyhow::Result<()> {
    let network = &chosen.reading.network;
    let along = network.names().columns();
    let names: Vec<_> = COLUMNS.into_iter().chain(along.iter().map(String::as_str)).collect();
    let sources = chosen.sources.ids().zip(network.places_of(&chosen.sources)?);
    let features = sources.zip(trips).map(|((id, place), trip)| {
        let mut properties = vec![Property::Id(id)];
        if let Some(Trip { target, distance, sums }) = trip {
            properties.extend([Property::Id(chosen.targets.id(*target)), Property::from(*distance)]);
            properties.extend(sums.iter().copied().map(Property::Real));
        }
        properties.resize_with(names.len(), || Property::Null);
        (Geometry::Point(place), properties)
    });
    Ok(write_geojson(map_for_geojson(network)?, &names, features, output)?)
}

fn write_map(chosen: &Chosen, trips: &[Option<Trip>], output: &mut dyn Write) -> anyhow::Result<()> {
    let distance = |trip: &Option<Trip>| trip.as_ref().map_or(f64::INFINITY, |trip| trip.distance.to_f64());
    let distances: Vec<_> = trips.iter().map(distance).collect();
    maps::write(chosen, |_| Drawing::of_nearest(&distances, &maps::measure(chosen)), output)
}
