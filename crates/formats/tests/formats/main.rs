//! The readers on small files written here and on public ones, and the writers.

mod containers;
mod dialects;
mod edge_lists;
mod formulas;
mod layer_files;
mod lines;
mod maps;
mod osm;
mod osm_versions;
mod other_formats;
mod public_files;
mod systems;
mod tables;
mod writing;

use reknit_formats::{ReadOptions, Reading, read_from};

fn reading(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Reading {
    let bytes = bytes.as_ref();
    read_from(bytes, "input", options).unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes)))
}

/// The ids, and then each row of distances: `a b | 0 1 | 1 0`.
fn solved_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    let network = reading(bytes, options).network;
    let size = network.vertex_count();
    let distances = network.question().distances().unwrap();
    let ids = network.ids().iter().map(|id| id.to_string()).collect::<Vec<_>>();
    let rows = distances.chunks(size.max(1)).map(|row| row.iter().map(f64::to_string).collect());
    std::iter::once(ids).chain(rows).map(|cells| cells.join(" ")).collect::<Vec<_>>().join(" | ")
}

fn solved(bytes: impl AsRef<[u8]>) -> String {
    solved_with(bytes, &ReadOptions::default())
}

fn notes(bytes: impl AsRef<[u8]>) -> String {
    reading(bytes, &ReadOptions::default()).account.notes.join("\n")
}

/// Asserts that the file is refused with a message that has all of `parts`.
#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    let text = String::from_utf8_lossy(&bytes.as_ref()[..bytes.as_ref().len().min(300)]);
    let error = read_from(bytes.as_ref(), "input", &ReadOptions::default()).err();
    let message = error.unwrap_or_else(|| panic!("{text:?} was read")).to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{text:?} gave: {message}");
}

/// GeoJSON of lines, each from its properties and its coordinates in JSON.
fn layer(system: Option<&str>, lines: &[(impl AsRef<str>, impl AsRef<str>)]) -> String {
    let feature = |(properties, coordinates): &(_, _)| {
        let (properties, coordinates): (&str, &str) = (AsRef::as_ref(properties), AsRef::as_ref(coordinates));
        let kind = if coordinates.starts_with("[[[") { "MultiLineString" } else { "LineString" };
        format!(r#"{{"properties":{{{properties}}},"geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#)
    };
    let system = system.map_or("null".into(), |name| format!(r#"{{"properties":{{"name":{name:?}}}}}"#));
    format!(r#"{{"crs":{system},"features":[{}]}}"#, lines.iter().map(feature).collect::<Vec<_>>().join(","))
}

/// The distance between two ids, and the notes. `flags` are the names and values of options.
fn distance(text: impl AsRef<[u8]>, flags: &[(&str, &str)], ends: [i64; 2]) -> (f64, String) {
    let options =
        flags.iter().fold(ReadOptions::default(), |options, &(name, value)| options.with(name, value).unwrap());
    let Reading { network, account, .. } = reading(text, &options);
    let [from, to] = ends.map(|id| network.select([id]).unwrap());
    (network.question().sources(&from).targets(&to).distances().unwrap()[0], account.notes.join("\n"))
}
