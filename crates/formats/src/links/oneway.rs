//! Reads the column that gives each row's direction.
//!
//! The same value means different things in different sets of codes: `T` is "true" in one, and "only in reverse" in
//! Geofabrik's. So the reader starts with several candidate sets, and rules them out as it meets values that they lack.
//! A row on which the remaining candidates disagree has to wait until the end of the table.

use std::collections::HashMap;

use reknit_network::settings::ONEWAY;

use super::codes::{self, Codes, Passage};
use super::header::{Header, Row};
use crate::error::{Fault, shown};
use crate::text::names::{has_word, plain_name};

/// The most distinct cells whose meaning is cached.
const REMEMBERED: usize = 64;

pub struct OnewayColumn {
    pub column: usize,
    /// The column of OSM's `junction` tag. It is needed because a roundabout is one-way even without a `oneway` tag.
    pub junction: Option<usize>,
    /// The sets of codes that have not been ruled out, with the most likely first.
    candidates: Vec<&'static Codes>,
    /// Whether an unknown value is an error. Otherwise it only causes a note.
    is_strict: bool,
    /// The cache of the meanings of cells.
    known: HashMap<Vec<u8>, Meaning>,
    /// The first value that is not a known code, its line number, and the number of rows with such values.
    strays: Option<(String, u64, u64)>,
}

/// What a cell of the direction column means, as far as is known yet.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Known(Passage),
    /// The candidates disagree, until a later row or the end of the table rules some out.
    Undecided,
    /// No candidate set contains the value.
    Stray,
}

/// Returns the sets of codes that a column of this name may use, with the most likely first.
pub fn codes_for(name: &str) -> Vec<&'static Codes> {
    match plain_name(name).as_str() {
        "directed" => vec![&codes::DIRECTED],
        _ if has_word(name, "backward back bwd bidirectional bidir twoway two both undirected") => {
            vec![&codes::TWO_WAY]
        }
        _ => codes::OF_ONEWAY.to_vec(),
    }
}

impl OnewayColumn {
    pub fn new(header: &Header, column: usize, candidates: Vec<&'static Codes>, is_strict: bool) -> Self {
        let junction = header.find("junction").filter(|_| candidates[0].name == codes::OSM.name);
        Self { column, junction, candidates, is_strict, known: HashMap::new(), strays: None }
    }

    /// Creates the column that the user has named, with `--oneway COLUMN` or `--oneway COLUMN=CODES`.
    pub fn given(header: &Header, wanted: &str) -> Result<Self, Fault> {
        let (column, candidates) = match (header.column(wanted), wanted.rsplit_once('=')) {
            (Err(_), Some((name, set))) => {
                let codes = codes::ALL.into_iter().find(|codes| codes.name.eq_ignore_ascii_case(set.trim()));
                let names = codes::ALL.map(|codes| codes.name).join(", ");
                let unknown = || {
                    Fault::new(format!("there is no set of direction codes called {}; choose from {names}", shown(set)))
                };
                (header.column(name)?, vec![codes.ok_or_else(unknown)?])
            }
            (column, _) => {
                let column = column?;
                (column, codes_for(header.names.get(column).map_or("", String::as_str)))
            }
        };
        Ok(Self::new(header, column, candidates, true))
    }

    pub fn read(&mut self, header: &Header, row: &(impl Row + ?Sized), line: u64) -> Result<Meaning, Fault> {
        let cell = row.text(self.column);
        let is_blank = || cell.is_empty() || crate::text::number::is_missing_value(cell);
        if self.junction.is_some_and(|column| matches!(row.text(column), b"roundabout" | b"circular")) && is_blank() {
            return Ok(Meaning::Known(Passage::Forward));
        }
        let meaning = self.known.get(cell).copied().unwrap_or_else(|| self.learn(cell));
        if meaning == Meaning::Stray {
            if self.is_strict {
                let advice = "write true for one-way and false for two-way, or other codes that the manual lists";
                return Err(Fault::at(line, format!("{} is {}; {advice}", header.title(self.column), shown(cell))));
            }
            self.strays.get_or_insert_with(|| (shown(cell), line, 0)).2 += 1;
        }
        Ok(meaning)
    }

    /// Works out the meaning of a cell that is not cached. If some candidates contain its value, the others are ruled
    /// out.
    fn learn(&mut self, cell: &[u8]) -> Meaning {
        let knowing: Vec<_> = self.candidates.iter().copied().filter(|codes| codes.meaning(cell).is_some()).collect();
        let Some(first) = knowing.first().and_then(|codes| codes.meaning(cell)) else { return Meaning::Stray };
        let agree = knowing.iter().all(|codes| codes.meaning(cell) == Some(first));
        if knowing.len() < self.candidates.len() {
            self.known.retain(|_, meaning| *meaning != Meaning::Undecided);
            self.candidates = knowing;
        }
        let meaning = if agree { Meaning::Known(first) } else { Meaning::Undecided };
        if self.known.len() < REMEMBERED {
            self.known.insert(cell.to_vec(), meaning);
        }
        meaning
    }

    /// Chooses the set of codes once the whole table has been read. `undecided` are the distinct cells whose meaning
    /// depends on that choice.
    pub fn settle(
        &mut self,
        header: &Header,
        undecided: &[&[u8]],
        usual: Passage,
        notes: &mut Vec<String>,
    ) -> &'static Codes {
        // A set under which every road would be closed is unlikely to be the right one.
        let opens_a_link = |codes: &&Codes| self.known.keys().any(|cell| codes.meaning(cell) != Some(Passage::Closed));
        let taken = self.candidates.iter().copied().find(opens_a_link).unwrap_or(self.candidates[0]);
        let title = header.title(self.column);
        let mut readings = undecided.iter().flat_map(|&cell| self.candidates.iter().map(move |&other| (cell, other)));
        if let Some((cell, other)) = readings.find(|(cell, other)| other.meaning(cell) != taken.meaning(cell)) {
            let [ours, theirs] = [taken, other].map(|codes| {
                let flag = ONEWAY.with(&format!("{}={}", header.argument(self.column), codes.name));
                format!("{} ({flag})", codes.meaning(cell).map_or("", Passage::words))
            });
            notes.push(format!("in {title}, {} was read as {ours}, but could also mean {theirs}", shown(cell)));
        }
        if let Some((value, line, count)) = &self.strays {
            let cause = format!("{title} has no known code in {count} of its rows, such as {value} on line {line}");
            notes.push(format!("{cause}; those rows were read as {}; write yes, no or -1 there", usual.words()));
        }
        taken
    }
}
