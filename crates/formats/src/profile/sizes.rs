//! Parses OSM's limits on height, width, length and weight, and decides whether they keep a car out.

use super::tables::{FOOT, INCH, Units};
use super::tags::Tags;

/// Whether any of the tags in `limits` has a value that is too small for a car. `side` is `forward` or `backward` for a
/// way, and empty for a node.
pub fn is_too_tight(tags: &Tags<'_>, limits: &[(&str, Units, f64)], side: &str) -> bool {
    limits.iter().any(|&(keys, units, too_small)| {
        let stated = keys.split(' ').filter_map(|key| tags.get_sided(key, side).or_else(|| tags.get(key)));
        // Mappers write 0 for a size that they do not know. The tolerance makes 190 cm the same as 1.9 m.
        stated.filter_map(|text| size(text, units)).any(|size| size > 0.0 && size <= too_small + 1e-9)
    })
}

/// Parses a size such as `2.1`, `2,1 m`, `210cm` or `6'11"`, and returns it in metres or tonnes. Words such as
/// `default`, `below_default` and `none` give no size.
fn size(text: &str, units: Units) -> Option<f64> {
    let (number, factor, rest) = term(text.trim(), units)?;
    if rest.is_empty() {
        return Some(number * factor);
    }
    // Only feet can be followed by a second term, which is in inches. Mappers often leave out the mark for inches.
    let (inches, inch_factor, rest) = term(rest, units)?;
    (factor == FOOT && [INCH, 1.0].contains(&inch_factor) && rest.is_empty()).then_some(number * FOOT + inches * INCH)
}

/// Splits off a number and its unit. Returns the number, the unit's factor and the rest of the text.
fn term(text: &str, units: Units) -> Option<(f64, f64, &str)> {
    let (digits, rest) = text.split_at(text.find(|it| !matches!(it, '0'..='9' | '.' | ',')).unwrap_or(text.len()));
    let (unit, rest) = rest.split_at(rest.find(|it: char| it.is_ascii_digit()).unwrap_or(rest.len()));
    let &(_, factor) =
        units.iter().find(|(names, _)| names.split(' ').any(|name| name.eq_ignore_ascii_case(unit.trim())))?;
    // Before a small unit, as in `6,000 lbs`, a comma separates thousands.
    let has_thousands = factor < 0.01 && digits.rsplit(',').next().is_some_and(|group| group.len() == 3);
    Some((digits.replace(',', if has_thousands { "" } else { "." }).parse().ok()?, factor, rest))
}
