//! Users' text in a CSV cell. A spreadsheet runs a cell such as `=A1`, so it is stored behind an apostrophe.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serializer};

// The apostrophe itself is among them, so that guarding can be undone.
const GUARDED_STARTS: [char; 8] = ['=', '+', '-', '@', '\t', '\r', '\n', '\''];

/// The cell that a spreadsheet takes as text.
pub fn guard(text: &str) -> Cow<'_, str> {
    if text.trim_start_matches(' ').starts_with(GUARDED_STARTS) { format!("'{text}").into() } else { text.into() }
}

pub(crate) fn serialize<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&guard(text))
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let cell = String::deserialize(deserializer)?;
    Ok(cell.strip_prefix('\'').unwrap_or(&cell).to_owned())
}
