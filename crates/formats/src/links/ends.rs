//! Chooses the two columns that hold a link's ends.

use reknit_network::settings::{COLUMNS, COLUMNS_FROM_TO, NO_HEADER};

use super::codes::Passage;
use super::dialects::Dialect;
use super::header::Header;
use crate::error::Fault;
use crate::options::ReadOptions;
use crate::text::names::{bare_column_key, find_columns, is_row_number, is_weight_name, listed};
use crate::text::number::{digits, is_number};

/// The usual names of the two columns, as `bare_column_key` normalises them, with the most likely pair first.
const END_NAMES: [[&str; 2]; 12] = [
    ["fromnodeid", "tonodeid"],
    ["u", "v"],
    ["source", "target"],
    ["from", "to"],
    ["init", "term"],
    ["tail", "head"],
    ["src", "dst"],
    ["source", "destination"],
    ["origin", "destination"],
    ["start", "end"],
    ["node1", "node2"],
    ["anode", "bnode"],
];
/// The suffixes that may follow those names, as in `from_node`.
const END_SUFFIXES: [&str; 5] = ["", "id", "node", "nodeid", "vertex"];

/// Returns the two columns if `--columns` gives both by number. Unlike names, numbers do not help to find the header
/// row, since any row may contain them.
pub fn by_number(options: &ReadOptions) -> Option<[usize; 2]> {
    let (from, to) = options.columns.as_ref()?;
    let [from, to] = [from, to].map(|wanted| wanted.parse::<usize>().ok()?.checked_sub(1));
    Some([from?, to?])
}

/// Finds the ends among `names`, by the names that the user gave or else by the usual ones.
pub fn in_names(names: &[String], options: &ReadOptions) -> Option<[usize; 2]> {
    if let Some((from, to)) = options.columns.as_ref().filter(|_| by_number(options).is_none())
        && let ([from, ..], [to, ..]) = (&find_columns(names, from)[..], &find_columns(names, to)[..])
    {
        return Some([*from, *to]);
    }
    usual_pairs(names).first().copied()
}

/// Returns every pair of columns that has usual names for a link's ends, with the most likely pair first.
pub fn usual_pairs(names: &[String]) -> Vec<[usize; 2]> {
    let keys: Vec<_> = names.iter().map(|name| bare_column_key(name)).collect();
    let mut pairs = Vec::new();
    for (stems, suffix) in END_NAMES.iter().flat_map(|stems| END_SUFFIXES.map(|suffix| (stems, suffix))) {
        let found = stems.map(|stem| keys.iter().position(|key| key.strip_prefix(stem) == Some(suffix)));
        if let [Some(from), Some(to)] = found
            && !pairs.contains(&[from, to])
        {
            pairs.push([from, to]);
        }
    }
    pairs
}

