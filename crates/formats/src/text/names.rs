//! Normalises and compares the names of columns and vertices, which people spell in many forms. It also recognises from
//! a column's name whether the column holds weights or ids.

use unicode_normalization::UnicodeNormalization;

use crate::error::shown;

/// A column whose name starts with one of these words holds weights.
const WEIGHT_WORDS: [&str; 17] = [
    "weight",
    "weights",
    "w",
    "length",
    "len",
    "distance",
    "dist",
    "cost",
    "time",
    "traveltime",
    "freeflowtime",
    "duration",
    "minutes",
    "seconds",
    "km",
    "miles",
    "impedance",
];

/// A name with one of these words may be that of a weight. The same goes for one of `WEIGHT_WORDS` anywhere in a name.
const UNIT_WORDS: &str = "m metres meters metre meter kilometres kilometers mi feet leng min mins sec secs hours";
/// A name with one of these words describes a rule or a label, and not a weight. Examples are `weight_limit` and
/// `time_zone`.
const NO_WEIGHT_WORDS: &str =
    "limit max maximum restriction class type unit units id stamp zone day period width height";

/// Removes the invisible differences between ids. It trims white space, replaces no-break spaces with ordinary ones,
/// and combines letters with their accents (Unicode NFC).
pub fn clean_id(name: &str) -> String {
    let name = name.trim_matches(|character: char| character.is_whitespace() || matches!(character, '\0' | '\u{FEFF}'));
    if name.is_ascii() { name.to_owned() } else { name.replace('\u{A0}', " ").nfc().collect() }
}

/// Returns the *key* of a column name, which is the name in lower case with only its letters and digits.
pub fn column_key(name: &str) -> String {
    name.nfc().flat_map(char::to_lowercase).filter(|character| character.is_alphanumeric()).collect()
}

/// Returns the key of a column name, leaving out a unit in brackets such as that of `Length (km)`.
pub fn bare_column_key(name: &str) -> String {
    column_key(without_unit(name))
}

fn without_unit(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name)
}

/// Returns the indices of the columns that match `wanted`.
///
/// It tries three comparisons, and uses the first that finds any column: the exact name, the name in any spelling, and
/// the name without its unit.
pub fn find_columns(names: &[String], wanted: &str) -> Vec<usize> {
    let comparisons: [fn(&str, &str) -> bool; 3] =
        [|wanted, name| wanted == name, is_spelling_of, |wanted, name| is_spelling_of(wanted, without_unit(name))];
    let matches = comparisons.into_iter().map(|is_same| {
        (0..names.len()).filter(|&column| !wanted.is_empty() && is_same(wanted, &names[column])).collect::<Vec<_>>()
    });
    matches.into_iter().find(|found| !found.is_empty()).unwrap_or_default()
}

/// Whether `wanted` differs from `name` only in letter case, spaces and punctuation.
fn is_spelling_of(wanted: &str, name: &str) -> bool {
    let key = column_key(wanted);
    !key.is_empty() && key == column_key(name) && adds_no_sign(wanted, name)
}

/// Whether `name` has every symbol of `wanted` that could be an arithmetic or comparison operator. If we ignored such a
/// symbol as punctuation, `length^2` would match the column `length2`, and `-toll` would match `toll`.
pub fn adds_no_sign(wanted: &str, name: &str) -> bool {
    let (wanted, mut own) = (Vec::from_iter(wanted.nfc()), name.nfc());
    let count = |brackets: &str| wanted.iter().filter(|character| brackets.contains(**character)).count();
    let are_paired = count("({[") == count(")}]");
    wanted.iter().enumerate().all(|(at, &character)| {
        let is_word = |at: usize| wanted.get(at).is_some_and(|it| it.is_alphanumeric());
        let follows_word = at > 0 && is_word(at - 1);
        // A hyphen between two words is no operator, nor is a pair of brackets, as in `free-flow` and `length(km)`.
        let joins = character == '-' && follows_word && is_word(at + 1) || are_paired && "({[)}]".contains(character);
        if joins && follows_word && wanted.get(at + 1).is_some_and(char::is_ascii_digit) {
            return own.any(|own| !own.is_alphanumeric());
        }
        let is_harmless =
            character.is_alphanumeric() || character.is_whitespace() || "_.:'\"`#$\u{FEFF}".contains(character);
        joins || is_harmless || own.any(|own| own == character)
    })
}

