use reknit_records::text_cell;

use super::{Cell, Role, Row, Table};
use crate::figure::Figure;
use crate::number::precise;

impl Table {
    /// The table's columns as bare numbers, then the published figures, the intervals, the marks and the stamp.
    pub fn csv(&self) -> String {
        let all = || 0..self.columns.len();
        let published: Vec<_> = all().filter(|&at| self.rows.iter().any(|row| row.published(at).is_some())).collect();
        let measured: Vec<_> = all().filter(|&at| self.columns[at].role == Role::Measured).collect();
        let name = |at: usize| self.columns[at].name.as_str();

        let mut header: Vec<String> = all().map(|at| name(at).into()).collect();
        header.extend(published.iter().map(|&at| format!("published_{}", name(at))));
        header.extend(measured.iter().flat_map(|&at| ["low", "high"].map(|end| format!("{}_{end}", name(at)))));
        if !measured.is_empty() {
            header.extend(["estimated".into(), "partial".into()]);
        }
        header.push("data".into());

        let record = |row: &Row| {
            let figure = |at: usize| row.cells[at].figure();
            let marked = |has_mark: fn(&Figure) -> bool| {
                let columns = measured.iter().filter(|&&at| figure(at).is_some_and(has_mark));
                columns.map(|&at| name(at)).collect::<Vec<_>>().join(" ")
            };
            let mut record: Vec<String> = row.cells.iter().map(bare).collect();
            record.extend(published.iter().map(|&at| row.published(at).map(precise).unwrap_or_default()));
            for &at in &measured {
                let interval = figure(at).and_then(Figure::interval);
                record.extend(interval.map(|(low, high)| [precise(low), precise(high)]).unwrap_or_default());
            }
            if !measured.is_empty() {
                record.extend([marked(|figure| figure.estimated), marked(|figure| figure.partial)]);
            }
            record.push(if self.synthetic { "synthetic" } else { "real" }.into());
            record
        };

        let mut writer = csv::Writer::from_writer(Vec::new());
        for record in [header].into_iter().chain(self.rows.iter().map(record)) {
            writer.write_record(record).expect("the records have one length");
        }
        String::from_utf8(writer.into_inner().expect("memory takes every write")).expect("the cells are text")
    }
}

fn bare(cell: &Cell) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) => text_cell::guard(text).into_owned(),
        Cell::Exact(value) | Cell::Rounded(value) => precise(*value),
        Cell::Figure(figure) => precise(figure.value),
        Cell::Change(ratio) => precise((ratio - 1.0) * 100.0),
    }
}
