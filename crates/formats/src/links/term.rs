//! Finds the *terms* of a table, from which weights and formulas are made.
//!
//! A term is one number of a link. It comes from a single column, or from a pair with one column for each direction,
//! such as `speed_ab` and `speed_ba`.

use reknit_network::internal::Setting;
use reknit_network::settings::WEIGHT;

use super::header::Header;
use crate::error::Fault;
use crate::options::ReadOptions;
use crate::text::names::{adds_no_sign, column_key, plain_name};

/// The naming patterns for pairs of columns. Each gives the prefix and the suffix of the forward column's name, and
/// then those of the reverse column's name.
const TWO_COLUMNS: [[(&str, &str); 2]; 6] = [
    [("", ""), ("reverse_", "")],
    [("", "_ab"), ("", "_ba")],
    [("ab_", ""), ("ba_", "")],
    [("ab", ""), ("ba", "")],
    [("ft_", ""), ("tf_", "")],
    [("", "_forward"), ("", "_backward")],
];

#[derive(Clone)]
pub struct Term {
    pub name: String,
    /// The column for the forward direction.
    pub forward: usize,
    /// The column for the reverse direction, if that has one of its own.
    pub backward: Option<usize>,
}

impl Term {
    pub fn columns(&self) -> impl Iterator<Item = usize> + use<> {
        [self.forward].into_iter().chain(self.backward)
    }

    /// Returns a note if the table has a reverse column that this term does not use. For example, `capacity_ba` pairs
    /// with `capacity_ab`, and not with `capacity`.
    pub fn unused_reverse_note(&self, header: &Header) -> Option<String> {
        let stem = plain_name(&self.name);
        let back = |&[_, (before, after)]: &[(&str, &str); 2]| header.find(&format!("{before}{stem}{after}"));
        let unused = header.title(TWO_COLUMNS.iter().filter(|_| self.backward.is_none()).find_map(back)?);
        Some(format!(
            "{unused} is not used; to give each direction its own value, name the two columns {stem}_ab and {stem}_ba"
        ))
    }
}

/// Returns each column that belongs to a pair, with the name of the pair's term.
pub fn halves(header: &Header) -> Vec<(usize, String)> {
    let pairs = all(header, &[]).into_iter().filter(|quantity| quantity.backward.is_some());
    pairs.flat_map(|pair| pair.columns().map(move |column| (column, pair.name.clone()))).collect()
}

/// Returns all terms that the columns form, leaving out the columns that are `taken`.
pub fn all(header: &Header, taken: &[usize]) -> Vec<Term> {
    let names: Vec<_> = header.names.iter().map(|name| plain_name(name)).collect();
    let free: std::collections::HashMap<_, _> = names.iter().zip(0..).filter(|(_, at)| !taken.contains(at)).collect();
    let quantity = |forward: usize| {
        let paired = TWO_COLUMNS.iter().find_map(|&[(before, after), (back_before, back_after)]| {
            let stem = names.get(forward)?.strip_prefix(before)?.strip_suffix(after)?;
            let backward = *free.get(&format!("{back_before}{stem}{back_after}"))?;
            let name = if stem == names[forward] { &header.names[forward] } else { stem };
            Some(Term { name: name.to_owned(), forward, backward: Some(backward) })
        });
        paired.unwrap_or(Term { name: header.names.get(forward).cloned().unwrap_or_default(), forward, backward: None })
    };
    let mut all: Vec<_> = (0..header.width).filter(|column| !taken.contains(column)).map(quantity).collect();
    let backward: Vec<_> = all.iter().filter_map(|quantity| quantity.backward).collect();
    all.retain(|quantity| !backward.contains(&quantity.forward));
    all
}

/// Finds the term that the user means by `wanted`. `offered` are the table's terms, and `setting` is the option in
/// which the user gave the name.
pub fn named(
    header: &Header,
    offered: &[Term],
    wanted: &str,
    setting: Setting,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Term, Fault> {
    let pairs = || offered.iter().filter(|quantity| quantity.backward.is_some());
    let is_meant = |pair: &&Term| {
        column_key(&pair.name) == column_key(wanted) && adds_no_sign(wanted, &header.names[pair.forward])
    };
    let column = match (header.column(wanted), pairs().find(is_meant)) {
        (Err(_), Some(pair)) => return Ok(pair.clone()),
        (column, _) => column?,
    };
    if let Some(pair) = pairs().find(|pair| pair.columns().any(|half| half == column)) {
        if pair.name == header.names[column] {
            return Ok(pair.clone());
        }
        if options.direction.is_none() && options.reverse_weight.is_none() {
            let is_whole_value = setting == WEIGHT && options.weight.as_deref() == Some(wanted);
            let both = if is_whole_value { setting.with(&pair.name) } else { format!("the name {:?}", pair.name) };
            notes.push(format!(
                "{} was used for both directions of a link; for a separate value in each direction, give {both}",
                header.title(column)
            ));
        }
    }
    Ok(Term { name: header.names.get(column).cloned().unwrap_or_default(), forward: column, backward: None })
}
