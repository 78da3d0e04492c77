//! Keys and their values.

/// The tags of a way or a node.
pub struct Tags<'a>(pub Vec<(&'a str, &'a str)>);

impl<'a> Tags<'a> {
    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(own, _)| *own == key).map(|&(_, value)| value)
    }

    /// The value of `key:suffix`.
    pub(super) fn get_sided(&self, key: &str, suffix: &str) -> Option<&'a str> {
        let is_it = |own: &str| own.strip_prefix(key).and_then(|rest| rest.strip_prefix(':')) == Some(suffix);
        self.0.iter().find(|(own, _)| is_it(own)).map(|&(_, value)| value)
    }
}
