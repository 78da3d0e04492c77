//! Reads a Matrix Market file as an adjacency matrix. The entry in row i and column j is the weight of an arc from i to
//! j.

use std::io::BufRead;

use reknit_network::settings::FORMAT_EDGES;

use super::announced::{add_vertices, check_announced, check_complete, natural};
use crate::error::{Fault, shown};
use crate::format::Format;
use crate::links::{Header, LinkTable, Passage, Reading};
use crate::options::ReadOptions;
use crate::text::lines::{Lines, trim, words};
use crate::text::number::Meanings;

struct Banner {
    dense: bool,
    pattern: bool,
    symmetric: bool,
}

pub fn read(mut lines: Lines<impl BufRead>, options: &ReadOptions) -> Result<Reading, Fault> {
    let banner = read_banner(&mut lines)?;
    let (size, announced) = read_size(&mut lines, &banner)?;
    let direction = match banner.symmetric {
        true => (Passage::Both, "two-way, as the matrix is symmetric"),
        false => (Passage::Forward, "one-way, from row to column"),
    };
    let mut table = LinkTable::new(Header::of_arcs(!banner.pattern, direction), options)?;
    table.account.weight = Some("the matrix's entries".into());
    let mut entries = 0;
    // A dense matrix is stored column by column. If it is symmetric, each column starts at the diagonal.
    let mut dense_cells =
        (1..=size).flat_map(|column| (if banner.symmetric { column } else { 1 }..=size).map(move |row| [row, column]));
    while advance_to_data(&mut lines)? {
        let line = lines.number();
        let mut words = words(lines.line());
        entries += 1;
        let ends = if banner.dense {
            let Some(cell) = dense_cells.next() else { continue };
            cell
        } else {
            [natural(words.next(), "the row", line)?, natural(words.next(), "the column", line)?]
        };
        if let Some(index) = ends.into_iter().find(|index| !(1..=size).contains(index)) {
            return Err(Fault::at(line, format!("the index {index} is not between 1 and {size}")));
        }
        let weight = (!banner.pattern).then(|| words.next().unwrap_or_default());
        if words.next().is_some() {
            return Err(Fault::at(line, "the entry has more values than the %%MatrixMarket line announces"));
        }
        let is_zero = |text| Meanings::of(text).with_point.is_some_and(|length| length.to_f64() == 0.0);
        if !(banner.dense && weight.is_some_and(is_zero)) {
            table.add_between(
                ends.map(|end| end as i64),
                &[&[][..], &[], weight.unwrap_or_default()][..],
                None,
                line,
            )?;
        }
    }
    check_complete(announced, entries, "entries")?;

    if banner.dense {
        table.note("the matrix is dense, so a 0 in it means no link");
    }
    table.into_reading_with(Format::MatrixMarket, |mut links, _, _| {
        add_vertices(&mut links, 1..=size)?;
        Ok(links.into_network()?)
    })
}

fn advance_to_data(lines: &mut Lines<impl BufRead>) -> Result<bool, Fault> {
    while lines.advance_to_content()? {
        if !trim(lines.line()).starts_with(b"%") {
            return Ok(true);
        }
    }
    Ok(false)
}

fn read_banner(lines: &mut Lines<impl BufRead>) -> Result<Banner, Fault> {
    while lines.advance_to_content()? {
        let text = lines.line().to_ascii_lowercase();
        let words: Vec<_> = words(&text).take(6).collect();
        if !matches!(words[..], [b"%%matrixmarket" | b"%matrixmarket", ..]) {
            continue;
        }
        return match words[1..] {
            [b"matrix", storage @ (b"coordinate" | b"array"), field, symmetry @ (b"general" | b"symmetric"), ..]
                if matches!(
                    (storage, field),
                    (_, b"real" | b"double" | b"integer" | b"unsigned-integer") | (b"coordinate", b"pattern")
                ) =>
            {
                let symmetric = symmetry == b"symmetric";
                Ok(Banner { dense: storage == b"array", pattern: field == b"pattern", symmetric })
            }
            _ => {
                let wanted = "a network is a real, integer or pattern matrix, general or symmetric";
                Err(Fault::at(lines.number(), format!("{} cannot be read; {wanted}", shown(lines.line()))))
            }
        };
    }
    Err(Fault::new(format!("there is no %%MatrixMarket line; for a plain list of links, give {FORMAT_EDGES}")))
}

/// Parses the line with the matrix's size, and returns the number of vertices and the number of entries.
fn read_size(lines: &mut Lines<impl BufRead>, banner: &Banner) -> Result<(u64, u64), Fault> {
    if !advance_to_data(lines)? {
        return Err(Fault::new("the file is truncated: it ends before the matrix's size"));
    }
    let line = lines.number();
    let mut words = words(lines.line());
    let rows = natural(words.next(), "the number of rows", line)?;
    let columns = natural(words.next(), "the number of columns", line)?;
    if rows != columns {
        return Err(Fault::at(line, format!("the matrix is {rows} by {columns}; a network's matrix must be square")));
    }
    let entries = match (banner.dense, banner.symmetric) {
        (false, _) => natural(words.next(), "the number of entries", line)?,
        (true, false) => rows.saturating_mul(rows),
        (true, true) => rows.saturating_mul(rows + 1) / 2,
    };
    check_announced(rows, entries, line)?;
    Ok((rows, entries))
}
