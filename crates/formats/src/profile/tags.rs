//! Looks up the tags of an OSM way or node. A tag is a key with a value.

use super::tables::ANY;

/// The tags of a way or a node.
pub struct Tags<'a>(pub Vec<(&'a str, &'a str)>);

impl<'a> Tags<'a> {
    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(own, _)| *own == key).map(|&(_, value)| value)
    }

    /// Whether the value of `key` is one of the space-separated `values`.
    pub fn has(&self, key: &str, values: &str) -> bool {
        self.get(key).is_some_and(|value| values == ANY || lists(values, value))
    }

    /// Returns the value of the tag `key:suffix`.
    pub(super) fn get_sided(&self, key: &str, suffix: &str) -> Option<&'a str> {
        let is_it = |own: &str| own.strip_prefix(key).and_then(|rest| rest.strip_prefix(':')) == Some(suffix);
        self.0.iter().find(|(own, _)| is_it(own)).map(|&(_, value)| value)
    }
}

/// Whether `value` is one of the space-separated `words`. If it lists several values with semicolons, one match is
/// enough.
pub(super) fn lists(words: &str, value: &str) -> bool {
    value.split(';').map(str::trim).any(|part| words.split_ascii_whitespace().any(|word| word == part))
}
