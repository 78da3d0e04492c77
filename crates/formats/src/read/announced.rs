//! Checks the numbers of vertices and links that a file's header announces, as in DIMACS, TNTP and Matrix Market.

use std::ops::RangeInclusive;

use reknit_network::internal::{Links, MAX_LINKS, MAX_VERTICES};

use crate::error::{Fault, shown};
use crate::text::number::{self, WholeId};

/// The most vertices that a header may announce beyond the two ends of each link.
const MAX_UNLINKED_VERTICES: u64 = 5_000_000;
/// A lower bound on the memory that reading needs for each link and for each vertex.
const BYTES_PER_ITEM: u128 = 32;

/// Adds all the vertices that a header announces, including those that have no link.
pub fn add_vertices(links: &mut Links, ids: RangeInclusive<u64>) -> Result<(), Fault> {
    Ok(ids.into_iter().try_for_each(|id| links.add_vertex(id as i64))?)
}

/// Rejects a header whose counts exceed our limits or the available memory, before any link is read.
pub fn check_announced(vertices: u64, links: u64, line: u64) -> Result<(), Fault> {
    let refuse = |reason: String| {
        Err(Fault::at(line, format!("the header announces {vertices} vertices and {links} links; {reason}")))
    };
    if vertices > MAX_VERTICES || links > MAX_LINKS {
        return refuse(format!("the limits are {MAX_VERTICES} and {MAX_LINKS}"));
    }
    if vertices > 2 * links + MAX_UNLINKED_VERTICES {
        return refuse(format!("the limit for vertices without a link is {MAX_UNLINKED_VERTICES}"));
    }
    reknit_system::check_memory(u128::from(vertices + links) * BYTES_PER_ITEM)
        .or_else(|error| refuse(error.to_string()))
}

/// Checks that the file has as many links as its header announces. `noun` is what the message calls them.
pub fn check_complete(announced: u64, found: u64, noun: &str) -> Result<(), Fault> {
    let counts = format!("its header announces {announced} {noun} and it has {found}");
    match found.cmp(&announced) {
        std::cmp::Ordering::Less => Err(Fault::new(format!("the file is truncated: {counts}"))),
        std::cmp::Ordering::Greater => Err(Fault::new(format!("the file is too long: {counts}; correct the header"))),
        std::cmp::Ordering::Equal => Ok(()),
    }
}

/// Parses a count, or a vertex's number in a format whose vertices have no names. `what` describes the value in an
/// error message.
pub fn natural(word: Option<&[u8]>, what: &str, line: u64) -> Result<u64, Fault> {
    let word = word.ok_or_else(|| Fault::at(line, format!("{what} is missing")))?;
    let spelled_as_real = || match number::whole_id(str::from_utf8(word).ok()?)? {
        WholeId::Exact(whole) => u64::try_from(whole).ok(),
        WholeId::Rounded => None,
    };
    let value = number::digits(word).or_else(spelled_as_real).filter(|&value| value <= i64::MAX as u64);
    value.ok_or_else(|| Fault::at(line, format!("{what} is {}, not a whole number from 0 to 2^63", shown(word))))
}
