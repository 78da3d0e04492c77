//! Guards CSV cells against formula injection. A spreadsheet would take a user's text such as `=A1` for a formula, and
//! run it.

use std::borrow::Cow;

const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\n'];

/// Puts an apostrophe before the text if a spreadsheet would take it for a formula. A number such as `-5` stays as it
/// is.
pub fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`guarded`].
pub fn without_guard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}

/// Returns whether a text needs an apostrophe. `'=A1` needs a second one, so that it can be told from the guarded form
/// of `=A1`.
fn needs_guard(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(FORMULA_STARTS) && !text.parse().is_ok_and(f64::is_finite)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_formulas_are_guarded_and_every_text_comes_back() {
        let formulas =
            ["=A1", " =A1", "'=A1", "-a", "@b", "+1+1", "\n=A1", "-inf"].map(|text| (text, format!("'{text}")));
        let others = ["-5", "+1.5", "'s-Hertogenbosch", "a=b", ""].map(|text| (text, text.to_owned()));
        for (text, cell) in formulas.into_iter().chain(others) {
            assert_eq!(guarded(text), cell);
            assert_eq!(without_guard(&cell), text);
        }
    }
}
