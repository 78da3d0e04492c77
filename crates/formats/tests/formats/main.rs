//! The readers on small files written here and on public ones, and the writers.

mod containers;
mod dialects;
mod edge_lists;
mod formulas;
mod maps;
mod osm;
mod osm_versions;
mod other_formats;
mod public_files;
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
