//! Turns each link into arcs. It decides which of the link's two directions are open, and parses the weight and the
//! quantities of each.

use std::borrow::Cow;

use reknit_network::Length;
use reknit_network::internal::{Directedness, Growth, Links, Origins};

use super::attributes::{AddedLinks, RowOfLink};
use super::codes::Passage;
use super::decimal::{Weight, Weights};
use super::dialects::PROHIBITIVE_COST;
use super::header::{Header, Row};
use super::measures::{Measures, Numbers, Side};
use super::plan::Plan;
use super::quantity::Quantity;
use super::reading::Account;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::options::{Direction, ReadOptions};
use crate::text::number::{Meanings, is_missing_value};

/// One link of the table, without its cells.
#[derive(Clone, Copy)]
pub struct Link {
    /// The link's index among the table's links, counted from 0.
    pub number: u32,
    pub ends: [i64; 2],
    pub line: u64,
    /// The link's share of its row's weight and quantities. It is less than 1 if the row's line was cut into pieces.
    pub share: f64,
    /// Whether `ends` are in the opposite order from the link's row.
    pub is_reversed: bool,
}

/// The arcs that have been collected so far, and the rules for making more from a row.
pub struct Arcs {
    links: Links,
    /// The table's row for each arc or edge in `links`. It is recorded only if the cells are kept.
    added: Option<Vec<(RowOfLink, Directedness)>>,
    /// The numbers of the self-loops that are open only in reverse. Swapping a loop's ends changes nothing, so its
    /// shape is reversed instead.
    backward_loops: Vec<u32>,
    /// The weight's column for the forward direction, and its column for the reverse direction.
    weight: Option<[usize; 2]>,
    is_weighted: bool,
    /// Whether the two directions of a link take their weights from different columns.
    is_weight_by_direction: bool,
    measures: Option<Measures>,
    /// The *gates*: two columns of costs that open or close the forward and the reverse direction. A direction is
    /// closed if its cost is negative, or is at least the limit that follows the columns.
    gates: Option<([usize; 2], f64)>,
    /// Whether a negative cost is the table's convention for closing a direction, and so needs no note.
    expects_negative: bool,
    has_oneway_column: bool,
    is_undirected: bool,
    weights: Weights,
    /// The arcs whose weights cannot be parsed until the table's decimal mark is known.
    ambiguous: Vec<(Link, Meanings, Directedness)>,
    /// The arcs that wait for the decimal mark in a table that has `measures`.
    ambiguous_measures: Vec<(Link, Numbers, Directedness)>,
    growth: Growth,
    /// The number of links that are closed in both directions.
    closed: u64,
    /// The column and the line of the first cell that closed a direction by being empty or unexpectedly negative.
    first_lacking: Option<(usize, u64)>,
    /// The column and the line of the first gate that holds `PROHIBITIVE_COST` and was left open.
    first_prohibitive: Option<(usize, u64)>,
    /// The first line on which the weight's formula is infinite.
    first_infinite: Option<u64>,
}

impl Arcs {
    pub fn new(header: &Header, plan: &Plan, options: &ReadOptions) -> Self {
        let weight = plan.weight.as_ref().and_then(Quantity::plain);
        let weight = weight.map(|it| [it.forward, it.backward.unwrap_or(it.forward)]);
        let measures = Measures::new(header, plan.weight.as_ref(), &plan.along);
        let two_weights =
            weight.filter(|[forward, backward]| forward != backward).map(|columns| (columns, f64::INFINITY));
        let costs = plan.directions.costs.filter(|_| options.reverse_weight.is_none());
        Self {
            links: Links::named(plan.names.clone()),
            added: options.keeps_cells.then(Vec::new),
            backward_loops: Vec::new(),
            weight,
            is_weighted: plan.weight.is_some(),
            is_weight_by_direction: plan.weight.as_ref().is_some_and(Quantity::differs_by_direction),
            gates: costs.or(two_weights),
            expects_negative: costs.is_some() || options.reverse_weight.is_some(),
            has_oneway_column: plan.directions.column.is_some(),
            is_undirected: options.direction == Some(Direction::Undirected),
            weights: Weights::called(if measures.is_some() { "number" } else { "weight" }, options.decimal),
            measures,
            ambiguous: Vec::new(),
            ambiguous_measures: Vec::new(),
            growth: Growth::default(),
            closed: 0,
            first_lacking: None,
            first_prohibitive: None,
            first_infinite: None,
        }
    }

