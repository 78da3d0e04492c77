//! Chooses the column or formula that gives a link's weight, and the column for the weight of its reverse direction.

use reknit_network::settings::{COLUMNS, REVERSE_WEIGHT, UNWEIGHTED, WEIGHT, WEIGHT_IN_THIRD};

use super::header::Header;
use super::quantity::{Quantity, split_name};
use super::term::{self, Term};
use crate::error::{Fault, shown};
use crate::options::ReadOptions;
use crate::text::names::{column_key, has_weight_word, is_no_weight, is_row_number, is_weight_name, listed};

/// Chooses the weight, or `None` if every link counts as 1. `taken` are the columns that are used for something else,
/// and `preferred` are the names of the default weight, in order of preference.
pub fn choose(
    header: &Header,
    taken: &[usize],
    preferred: &[&str],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Option<Quantity>, Fault> {
    let backward = options.reverse_weight.as_deref().map(|wanted| header.column(wanted)).transpose();
    let backward = backward.map_err(|fault| fault.about(REVERSE_WEIGHT))?;
    let offered = term::all(header, &[taken, backward.as_slice()].concat());
    let standard = (header.has_standard_weight && !header.names.is_empty()).then(|| preferred[0]);
    let mut weight = match options.weight.as_deref().or(standard) {
        _ if options.unweighted => None,
        Some(wanted) => {
            let find = |name: &str| term::named(header, &offered, name, WEIGHT, options, notes);
            let (name, text) = if header.column(wanted).is_ok() { (None, wanted) } else { split_name(header, wanted) };
            let weight = Quantity::named(header, text, find).map_err(|fault| fault.about(WEIGHT))?;
            Some(Quantity { name: name.map_or(weight.name, String::from), ..weight })
        }
        None if header.names.is_empty() => unnamed(header, offered)?.map(Quantity::from),
        None => usual(header, offered, preferred, notes)?.map(Quantity::from),
    };
    match (&mut weight, backward) {
        (_, None) => {}
        (None, _) => {
            return Err(Fault::new(format!(
                "{REVERSE_WEIGHT} needs a weight for the forward direction; give {WEIGHT}"
            )));
        }
        (Some(Quantity { formula: None, terms, .. }), _) => terms[0].backward = backward,
        (Some(_), _) => {
            return Err(Fault::new(format!(
                "{REVERSE_WEIGHT} cannot be used with a formula; name the columns of the two directions as in speed \
                 and reverse_speed"
            )));
        }
    }
    Ok(weight)
}

/// Chooses the weight in a table without a header, where at most one column may be left to choose from.
fn unnamed(header: &Header, mut offered: Vec<Term>) -> Result<Option<Term>, Fault> {
    if offered.len() > 1 {
        return Err(Fault::new(format!(
            "there are {} columns and no header; say which is the weight, as with {WEIGHT_IN_THIRD}, and give {COLUMNS} too \
             if the ids are not in the first two. A matrix needs the same ids for its rows and its columns",
            header.width
        )));
    }
    Ok(offered.pop())
}

/// Guesses the weight from the columns' names, or else takes the only numeric column. Fails if the choice is unclear.
fn usual(
    header: &Header,
    mut offered: Vec<Term>,
    preferred: &[&str],
    notes: &mut Vec<String>,
) -> Result<Option<Term>, Fault> {
    offered.retain(|quantity| !is_row_number(&quantity.name));
    let such = |test: &dyn Fn(&Term) -> bool| offered.iter().filter(|quantity| test(quantity)).collect::<Vec<_>>();
    let numeric = such(&|it| it.columns().any(|column| header.has_numbers(column)));
    let mut tiers: Vec<_> = preferred.iter().map(|name| such(&|it| column_key(&it.name) == *name)).collect();
    tiers.extend([
        such(&|it| is_weight_name(&header.names[it.forward])),
        such(&|it| has_weight_word(&it.name)),
        numeric.clone(),
    ]);
    let (problem, choices) = match tiers.into_iter().find(|tier| !tier.is_empty()) {
        Some(tier) if tier.len() == 1 => {
            let mut rivals = if is_weight_name(&header.names[tier[0].forward]) {
                such(&|it| has_weight_word(&it.name))
            } else {
                numeric
            };
            rivals.retain(|rival| rival.forward != tier[0].forward && !is_no_weight(&rival.name));
            notes.extend(guess_note(header, tier[0], &rivals));
            return Ok(Some(tier[0].clone()));
        }
        Some(tier) => (format!("several {}s could be the weight", header.noun()), tier),
        None if offered.is_empty() => return Ok(None),
        None => (format!("no {} looks like a weight", header.noun()), offered.iter().collect()),
    };
    let choices = listed(choices.iter().map(|quantity| &quantity.name));
    Err(Fault::new(format!("{problem}; give {UNWEIGHTED}, or {WEIGHT} one of {choices}")))
}

fn guess_note(header: &Header, taken: &Term, rivals: &[&Term]) -> Option<String> {
    let with = |quantity: &Term| match quantity.backward {
        Some(_) => WEIGHT.with(&quantity.name),
        None => WEIGHT.with(&header.argument(quantity.forward)),
    };
    let name = shown(&taken.name);
    match rivals.first() {
        _ if column_key(&taken.name) == "weight" => None,
        Some(rival) => Some(format!(
            "{name} was taken for the weight; give {} to confirm it, or another such as {}",
            with(taken),
            with(rival)
        )),
        None if has_weight_word(&taken.name) => None,
        None => Some(format!(
            "{name} is the only {} of numbers, and was taken for the weight; give {WEIGHT} or {UNWEIGHTED}",
            header.noun()
        )),
    }
}
