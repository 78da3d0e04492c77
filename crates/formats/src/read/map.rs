//! Adds a map to a network that has been read. The map holds the coordinates of the vertices and the geometry of the
//! links. The coordinates come from the network's own file, or from a separate table of nodes.

use reknit_network::internal::Geography;
use reknit_network::settings::{CENTROIDS, COLUMNS, COORDINATES_PLANE, ZONES};
use reknit_network::{Id, Network, Point};

use super::id_file::IdFile;
use super::lines::ENDS;
use super::space::{guessed_space, middle};
use crate::error::{Fault, ReadError};
use crate::layer::system::System;
use crate::links::{Account, Reading, Sketch};
use crate::lists::find_id;
use crate::options::ReadOptions;

/// Adds the map if the options ask for one and there are coordinates. If the map is wanted but not required, an error
/// in the coordinates is stored in the account instead of being returned.
pub fn add_to(
    Reading { network, format, mut account }: Reading,
    name: &str,
    options: &ReadOptions,
) -> Result<Reading, ReadError> {
    let sketch = std::mem::take(&mut account.sketch);
    let has_places = options.nodes.is_some() || !sketch.numbered.is_empty() || !sketch.listed.is_empty();
    let geography = (options.wants_map && has_places).then(|| geography(&network, sketch, name, options, &mut account));
    let network = match geography {
        Some(Ok(geography)) => network.with_map(geography).map_err(|error| Fault::from(error).in_file(name))?,
        Some(Err(error)) if options.needs_map => return Err(error),
        failure => {
            account.map_error = failure.and_then(Result::err);
            network
        }
    };
    if let Some(count) = network.map().ok().map(|map| map.stray_shapes()).filter(|&count| count > 0) {
        let cause = format!("the geometry of {count} links lies far from their ends, perhaps in another projection");
        account.map_notes.push(format!("{cause}; they were treated as straight"));
    }
    Ok(Reading { network, format, account })
}

fn geography(
    network: &Network,
    sketch: Sketch,
    name: &str,
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Geography, ReadError> {
    let notes = &mut account.map_notes;
    let Sketch { shapes, kinds, numbered, mut listed, space: mut stated, mut system, reference, is_osm, .. } = sketch;
    let (ids, mut source) = (network.ids(), name);
    let mut places: Vec<Point> = vec![[f64::NAN; 2]; ids.len()];
    for (id, point) in numbered.into_iter().rev() {
        ids.find(Id::Number(id)).into_iter().for_each(|vertex| places[vertex as usize] = point);
    }
    if let Some(file) = &options.nodes {
        let nodes = IdFile::named(file).nodes(options, notes)?;
        if nodes.marks_zones && !options.has_zones() {
            account.notes.push(format!(
                "{file} marks centroids, and paths may pass through them; \
                 to prevent that, give {ZONES} or {CENTROIDS}"
            ));
        }
        (listed, stated, source) = (nodes.labels.into_iter().zip(nodes.points).collect(), nodes.space, file);
        system = nodes.system.or(system);
    } else if sketch.are_ids_off && options.columns.is_none() {
        notes.push(format!(
            "the ids do not match the ends of the geometries, so some lines that touch are not joined, or the \
             reverse; to join the lines by their geometry, give {}",
            COLUMNS.with(&ENDS.join(","))
        ));
    }
    for (id, point) in listed {
        let vertex = ids.find(Id::Name(&id)).or_else(|| find_id(ids, &id).ok());
        vertex.into_iter().for_each(|vertex| places[vertex as usize] = point);
    }

    let fault = |message: String| Err(Fault::new(message).in_file(source));
    let unplaced: Vec<_> =
        (0..ids.len() as u32).filter(|&vertex| places[vertex as usize].iter().any(|it| !it.is_finite())).collect();
    unplaced.iter().for_each(|&vertex| places[vertex as usize] = [f64::NAN; 2]);
    match unplaced[..] {
        [] => {}
        _ if unplaced.len() == ids.len() => return fault("none of the network's vertices has coordinates here".into()),
        [first, ..] => notes.push(format!(
            "there are no coordinates for {}, first {}; no point is snapped to their links",
            reknit_output::counted(unplaced.len() as u64, "vertex"),
            ids.get(first)
        )),
    }
    let system =
        system.map(|text| System::of(&text)).filter(|it| options.space.is_none_or(|own| it.space == Some(own)));
    let space = options.space.or(system.as_ref().and_then(|system| system.space)).or(stated);
    let space = space.unwrap_or_else(|| guessed_space(&places, is_osm, notes));
    if let Some([x, y]) = places.iter().find(|place| !place[0].is_nan() && !space.holds(space.normalised(**place))) {
        return fault(format!(
            "{x}, {y} is not a longitude and latitude; for projected coordinates, give {COORDINATES_PLANE:#}"
        ));
    }
    notes.extend(sketch.first_unread.map(|line| {
        format!("the geometry on line {line} is not a line in well-known text; such links were treated as straight")
    }));
    let known = system.filter(|system| system.space.is_some());
    let reference = known.map(|system| system.reference(middle(&places))).or(reference);
    Ok(Geography { space, places, shapes, is_osm, kinds, reference })
}
