//! A link's number in one column, or in one column for each way.

use reknit_network::internal::Setting;
use reknit_network::settings::WEIGHT;

use super::header::Header;
use crate::error::Fault;
use crate::options::ReadOptions;
use crate::text::names::{adds_no_sign, column_key, plain_name};

/// What stands before and after a quantity's name in its column for the way there, and in that for the way back.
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
    pub forward: usize,
    pub backward: Option<usize>,
}

impl Term {
    pub fn columns(&self) -> impl Iterator<Item = usize> + use<> {
        [self.forward].into_iter().chain(self.backward)
    }

    /// The note on a column such as `capacity_ba`, which is not paired with `capacity`.
    pub fn unused_way_back(&self, header: &Header) -> Option<String> {
        let stem = plain_name(&self.name);
        let back = |&[_, (before, after)]: &[(&str, &str); 2]| header.find(&format!("{before}{stem}{after}"));
        let unused = header.title(TWO_COLUMNS.iter().filter(|_| self.backward.is_none()).find_map(back)?);
        Some(format!(
            "{unused} is not used; to give each direction its own value, name the two {stem}_ab and {stem}_ba"
        ))
    }
}

/// The name of the quantity that each column is one way of, for the columns that come in twos.
pub fn halves(header: &Header) -> Vec<(usize, String)> {
    let pairs = all(header, &[]).into_iter().filter(|quantity| quantity.backward.is_some());
    pairs.flat_map(|pair| pair.columns().map(move |column| (column, pair.name.clone()))).collect()
}

/// All terms among the columns that are not `taken`.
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

/// The term that the user means, who has named it in `setting`.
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
            notes
                .push(format!("{} was taken for both ways of a link; {both} gives each its own", header.title(column)));
        }
    }
    Ok(Term { name: header.names.get(column).cloned().unwrap_or_default(), forward: column, backward: None })
}
