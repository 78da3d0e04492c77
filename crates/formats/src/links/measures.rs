//! A link's weight and quantities, from its cells. A weight that is one column, with nothing along, needs none of this.

use reknit_network::Length;
use reknit_network::settings::DROP;

use super::decimal::{Weight, Weights};
use super::header::{Header, Row};
use super::quantity::Quantity;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::text::number::{Meanings, is_number};

/// Whose columns serve a way: those of the link's way there, or those of its way back.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    There,
    Back,
}

pub struct Measures {
    weight: Option<Quantity>,
    along: Vec<Quantity>,
    /// Each column as a message calls it.
    titles: Vec<String>,
}

/// A link's cells as numbers: the weight's terms, and those of every quantity, twice if its two ways differ.
pub struct Numbers(Vec<Meanings>);

impl Numbers {
    /// Whether they wait for the table to show its decimal mark.
    pub fn are_ambiguous(&self) -> bool {
        self.0.iter().any(|number| number.with_point != number.with_comma)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Measures {
    pub fn new(header: &Header, weight: Option<&Quantity>, along: &[Quantity]) -> Option<Self> {
        let titles = || (0..header.width).map(|column| header.title(column)).collect();
        let is_needed = !along.is_empty() || weight.is_some_and(|weight| weight.formula.is_some());
        is_needed.then(|| Self { weight: weight.cloned(), along: along.to_vec(), titles: titles() })
    }

    /// The weight is that of the first of `sides`.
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
                let column = term.backward.filter(|_| side == Side::Back).unwrap_or(term.forward);
                self.number(row, column, marks, line).map(|number| numbers.0.push(number))
            })
        };
        self.weight.iter().try_for_each(|weight| read(&mut numbers, marks, weight, sides[0]))?;
        let ways_differ = sides[0] != sides[1] && self.along.iter().any(Quantity::differs_by_way);
        let read_along = |numbers: &mut Numbers, marks: &mut Weights| {
            let mut all = sides[..1 + usize::from(ways_differ)]
                .iter()
                .flat_map(|&side| self.along.iter().map(move |it| (it, side)));
            all.try_for_each(|(quantity, side)| read(numbers, marks, quantity, side))
        };
        let of_weight = numbers.0.len();
        if self.weight_of(&numbers, DecimalMark::Point) != Length::Real(f64::INFINITY) {
            read_along(&mut numbers, marks)?;
        } else if read_along(&mut numbers, &mut marks.clone()).is_err() {
            // A closed link needs its quantities only if new weights open it. So they may be missing, and they say
            // nothing about the table's decimal mark.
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

    /// The weight, and the quantities of one way followed by those of the other.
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
        // Numbers that stand once serve both ways.
        let mut rest = of_along.iter().cycle();
        let mut values = Vec::with_capacity(count);
        values.extend(self.along.iter().cycle().take(count).map(|quantity| value(quantity, &mut rest, mark).to_f64()));
        Ok((weight, values))
    }

    pub fn has_formula_for_weight(&self) -> bool {
        self.weight.as_ref().is_some_and(|weight| weight.formula.is_some())
    }
}

/// Takes the quantity's terms from `numbers`.
fn value<'a>(quantity: &Quantity, numbers: &mut impl Iterator<Item = &'a Meanings>, mark: DecimalMark) -> Length {
    let mut terms = numbers.take(quantity.terms.len()).filter_map(|number| number.with(mark));
    match &quantity.formula {
        Some((formula, _)) => Length::Real(formula.evaluate(&Vec::from_iter(terms.map(Length::to_f64)))),
        None => terms.next().expect("every term has been read"),
    }
}
