//! The code that is shared by all tables whose rows name vertices, such as lists of ids, pairs and amounts.
//!
//! A [`VertexTable`] detects the layout and helps its caller to choose the columns. It then becomes [`CheckedRows`],
//! which streams the rows and checks their width.

use std::io::BufRead;

use super::vertex_rows::{VertexRows, widest};
use crate::error::{Fault, shown};
use crate::links::Header;
use crate::table::line::Line;
use crate::table::{Layout, Rows, Sample};
use crate::text::cells::Cells;
use crate::text::input::Input;
use crate::text::lines::trim;
use crate::text::names::{column_key, is_id_name, listed};

/// A table whose layout is known, and whose columns are still to be chosen.
pub struct VertexTable<'a> {
    input: Input<'static>,
    subject: VertexRows<'a>,
    pub layout: Layout,
    pub header: Header,
}

/// The rows of a table whose columns have been chosen.
pub struct CheckedRows<'a> {
    rows: Rows<Box<dyn BufRead + 'a>, VertexRows<'a>>,
    /// The most cells that a row may have. It is set if there is no header and the user has chosen no columns, since
    /// only the number of columns has then shown what they mean.
    fixed_width: Option<usize>,
    /// The number of names in the header. It is cleared at the first row with more cells, so that the user gets only
    /// one note about such rows.
    named_width: Option<usize>,
}

impl<'a> VertexTable<'a> {
    pub fn of(input: Input<'static>, subject: VertexRows<'a>, notes: &mut Vec<String>) -> Result<Self, Fault> {
        let sample = Sample::of(&input, &subject, None, 0)?;
        let layout = Layout::detect(&sample, &subject).filter(|layout| !layout.rows.is_empty());
        let layout = layout.ok_or_else(|| Fault::new("the file has no ids"))?.without_indentation();
        if let (Some(first), Some(last), None) = (layout.title.first(), layout.title.last(), &layout.header) {
            // A title must be set off from the rows, or be prose above numeric ids. Any other first line may be a
            // mistyped id, which must not be skipped silently.
            let letters = |line: &Line| String::from_utf8_lossy(&line.text).matches(char::is_alphabetic).count();
            let is_prose = subject.ids.numbers().is_some() && layout.title.iter().all(|line| letters(line) > 2);
            let is_set_off = layout.first_line > last.last_number + 1 || trim(&last.text).ends_with(b":");
            if !is_set_off && !is_prose {
                let cause = format!("the network has no vertex {}", shown(trim(&first.text)));
                return Err(Fault::at(first.number, format!("{cause}; if that is a title, start it with #")));
            }
        }
        notes.extend(
            layout
                .title_note("start title lines with # to silence this note")
                .into_iter()
                .chain(layout.row_names_note()),
        );
        let width = widest(&layout.rows).max(layout.names.len());
        let header = Header { width, sample: layout.rows.clone(), ..Header::named(layout.names.clone()) };
        Ok(Self { input, subject, layout, header })
    }

    /// Returns the columns whose names say that they hold ids.
    pub fn id_columns(&self) -> Vec<usize> {
        let names = &self.header.names;
        let mut named: Vec<_> = (0..names.len()).filter(|&column| is_id_name(&names[column])).collect();
        if named.len() > 1 {
            named.retain(|&column| column_key(&names[column]) != "name");
        }
        named
    }

    /// Returns an error about the table's columns, located at the header or the first row.
    pub fn fault(&self, message: &str) -> Fault {
        Fault::at(self.layout.top_line(), message)
    }

    /// Returns the error that asks the user to choose the columns. `form` is the syntax for that, such as
    /// `FILE:AMOUNT`.
    pub fn unclear(&self, form: &str) -> Fault {
        let Header { names, width, .. } = &self.header;
        let choices = if names.is_empty() { "its number".into() } else { format!("one of {}", listed(names)) };
        self.fault(&format!("the table has {width} columns; write {form} and name each column by {choices}"))
    }

    pub fn column(&self, wanted: &str) -> Result<usize, Fault> {
        self.header.column(wanted.trim()).map_err(|fault| fault.on_line(self.layout.top_line()))
    }

    /// Starts reading the rows. `keys` are the columns that hold the ids.
    pub fn into_rows(self, keys: &[usize]) -> CheckedRows<'a> {
        let Self { input, subject, layout, header } = self;
        let named_width = Some(header.names.len()).filter(|&width| width > 0);
        let fixed_width = (named_width.is_none() && subject.chosen.is_none()).then_some(header.width);
        CheckedRows { rows: Rows::new(Box::new(input.into_reader()), subject, layout, keys), fixed_width, named_width }
    }
}

impl CheckedRows<'_> {
    /// Calls `take` with the line number and the cells of each of the next `count` rows, or of as many as are left.
    pub fn take(
        &mut self,
        count: usize,
        notes: &mut Vec<String>,
        mut take: impl FnMut(u64, &Cells) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        for _ in 0..count {
            let Some((line, row)) = self.rows.next()? else { break };
            if self.fixed_width.is_some_and(|width| row.width() > width) {
                return Err(Fault::at(line, "the row has more cells than those before it"));
            }
            take(line, row)?;
            if self.named_width.take_if(|width| row.width() > *width).is_some() {
                let cause =
                    format!("line {line} has more cells than the header, and such rows were read from the left");
                notes.push(format!("{cause}; put a value with a separator in quotes"));
            }
        }
        notes.append(&mut self.rows.notes);
        Ok(())
    }
}
