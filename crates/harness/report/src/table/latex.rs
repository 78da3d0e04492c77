//! A table as a bare `tabular`, and as a float around it. Neither needs more packages than booktabs and graphicx.

use super::alignment::Padding;
use super::{Cell, Row, Table};
use crate::escape::{LATEX_UNICODE_MACRO, latex, shrunk_to_line_width};

/// A longer table is cut into parts, so that each fits a page with its caption and notes.
const MOST_LINES: usize = 34;
/// About this many characters of a float, gaps included, fit one of a paper's two columns.
const COLUMN_WIDTH: usize = 54;
/// About this many fit across both columns.
const PAGE_WIDTH: usize = 88;
/// A table with no more columns than this always has room for wide gaps.
const FEW_COLUMNS: usize = 5;

/// A column of the `tabular`.
#[derive(Clone, Copy, PartialEq)]
enum Printed {
    Values(usize),
    /// The intervals of the column before it.
    Intervals(usize),
}

struct Arrangement<'a> {
    table: &'a Table,
    columns: Vec<Printed>,
    paddings: Vec<Option<Padding>>,
    /// Intervals go under their figures where many columns have them, and beside them otherwise.
    has_intervals_below: bool,
}

impl Table {
    /// The `tabular` alone, so that an author can choose the float, the caption and the label.
    pub fn latex_tabular(&self) -> String {
        let tabulars = Arrangement::of(self).tabulars(self.synthetic).join("\\par\\medskip\n");
        let definition = if tabulars.contains(r"\unicodeor") { format!("{LATEX_UNICODE_MACRO}%\n") } else { "".into() };
        let (title, notes) = (latex(&self.stamped_title()), latex(&self.footnote()));
        format!("% Needs \\usepackage{{booktabs}}.\n% {title}. {notes}\n{definition}{tabulars}%\n")
    }

    /// Floats to `\input`: one, unless the table is too tall for a page. Each shrinks to the line's width if need be.
    pub fn latex_float(&self, label: &str) -> String {
        let arrangement = Arrangement::of(self);
        let environment = if arrangement.width() <= COLUMN_WIDTH { "table" } else { "table*" };
        let title = latex(&self.stamped_title());
        let float = |(part, tabular): (usize, &String)| {
            let caption = match part {
                0 => format!(r"\caption{{{title}}}\label{{tab:{label}}}"),
                _ => format!(r"\caption{{{title} (continued)}}"),
            };
            [
                &format!(r"\begin{{{environment}}}"),
                LATEX_UNICODE_MACRO,
                r"\centering\small",
                &format!(r"{caption}\smallskip"),
                &shrunk_to_line_width(tabular),
                &format!(r"\par\smallskip{{\footnotesize\raggedright {}\par}}", latex(&self.footnote())),
                &format!("\\end{{{environment}}}\n"),
            ]
            .join("\n")
        };
        let floats: String = arrangement.tabulars(false).iter().enumerate().map(float).collect();
        format!("% Needs \\usepackage[T1]{{fontenc}} and \\usepackage{{lmodern,booktabs,graphicx}}.\n{floats}")
    }
}

impl<'a> Arrangement<'a> {
    fn of(table: &'a Table) -> Self {
        let shown = table.shown_columns();
        let has_intervals = |&at: &usize| table.has_intervals(at);
        let has_intervals_below = shown.iter().copied().filter(has_intervals).count() > 2;
        let printed = |at: usize| {
            let intervals = (has_intervals(&at) && !has_intervals_below).then_some(Printed::Intervals(at));
            [Printed::Values(at)].into_iter().chain(intervals)
        };
        let columns = shown.iter().copied().flat_map(printed).collect();
        Self { table, columns, paddings: table.paddings(), has_intervals_below }
    }

    fn heading(&self, column: Printed) -> Vec<String> {
        match column {
            Printed::Values(at) => self.table.heading_lines(at),
            Printed::Intervals(_) => vec!["95%".into(), "interval".into()],
        }
    }

    /// An estimate of the width, in characters.
    fn width(&self) -> usize {
        let width = |&column: &Printed| match column {
            Printed::Values(at) => {
                let heading = self.heading(column).iter().map(|line| line.chars().count()).max();
                heading.unwrap_or(0).max(self.table.cell_width(at)) + 1
            }
            Printed::Intervals(_) => 9,
        };
        self.columns.iter().map(width).sum()
    }

