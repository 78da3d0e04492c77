//! A table as CSV, for programs.

use reknit_output::guarded;

use super::{Cell, Role, Row, Table};
use crate::figure::Figure;
use crate::number::precise;

impl Table {
    /// The table's columns as bare numbers, then the published figures, the intervals, the marks and the stamp, and
    /// last any appended columns with their intervals.
    pub fn csv(&self) -> String {
        let all = || 0..self.columns.len();
        let with_role = |roles: &[Role]| all().filter(|&at| roles.contains(&self.columns[at].role)).collect::<Vec<_>>();
        let (usual, measured) = (with_role(&[Role::Plain, Role::Measured]), with_role(&[Role::Measured]));
        let additions = [Role::Appended, Role::AppendedLater].map(|role| with_role(&[role]));
        let last = with_role(&[Role::AppendedPlain]);
        let published: Vec<_> = all().filter(|&at| self.rows.iter().any(|row| row.published(at).is_some())).collect();
        let name = |at: usize| self.columns[at].name.as_str();
        let ends = |&at: &usize| ["low", "high"].map(|end| format!("{}_{end}", name(at)));

        let mut header: Vec<String> = usual.iter().map(|&at| name(at).into()).collect();
        header.extend(published.iter().map(|&at| format!("published_{}", name(at))));
        header.extend(measured.iter().flat_map(ends));
        if !measured.is_empty() {
            header.extend(["estimated".into(), "partial".into()]);
        }
        header.push("data".into());
        for appended in &additions {
            header.extend(appended.iter().map(|&at| name(at).into()).chain(appended.iter().flat_map(ends)));
        }
        header.extend(last.iter().map(|&at| name(at).into()));

        let record = |row: &Row| {
            let figure = |at: usize| row.cells[at].figure();
            let marked = |has_mark: fn(&Figure) -> bool| {
                let columns =
                    measured.iter().chain(additions.iter().flatten()).filter(|&&at| figure(at).is_some_and(has_mark));
                columns.map(|&at| name(at)).collect::<Vec<_>>().join(" ")
            };
            let value = |&at: &usize| bare(&row.cells[at]);
            let interval = |&at: &usize| {
                figure(at).and_then(Figure::interval).map(|(low, high)| [low, high].map(precise)).unwrap_or_default()
            };
            let mut record: Vec<String> = usual.iter().map(value).collect();
            record.extend(published.iter().map(|&at| row.published(at).map(precise).unwrap_or_default()));
            record.extend(measured.iter().flat_map(interval));
            if !measured.is_empty() {
                record.extend([marked(|figure| figure.estimated), marked(|figure| figure.partial)]);
            }
            record.push(if self.synthetic { "synthetic" } else { "real" }.into());
            for appended in &additions {
                record.extend(appended.iter().map(value).chain(appended.iter().flat_map(interval)));
            }
            record.extend(last.iter().map(value));
            record
        };

        let mut writer = csv::Writer::from_writer(Vec::new());
        for record in [header].into_iter().chain(self.rows.iter().filter(|row| !row.is_summary).map(record)) {
            writer.write_record(record).expect("the records have one length");
        }
        String::from_utf8(writer.into_inner().expect("memory takes every write")).expect("the cells are text")
    }
}

fn bare(cell: &Cell) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) | Cell::Named { name: text, .. } => guarded(text).into_owned(),
        Cell::Exact(value) | Cell::Rounded(value) => precise(*value),
        Cell::Figure(figure) => precise(figure.value),
        Cell::Change(ratio) => precise((ratio - 1.0) * 100.0),
    }
}