/// Whether the name is a usual one for a weight, with or without a unit after it, as in `travel_time_min`.
pub fn is_weight_name(name: &str) -> bool {
    let mut start = String::new();
    let starts_so = name.split(|character: char| !character.is_alphanumeric()).take(4).any(|word| {
        start += &word.to_lowercase();
        WEIGHT_WORDS.contains(&start.as_str())
    });
    starts_so && !is_no_weight(name)
}

/// Whether the name is a usual one for a weight, or only suggests one, as `Shape_Length` and `metres` do.
pub fn has_weight_word(name: &str) -> bool {
    let is_suggestive = has_word(name, UNIT_WORDS) || WEIGHT_WORDS.iter().any(|word| has_word(name, word));
    is_weight_name(name) || is_suggestive && !is_no_weight(name) && !has_word(name, "speed per")
}

/// Whether the name describes a rule or a label, so that the column is not a weight even if it holds numbers.
pub fn is_no_weight(name: &str) -> bool {
    has_word(name, NO_WEIGHT_WORDS)
}

/// Whether a column of this name numbers or identifies the rows, and so is not a weight.
pub fn is_row_number(name: &str) -> bool {
    let key = column_key(name);
    ["", "id", "fid", "gid", "key", "index", "osmid", "objectid", "ogcfid", "unnamed0", "linkid", "edgeid"]
        .contains(&key.as_str())
        || name.to_lowercase().ends_with("_id")
}

/// Whether a column of this name holds ids.
pub fn is_id_name(name: &str) -> bool {
    let key = column_key(name);
    let stem = key.strip_suffix('s').unwrap_or(&key);
    let stem = stem.strip_suffix("id").unwrap_or(stem);
    ["", "vertex", "node", "zone", "source", "target", "origin", "destination", "from", "to", "name", "osm"]
        .contains(&stem)
        && !key.is_empty()
}

/// Returns the *plain name* of a column: its words in lower case, joined by underscores, without a unit in brackets.
pub fn plain_name(name: &str) -> String {
    words_of(without_unit(name))
}

/// Returns the words of a text in lower case, joined by underscores.
fn words_of(text: &str) -> String {
    let text = text.to_lowercase();
    let words = text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_")
}

/// Whether `name` contains one of the space-separated `words` as a whole word. In the name, a capital after a small
/// letter also starts a word.
pub fn has_word(name: &str, words: &str) -> bool {
    plain_name(&spaced_at_capitals(name)).split('_').any(|own| words.split_whitespace().any(|word| word == own))
}

/// Splits a name into its words, in lower case. Words are separated by spaces or punctuation, or by a capital after a
/// small letter.
pub fn name_words(name: &str) -> Vec<String> {
    plain_name(&spaced_at_capitals(name)).split('_').map(String::from).collect()
}

/// Whether two texts consist of the same words, as `free-flow`, `free_flow` and `FreeFlow` do.
pub fn have_same_words(a: &str, b: &str) -> bool {
    words_of(&spaced_at_capitals(a)) == words_of(&spaced_at_capitals(b))
}

fn spaced_at_capitals(name: &str) -> String {
    let (mut spaced, mut was_lower) = (String::new(), false);
    for character in name.chars() {
        spaced.extend((was_lower && character.is_uppercase()).then_some(' '));
        spaced.push(character);
        was_lower = character.is_lowercase();
    }
    spaced
}

/// Lists the first 30 names for a message.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let mut names = names.into_iter();
    let start: Vec<_> = names.by_ref().take(30).map(shown).collect();
    start.join(", ") + if names.next().is_some() { ", ..." } else { "" }
}
