//! How a table of nodes marks a centroid.

use crate::links::Header;
use crate::text::cells::{Cells, NO_DELIMITER};
use crate::text::names::has_word;

pub const IS_CENTROID: &str = "is_centroid|centroid";
const YES: [&str; 6] = ["1", "1.0", "true", "t", "yes", "y"];

/// Tells whether a row of this table is marked as a centroid.
pub fn centroid_test(header: &Header) -> impl Fn(&Cells) -> bool + use<> {
    let (flag, kind) = (header.find(IS_CENTROID), header.find("node_type"));
    move |row| {
        let cell = |column: Option<usize>| column.map(|column| String::from_utf8_lossy(row.get(column)));
        cell(flag).is_some_and(|cell| YES.contains(&cell.to_lowercase().as_str()))
            || cell(kind).is_some_and(|cell| has_word(&cell, "centroid") && !has_word(&cell, "non not connector"))
    }
}

/// For a column that can mark centroids, the test of one of its cells.
pub fn centroid_mark(column: &str) -> Option<impl Fn(&str) -> bool + use<>> {
    let header = Header::named(vec![column.to_owned()]);
    let is_marked = header.find(IS_CENTROID).or(header.find("node_type")).map(|_| centroid_test(&header))?;
    Some(move |cell: &str| is_marked(&Cells::of_line(cell.as_bytes(), NO_DELIMITER)))
}