    pub fn origins(&mut self) -> &mut Origins {
        &mut self.links.origins
    }

    pub fn expect_decimal_comma(&mut self) {
        self.weights.customary = DecimalMark::Comma;
    }

    /// Adds the arcs for the open directions of a link. A link that is closed in both still adds its ends as vertices.
    pub fn add(&mut self, link: Link, passage: Passage, row: &(impl Row + ?Sized)) -> Result<(), Fault> {
        let is_free = self.is_undirected || self.gates.is_some() && !self.has_oneway_column;
        let mut is_open = if is_free { [true; 2] } else { passage.is_open() };
        if let Some((columns, closed_from)) = self.gates {
            for (is_open, column) in is_open.iter_mut().zip(columns) {
                *is_open = *is_open && self.passes_gate(row, column, closed_from, link.line)?;
            }
        }
        let reversed = Link { ends: [link.ends[1], link.ends[0]], is_reversed: true, ..link };
        let (forward, backward) = ([Side::Forward; 2], [Side::Backward; 2]);
        let one_way = if self.is_undirected { Directedness::Both } else { Directedness::Forward };
        match is_open {
            [true, true] if !self.is_weight_by_direction => {
                self.add_arc(link, row, [Side::Forward, Side::Backward], Directedness::Both)
            }
            [true, true] => {
                self.add_arc(link, row, forward, one_way).and_then(|()| self.add_arc(reversed, row, backward, one_way))
            }
            [true, false] => self.add_arc(link, row, forward, one_way),
            [false, true] => {
                self.backward_loops.extend((link.ends[0] == link.ends[1]).then_some(link.number));
                self.add_arc(reversed, row, backward, one_way)
            }
            [false, false] => {
                self.closed += 1;
                Ok(link.ends.into_iter().try_for_each(|end| self.links.add_vertex(end))?)
            }
        }
    }

    /// Returns whether the cost in `column` leaves its direction open.
    fn passes_gate(
        &mut self,
        row: &(impl Row + ?Sized),
        column: usize,
        closed_from: f64,
        line: u64,
    ) -> Result<bool, Fault> {
        let text = row.text(column);
        let parsed = || {
            let Meanings { with_point, with_comma } = Meanings::of(text);
            // The number has the same sign under either decimal mark.
            let least = with_point.into_iter().chain(with_comma).map(Length::to_f64).reduce(f64::min);
            least.or((text.is_empty() || is_missing_value(text)).then_some(f64::NAN))
        };
        let not_a_number = || Fault::at(line, format!("the cost {} is not a number", shown(text)));
        let cost = row.number(column).or_else(parsed).ok_or_else(not_a_number)?;
        if cost >= 0.0 {
            if cost == PROHIBITIVE_COST && cost < closed_from && !self.weight.is_some_and(|it| it.contains(&column)) {
                self.first_prohibitive.get_or_insert((column, line));
            }
            return Ok(cost < closed_from);
        }
        if cost.is_nan() || !self.expects_negative {
            // A direction that the one-way column calls open must have a weight. Parsing that weight will report the
            // error.
            if self.has_oneway_column && cost.is_nan() {
                return Ok(true);
            }
            self.first_lacking.get_or_insert((column, line));
        }
        Ok(false)
    }

    /// Parses and adds one arc or two-way edge. `sides` says which columns to read for the arc itself, and which for
    /// its reverse if it is two-way.
    fn add_arc(
        &mut self,
        link: Link,
        row: &(impl Row + ?Sized),
        sides: [Side; 2],
        directedness: Directedness,
    ) -> Result<(), Fault> {
        if let Some(measures) = &self.measures {
            let numbers = measures.read(row, sides, &mut self.weights, link.line)?;
            if !numbers.are_ambiguous() {
                return self.push_measured(link, &numbers, DecimalMark::Point, directedness);
            }
            self.growth.add(2 * size_of::<(Link, Numbers, Directedness)>() + numbers.bytes())?;
            self.ambiguous_measures.push((link, numbers, directedness));
            return Ok(());
        }
        let column = self.weight.map(|columns| columns[sides[0] as usize]);
        let weight = match column.map(|column| (column, row.number(column))) {
            None => Weight::Known(Length::Whole(1)),
            Some((_, Some(number))) if number >= 0.0 => Weight::Known(Length::Real(number)),
            Some((_, Some(number))) => {
                let number = number.to_string().to_lowercase();
                return Err(Fault::at(
                    link.line,
                    format!("has the weight {number}; shortest paths need weights of 0 or more"),
                ));
            }
            Some((column, None)) => self.weights.parse(row.text(column), link.line)?,
        };
        match weight {
            Weight::Known(length) => self.push(link, length, directedness, &[]),
            Weight::Ambiguous(meanings) => {
                self.growth.add(2 * size_of::<(Link, Meanings, Directedness)>())?;
                self.ambiguous.push((link, meanings, directedness));
                Ok(())
            }
        }
    }

