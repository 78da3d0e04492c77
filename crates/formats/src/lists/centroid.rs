//! Recognises the rows of a table of nodes that are marked as centroids. A centroid is the node at which a zone's trips
//! start and end.

use crate::links::Header;
use crate::text::cells::{Cells, NO_DELIMITER};
use crate::text::names::has_word;

pub const IS_CENTROID: &str = "is_centroid|centroid";
const YES: [&str; 6] = ["1", "1.0", "true", "t", "yes", "y"];

/// Returns a function that tests whether a row of the table with this header is marked as a centroid.
pub fn centroid_test(header: &Header) -> impl Fn(&Cells) -> bool + use<> {
    let (flag, kind) = (header.find(IS_CENTROID), header.find("node_type"));
    move |row| {
        let cell = |column: Option<usize>| column.map(|column| String::from_utf8_lossy(row.get(column)));
        cell(flag).is_some_and(|cell| YES.contains(&cell.to_lowercase().as_str()))
            || cell(kind).is_some_and(|cell| has_word(&cell, "centroid") && !has_word(&cell, "non not connector"))
    }
}

/// Returns a function that tests whether a cell of the named column marks a centroid. Returns `None` if a column of
/// that name cannot mark centroids.
pub fn centroid_mark(column: &str) -> Option<impl Fn(&str) -> bool + use<>> {
    let header = Header::named(vec![column.to_owned()]);
    let is_marked = header.find(IS_CENTROID).or(header.find("node_type")).map(|_| centroid_test(&header))?;
    Some(move |cell: &str| is_marked(&Cells::of_line(cell.as_bytes(), NO_DELIMITER)))
}