pub(super) fn choose(
    header: &Header,
    dialect: Option<&Dialect>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<[usize; 2], Fault> {
    let of_dialect = dialect.and_then(|dialect| Some([header.find(dialect.ends?[0])?, header.find(dialect.ends?[1])?]));
    if let Some((from, to)) = &options.columns {
        let given = [header.column(from)?, header.column(to)?];
        if given[0] == given[1] {
            return Err(Fault::new(format!("{COLUMNS} names one column twice")));
        }
        // OSMnx's undirected export has each link's ids in two pairs of columns. Its one-way rows follow the order of
        // only one pair, so that pair is used even if the user names the other.
        let is_other_order = |own: &[usize; 2]| {
            given.iter().all(|end| !own.contains(end) && dialect.is_some_and(|it| it.has_mark(header, *end)))
        };
        return Ok(of_dialect.filter(is_other_order).unwrap_or(given));
    }
    // OSMnx's undirected graphs keep the true ends in attributes.
    let is_undirected_graph = header.has_attributes && matches!(header.direction, Some((Passage::Both, _)));
    let true_ends =
        header.find("from").zip(header.find("to")).filter(|_| is_undirected_graph && options.oneway.is_some());
    if let Some(ends) = true_ends.map(<[usize; 2]>::from).or(header.ends).or(of_dialect) {
        return Ok(ends);
    }
    if header.names.is_empty() {
        notes.extend(first_column_may_number_links(header, options).then(|| {
            let (second, first) = (COLUMNS.with("2,3"), COLUMNS.with("1,2"));
            format!(
                "columns 1 and 2 were read as the ends, though column 1 may be the link's own id; \
                 give {second} or {first}"
            )
        }));
        return Ok([0, 1]);
    }
    let pairs = usual_pairs(&header.names);
    let with = |[from, to]: [usize; 2]| COLUMNS.with(&format!("{},{}", header.argument(from), header.argument(to)));
    if let Some(&first) = pairs.first() {
        let ends = pairs.iter().copied().find(|&pair| is_chained(header, pair)).unwrap_or(first);
        let is_rival = |pair: &&[usize; 2]| **pair != ends && !dialect.is_some_and(|it| it.has_mark(header, pair[0]));
        if let Some(&other) = pairs.iter().find(is_rival) {
            notes.push(format!(
                "two pairs of columns could be the ends; {} was used, and {} is the alternative",
                with(ends),
                with(other)
            ));
        }
        return Ok(ends);
    }
    // pandas and R write the row numbers in a first column that has no name.
    let first = usize::from(header.names[0].is_empty());
    let rest = &header.names[first..];
    // In a wider table, a numeric third column could just as well be the second end.
    let is_third_no_end = || is_weight_name(&rest[2]) || !header.has_numbers(first + 2);
    let fits =
        (2..=3).contains(&rest.len()) || rest.len() > 3 && is_third_no_end() && is_chained(header, [first, first + 1]);
    if fits && !is_row_number(&rest[0]) && !rest[..2].iter().any(|name| is_weight_name(name)) {
        let (taken, ends) =
            (format!("{} of the header were read as a link's ends", listed(&rest[..2])), [first, first + 1]);
        notes.push(format!(
            "{taken}; to confirm this, give {}; if the file's first row is a link and not a header, give {NO_HEADER}",
            with(ends)
        ));
        return Ok(ends);
    }
    let advice = format!("give {COLUMNS_FROM_TO} with two of {}", listed(&header.names));
    Err(Fault::new(format!("no columns have the usual names for a link's ends; {advice}")))
}

/// Returns whether some value in the column `to` also occurs in the column `from` of the sample. That is so for the
/// ends of a network's links, but not for columns of dates or of data sources with similar names.
pub fn is_chained(header: &Header, [from, to]: [usize; 2]) -> bool {
    header.sample.iter().any(|a| !a.get(to).is_empty() && header.sample.iter().any(|b| a.get(to) == b.get(from)))
}

/// Returns whether a table without a header looks as if its first column were the link's own id, followed by the two
/// ends.
fn first_column_may_number_links(header: &Header, options: &ReadOptions) -> bool {
    let rows = &header.sample;
    let number = |row: usize, column: usize| digits(rows[row].get(column));
    let counts_up = (1..rows.len()).all(|row| number(row, 0).is_some_and(|it| it.checked_sub(1) == number(row - 1, 0)));
    let is_a_name = rows.iter().all(|row| !is_number(row.get(0)) && is_number(row.get(1)));
    let recurring = rows.iter().filter(|a| rows.iter().any(|b| a.get(2) == b.get(1))).count();
    // In a path that is listed from its start, the first column counts up too.
    let is_path = (1..rows.len()).all(|row| rows[row].get(0) == rows[row - 1].get(1));
    let weight = options.weight.as_deref().and_then(|wanted| header.column(wanted).ok());
    let third_is_unexplained = header.width > 3 && weight != Some(2);
    let third_looks_like_ids =
        rows.len() > 2 && 2 * recurring >= rows.len() && rows.iter().any(|row| row.get(2) != rows[0].get(2));
    third_is_unexplained
        || header.width == 3 && weight.is_none() && (counts_up && !is_path || is_a_name) && third_looks_like_ids
}
