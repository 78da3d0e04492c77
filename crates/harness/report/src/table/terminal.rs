//! A table as aligned plain text, without intervals.

use textwrap::core::display_width;

use super::alignment::Padding;
use super::{Cell, Table};
use crate::escape::printable;

const GAP: &str = "  ";

impl Table {
    /// The notes are wrapped at `width` columns. The table itself is as wide as it needs to be.
    pub fn for_terminal(&self, width: usize) -> String {
        let (columns, paddings) = (self.shown_columns(), self.paddings());
        let headings: Vec<_> = columns.iter().map(|&at| self.heading_lines(at)).collect();
        let depth = headings.iter().map(Vec::len).max().unwrap_or(0);
        let column = |(&at, heading): (&usize, Vec<String>)| -> Vec<String> {
            let blanks = std::iter::repeat_n(String::new(), depth - heading.len());
            blanks.chain(heading).chain(self.cells(at).map(|cell| padded(cell, paddings[at].as_ref()))).collect()
        };
        let texts: Vec<_> = columns.iter().zip(headings).map(column).collect();
        let widest = |texts: &Vec<String>| texts.iter().map(|text| display_width(text)).max().unwrap_or(0);
        let mut widths: Vec<_> = texts.iter().map(widest).collect();

        let (mut shared_line, mut before) = (Vec::new(), 0);
        for span in columns.chunk_by(|&a, &b| self.columns[a].shared == self.columns[b].shared) {
            let (shared, widths) = (&self.columns[span[0]].shared, &mut widths[before..before + span.len()]);
            let room = widths.iter().sum::<usize>() + GAP.len() * (span.len() - 1);
            widths[0] += display_width(shared).saturating_sub(room);
            let spare = room.saturating_sub(display_width(shared));
            shared_line.push(match spare {
                4.. if !shared.is_empty() => {
                    format!("{} {shared} {}", "-".repeat(spare / 2 - 1), "-".repeat(spare.div_ceil(2) - 1))
                }
                _ => format!("{shared}{}", " ".repeat(spare)),
            });
            before += span.len();
        }
        let line = |position: usize| {
            let cell = |((&at, texts), &width): ((&usize, &Vec<String>), &usize)| {
                let (text, spare) = (&texts[position], " ".repeat(width - display_width(&texts[position])));
                if paddings[at].is_some() { spare + text } else { format!("{text}{spare}") }
            };
            columns.iter().zip(&texts).zip(&widths).map(cell).collect::<Vec<_>>().join(GAP)
        };
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect::<Vec<_>>().join(GAP);

        let mut lines = vec![printable(&self.stamped_title()), String::new()];
        lines.extend(Some(shared_line.join(GAP)).filter(|line| !line.trim().is_empty()));
        lines.extend((0..depth).map(line));
        for (position, row) in self.rows.iter().enumerate() {
            lines.extend((position == 0 || row.is_summary).then(|| rule.clone()));
            lines.push(line(depth + position));
        }
        let notes = printable(&self.all_notes(false).join(" "));
        if !notes.is_empty() {
            lines.extend([String::new(), textwrap::fill(&notes, width)]);
        }
        lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
    }
}

/// A number is followed by spaces, so that decimal points line up.
fn padded(cell: &Cell, padding: Option<&Padding>) -> String {
    let Some(padding) = padding else { return printable(&cell.text()) };
    let (digits, marks) = (cell.digits(), cell.marks());
    let room = padding.after(&digits).chars().count();
    format!("{digits}{marks:<room$}")
}
