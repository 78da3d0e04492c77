//! Reads a text table as a layer of lines. This applies to a table that has a geometry column, and needs that geometry
//! to say where its links meet or how long they are.

use std::io::BufRead;

use crate::error::Fault;
use crate::format::Format;
use crate::layer::Layer;
use crate::links::{Header, Reading};
use crate::options::ReadOptions;
use crate::read::lines;
use crate::table::{Heading, Layout, Rows, Sample, Subject};
use crate::text::cells::Cells;
use crate::text::geometry::{GEOMETRY, Geometry, system_in};
use crate::text::input::Input;

/// The [`Subject`] for tables of lines. Its key column is the geometry.
struct LineRows;

impl Subject for LineRows {
    fn keys_in(&self, heading: &Heading<'_>) -> Option<Vec<usize>> {
        let geometry = Header::named(heading.names.to_vec()).find(GEOMETRY)?;
        let is_whole = |row: &Cells| !matches!(Geometry::of_cell(row.get(geometry)), Geometry::Faulty(_));
        heading.next_row.is_some_and(is_whole).then(|| vec![geometry])
    }

    fn claims(&self, row: &Cells, keys: Option<&[usize]>) -> bool {
        keys.is_some_and(|keys| has_line(row, keys[0]))
    }

    fn is_units(&self, _: &Cells, _: Option<&Cells>, _: &[usize]) -> bool {
        false
    }
}

fn has_line(row: &Cells, column: usize) -> bool {
    matches!(Geometry::of_cell(row.get(column)), Geometry::Lines(_))
}

/// Returns the table's layout and the index of its geometry column, if the table must be read as a layer.
pub fn layout(input: &Input<'_>, options: &ReadOptions) -> Option<(Layout, usize)> {
    // Most tables have no geometry column. This cheap test saves detecting their layout twice.
    let head = input.head().to_ascii_lowercase();
    let may_have_lines = GEOMETRY.split('|').any(|name| memchr::memmem::find(&head, name.as_bytes()).is_some());
    (may_have_lines && !options.no_header && options.format != Some(Format::SquareMatrix)).then_some(())?;
    let layout = Layout::detect(&Sample::of(input, &LineRows, options.delimiter, options.skip_lines).ok()?, &LineRows)?;
    let header = Header { sample: layout.rows.clone(), ..Header::named(layout.names.clone()) };
    let geometry = header.find(GEOMETRY).filter(|&column| layout.rows.iter().any(|row| has_line(row, column)))?;
    lines::needs_geometry(header, options).then_some((layout, geometry))
}

pub fn read(reader: impl BufRead, layout: Layout, geometry: usize, options: &ReadOptions) -> Result<Reading, Fault> {
    let (mut layer, mark) = (Layer::new(layout.names.clone(), None), layout.customary_mark());
    let mut notes = Vec::from_iter(layout.title_note("start title lines with # to silence this note"));
    let mut rows = Rows::new(reader, LineRows, layout, &[geometry]);
    while let Some((line, row)) = rows.next()? {
        if row.width() > layer.names.len() {
            return Err(Fault::at(
                line,
                "the row has more cells than the header; put a value with a separator in quotes",
            ));
        }
        layer.system = layer.system.take().or_else(|| system_in(row.get(geometry)));
        let others = row.iter().enumerate().filter(|&(column, _)| column != geometry);
        let cells = others.map(|(column, cell)| (column, String::from_utf8_lossy(cell).into_owned())).collect();
        layer.push_numbered(line, cells, Geometry::of_cell(row.get(geometry)))?;
    }
    notes.append(&mut rows.notes);
    let mut reading = lines::read(&layer, Format::EdgeList, options, mark)?;
    reading.account.notes.splice(0..0, notes);
    Ok(reading)
}
