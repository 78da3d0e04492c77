use super::{Cell, Table};
use crate::escape;

/// Padding lines up the columns in a terminal. A column of sentences is left ragged.
const WIDEST_PADDING: usize = 48;

impl Table {
    pub fn markdown(&self) -> String {
        self.markdown_with(true)
    }

    /// Without the intervals, to fit a terminal.
    pub fn brief_markdown(&self) -> String {
        self.markdown_with(false)
    }

    fn markdown_with(&self, with_intervals: bool) -> String {
        let columns = self.shown_columns();
        let text = |cell: &Cell| match cell {
            Cell::Figure(figure) if with_intervals => figure.with_interval(),
            _ => escape::markdown(&cell.text()),
        };
        let italic = |text: String| if text.is_empty() { text } else { format!("*{text}*") };
        let mut lines: Vec<Vec<String>> =
            vec![columns.iter().map(|&at| escape::markdown(&self.columns[at].heading)).collect()];
        for row in &self.rows {
            lines.push(columns.iter().map(|&at| text(&row.cells[at])).collect());
            if !row.published.is_empty() {
                lines.push(columns.iter().map(|&at| italic(row.published_text(at))).collect());
            }
        }

        let mut rule = Vec::new();
        for (position, &column) in columns.iter().enumerate() {
            let lengths = lines.iter().map(|line| line[position].chars().count());
            let width = Some(lengths.fold(3, usize::max)).filter(|&width| width <= WIDEST_PADDING).unwrap_or(3);
            let is_numeric = self.is_numeric(column);
            for cell in lines.iter_mut().map(|line| &mut line[position]) {
                *cell = if is_numeric { format!("{cell:>width$}") } else { format!("{cell:<width$}") };
            }
            rule.push("-".repeat(width - 1) + if is_numeric { ":" } else { "-" });
        }
        lines.insert(1, rule);

        let mut output = format!("**{}**\n\n", escape::markdown(&self.stamped_title()));
        output.extend(lines.iter().map(|line| format!("| {} |\n", line.join(" | "))));
        let notes = self.all_notes(with_intervals);
        if !notes.is_empty() {
            output += &format!("\n{}\n", escape::markdown(&notes.join(" ")));
        }
        output
    }
}
