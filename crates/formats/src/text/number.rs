//! Parses numbers as people write them: with a decimal point or a decimal comma, and with or without thousands
//! separators. It also recognises integer ids that another program has written as floating-point numbers.

use reknit_network::Length;
use unicode_normalization::UnicodeNormalization;

use crate::decimal_mark::DecimalMark;

/// The texts that spreadsheets, R, pandas and databases write for a missing value, in lower case.
const MISSING: [&str; 12] =
    ["\\n", "na", "<na>", "n/a", "nan", "null", "none", "#n/a", "#value!", "#div/0!", "#ref!", "#name?"];

/// An `f64` holds every integer of up to this many digits exactly.
const EXACT_DIGITS: usize = 15;

/// The value of a text under each decimal mark, or `None` where the text is not a number under that mark.
///
/// For example, `1,5` is a number only with a decimal comma, `15` is the same under both marks, and `1,500` has two
/// different values.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Meanings {
    pub with_point: Option<Length>,
    pub with_comma: Option<Length>,
}

impl Meanings {
    pub fn of(text: &[u8]) -> Self {
        if let Some(whole) = digits(text) {
            let whole = Some(Length::Whole(whole.into()));
            return Self { with_point: whole, with_comma: whole };
        }
        if let Some(real) = short_decimal(text) {
            return Self { with_point: Some(Length::Real(real)), with_comma: None };
        }
        let Ok(text) = str::from_utf8(text) else {
            // In Windows code pages, the byte 0xA0 is a no-break space, which serves as a thousands separator.
            let spaced: Vec<_> = text.iter().map(|&byte| if byte == 0xA0 { b' ' } else { byte }).collect();
            return if spaced.is_ascii() { Self::of(&spaced) } else { Self::default() };
        };
        let plain: String;
        let text = if text.is_ascii() {
            text
        } else {
            plain = text.chars().map(plain_character).collect();
            plain.trim()
        };
        Self { with_point: parse(text, '.', ','), with_comma: parse(text, ',', '.') }
    }

    pub fn with(self, mark: DecimalMark) -> Option<Length> {
        match mark {
            DecimalMark::Point => self.with_point,
            DecimalMark::Comma => self.with_comma,
        }
    }
}

/// The fast path for the commonest kind of real number: a few digits around a point that cannot be a thousands
/// separator. Returns `None` for any other text.
fn short_decimal(text: &[u8]) -> Option<f64> {
    let point = text.iter().position(|&byte| byte == b'.')?;
    let (whole, fraction) = (&text[..point], &text[point + 1..]);
    if text.len() > EXACT_DIGITS + 1 || fraction.len() == 3 {
        return None;
    }
    // An `f64` holds both integers exactly, so their quotient is the correctly rounded value of the decimal.
    let scale = 10u64.pow(fraction.len() as u32);
    Some((digits(whole)? * scale + digits(fraction)?) as f64 / scale as f64)
}