    /// The space after a column. The outer edges have none, so that the rules end with the text.
    fn gap_after(&self, position: usize) -> &'static str {
        // Narrow gaps help a table to fit one column, or the page. One that needs the page anyway has room to spare.
        let has_room = self.columns.len() <= FEW_COLUMNS || (COLUMN_WIDTH + 1..=PAGE_WIDTH).contains(&self.width());
        match self.columns.get(position + 1) {
            None => "@{}",
            Some(Printed::Values(_)) if has_room => r"@{\quad}",
            Some(Printed::Values(_)) if self.width() <= COLUMN_WIDTH * 4 / 5 => r"@{\hspace{0.7em}}",
            Some(_) => r"@{\enspace}",
        }
    }

    fn alignment(&self, column: Printed) -> char {
        if matches!(column, Printed::Values(at) if self.paddings[at].is_some()) { 'r' } else { 'l' }
    }

    /// With `is_stamped`, the `tabular` itself says that its data are synthetic, since no caption of ours does.
    fn tabulars(&self, is_stamped: bool) -> Vec<String> {
        let rows: Vec<_> = self.table.rows.iter().map(|row| (row, self.lines(row))).collect();
        let lines_in_a_row = rows.iter().map(|(_, lines)| lines.len()).max().unwrap_or(1);
        let parts = (rows.len() * lines_in_a_row).div_ceil(MOST_LINES).max(1);
        let alignments = self.columns.iter().enumerate();
        let alignments: String =
            alignments.map(|(at, &it)| format!("{}{}", self.alignment(it), self.gap_after(at))).collect();
        let tabular = |rows: &[(&Row, Vec<String>)]| {
            let mut text = format!("\\begin{{tabular}}{{@{{}}{alignments}}}\n\\toprule\n{}\\midrule\n", self.head());
            for (position, (row, lines)) in rows.iter().enumerate() {
                text += match position {
                    _ if row.is_summary => "\\midrule\n",
                    1.. if lines_in_a_row > 1 => "\\addlinespace[0.5ex]\n",
                    _ => "",
                };
                text.extend(lines.iter().map(|line| format!("{line} \\\\\n")));
            }
            text += "\\bottomrule\n";
            if is_stamped {
                text +=
                    &format!("\\multicolumn{{{}}}{{@{{}}l}}{{\\itshape Synthetic data}} \\\\\n", self.columns.len());
            }
            text + r"\end{tabular}"
        };
        if rows.is_empty() {
            vec![tabular(&[])]
        } else {
            rows.chunks(rows.len().div_ceil(parts)).map(tabular).collect()
        }
    }

    /// The columns' headings, under a line for those that neighbours share.
    fn head(&self) -> String {
        let column_of = |&(Printed::Values(at) | Printed::Intervals(at)): &Printed| &self.table.columns[at];
        let shared: Vec<_> = self.columns.iter().map(|column| column_of(column).shared.as_str()).collect();
        let (mut cells, mut rules, mut before) = (Vec::new(), String::new(), 0);
        for span in shared.chunk_by(|a, b| a == b) {
            let (start, gap) = (if before == 0 { "@{}" } else { "" }, self.gap_after(before + span.len() - 1));
            cells.push(format!(r"\multicolumn{{{}}}{{{start}c{gap}}}{{{}}}", span.len(), latex(span[0])));
            if !span[0].is_empty() {
                let trim = if before + span.len() < shared.len() { "(r)" } else { "" };
                rules += &format!(r"\cmidrule{trim}{{{}-{}}}", before + 1, before + span.len());
            }
            before += span.len();
        }
        let above = if rules.is_empty() { rules } else { format!("{} \\\\\n{rules}\n", cells.join(" & ")) };
        let heading = |&column: &Printed| {
            let lines: Vec<_> = self.heading(column).iter().map(|line| latex(line) + r"\strut").collect();
            let stack = format!(r"\shortstack[{}]{{{}}}", self.alignment(column), lines.join(r"\\[-3pt]"));
            if matches!(column, Printed::Intervals(_)) { small(&stack) } else { stack }
        };
        format!("{above}{} \\\\\n", self.columns.iter().map(heading).collect::<Vec<_>>().join(" & "))
    }

    /// A row's line, and those of its intervals and its published figures.
    fn lines(&self, row: &Row) -> Vec<String> {
        let line =
            |cell: &dyn Fn(Printed) -> String| Vec::from_iter(self.columns.iter().copied().map(cell)).join(" & ");
        let interval = |at: usize| self.table.interval(at, &row.cells[at]).map(|text| small(&latex(&text)));
        let mut lines = vec![line(&|column| match column {
            Printed::Values(at) => self.aligned(at, &row.cells[at]),
            Printed::Intervals(at) => interval(at).unwrap_or_default(),
        })];
        let below = |column| if let Printed::Values(at) = column { interval(at) } else { None };
        if self.has_intervals_below && self.columns.iter().any(|&column| below(column).is_some()) {
            lines.push(line(&|column| below(column).unwrap_or_default()));
        }
        if !row.published.is_empty() {
            lines.push(line(&|column| match column {
                Printed::Values(0) => r"\itshape published".into(),
                Printed::Values(at) => format!(r"\itshape {}", self.aligned(at, &row.published_cell(at))),
                Printed::Intervals(_) => String::new(),
            }));
        }
        lines
    }

    /// A number is followed by invisible digits, so that decimal points line up. Its marks take no room of their own.
    fn aligned(&self, column: usize, cell: &Cell) -> String {
        let Some(padding) = self.paddings[column].as_ref().filter(|_| !matches!(cell, Cell::Empty)) else {
            return latex(&cell.text());
        };
        let command = |name: &str, text: &str| match text {
            "" => String::new(),
            _ => format!(r"\{name}{{{}}}", latex(text)),
        };
        let digits = cell.digits();
        let (marks, room) = (command("rlap", &cell.marks()), command("hphantom", &padding.after(&digits)));
        latex(&digits).replace('-', r"\ensuremath{-}") + &marks + &room
    }
}

fn small(text: &str) -> String {
    format!(r"{{\scriptsize {text}}}")
}
