//! Collects the vertex ids that a table gives as text. Whether they are all numbers, or must be treated as names, is
//! known only when the whole table has been read.

use std::collections::HashMap;

use reknit_network::Network;
use reknit_network::internal::{Growth, Links};
use reknit_network::settings::ENCODING;

use crate::error::{Fault, shown};
use crate::text::number::{self, WholeId};
use crate::text::{encoding, names};

/// The fewest non-ASCII bytes from which a Chinese, Japanese or Korean code page is guessed. These code pages use the
/// same bytes, so less text does not tell them apart.
const EAST_ASIAN_EVIDENCE: usize = 64;

/// An estimate of the memory that a name takes while the network is built, not counting its text.
const BYTES_PER_NAME: usize = 200;

/// Gives each id an integer key. An id that is a plain number is its own key. Other ids get the keys -1, -2 and so on,
/// in the order in which they first occur.
#[derive(Default)]
pub struct IdTable {
    /// The index of each id that is not a plain number. Its key is the bitwise complement of that index.
    positions: HashMap<Vec<u8>, usize>,
    /// The line on which each of those ids first occurs, by its index.
    first_lines: Vec<u64>,
    any_plain_number: bool,
    growth: Growth,
}

impl IdTable {
    pub fn key(&mut self, text: &[u8], line: u64) -> Result<i64, Fault> {
        if let Some(number) = number::digits(text).and_then(|number| i64::try_from(number).ok())
            && (text[0] != b'0' || text.len() == 1)
        {
            self.any_plain_number = true;
            return Ok(number);
        }
        if let Some(&position) = self.positions.get(text) {
            return Ok(!(position as i64));
        }
        self.growth.add(BYTES_PER_NAME + 2 * text.len())?;
        self.positions.insert(text.to_vec(), self.first_lines.len());
        self.first_lines.push(line);
        Ok(-(self.first_lines.len() as i64))
    }

    /// Returns a function that maps a key to its id, spelled as the network will spell it.
    pub fn namer(&self) -> impl Fn(i64) -> String + use<> {
        let (texts, _) = encoding::decode_all(self.texts());
        move |key| if key < 0 { names::clean_id(&texts[!key as usize]) } else { key.to_string() }
    }

    fn texts(&self) -> Vec<Vec<u8>> {
        let mut texts = vec![Vec::new(); self.first_lines.len()];
        self.positions.iter().for_each(|(text, &position)| texts[position].clone_from(text));
        texts
    }

    pub fn any_starts_with(&self, first: u8) -> bool {
        self.positions.keys().any(|text| text.first() == Some(&first))
    }

    /// Checks the ids, and builds the network of `links`, whose ends are keys from this table.
    pub fn into_network(self, mut links: Links, notes: &mut Vec<String>) -> Result<Network, Fault> {
        let texts = self.texts();
        let evidence = texts.iter().flatten().filter(|byte| !byte.is_ascii()).count();
        let (texts, guessed) = encoding::decode_all(texts);
        if let Some(likeliest) = guessed.filter(|guess| !guess.is_single_byte() && evidence < EAST_ASIAN_EVIDENCE) {
            let cause = "the ids are not UTF-8, and there are too few to detect their code page";
            return Err(Fault::new(format!("{cause}; give {ENCODING}, perhaps {}", likeliest.name())));
        }
        notes.extend(guessed.map(encoding::guess_note));
        let mut texts: Vec<_> = texts.iter().map(|text| names::clean_id(text)).collect();

        let mut numbers = Vec::new();
        let mut others = Vec::new();
        for (text, &line) in texts.iter().zip(&self.first_lines) {
            check_id(text, line)?;
            match number::whole_id(text) {
                Some(WholeId::Exact(number)) => numbers.push(number),
                _ => others.push((text, line)),
            }
        }
        if let Some((text, line)) = texts.iter().zip(&self.first_lines).find(|(text, _)| number::may_be_rounded(text)) {
            let cause =
                format!("the id {} on line {line} looks rounded, so it may stand for several vertices", shown(text));
            notes.push(format!("{cause}; export the ids again, as integers or text"));
        }
        let is_stand_in = |text: &str| match text {
            "-1" => numbers.iter().all(|&number| number >= -1),
            _ => !self.any_plain_number && number::is_missing_value(text.as_bytes()),
        };
        if let Some((text, line)) = texts.iter().zip(&self.first_lines).find(|(text, _)| is_stand_in(text)) {
            let cause = format!(
                "the id {} on line {line} was read as a vertex, so all rows with this id meet there",
                shown(text)
            );
            notes.push(format!("{cause}; if it stands for a missing id, remove those rows"));
        }
        let Some(&(name, line)) = others.first() else {
            links.renumber(|key| if key < 0 { numbers[!key as usize] } else { key });
            return Ok(links.into_network()?);
        };
        if self.any_plain_number || !numbers.is_empty() {
            if others.iter().all(|(text, _)| number::is_missing_value(text.as_bytes())) {
                return Err(Fault::at(
                    line,
                    format!("the id {} looks like a missing value among numbers", shown(name)),
                ));
            }
            notes.push(format!("ids are compared as text, because of {} on line {line}", shown(name)));
        }

        let mut positions = HashMap::new();
        links.renumber(|key| match key {
            ..0 => !key,
            _ => *positions.entry(key).or_insert_with(|| {
                texts.push(key.to_string());
                texts.len() as i64 - 1
            }),
        });
        Ok(links.into_named_network(texts)?)
    }
}

fn check_id(text: &str, line: u64) -> Result<(), Fault> {
    let fault = if text.is_empty() {
        "is empty"
    } else if text.contains(char::REPLACEMENT_CHARACTER) {
        &format!("has lost characters to a wrong encoding; give the right one with {ENCODING}")
    } else if text.contains(|character: char| character.is_ascii_control() && !character.is_ascii_whitespace()) {
        "holds a control character; is this plain text?"
    } else if text.starts_with(['#', '\\']) && number::is_missing_value(text.as_bytes()) {
        "is a missing value, or a spreadsheet's error"
    } else if number::whole_id(text) == Some(WholeId::Rounded) {
        "has lost digits in a spreadsheet; export the ids again, as text"
    } else {
        return Ok(());
    };
    Err(Fault::at(line, format!("the id {} {fault}", shown(text))))
}
