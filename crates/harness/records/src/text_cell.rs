//! Serialises a user's text as a CSV cell. Writing may guard the text with a leading apostrophe, and reading removes
//! one.

use reknit_output::guarded;
use serde::{Deserialize, Deserializer, Serializer};

pub(crate) fn serialize<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&if text.starts_with('\'') { format!("'{text}").into() } else { guarded(text) })
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let cell = String::deserialize(deserializer)?;
    Ok(cell.strip_prefix('\'').unwrap_or(&cell).to_owned())
}
