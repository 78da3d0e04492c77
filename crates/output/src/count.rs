//! Formats counts, amounts and lists of ids for messages, and parses the counts that flags take.

use std::fmt::Display;
use std::num::NonZeroUsize;

/// A note names this many ids, and counts the others.
const NAMED_IN_A_NOTE: usize = 5;

/// Formats a count with its noun in the singular or the plural, such as `1 arc` or `2 arcs`.
pub fn counted(count: u64, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{count} vertices"),
        _ => format!("{count} {noun}s"),
    }
}

/// Formats an amount, such as a number of trips, with up to two decimals. An amount below 0.01 gets two significant
/// digits in scientific notation.
pub fn amount(value: f64) -> String {
    if value != 0.0 && value.abs() < 0.01 {
        return format!("{value:.1e}");
    }
    format!("{value:.2}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// Lists the first few of these ids, and says how many more there are.
pub fn some_of(ids: impl ExactSizeIterator<Item = impl Display>) -> String {
    let more = ids.len().checked_sub(NAMED_IN_A_NOTE + 1).map(|more| format!("and {} more", more + 1));
    ids.take(NAMED_IN_A_NOTE).map(|id| format!("{:?}", id.to_string())).chain(more).collect::<Vec<_>>().join(", ")
}

/// Parses the value of a flag that must be 1 or more. The standard library's own message for 0 speaks of a "non-zero
/// type", which would puzzle users.
pub fn parse_count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "give a whole number of 1 or more")
}
