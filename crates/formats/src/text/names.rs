//! Names of columns and of vertices, as people spell them.

use unicode_normalization::UnicodeNormalization;

use crate::error::shown;

/// A column name that starts with one of these words is a weight.
const WEIGHT_WORDS: [&str; 17] = [
    "weight",
    "weights",
    "w",
    "length",
    "len",
    "distance",
    "dist",
    "cost",
    "time",
    "traveltime",
    "freeflowtime",
    "duration",
    "minutes",
    "seconds",
    "km",
    "miles",
    "impedance",
];

/// An id without the differences that nobody can see: outer spaces, no-break spaces, and accents stored apart.
pub fn clean_id(name: &str) -> String {
    let name = name.trim_matches(|character: char| character.is_whitespace() || matches!(character, '\0' | '\u{FEFF}'));
    if name.is_ascii() { name.to_owned() } else { name.replace('\u{A0}', " ").nfc().collect() }
}

/// A column name without letter case, spaces and punctuation.
pub fn column_key(name: &str) -> String {
    name.nfc().flat_map(char::to_lowercase).filter(|character| character.is_alphanumeric()).collect()
}

/// The key without a unit in brackets, as in `Length (km)`.
pub fn bare_column_key(name: &str) -> String {
    column_key(name.split(['(', '[']).next().unwrap_or(name))
}

/// The columns that `wanted` names, by the strictest comparison that finds any.
pub fn find_columns(names: &[String], wanted: &str) -> Vec<usize> {
    let comparisons: [fn(&str) -> String; 3] = [str::to_owned, column_key, bare_column_key];
    let matches = comparisons.into_iter().enumerate().map(|(strictness, key)| {
        let wanted = if strictness == 0 { wanted.to_owned() } else { column_key(wanted) };
        (0..names.len()).filter(|&column| !wanted.is_empty() && key(&names[column]) == wanted).collect::<Vec<_>>()
    });
    matches.into_iter().find(|found| !found.is_empty()).unwrap_or_default()
}

/// Whether the name is a usual one for a weight, with or without a unit after it, as in `travel_time_min`.
pub fn is_weight_name(name: &str) -> bool {
    let mut start = String::new();
    name.split(|character: char| !character.is_alphanumeric()).take(4).any(|word| {
        start += &word.to_lowercase();
        WEIGHT_WORDS.contains(&start.as_str())
    })
}

/// Names for a message.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let mut names = names.into_iter();
    let start: Vec<_> = names.by_ref().take(30).map(shown).collect();
    start.join(", ") + if names.next().is_some() { ", ..." } else { "" }
}
