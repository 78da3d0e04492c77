//! Detects a table's delimiter from its first lines.

use std::cmp::{Ordering, Reverse};

use super::sample::Sample;
use super::subject::Subject;
use crate::text::cells::{Cells, NO_DELIMITER, SPACES};
use crate::text::number::is_number;

const BAR: u8 = b'|';

/// Returns the most likely delimiter, or `None` if none fits.
///
/// The delimiters are tried in the subject's order of preference. The first that fits is chosen, unless it only occurs
/// inside the cells that a later one separates.
pub fn likeliest(sample: &Sample, subject: &impl Subject) -> Option<u8> {
    let allowed: Vec<_> = sample.delimiter.iter().chain(subject.delimiters()).copied().collect();
    let proven = proven_by_rows(sample, subject, &allowed);
    // In a list with a single column, the names themselves may contain the stated delimiter.
    if proven.contains(&NO_DELIMITER) {
        return Some(NO_DELIMITER);
    }
    let candidates = if proven.is_empty() { &allowed } else { &proven };
    if sample.delimiter.is_some() && sample.delimiter == candidates.first().copied() {
        return sample.delimiter;
    }
    let most = |delimiter: u8, test: &dyn Fn(&Cells) -> bool| {
        is_most(sample, sample.cells(delimiter).iter().filter(|row| test(row)).count())
    };
    let lines_split = |delimiter: u8| {
        let rows = sample.cells(delimiter).iter().zip(&sample.lines);
        rows.filter(|(row, line)| row.width() > 1 && !is_only_in_quotes(delimiter, &line.text)).count()
    };
    let splitting = || allowed.iter().find(|&&delimiter| is_most(sample, lines_split(delimiter)));
    let mut delimiter = *proven.first().or_else(splitting).or(allowed.iter().find(|&&it| it == NO_DELIMITER))?;

    // In `1,2,5,walk;bike` the semicolon is inside a cell. In `a;b;1,5` it is the comma that is inside a cell.
    let has_numbers = |delimiter: u8| most(delimiter, &|row| row.iter().any(is_number));
    let commas_do =
        || (has_numbers(b',') || lines_split(b',') > lines_split(b';')) && most(b',', &|row| row.width() > 2);
    if delimiter == b';' && candidates.contains(&b',') && !has_numbers(b';') && commas_do() {
        delimiter = b',';
    }
    // If the delimiter already gives the ids columns of their own, spaces are not tried. Otherwise `Stop 1 2,Depot,5`
    // could be read as three words.
    let is_settled = !proven.is_empty() || delimiter != b'\t' && most(delimiter, &|row| row.width() > 2);
    if !is_settled && candidates.contains(&SPACES) && spaces_fit_better(sample, delimiter) {
        return Some(SPACES);
    }
    let may_be_bars = candidates.contains(&BAR) && sample.lines.iter().any(|line| line.text.contains(&BAR));
    Some(if b";,".contains(&delimiter) && may_be_bars && bars_fit_better(sample, delimiter) { BAR } else { delimiter })
}

/// Returns a second delimiter that fits too, so that the table is ambiguous, as in `a|x,b|y,5`. Such a delimiter splits
/// every line, and occurs in the first two cells of some row.
pub fn rival(sample: &Sample, delimiter: u8) -> Option<u8> {
    let others: &[u8] = match delimiter {
        BAR => b";,",
        b';' | b',' => &[BAR],
        _ => &[],
    };
    others.iter().copied().find(|other| {
        sample.delimiter.is_none()
            && sample.cells(delimiter).iter().any(|row| row.iter().take(2).any(|cell| cell.contains(other)))
            && sample.cells(*other).iter().all(|row| row.width() > 1)
    })
}

/// Returns whether the line starts with a quote and has the delimiter only inside quotes, like the comma in
/// `"Port" "Ely, MN"`.
fn is_only_in_quotes(delimiter: u8, line: &[u8]) -> bool {
    let mut outside = line.split(|&byte| byte == b'"').step_by(2);
    delimiter != SPACES && line.starts_with(b"\"") && outside.all(|text| !text.contains(&delimiter))
}

