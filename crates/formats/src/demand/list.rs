//! Reads trips from a list: a table in which each row has an origin, a destination and an amount.

use reknit_network::settings::{NODES, ZONES};

use super::collector::Collector;
use crate::error::{Fault, ReadError};
use crate::links::Header;
use crate::links::ends::usual_pairs;
use crate::lists::vertex_rows::VertexRows;
use crate::lists::vertex_table::VertexTable;
use crate::text::input::Input;
use crate::text::names::{bare_column_key, is_id_name, is_row_number, listed};

/// The usual starts of the names of the origin and destination columns. One of `END_SUFFIXES` follows, as in GMNS's
/// `o_zone_id`.
const END_NAMES: [[&str; 2]; 7] = [
    ["origin", "destination"],
    ["origin", "dest"],
    ["orig", "dest"],
    ["from", "to"],
    ["source", "target"],
    ["o", "d"],
    ["i", "j"],
];
const END_SUFFIXES: [&str; 8] = ["zoneid", "zone", "tazid", "taz", "nodeid", "node", "id", ""];
const AMOUNT_NAMES: &str = "trips|volume|demand|flow|total|amount|count|value";

/// The columns of a list of trips: those of the origin and the destination, and that of the amount. Without a column of
/// amounts, each row is one trip.
pub type ListColumns = ([usize; 2], Option<usize>);

/// Finds the columns of the origins and the destinations by their usual names.
pub fn named_ends(names: &[String]) -> Option<[usize; 2]> {
    let keys = Vec::from_iter(names.iter().map(|name| bare_column_key(name)));
    let find = |stem: &str, suffix| keys.iter().position(|key| key.strip_prefix(stem) == Some(suffix));
    let mut spellings = END_NAMES.iter().flat_map(|stems| END_SUFFIXES.map(|suffix| (stems, suffix)));
    let of_zones = spellings.find_map(|([from, to], suffix)| Some([find(from, suffix)?, find(to, suffix)?]));
    of_zones.or_else(|| usual_pairs(names).first().copied())
}

/// Chooses the columns of a list of trips in a data frame, from its column names and its first rows. Returns `None` if
/// no columns have the usual names for an origin and a destination.
pub fn trip_columns(
    names: Vec<String>,
    first_rows: &[Vec<String>],
    notes: &mut Vec<String>,
) -> Result<Option<ListColumns>, ReadError> {
    let header = Header::of_frame(names, first_rows);
    let Some(ends) = named_ends(&header.names) else { return Ok(None) };
    let advice = "pass only the two columns of zones, plus the column of amounts unless each row is one trip";
    Ok(Some((ends, choose_amount(&header, ends, advice, notes).map_err(|fault| fault.in_file(""))?)))
}

/// Reads the list into `collector`. `chosen` is the user's choice of columns, as `AMOUNT`, `FROM,TO` or
/// `FROM,TO,AMOUNT`.
pub fn read(
    input: Input<'static>,
    chosen: Option<&str>,
    collector: &mut Collector<'_>,
    notes: &mut Vec<String>,
) -> Result<(), Fault> {
    let table = VertexTable::of(input, VertexRows { ids: &collector.axes[0].ids, chosen, has_columns: true }, notes)?;
    let ([from, to], amount) = choose_columns(&table, chosen, notes)?;
    let names_zones = |name: &&String| ["zone", "taz"].iter().any(|word| bare_column_key(name).contains(word));
    if let Some(name) = table.header.names.get(from).filter(names_zones).filter(|_| collector.axes[0].is_open) {
        notes.push(format!(
            "the network has no zones, so column {name:?} was read as vertex ids; \
             to read it as zone_ids, give {ZONES} with {NODES}"
        ));
    }
    collector.numbers.customary = table.layout.customary_mark();
    let name_count = table.header.names.len();
    table.into_rows(&[from, to]).take(usize::MAX, notes, |line, row| {
        if name_count > 0 && row.width() > name_count {
            return Err(Fault::at(
                line,
                "the row has more cells than the header; put an amount with a comma in quotes",
            ));
        }
        let ends = [collector.entry(0, row.get(from), line)?, collector.entry(1, row.get(to), line)?];
        collector.add_cell(ends, amount.map_or(b"1", |column| row.get(column)), line)
    })
}

