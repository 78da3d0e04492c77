//! The values that options can have, and how their text is parsed.

use std::path::Path;
use std::str::FromStr;

use reknit_network::settings::{JOIN, SKIP_LINES};

use super::entry::Value;

/// A condition on links: the cell in `column` equals one of `values`, or is a list that contains one of them.
#[derive(Clone, Debug)]
pub struct Keep {
    /// The column's name or number.
    pub column: String,
    /// The values to match. An empty value matches an empty cell.
    pub values: Vec<String>,
}

impl Keep {
    /// Parses `COLUMN=A,B`, or a list that has the column followed by its values.
    pub(super) fn of(value: Value<'_>) -> Result<Self, String> {
        match value {
            Value::Parts([column, values @ ..]) => Ok(Self { column: column.clone(), values: values.to_vec() }),
            _ => value.text()?.parse(),
        }
    }
}

impl FromStr for Keep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (column, values) =
            text.split_once('=').ok_or("give a column and its values, as in highway=primary,trunk")?;
        Ok(Self { column: column.trim().into(), values: values.split(',').map(|value| value.trim().into()).collect() })
    }
}

/// Whether links are one-way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// A link is one-way, unless the file marks that link as two-way.
    Directed,
    /// Every link can be used in both directions.
    Undirected,
}

/// Parses the columns of a link's ends, as in `FROM,TO`.
pub(super) fn column_pair(value: Value<'_>) -> Result<(String, String), String> {
    let pair = match value {
        Value::Text(text) => text.split_once(',').map(|(from, to)| (from.trim().into(), to.trim().into())),
        Value::Parts([from, to]) => Some((from.clone(), to.clone())),
        Value::Parts(_) => None,
    };
    pair.ok_or_else(|| "give the two columns of a link's ends".into())
}

/// Parses one column, or two that are separated by a comma.
pub(super) fn level_columns(value: Value<'_>) -> Result<String, String> {
    match value {
        Value::Text(text) => Ok(text.trim().into()),
        Value::Parts(parts) => Ok(parts.join(",")),
    }
}

pub(super) fn parse_distance(text: &str) -> Result<f64, String> {
    let distance = text.parse().ok().filter(|distance: &f64| distance.is_finite() && *distance >= 0.0);
    distance.ok_or_else(|| format!("for {JOIN}, give a distance of 0 or more"))
}

pub(super) fn parse_line_count(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("for {SKIP_LINES}, give a whole number of 0 or more"))
}

/// Strips a leading `@`, which users may put before a table's name as they do for a file of ids.
pub fn without_at_sign(text: &str) -> &str {
    text.strip_prefix('@').filter(|_| !Path::new(text).exists()).unwrap_or(text)
}

/// Parses a delimiter, which a user gives as its character or as a word.
pub(super) fn parse_delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[delimiter] if !b"\"\r\n".contains(&delimiter) => Ok(delimiter),
        _ => Err("give one ASCII character other than a quote, or tab, or space".into()),
    }
}
