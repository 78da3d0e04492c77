//! Resolves the values of `--weight` and `--along` into quantities. Each is a column, or a formula over columns.

use reknit_network::internal::Names;
use reknit_network::settings::ALONG;

use super::formula::Formula;
use super::header::Header;
use super::term::{self, Term};
use crate::error::{Fault, shown};
use crate::options::ReadOptions;
use crate::text::names::have_same_words;

/// A number that every link has, such as its weight or its length, described by the columns that it comes from.
#[derive(Clone)]
pub struct Quantity {
    pub name: String,
    /// The term for each name in the formula. Without a formula, there is exactly one term.
    pub terms: Vec<Term>,
    /// The parsed formula and its text, or `None` if the quantity is a single term.
    pub formula: Option<(Formula, String)>,
}

impl From<Term> for Quantity {
    fn from(term: Term) -> Self {
        Self { name: term.name.clone(), terms: vec![term], formula: None }
    }
}

impl Quantity {
    /// Resolves the user's `text`. It is first tried as the exact name of a column, then as a formula, and then as
    /// another spelling of a column's name. `find` resolves a single name.
    pub fn named(
        header: &Header,
        text: &str,
        mut find: impl FnMut(&str) -> Result<Term, Fault>,
    ) -> Result<Self, Fault> {
        let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
        let has_signs = text.contains(['+', '-', '*', '/', '(', ')', '{', '^']) || text.parse::<f64>().is_ok();
        // In a name such as `Area m^2`, the power belongs to the unit. Brackets before it, as in `{m}^2`, make it a
        // formula.
        let has_unit = text.contains('^') && !text.starts_with(['{', '(']) && header.column(text).is_ok();
        let is_a_name = has_unit || header.names.iter().any(|name| name == text);
        if is_number || !has_signs || is_a_name {
            return find(text).map(Self::from);
        }
        let formula = Formula::parse(text).map_err(|cause| {
            Fault::new(format!("{} is not a formula, since {cause}, and {}", shown(text), header.lacks(text)))
        });
        // If there is a column `a`, the text `a-b` is a formula whose `b` is missing. It must not be taken as another
        // spelling of `ab`.
        let uses_a_column = formula.iter().flat_map(Formula::names).any(|name| header.column(name).is_ok());
        let of_formula = formula.and_then(|formula| {
            let terms = formula.names().iter().map(|name| find(name)).collect::<Result<_, _>>()?;
            Ok(Self { name: text.to_owned(), terms, formula: Some((formula, text.to_owned())) })
        });
        let is_meant = |term: &Term| !uses_a_column || have_same_words(&term.name, text);
        of_formula.or_else(|fault| find(text).ok().filter(is_meant).map(Self::from).ok_or(fault))
    }

    /// Returns the quantity's only term, or `None` if the quantity is a formula.
    pub fn plain(&self) -> Option<&Term> {
        self.terms.first().filter(|_| self.formula.is_none())
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().flat_map(Term::columns)
    }

    /// Returns whether some term has a separate column for the reverse direction.
    pub fn differs_by_direction(&self) -> bool {
        self.terms.iter().any(|term| term.backward.is_some())
    }

    /// Describes for the user where the quantity comes from.
    pub fn account(&self, header: &Header) -> String {
        match (&self.formula, &self.terms[..]) {
            (Some((_, text)), _) if self.differs_by_direction() => {
                format!("the formula {}, for each direction", shown(text))
            }
            (Some((_, text)), _) => format!("the formula {}", shown(text)),
            (None, [Term { forward, backward: Some(backward), .. }]) => {
                format!("{}, and {} for the reverse direction", header.title(*forward), header.title(*backward))
            }
            (None, terms) => header.title(terms[0].forward),
        }
    }

    fn is_column_of(&self, other: &Self) -> bool {
        self.plain().zip(other.plain()).is_some_and(|(a, b)| a.columns().eq(b.columns()))
    }
}

/// Splits `NAME=FORMULA` into the name and the formula. Any other text is returned whole, without a name.
pub fn split_name<'a>(header: &Header, text: &'a str) -> (Option<&'a str>, &'a str) {
    let is_a_column = header.names.iter().any(|name| name == text);
    let parts = text.split_once('=').filter(|(name, _)| !is_a_column && !name.contains(['{', '(']));
    parts.map_or((None, text), |(name, rest)| (Some(name.trim()), rest.trim()))
}

