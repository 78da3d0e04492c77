//! Parses the numbers of a file whose decimal mark is not known in advance.
//!
//! A number such as `1,234` can have a decimal comma or a thousands separator. It stays ambiguous until another number
//! in the file, such as `0.5`, reveals the mark. The same parser serves for weights, amounts and coordinates.

use reknit_network::Length;
use reknit_network::settings::{DECIMAL, DECIMAL_COMMA, DECIMAL_POINT};

use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::text::number::Meanings;

/// A parsed number, whose value may still depend on the file's decimal mark.
pub enum Weight {
    Known(Length),
    /// A number such as `1,234`, read before any other number revealed the decimal mark.
    Ambiguous(Meanings),
}

impl Weight {
    /// Returns the value of the number under the given decimal mark.
    pub fn with(&self, mark: DecimalMark) -> Option<Length> {
        match *self {
            Self::Known(number) => Some(number),
            Self::Ambiguous(meanings) => meanings.with(mark),
        }
    }
}

/// A number and its line, kept for messages. It either revealed the decimal mark or is ambiguous without one.
#[derive(Clone)]
struct Sighting {
    line: u64,
    text: String,
}

/// A parser for the numbers of one file, which learns the file's decimal mark as it goes.
#[derive(Clone)]
pub struct Weights {
    /// The word for these numbers in messages, such as "weight" or "amount".
    noun: &'static str,
    /// The decimal mark that the user or the format prescribes.
    chosen: Option<DecimalMark>,
    /// The decimal mark that the file has revealed, with the first number that revealed it.
    shown_by_file: Option<(DecimalMark, Sighting)>,
    /// The first ambiguous number with a point, and the first with a comma.
    ambiguous: [Option<Sighting>; 2],
    /// The decimal mark to assume if the file never reveals its own. If an ambiguous number contains the other mark,
    /// nothing is assumed and the file is refused.
    pub customary: DecimalMark,
}

impl Weights {
    pub fn called(noun: &'static str, chosen: Option<DecimalMark>) -> Self {
        Self { noun, chosen, shown_by_file: None, ambiguous: [None, None], customary: DecimalMark::Point }
    }

    /// Returns a copy that knows the same decimal mark, but uses another word for its numbers in messages.
    pub fn renamed(&self, noun: &'static str) -> Self {
        Self { noun, ..self.clone() }
    }

    pub fn parse(&mut self, text: &[u8], line: u64) -> Result<Weight, Fault> {
        let meanings = Meanings::of(text);
        let sighting = || Sighting { line, text: shown(text) };
        let mark = match (meanings.with_point, meanings.with_comma) {
            (Some(a), Some(b)) if a == b => return Ok(Weight::Known(a)),
            (None, None) => return Err(not_a_number(self.noun, text, line)),
            (Some(_), None) => DecimalMark::Point,
            (None, Some(_)) => DecimalMark::Comma,
            (Some(_), Some(_)) => match self.mark() {
                Some(mark) => mark,
                None => {
                    self.ambiguous[usize::from(text.contains(&b','))].get_or_insert_with(sighting);
                    return Ok(Weight::Ambiguous(meanings));
                }
            },
        };
        let mark = self.chosen.unwrap_or_else(|| self.shown_by_file.get_or_insert_with(|| (mark, sighting())).0);
        meanings.with(mark).map(Weight::Known).ok_or_else(|| {
            let other = match &self.shown_by_file {
                Some((_, first)) => {
                    format!("{} on line {}; write all {}s with the same mark", first.text, first.line, self.noun)
                }
                None => DECIMAL.to_string(),
            };
            Fault::at(line, format!("the {} {} has a different decimal mark from {other}", self.noun, shown(text)))
        })
    }

    /// Returns the decimal mark if it is certain by now.
    pub fn mark(&self) -> Option<DecimalMark> {
        self.chosen.or(self.shown_by_file.as_ref().map(|&(mark, _)| mark))
    }

    /// Decides the decimal mark at the end of the file. Fails if the numbers remain ambiguous.
    pub fn final_mark(&self, notes: &mut Vec<String>) -> Result<DecimalMark, Fault> {
        match (self.mark(), self.customary, &self.ambiguous) {
            (Some(mark), ..) => Ok(mark),
            (None, DecimalMark::Point, [_, Some(first)]) | (None, DecimalMark::Comma, [Some(first), _]) => {
                let cause = "is ambiguous, since it may have a decimal mark or a thousands separator";
                Err(Fault::at(
                    first.line,
                    format!("the {} {} {cause}; give {DECIMAL_POINT} or {DECIMAL_COMMA}", self.noun, first.text),
                ))
            }
            (None, DecimalMark::Comma, [None, Some(first)]) => {
                notes.push(format!("{} was read with a decimal comma; otherwise give {DECIMAL_POINT}", first.text));
                Ok(DecimalMark::Comma)
            }
            (None, customary, _) => Ok(customary),
        }
    }
}

fn not_a_number(noun: &str, text: &[u8], line: u64) -> Fault {
    if text.is_empty() {
        let or_inf = if noun == "weight" { ", or inf for a link that cannot be used" } else { "" };
        return Fault::at(line, format!("the {noun} is empty; give a number{or_inf}"));
    }
    Fault::at(line, format!("the {noun} {} is not a number that reknit can use", shown(text)))
}
