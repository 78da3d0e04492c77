//! Computes a link's *measures* from its cells: its weight, and the quantities that are added up along paths.
//!
//! This is needed only if the weight is a formula or there are such quantities. `arcs` parses a plain weight itself.

use reknit_network::Length;
use reknit_network::settings::DROP;

use super::decimal::{Weight, Weights};
use super::header::{Header, Row};
use super::quantity::Quantity;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::text::number::{Meanings, is_number};

/// Which column of a pair to read: the one for the link's forward direction, or the one for its reverse.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Forward,
    Backward,
}

pub struct Measures {
    weight: Option<Quantity>,
    along: Vec<Quantity>,
    /// The words with which messages refer to each column, indexed by column.
    titles: Vec<String>,
}

/// The parsed cells of one link: first the terms of the weight, and then those of every quantity. The quantities' terms
/// follow a second time, for the reverse direction, if the two directions differ.
pub struct Numbers(Vec<Meanings>);

impl Numbers {
    /// Returns whether some of the numbers depend on the table's decimal mark, which is not known yet.
    pub fn are_ambiguous(&self) -> bool {
        self.0.iter().any(|number| number.with_point != number.with_comma)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Measures {
    /// Returns `None` if the weight is not a formula and there are no quantities.
    pub fn new(header: &Header, weight: Option<&Quantity>, along: &[Quantity]) -> Option<Self> {
        let titles = || (0..header.width).map(|column| header.title(column)).collect();
        let is_needed = !along.is_empty() || weight.is_some_and(|weight| weight.formula.is_some());
        is_needed.then(|| Self { weight: weight.cloned(), along: along.to_vec(), titles: titles() })
    }

    /// Parses the cells of one row. The weight is read for the first of `sides`, and the quantities for both.
    pub fn read(
        &self,
        row: &(impl Row + ?Sized),
        sides: [Side; 2],
        marks: &mut Weights,
        line: u64,
    ) -> Result<Numbers, Fault> {
        let mut numbers = Numbers(Vec::with_capacity(1 + self.along.len()));
        let read = |numbers: &mut Numbers, marks: &mut Weights, quantity: &Quantity, side: Side| {
            quantity.terms.iter().try_for_each(|term| {
                let column = term.backward.filter(|_| side == Side::Backward).unwrap_or(term.forward);
                self.number(row, column, marks, line).map(|number| numbers.0.push(number))
            })
        };
        self.weight.iter().try_for_each(|weight| read(&mut numbers, marks, weight, sides[0]))?;
        let directions_differ = sides[0] != sides[1] && self.along.iter().any(Quantity::differs_by_direction);
        let read_along = |numbers: &mut Numbers, marks: &mut Weights| {
            let mut all = sides[..1 + usize::from(directions_differ)]
                .iter()
                .flat_map(|&side| self.along.iter().map(move |it| (it, side)));
            all.try_for_each(|(quantity, side)| read(numbers, marks, quantity, side))
        };
        let of_weight = numbers.0.len();
        if self.weight_of(&numbers, DecimalMark::Point) != Length::Real(f64::INFINITY) {
            read_along(&mut numbers, marks)?;
        } else if read_along(&mut numbers, &mut marks.clone()).is_err() {
            // A closed link needs its quantities only if other weights open it later. So they may be missing, and they
            // are not used as evidence of the table's decimal mark.
            numbers.0.truncate(of_weight);
        }
        Ok(numbers)
    }

    fn number(
        &self,
        row: &(impl Row + ?Sized),
        column: usize,
        marks: &mut Weights,
        line: u64,
    ) -> Result<Meanings, Fault> {
        let (title, text) = (&self.titles[column], row.text(column));
        let known = match row.number(column).filter(|number| !number.is_nan()) {
            Some(number) => Length::Real(number),
            None if text.is_empty() => {
                return Err(Fault::at(
                    line,
                    format!("{title} is empty; fill it in, or leave such links out with {DROP}"),
                ));
            }
            None => match marks.parse(text, line) {
                Ok(Weight::Known(number)) => number,
                Ok(Weight::Ambiguous(meanings)) => return Ok(meanings),
                Err(fault) if is_number(text) => return Err(fault),
                Err(_) => return Err(Fault::at(line, format!("{title} is {}, which is not a number", shown(text)))),
            },
        };
        Ok(Meanings { with_point: Some(known), with_comma: Some(known) })
    }

    fn weight_of(&self, numbers: &Numbers, mark: DecimalMark) -> Length {
        self.weight.as_ref().map_or(Length::Whole(1), |weight| value(weight, &mut numbers.0.iter(), mark))
    }

    /// Computes the weight and the quantities. The quantities of the first direction are followed by those of the
    /// second.
    pub fn evaluate(&self, numbers: &Numbers, mark: DecimalMark, line: u64) -> Result<(Length, Vec<f64>), Fault> {
        let weight = self.weight_of(numbers, mark);
        if let Some((_, text)) = self.weight.as_ref().and_then(|weight| weight.formula.as_ref())
            && !(0.0..=f64::INFINITY).contains(&weight.to_f64())
        {
            let cause = format!("the formula {} gives {weight}", shown(text));
            return Err(Fault::at(line, format!("{cause}; shortest paths need weights of 0 or more")));
        }
        let of_along = &numbers.0[self.weight.as_ref().map_or(0, |weight| weight.terms.len())..];
        let count = if weight == Length::Real(f64::INFINITY) && of_along.is_empty() { 0 } else { 2 * self.along.len() };
        // If the quantities were read only once, the same numbers serve both directions.
        let mut rest = of_along.iter().cycle();
        let mut values = Vec::with_capacity(count);
        values.extend(self.along.iter().cycle().take(count).map(|quantity| value(quantity, &mut rest, mark).to_f64()));
        Ok((weight, values))
    }

    pub fn has_formula_for_weight(&self) -> bool {
        self.weight.as_ref().is_some_and(|weight| weight.formula.is_some())
    }
}

/// Computes one quantity, consuming the values of its terms from `numbers`.
fn value<'a>(quantity: &Quantity, numbers: &mut impl Iterator<Item = &'a Meanings>, mark: DecimalMark) -> Length {
    let mut terms = numbers.take(quantity.terms.len()).filter_map(|number| number.with(mark));
    match &quantity.formula {
        Some((formula, _)) => Length::Real(formula.evaluate(&Vec::from_iter(terms.map(Length::to_f64)))),
        None => terms.next().expect("every term has been read"),
    }
}
