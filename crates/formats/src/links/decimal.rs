//! A file's weights, whose decimal mark only the file as a whole may show.

use reknit_network::Length;
use reknit_network::settings::{DECIMAL, DECIMAL_COMMA, DECIMAL_POINT};

use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::text::number::Meanings;

pub enum Weight {
    Known(Length),
    /// Such as `1,234`, while no other weight has shown the decimal mark.
    Ambiguous(Meanings),
}

impl Weight {
    /// The number, once the file has shown its decimal mark.
    pub fn with(&self, mark: DecimalMark) -> Option<Length> {
        match *self {
            Self::Known(number) => Some(number),
            Self::Ambiguous(meanings) => meanings.with(mark),
        }
    }
}

/// Where a decimal mark was seen, or a weight that needs one.
#[derive(Clone)]
struct Sighting {
    line: u64,
    text: String,
}

#[derive(Clone)]
pub struct Weights {
    /// What messages call such a number.
    noun: &'static str,
    chosen: Option<DecimalMark>,
    shown_by_file: Option<(DecimalMark, Sighting)>,
    /// The first ambiguous weight with a point, and the first with a comma.
    ambiguous: [Option<Sighting>; 2],
    /// What a file that never shows its mark is taken to use, if its ambiguous weights have only that mark.
    pub customary: DecimalMark,
}

impl Weights {
    pub fn called(noun: &'static str, chosen: Option<DecimalMark>) -> Self {
        Self { noun, chosen, shown_by_file: None, ambiguous: [None, None], customary: DecimalMark::Point }
    }

    /// The same decimal mark, for numbers that messages call something else.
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
                Some((_, first)) => format!("{} on line {}; write all {}s one way", first.text, first.line, self.noun),
                None => DECIMAL.to_string(),
            };
            Fault::at(line, format!("the {} {} has another decimal mark than {other}", self.noun, shown(text)))
        })
    }

    /// The decimal mark, once it is certain.
    pub fn mark(&self) -> Option<DecimalMark> {
        self.chosen.or(self.shown_by_file.as_ref().map(|&(mark, _)| mark))
    }

    /// The decimal mark, at the end of the file.
    pub fn final_mark(&self, notes: &mut Vec<String>) -> Result<DecimalMark, Fault> {
        match (self.mark(), self.customary, &self.ambiguous) {
            (Some(mark), ..) => Ok(mark),
            (None, DecimalMark::Point, [_, Some(first)]) | (None, DecimalMark::Comma, [Some(first), _]) => {
                let cause = "is ambiguous, as its mark may stand before a fraction or between thousands";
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
    Fault::at(line, format!("the {noun} {} is not a number that can be used", shown(text)))
}
