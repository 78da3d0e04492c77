//! Chooses the columns that hold the coordinates and the ids in a table of places.

use reknit_network::internal::Space;

use crate::error::Fault;
use crate::links::Header;
use crate::text::names::{bare_column_key, has_word, is_id_name};

/// The words in a column name that mean longitude, and those that mean latitude.
const DEGREE_WORDS: [&str; 2] =
    ["lon lng long longitude longitud laengengrad längengrad", "lat latitude latitud breitengrad"];
/// The column names for x and for y that do not imply degrees, as `bare_column_key` normalises them.
const PLAIN_KEYS: [[&str; 7]; 2] = [
    ["x", "xcoord", "xcoordinate", "coordx", "pointx", "easting", "east"],
    ["y", "ycoord", "ycoordinate", "coordy", "pointy", "northing", "north"],
];

/// Finds the columns of longitude and latitude by their names, or else those of x and y. Exactly one column must match
/// each axis. The space is `Some(Space::Degrees)` for longitude and latitude, and `None` for x and y.
pub fn coordinate_columns(names: &[String]) -> Option<([usize; 2], Option<Space>)> {
    let only = |fits: &dyn Fn(usize, &str) -> bool| {
        let found =
            [0, 1].map(|axis| (0..names.len()).filter(|&column| fits(axis, &names[column])).collect::<Vec<_>>());
        match (&found[0][..], &found[1][..]) {
            (&[x], &[y]) if x != y => Some([x, y]),
            _ => None,
        }
    };
    let is_named = |axis: usize, name: &str| DEGREE_WORDS[axis].split(' ').any(|word| word == bare_column_key(name));
    let in_degrees = only(&is_named).or_else(|| only(&|axis, name| has_word(name, DEGREE_WORDS[axis])));
    let plain = || only(&|axis, name| PLAIN_KEYS[axis].contains(&bare_column_key(name).as_str()));
    in_degrees.map(|columns| (columns, Some(Space::Degrees))).or_else(|| Some((plain()?, None)))
}

/// Finds the column whose name leaves no doubt that it holds the places' ids.
pub fn plain_id_column(names: &[String]) -> Option<usize> {
    Header::named(names.to_vec()).find("id|node_id|node")
}

/// The column that was chosen for the ids.
pub struct IdColumn {
    pub column: usize,
    /// The column as messages refer to it.
    pub title: String,
    /// Whether the user or the column's name says that it holds ids. Otherwise it may hold names that repeat.
    pub is_sure: bool,
    /// The note that tells the user that the column was guessed. It is shown only if the cells turn out to be usable as
    /// ids.
    pub note: Option<String>,
}

/// Chooses the column of the ids, if there is one. `taken` are the columns of the coordinates, and `wanted` is the
/// column that the user has named.
pub fn id_column(
    header: &Header,
    taken: &[usize],
    wanted: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Option<IdColumn>, Fault> {
    let found = |column: usize, is_sure| IdColumn { column, title: header.title(column), is_sure, note: None };
    if let Some(wanted) = wanted {
        return Ok(Some(found(header.column(wanted.trim())?, true)));
    }
    if let Some(column) = plain_id_column(&header.names) {
        return Ok(Some(found(column, true)));
    }
    let others = || {
        (0..header.names.len())
            .filter(|column| !taken.contains(column) && !["", ";"].contains(&&*header.names[*column]))
    };
    let such = |fits: &dyn Fn(&str) -> bool| others().find(|&column| fits(&header.names[column]));
    let guess = such(&|name| has_word(name, "id")).or_else(|| such(&is_id_name));
    let guess = guess.or_else(|| others().find(|&column| !header.has_numbers(column)));
    // pandas and R write the row labels in a first column that has no name.
    let unnamed = header.names.first().filter(|name| name.is_empty() && guess.is_none()).map(|_| 0);
    let guess = guess.or(unnamed);
    let Some(column) = guess else {
        notes.extend(
            others()
                .next()
                .map(|_| "the points are numbered from 1; to take their ids from a column, write FILE:ID".into()),
        );
        return Ok(None);
    };
    let source = if unnamed.is_some() { "the first column, which has no name".into() } else { header.title(column) };
    let note = (unnamed.is_some() || others().count() > 1)
        .then(|| format!("the ids were taken from {source}; to choose another column, write FILE:ID"));
    Ok(Some(IdColumn { note, ..found(column, false) }))
}
