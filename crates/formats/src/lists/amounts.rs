//! Reads a table that gives amounts to vertices, such as the number of jobs at each.

use reknit_network::Ids;
use reknit_network::internal::Growth;

use super::find::vertex_in;
use super::vertex_rows::VertexRows;
use super::vertex_table::VertexTable;
use crate::decimal_mark::DecimalMark;
use crate::error::Fault;
use crate::links::decimal::{Weight, Weights};
use crate::text::input::Input;
use crate::text::names::is_row_number;

/// Reads the table, and returns the amounts indexed by vertex. If a vertex has several rows, they are added up.
/// `chosen` is the user's choice of columns, as `AMOUNT` or `ID,AMOUNT`.
pub fn read(
    input: Input<'static>,
    ids: &Ids,
    chosen: Option<&str>,
    stated: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Result<Vec<f64>, Fault> {
    let table = VertexTable::of(input, VertexRows { ids, chosen, has_columns: true }, notes)?;
    let [id, amount] = choose_columns(&table, chosen, notes)?;
    let (mut numbers, name_count) = (Weights::called("amount", None), table.header.names.len());
    numbers.customary = table.layout.customary_mark();
    let (mut parsed, mut growth) = (Vec::new(), Growth::default());
    table.into_rows(&[id]).take(usize::MAX, notes, |line, row| {
        if name_count > 0 && row.width() > name_count {
            return Err(Fault::at(
                line,
                "the row has more cells than the header; put an amount with a comma in quotes",
            ));
        }
        growth.add(2 * size_of::<(u64, u32, Weight)>())?;
        parsed.push((line, vertex_in(ids, line, row.get(id))?, numbers.parse(row.get(amount), line)?));
        Ok(())
    })?;
    // `--decimal` describes the network's file, so it applies here only if this file does not reveal its own mark.
    let mark = numbers.mark().or(stated).map_or_else(|| numbers.final_mark(notes), Ok)?;
    let (mut sums, mut is_listed, mut repeats) = (vec![0.0; ids.len()], vec![false; ids.len()], 0);
    for (line, vertex, number) in parsed {
        sums[vertex as usize] = added(sums[vertex as usize], number, mark, line)?;
        repeats += usize::from(std::mem::replace(&mut is_listed[vertex as usize], true));
    }
    if repeats > 0 {
        notes.push(format!("an id's amounts were added up where it has several rows ({repeats} more rows than ids)"));
    }
    Ok(sums)
}

/// Parses amounts from cells, each of which comes with its line number. `customary` is the decimal mark to assume if
/// the cells do not reveal their own.
pub(super) fn in_cells<'a>(
    cells: impl Iterator<Item = (&'a [u8], u64)>,
    customary: DecimalMark,
    notes: &mut Vec<String>,
) -> Result<Vec<f64>, Fault> {
    let mut numbers = Weights::called("amount", None);
    numbers.customary = customary;
    let parsed: Result<Vec<_>, Fault> = cells.map(|(cell, line)| Ok((numbers.parse(cell, line)?, line))).collect();
    let (parsed, mark) = (parsed?, numbers.final_mark(notes)?);
    parsed.into_iter().map(|(number, line)| added(0.0, number, mark, line)).collect()
}

fn added(sum: f64, amount: Weight, mark: DecimalMark, line: u64) -> Result<f64, Fault> {
    let sum = amount.with(mark).map(|value| sum + value.to_f64()).filter(|sum| sum.is_finite());
    sum.ok_or_else(|| Fault::at(line, "the amount is not finite"))
}

fn choose_columns(table: &VertexTable<'_>, chosen: Option<&str>, notes: &mut Vec<String>) -> Result<[usize; 2], Fault> {
    let header = &table.header;
    if header.width < 2 {
        return Err(table.fault("each line needs an id and an amount"));
    }
    let chosen = match chosen.map(|text| text.split_once(',').ok_or(text)) {
        Some(Ok((id, amount))) => return Ok([table.column(id)?, table.column(amount)?]),
        Some(Err(amount)) => Some(table.column(amount)?),
        None => None,
    };
    let id = match table.id_columns()[..] {
        [column] => column,
        _ if header.width == 2 => usize::from(chosen == Some(0)),
        _ => return Err(table.unclear("FILE:ID,AMOUNT")),
    };
    let could_be_amount = |&column: &usize| {
        let is_index = || header.names.get(column).is_some_and(|name| is_row_number(name));
        column != id && (header.width == 2 || header.has_numbers(column) && !is_index())
    };
    let amount = match (chosen, &(0..header.width).filter(could_be_amount).collect::<Vec<_>>()[..]) {
        (Some(column), _) | (None, &[column]) => column,
        _ => return Err(table.unclear("FILE:AMOUNT")),
    };
    if chosen.is_none() && (header.width > 2 || !header.names.is_empty() && table.id_columns() != [id]) {
        let (id, amount) = (header.title(id), header.title(amount));
        notes.push(format!(
            "the ids were taken from {id} and the amounts from {amount}; to choose the columns, write FILE:ID,AMOUNT"
        ));
    }
    Ok([id, amount])
}