fn choose_columns(
    table: &VertexTable<'_>,
    chosen: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<ListColumns, Fault> {
    let header = &table.header;
    let chosen: Vec<_> =
        chosen.iter().flat_map(|it| it.split(',')).map(|it| table.column(it)).collect::<Result<_, _>>()?;
    let ends = match (&chosen[..], named_ends(&header.names)) {
        (&[from, to] | &[from, to, _], _) if from != to => [from, to],
        ([_, _, ..], _) => return Err(table.unclear("FILE:FROM,TO,AMOUNT, all different,")),
        (_, Some(ends)) => ends,
        _ if header.width < 2 => return Err(table.fault("each row needs an origin, a destination and an amount")),
        _ if header.width > 3 => {
            return Err(table
                .unclear("FILE:FROM,TO,AMOUNT")
                .with_advice("a matrix needs its zones' ids in its first row and column"));
        }
        _ => {
            let amount = header.find(AMOUNT_NAMES).filter(|_| header.width == 3);
            let ends = [usize::from(amount == Some(0)), if amount.is_some_and(|it| it < 2) { 2 } else { 1 }];
            if !header.names.is_empty() {
                let [from, to] = ends.map(|end| header.title(end));
                notes.push(format!(
                    "trips were assumed to go from {from} to {to}; to choose the columns, write FILE:FROM,TO,AMOUNT"
                ));
            } else if header.width == table.layout.rows.len() {
                notes.push(
                    "the rows were read as origin, destination and amount; \
                     a matrix needs its zones' ids in its first row and column"
                        .into(),
                );
            }
            ends
        }
    };
    let has_sure_amounts = header.names.is_empty() || header.find(AMOUNT_NAMES).is_some();
    let amount = match chosen[..] {
        [amount] | [_, _, amount] if ends.contains(&amount) => {
            return Err(table.fault(&format!("{} holds zones, and cannot be the amount too", header.title(amount))));
        }
        [amount] | [_, _, amount] => Some(amount),
        [_, _] if !has_sure_amounts => {
            notes.push("each row was read as one trip; to name a column of amounts, write FILE:FROM,TO,AMOUNT".into());
            None
        }
        _ => {
            let or_one = if has_sure_amounts { "" } else { ", or FILE:FROM,TO if each row is one trip" };
            choose_amount(header, ends, &format!("write FILE:AMOUNT{or_one}"), notes)
                .map_err(|it| it.on_line(table.layout.top_line()))?
        }
    };
    Ok((ends, amount))
}

/// Chooses the column of the amounts, or `None` if each row is one trip. `advice` tells the user how to choose another
/// column.
fn choose_amount(
    header: &Header,
    ends: [usize; 2],
    advice: &str,
    notes: &mut Vec<String>,
) -> Result<Option<usize>, Fault> {
    let others = Vec::from_iter((0..header.width).filter(|column| !ends.contains(column)));
    let is_label = |column: usize| header.names.get(column).is_some_and(|it| is_row_number(it) || is_id_name(it));
    let numeric = Vec::from_iter(others.iter().copied().filter(|&it| header.has_numbers(it) && !is_label(it)));
    let named = header.find(AMOUNT_NAMES).filter(|column| others.contains(column));
    match (named, &numeric[..], &others[..]) {
        (Some(column), [] | [_], _) if numeric.iter().all(|&it| it == column) => Ok(Some(column)),
        (None, _, &[column]) if header.names.is_empty() => Ok(Some(column)),
        (Some(column), ..) | (None, &[column], _) => {
            notes.push(format!("the amounts were taken from {}; otherwise {advice}", header.title(column)));
            Ok(Some(column))
        }
        (None, [], _) => {
            notes.push("no column has amounts, so each row was read as one trip".into());
            Ok(None)
        }
        (None, ..) => {
            let names = listed(numeric.iter().filter_map(|&column| header.names.get(column)));
            Err(Fault::new(format!("several columns could be the amounts ({names}); {advice}")))
        }
    }
}