/// Maps full-width characters, and the typographic spaces, minus sign and apostrophe, to their ASCII forms.
fn plain_character(character: char) -> char {
    match character {
        '\u{FF01}'..='\u{FF5E}' => std::iter::once(character).nfkc().next().unwrap_or(character),
        '\u{2212}' => '-',
        '\u{2019}' => '\'',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

fn parse(text: &str, decimal: char, other: char) -> Option<Length> {
    let (whole, fraction) = text.split_at(text.find(decimal).unwrap_or(text.len()));
    let separator = whole.chars().find(|&character| character == other || character == ' ' || character == '\'');
    let spelled: String;
    let text = match separator {
        Some(separator) if !is_grouped(whole, separator) => return None,
        None if decimal == '.' || fraction.is_empty() => text,
        _ => {
            spelled = whole.replace(separator.unwrap_or(other), "") + &fraction.replacen(decimal, ".", 1);
            &spelled
        }
    };
    if let Ok(whole) = text.parse() {
        return Some(Length::Whole(whole));
    }
    let real: f64 = text.parse().ok()?;
    // `1e999` overflows to infinity, but its author did not mean infinity.
    let overflowed = real.is_infinite() && text.bytes().any(|byte| byte.is_ascii_digit());
    (!real.is_nan() && !overflowed).then_some(Length::Real(real))
}

fn is_grouped(whole: &str, separator: char) -> bool {
    let mut groups = whole.trim_start_matches(['-', '+']).split(separator).map(str::as_bytes);
    groups.next().is_some_and(|first| first.len() <= 3 && digits(first).is_some() && first[0] != b'0')
        && groups.all(|group| group.len() == 3 && digits(group).is_some())
}

/// Parses a text that consists only of digits. Returns `None` for any other text, and on overflow.
pub fn digits(text: &[u8]) -> Option<u64> {
    if text.is_empty() {
        return None;
    }
    text.iter().try_fold(0u64, |value, byte| {
        let digit = byte.is_ascii_digit().then(|| byte - b'0')?;
        value.checked_mul(10)?.checked_add(digit.into())
    })
}

pub fn is_number(text: &[u8]) -> bool {
    Meanings::of(text) != Meanings::default()
}

pub fn is_missing_value(text: &[u8]) -> bool {
    MISSING.iter().any(|marker| marker.as_bytes().eq_ignore_ascii_case(text))
}

/// An id that is an integer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WholeId {
    Exact(i64),
    /// The id is written with fewer digits than it has, as in `1.23457E+11`, so it may stand for several ids.
    Rounded,
}

/// Parses an id as an integer, even if it has been through floating point, as `12.0`, `1e+05` and `1.20000e+01` have.
/// Returns `None` for ids such as `007` and `1E5`, which are names.
pub fn whole_id(text: &str) -> Option<WholeId> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, digits(exponent.strip_prefix('+')?.as_bytes())?),
        None => (unsigned, 0),
    };
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let has_leading_zero = whole.len() > 1 && whole.starts_with('0');
    if has_leading_zero || exponent > 18 || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // `1.000` is as likely to mean a thousand as one, so it stays a name.
    if exponent == 0 && fraction.len() == 3 {
        return None;
    }
    let (shifted, rest) = fraction.split_at(fraction.len().min(exponent as usize));
    if rest.bytes().any(|byte| byte != b'0') {
        return None;
    }
    let zeros = exponent as usize - shifted.len();
    if zeros > 0 && !fraction.is_empty() && text.contains('E') {
        return Some(WholeId::Rounded);
    }
    digits(whole.as_bytes())?;
    let sign = &text[..text.len() - unsigned.len()];
    format!("{sign}{whole}{shifted}{}", "0".repeat(zeros)).parse().ok().map(WholeId::Exact)
}

/// Whether an id such as `1.186065186e+10` may have lost its last digits.
///
/// R also writes exact integers in this form, such as `1.2e+07`, but only when that is shorter than writing all the
/// digits.
pub fn may_be_rounded(text: &str) -> bool {
    let (Some(WholeId::Exact(whole)), Some((mantissa, _))) = (whole_id(text), text.split_once('e')) else {
        return false;
    };
    let (written, all) = (mantissa.bytes().filter(u8::is_ascii_digit).count(), whole.unsigned_abs().to_string().len());
    written < all && (written > 5 || written > 1 && text.len() > all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_decimals_mean_what_the_general_rules_say() {
        for (case, digit_count) in (1u64..20_000).zip((2..=17).cycle()) {
            let all = format!("{:020}", case.wrapping_mul(0x9e37_79b9_7f4a_7c15));
            let (whole, fraction) = all[20 - digit_count..].split_at(case as usize / 16 % (digit_count + 1));
            let text = format!("{whole}.{fraction}");
            let expected = Meanings { with_point: parse(&text, '.', ','), with_comma: parse(&text, ',', '.') };
            assert_eq!(Meanings::of(text.as_bytes()), expected, "{text}");
        }
    }
}