/// Resolves the quantities that `--along` names.
pub fn along(
    header: &Header,
    ends: [usize; 2],
    weight: Option<&Quantity>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Quantity>, Fault> {
    let is_a_name = |text: &str| header.names.iter().any(|name| name == text);
    let offered = if options.along.is_empty() { Vec::new() } else { term::all(header, &[]) };
    let mut find = |name: &str| {
        let term = term::named(header, &offered, name, ALONG, options, notes)?;
        if ends.contains(&term.forward) {
            let title = header.title(term.forward);
            return Err(Fault::new(format!("{title} holds the links' ends; to count links, write links=1.0")));
        }
        // `--reverse-weight` applies to the weight's column wherever that column is used.
        let backward =
            weight.and_then(Quantity::plain).filter(|it| it.forward == term.forward).and_then(|it| it.backward);
        Ok(Term { backward: backward.or(term.backward), ..term })
    };
    if let Some(text) = options.along.iter().find(|text| !is_a_name(text) && may_have_decimal_comma(text)) {
        let advice = format!("write a decimal point, or give each quantity an {ALONG} of its own");
        return Err(Fault::new(format!("the comma between digits in {} is unclear; {advice}", shown(text))));
    }
    let items = options.along.iter().flat_map(|text| if is_a_name(text) { vec![text.as_str()] } else { items(text) });
    let quantity = |item: &str| {
        let (given, text) = split_name(header, item);
        let quantity = Quantity::named(header, text, &mut find)?;
        let is_by_number = text.parse::<usize>().is_ok() && !quantity.name.is_empty();
        let name = given.unwrap_or(if is_by_number { quantity.name.as_str() } else { text });
        Ok(Quantity { name: name.to_owned(), ..quantity })
    };
    items.map(quantity).collect::<Result<_, Fault>>().map_err(|fault| fault.about(ALONG))
}

/// Returns whether a comma in `text` could be a decimal comma as well as a separator of quantities. That is so if it
/// stands between digits in a formula, as in `0,04 * toll` and `km / 1,6`.
fn may_have_decimal_comma(text: &str) -> bool {
    let is_sign = |character: char| "+-*/^=( ".contains(character);
    items(text).array_windows().any(|[before, after]| {
        let last = before.rsplit(is_sign).next().unwrap_or_default();
        let are_digits = last.parse::<u64>().is_ok() && after.starts_with(|first: char| first.is_ascii_digit());
        are_digits
            && (before.contains(is_sign) || after.contains(is_sign))
            && text.contains(&format!("{before},{after}"))
    })
}

/// Splits the text at the commas that are outside all brackets.
fn items(text: &str) -> Vec<&str> {
    let mut depth = 0usize;
    let separates = |character: char| {
        match character {
            '(' | '{' | '[' => depth += 1,
            ')' | '}' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        character == ',' && depth == 0
    };
    text.split(separates).map(str::trim).collect()
}

/// Chooses the names under which results show the weight and the quantities.
pub fn names(weight: Option<&Quantity>, along: &[Quantity], notes: &mut Vec<String>) -> Result<Names, Fault> {
    let weight_name =
        weight.filter(|it| it.formula.as_ref().is_none_or(|(_, text)| *text != it.name)).and_then(|weight| {
            let is_free = along.iter().all(|other| other.name != weight.name);
            let twin = along.iter().find(|other| other.is_column_of(weight));
            twin.or(is_free.then_some(weight)).map(|named| named.name.clone())
        });
    let names = Names::new(weight_name, along.iter().map(|quantity| quantity.name.clone()).collect());
    let names =
        names.map_err(|error| Fault::new(format!("{error}; to name a quantity, write NAME=COLUMN")).about(ALONG))?;
    for (name, column) in names.along().iter().zip(names.columns()).filter(|(name, column)| *name != column) {
        notes.push(format!(
            "result tables already have a column {name:?}, so this quantity's sums are in {column:?}; \
             to rename them, write NAME=COLUMN"
        ));
    }
    if let Some(weight) = weight.filter(|weight| weight.formula.is_none() && names.matrices()[0].0 != weight.name)
        && along.iter().any(|other| other.name == weight.name)
    {
        notes.push(format!(
            "{:?} names a quantity other than the weight, so the weight's matrix in an OMX file is called \
             \"distance\"",
            weight.name
        ));
    }
    Ok(names)
}
