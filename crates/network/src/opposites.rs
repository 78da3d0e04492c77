//! Counts how often a table lists the same two vertices in both orders. A reader uses the counts to tell whether the
//! table has a row of its own for each direction.

use crate::directedness::Directedness;

/// Counts of the unordered pairs of vertices that a link joins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Opposites {
    /// The pairs that are listed in both orders.
    pub listed_in_both_orders: u64,
    /// The pairs that are listed in one order only.
    pub listed_in_one_order: u64,
    /// The pairs that are listed in both orders, and whose lightest link in one order has another weight than the
    /// lightest in the other.
    pub uneven: u64,
    /// The pairs that have a two-way link.
    pub two_way: u64,
    /// The pairs that have a two-way link and are listed in one order only.
    pub two_way_listed_once: u64,
}

impl Opposites {
    /// Counts the pairs. Each link is given as its ends, a key that sorts in the order of the weights, and its
    /// directedness.
    pub(crate) fn of(links: impl Iterator<Item = ([i64; 2], u64, Directedness)>) -> Self {
        let keyed = links.map(|([a, b], weight, directedness)| {
            ((a.min(b), a.max(b)), a > b, weight, directedness == Directedness::Both)
        });
        let mut links: Vec<_> = keyed.collect();
        links.sort_unstable();
        let mut counts = Self::default();
        for pair in links.chunk_by(|a, b| a.0 == b.0) {
            let (_, is_reversed, lightest, _) = pair[0];
            let lightest_back = pair.iter().find(|link| link.1 != is_reversed).map(|link| link.2);
            let is_two_way = pair.iter().any(|link| link.3);
            counts.listed_in_both_orders += u64::from(lightest_back.is_some());
            counts.listed_in_one_order += u64::from(lightest_back.is_none());
            counts.uneven += u64::from(lightest_back.is_some_and(|back| back != lightest));
            counts.two_way += u64::from(is_two_way);
            counts.two_way_listed_once += u64::from(is_two_way && lightest_back.is_none());
        }
        counts
    }
}
