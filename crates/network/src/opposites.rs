//! How the links between the same two vertices relate, which shows whether a table lists each direction on its own.

use crate::directedness::Directedness;

/// Counts over the pairs of vertices that have a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Opposites {
    /// The pairs that are listed in both orders.
    pub listed_both_ways: u64,
    /// The pairs that are listed in one order only.
    pub listed_one_way: u64,
    /// The pairs whose lightest links in the two orders weigh differently.
    pub uneven: u64,
    /// The pairs that have a two-way link.
    pub two_way: u64,
    /// Those of them that are listed in one order only.
    pub two_way_listed_once: u64,
}

impl Opposites {
    /// Each link comes with a number that orders as its weight does.
    pub(crate) fn of(links: impl Iterator<Item = ([i64; 2], u64, Directedness)>) -> Self {
        let keyed = links.map(|([a, b], weight, way)| ((a.min(b), a.max(b)), a > b, weight, way == Directedness::Both));
        let mut links: Vec<_> = keyed.collect();
        links.sort_unstable();
        let mut counts = Self::default();
        for pair in links.chunk_by(|a, b| a.0 == b.0) {
            let (_, is_reversed, lightest, _) = pair[0];
            let lightest_back = pair.iter().find(|link| link.1 != is_reversed).map(|link| link.2);
            let is_two_way = pair.iter().any(|link| link.3);
            counts.listed_both_ways += u64::from(lightest_back.is_some());
            counts.listed_one_way += u64::from(lightest_back.is_none());
            counts.uneven += u64::from(lightest_back.is_some_and(|back| back != lightest));
            counts.two_way += u64::from(is_two_way);
            counts.two_way_listed_once += u64::from(is_two_way && lightest_back.is_none());
        }
        counts
    }
}