    fn push_measured(
        &mut self,
        link: Link,
        numbers: &Numbers,
        mark: DecimalMark,
        directedness: Directedness,
    ) -> Result<(), Fault> {
        let Some(measures) = &self.measures else { return Ok(()) };
        let (weight, quantities) = measures.evaluate(numbers, mark, link.line)?;
        if weight == Length::Real(f64::INFINITY) && measures.has_formula_for_weight() {
            self.first_infinite.get_or_insert(link.line);
        }
        self.push(link, weight, directedness, &quantities)
    }

    /// Stores an arc or edge whose numbers are known. The first half of `quantities` is for the arc itself, and the
    /// second half for its reverse.
    fn push(
        &mut self,
        link: Link,
        mut length: Length,
        directedness: Directedness,
        quantities: &[f64],
    ) -> Result<(), Fault> {
        let mut quantities = Cow::from(quantities);
        if link.share < 1.0 {
            quantities.to_mut().iter_mut().for_each(|quantity| *quantity = share_of(*quantity, link.share));
            length = if self.is_weighted { Length::Real(share_of(length.to_f64(), link.share)) } else { length };
        }
        if let Some(added) = &mut self.added {
            let Link { number, line, share, is_reversed, .. } = link;
            added.push((RowOfLink { number, line, share, is_reversed }, directedness));
        }
        let quantities = quantities.split_at(quantities.len() / 2).into();
        let added = self.links.add_numbered(link.number, link.ends, length, directedness, quantities);
        added.map_err(|error| Fault::from(error).on_line(link.line))
    }

    /// Adds the arcs that were waiting for the decimal mark, and writes the notes into `account`. Returns the links,
    /// and the record that relates them to their kept cells.
    pub fn finish(mut self, header: &Header, account: &mut Account) -> Result<(Links, Option<AddedLinks>), Fault> {
        let mark = self.weights.final_mark(&mut account.notes)?;
        for (link, meanings, directedness) in std::mem::take(&mut self.ambiguous) {
            self.push(link, meanings.with(mark).expect("an ambiguous weight has both meanings"), directedness, &[])?;
        }
        for (link, numbers, directedness) in std::mem::take(&mut self.ambiguous_measures) {
            self.push_measured(link, &numbers, mark, directedness)?;
        }
        if let Some(line) = self.first_infinite {
            let cause = format!("the weight's formula is infinite, first on line {line}, perhaps from a division by 0");
            account.notes.push(format!("{cause}; that direction was treated as closed"));
        }
        self.backward_loops.iter().for_each(|&link| account.sketch.shapes.reverse(link as usize));
        account.closed = self.closed;
        if let Some((column, line)) = self.first_lacking {
            let cause = format!("{} is empty or negative, first on line {line}", header.title(column));
            account.notes.push(format!(
                "{cause}, so that direction was treated as closed; \
                     write inf if it is closed, and its weight if it is open"
            ));
        }
        if let Some((column, line)) = self.first_prohibitive {
            let cause = format!(
                "{} is {PROHIBITIVE_COST} on line {line}, and that direction was treated as open",
                header.title(column)
            );
            account.notes.push(format!("{cause}; if that marks a one-way street, write -1 there"));
        }
        Ok((self.links, self.added.map(|added| AddedLinks { added, numbers: self.weights })))
    }
}

/// Multiplies `whole` by `share`. The result is rounded to twelve significant digits, which hides the rounding error of
/// the share, so that a third of 300 is 100. An infinite value stays infinite, so a closed link stays closed.
fn share_of(whole: f64, share: f64) -> f64 {
    if whole.is_finite() { format!("{:.11e}", whole * share).parse().expect("a number was written") } else { whole }
}
