//! The user's ids of the vertices. They are kept in ascending order, and a vertex is the index of its id.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

/// The id of a vertex, as the user gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Id<'a> {
    /// An integer.
    Number(i64),
    /// Any text.
    Name(&'a str),
}

impl From<i64> for Id<'_> {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<&'a str> for Id<'a> {
    fn from(name: &'a str) -> Self {
        Self::Name(name)
    }
}

impl fmt::Display for Id<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Name(name) => name.fmt(formatter),
        }
    }
}

/// All ids of a network, in ascending order. A vertex is the index of its id in this list.
///
/// Ids that are texts are sorted by value if all of them spell numbers, such as `007` or `1.5`. Otherwise they are
/// sorted by Unicode code point.
#[derive(Clone, Debug, PartialEq)]
pub struct Ids(pub(crate) List);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum List {
    Numbers(Vec<i64>),
    Names(Vec<String>, NameOrder),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum NameOrder {
    ByValue,
    ByCodePoint,
}

impl NameOrder {
    /// Returns a name's sort key. Its second part tells apart long integers that round to the same `f64`.
    fn key(self, name: &str) -> (f64, i128) {
        match self {
            Self::ByValue => (name.parse().unwrap_or(f64::NAN), name.parse().unwrap_or(0)),
            Self::ByCodePoint => (0.0, 0),
        }
    }
}

fn compare((a_key, a): ((f64, i128), &str), (b_key, b): ((f64, i128), &str)) -> Ordering {
    a_key.0.total_cmp(&b_key.0).then(a_key.1.cmp(&b_key.1)).then_with(|| a.cmp(b))
}

impl Ids {
    pub(crate) fn from_ascending(numbers: Vec<i64>) -> Self {
        Self(List::Numbers(numbers))
    }

    /// Sorts the names and merges equal ones. Returns the ids, and the vertex that each of `names` became.
    #[doc(hidden)]
    pub fn from_names(mut names: Vec<String>) -> (Self, Vec<u32>) {
        let all_numbers = names.iter().all(|name| name.parse().is_ok_and(f64::is_finite));
        let order = if all_numbers { NameOrder::ByValue } else { NameOrder::ByCodePoint };
        let mut keyed: Vec<_> = names.iter().map(|name| order.key(name)).zip(0..names.len()).collect();
        keyed.sort_unstable_by(|&(a_key, a), &(b_key, b)| compare((a_key, &names[a]), (b_key, &names[b])));

        let mut vertices = vec![0; names.len()];
        let mut sorted = Vec::with_capacity(names.len());
        for (_, position) in keyed {
            if sorted.last() != Some(&names[position]) {
                sorted.push(std::mem::take(&mut names[position]));
            }
            vertices[position] = sorted.len() as u32 - 1;
        }
        (Self(List::Names(sorted, order)), vertices)
    }

    /// Returns the number of ids, which is the number of vertices.
    pub fn len(&self) -> usize {
        match &self.0 {
            List::Numbers(numbers) => numbers.len(),
            List::Names(names, _) => names.len(),
        }
    }

    /// Returns whether there are no ids.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the id of a vertex.
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn get(&self, vertex: u32) -> Id<'_> {
        match &self.0 {
            List::Numbers(numbers) => Id::Number(numbers[vertex as usize]),
            List::Names(names, _) => Id::Name(&names[vertex as usize]),
        }
    }

    /// Iterates over all ids in ascending order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Id<'_>> {
        (0..self.len() as u32).map(|vertex| self.get(vertex))
    }

    /// Returns all ids as a slice if they are integers, or `None` if they are texts.
    pub fn numbers(&self) -> Option<&[i64]> {
        match &self.0 {
            List::Numbers(numbers) => Some(numbers),
            List::Names(..) => None,
        }
    }

    /// Returns the vertex with this id, if there is one. A number and the text that spells it, such as `7` and `"7"`,
    /// find the same vertex.
    pub fn find(&self, id: Id<'_>) -> Option<u32> {
        let found = match (&self.0, id) {
            (List::Numbers(numbers), Id::Number(number)) => numbers.binary_search(&number),
            (List::Numbers(numbers), Id::Name(name)) => numbers.binary_search(&name.parse().ok()?),
            (List::Names(..), Id::Number(number)) => return self.find(Id::Name(&number.to_string())),
            (List::Names(names, order), Id::Name(name)) => {
                let wanted = (order.key(name), name);
                names.binary_search_by(|other| compare((order.key(other), other), wanted))
            }
        };
        found.ok().map(|vertex| vertex as u32)
    }
}
