//! What every reader hands its links to, so that options and weights mean the same in all formats.

use std::ops::RangeInclusive;

use reknit_network::{Length, Links, MAX_LINKS, MAX_VERTICES, Way};

use super::weights::{Weight, Weights};
use crate::error::{Fault, shown};
use crate::text::number::{self, Meanings, WholeId};
use crate::{DecimalMark, Direction, ReadOptions};

/// The most vertices that a header may announce beyond those that its links can touch.
const MAX_UNLINKED_VERTICES: u64 = 5_000_000;
/// The least that reading keeps in memory for a link, and for a vertex.
const BYTES_PER_ITEM: u128 = 32;

/// A link that waits for the file to show its decimal mark.
struct Postponed {
    ends: [i64; 2],
    meanings: Meanings,
    way: Way,
    line: u64,
}

pub struct Collector<'a> {
    options: &'a ReadOptions,
    links: Links,
    weights: Weights,
    postponed: Vec<Postponed>,
    pub notes: Vec<String>,
}

impl<'a> Collector<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        let weights = Weights::new(options.decimal);
        Self { options, links: Links::new(), weights, postponed: Vec::new(), notes: Vec::new() }
    }

    pub fn expect_decimal_comma(&mut self) {
        self.weights.customary = DecimalMark::Comma;
    }

    /// The way of a link of which the file says nothing, in a format whose rule is `usual`.
    pub fn usual_way(&self, usual: Way) -> Way {
        if self.options.direction == Some(Direction::Directed) { Way::Forward } else { usual }
    }

    pub fn add_vertex(&mut self, id: i64) {
        self.links.add_vertex(id);
    }

    /// Adds a link whose weight is `weight`'s text, or 1 if there is none.
    pub fn add(&mut self, ends: [i64; 2], weight: Option<&[u8]>, way: Way, line: u64) -> Result<(), Fault> {
        let way = if self.options.direction == Some(Direction::Undirected) { Way::Both } else { way };
        let weight = match weight {
            Some(text) if !self.options.unweighted => self.weights.parse(text, line)?,
            _ => Weight::Known(Length::Whole(1)),
        };
        match weight {
            Weight::Known(length) => self.links.add(ends[0], ends[1], length, way).map_err(|e| Fault::at(line, e))?,
            Weight::Ambiguous(meanings) => self.postponed.push(Postponed { ends, meanings, way, line }),
        }
        Ok(())
    }

    /// All links, and the notes.
    pub fn finish(mut self) -> Result<(Links, Vec<String>), Fault> {
        let mark = self.weights.final_mark(&mut self.notes)?;
        for Postponed { ends: [from, to], meanings, way, line } in self.postponed {
            let length = meanings.with(mark).expect("an ambiguous weight has both meanings");
            self.links.add(from, to, length, way).map_err(|error| Fault::at(line, error))?;
        }
        Ok((self.links, self.notes))
    }
}

/// Adds the vertices that a header announces, of which some may have no link.
pub fn add_vertices(links: &mut Links, ids: RangeInclusive<u64>) {
    ids.for_each(|id| links.add_vertex(id as i64));
}

/// Refuses a header that announces more than can be read, before any of it is.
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
    reknit::internal::check_memory(u128::from(vertices + links) * BYTES_PER_ITEM)
        .or_else(|error| refuse(error.to_string()))
}

/// Compares the number of links with the header's.
pub fn check_complete(announced: u64, found: u64, noun: &str) -> Result<(), Fault> {
    let counts = format!("its header announces {announced} {noun} and it has {found}");
    match found.cmp(&announced) {
        std::cmp::Ordering::Less => Err(Fault::new(format!("the file is cut short: {counts}"))),
        std::cmp::Ordering::Greater => Err(Fault::new(format!("the file is too long: {counts}; correct the header"))),
        std::cmp::Ordering::Equal => Ok(()),
    }
}

/// A vertex's number or a count, in the formats that have no names.
pub fn natural(word: Option<&[u8]>, what: &str, line: u64) -> Result<u64, Fault> {
    let word = word.ok_or_else(|| Fault::at(line, format!("{what} is missing")))?;
    let spelled_as_real = || match number::whole_id(str::from_utf8(word).ok()?)? {
        WholeId::Exact(whole) => u64::try_from(whole).ok(),
        WholeId::Rounded => None,
    };
    let value = number::digits(word).or_else(spelled_as_real).filter(|&value| value <= i64::MAX as u64);
    value.ok_or_else(|| Fault::at(line, format!("{what} is {}, not a whole number from 0 to 2^63", shown(word))))
}