/// Returns whether `count` is at least half of the sample's lines.
fn is_most(sample: &Sample, count: usize) -> bool {
    2 * count >= sample.lines.len().max(1)
}

/// Returns the delimiters under which the subject recognises data rows. A delimiter must yield at least half as many
/// such rows as the best one does.
fn proven_by_rows<S: Subject>(sample: &Sample, subject: &S, allowed: &[u8]) -> Vec<u8> {
    if !S::RECOGNISES_ROWS {
        return Vec::new();
    }
    let rows = |delimiter: u8| {
        let cells = sample.cells(delimiter);
        (0..cells.len()).filter(|&at| subject.is_row(&cells[at], delimiter)).collect::<Vec<_>>()
    };
    let found: Vec<_> = allowed.iter().map(|&delimiter| (delimiter, rows(delimiter))).collect();
    let best = found.iter().map(|(_, rows)| rows).min_by_key(|rows| Reverse(rows.len()));
    let Some((best, &last)) = best.and_then(|rows| Some((rows.len(), rows.last()?))) else { return Vec::new() };
    // A title may contain any delimiter, so the delimiter must occur in the last recognised row. A tab at the end of
    // that row counts, because it leaves an empty cell. A tab at the start may only be indentation.
    let is_shown = |delimiter: u8, rows: &[usize]| {
        let (row, text) = (&sample.cells(delimiter)[last], &sample.lines[last].text);
        match delimiter {
            NO_DELIMITER => rows.contains(&last) && !text.ends_with(b"\t"),
            _ if rows.len() == best => row.count() > 1,
            _ => rows.contains(&last) && row.count() > row.indentation() + 1,
        }
    };
    let proven = found.iter().filter(|(delimiter, rows)| 2 * rows.len() >= best && is_shown(*delimiter, rows));
    proven.map(|&(delimiter, _)| delimiter).collect()
}

/// Returns whether the bar is a better delimiter than `other`. For a comma, it is in `1|2|bus,taxi`, and it is not in
/// `1,2,bus|taxi`.
fn bars_fit_better(sample: &Sample, other: u8) -> bool {
    let (by_bars, by_other) = (sample.cells(BAR), sample.cells(other));
    let is_regular = |rows: &[Cells]| rows.iter().all(|row| row.count() > 2 && row.count() == rows[0].count());
    if is_regular(by_bars) != is_regular(by_other) {
        return is_regular(by_bars);
    }
    // Ids come first and seldom contain a delimiter, whereas the last cell is often a list or a decimal fraction.
    let merit = |row: &Cells, rival: u8| {
        let has_clean_ids = row.iter().take(row.width().clamp(2, 3) - 1).all(|cell| !cell.contains(&rival));
        (row.width() > 1, row.width() > 2 && row.iter().any(is_number), has_clean_ids)
    };
    let votes = by_bars.iter().zip(by_other).map(|(bars, others)| merit(bars, other).cmp(&merit(others, BAR)));
    let count = |side: Ordering| votes.clone().filter(|&vote| vote == side).count();
    count(Ordering::Greater) > count(Ordering::Less)
}

/// Returns whether spaces are clearly a better delimiter than `other`, as they are in `1 2 1,5`.
fn spaces_fit_better(sample: &Sample, other: u8) -> bool {
    let fits = |(words, cells): &(&Cells, &Cells)| {
        let ids = [words.get(0), words.get(1)];
        match other {
            b'\t' => ids.into_iter().all(is_number) && ids != [cells.get(0), cells.get(1)],
            _ => !ids.iter().any(|id| id.contains(&other)) && is_number(words.get(2)) && words.width() == 3,
        }
    };
    is_most(sample, sample.cells(SPACES).iter().zip(sample.cells(other)).filter(fits).count())
}
