//! A table as Markdown.

use super::{Cell, Column, Table};
use crate::escape;

/// Padding lines up the columns in the source. A column of sentences is left ragged.
const WIDEST_PADDING: usize = 48;

impl Table {
    pub fn markdown(&self) -> String {
        self.markdown_without(|_| false)
    }

    /// Returns the table as Markdown, without the notes that the reader has already seen.
    pub fn markdown_without(&self, is_known: impl Fn(&str) -> bool) -> String {
        let columns = self.shown_columns();
        let text = |at: usize, cell: &Cell| {
            let interval = self.interval(at, cell).map(|interval| format!(" ({interval})"));
            escape::markdown(&cell.text()) + &interval.unwrap_or_default()
        };
        let italic = |text: String| if text.is_empty() { text } else { format!("*{text}*") };
        let heading = |&at: &usize| match &self.columns[at] {
            Column { heading, shared, .. } if shared.is_empty() => escape::markdown(heading),
            Column { heading, shared, .. } => escape::markdown(&format!("{shared}: {heading}")),
        };
        let mut lines: Vec<Vec<String>> = vec![columns.iter().map(heading).collect()];
        for row in &self.rows {
            lines.push(columns.iter().map(|&at| text(at, &row.cells[at])).collect());
            if !row.published.is_empty() {
                let published = |at| if at == 0 { "published".into() } else { row.published_cell(at).text() };
                lines.push(columns.iter().map(|&at| italic(published(at))).collect());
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
        let notes = self.all_notes(true).into_iter().filter(|note| !is_known(note)).collect::<Vec<_>>().join(" ");
        if !notes.is_empty() {
            output += &format!("\n{}\n", escape::markdown(&notes));
        }
        output
    }
}
