//! A report under construction: its README, the files beside it, and what a terminal shows of it.

use crate::Error;
use crate::chart::Chart;
use crate::escape::markdown;
use crate::macros::Macros;
use crate::table::{ESTIMATE_NOTE, INTERVAL_NOTE, PARTIAL_NOTE, SCALED_WHOLE_NOTE, Table};

/// The dash between the ends of an interval. Our sentences use it for nothing else.
const INTERVAL_DASH: char = '–';

#[derive(Debug, Default)]
pub struct Document {
    title: String,
    synthetic: bool,
    /// The paragraphs between the README's title and its summary, which say what was measured.
    introduction: String,
    warnings: Vec<String>,
    findings: Vec<String>,
    /// The README after its summary.
    body: String,
    /// Notes that hold for the whole run and that the README's text has given, so that its tables omit them.
    general_notes: Vec<String>,
    terminal_tables: Vec<Table>,
    pub macros: Macros,
    files: Vec<(String, String)>,
}

impl Document {
    pub fn new(title: &str, synthetic: bool) -> Self {
        let stamp = if synthetic { " (synthetic data)" } else { "" };
        Self { title: format!("{title}{stamp}"), synthetic, ..Self::default() }
    }

    /// Adds a paragraph of Markdown above the summary.
    pub fn introduce(&mut self, markdown: &str) {
        self.introduction += &format!("{markdown}\n\n");
    }

    pub fn heading(&mut self, text: &str) {
        self.paragraph(&format!("## {text}"));
    }

    /// Adds a paragraph of Markdown. The caller must escape any text that comes from a user.
    pub fn paragraph(&mut self, markdown: &str) {
        self.body += &format!("\n{}\n", markdown.trim_end());
    }

    pub fn list(&mut self, items: &[String]) {
        self.paragraph(&items.iter().map(|item| format!("- {item}\n")).collect::<String>());
    }

    /// Adds something that a reader must know before any figure.
    ///
    /// The text is plain, and is escaped later. It must not start with a user's text, which Markdown could take for a
    /// list or a heading there.
    pub fn warning(&mut self, text: impl Into<String>) {
        self.warnings.push(text.into());
    }

    /// Adds an item to the summary, which is also printed to the terminal. The rules for `warning`'s text apply.
    pub fn finding(&mut self, text: impl Into<String>) {
        self.findings.push(text.into());
    }

    /// Marks a table as synthetic if the run is. Every table passes through here, so that none lacks the stamp.
    fn stamped(&self, mut table: Table) -> Table {
        table.synthetic = self.synthetic;
        table
    }

    /// Shows a table in the README only.
    pub fn inline_table(&mut self, table: Table) -> Table {
        let table = self.stamped(table);
        self.paragraph(&table.markdown_without(|note| self.has_given(note)));
        table
    }

    /// Records notes that the README's text has given for the whole run. Only a table's own files repeat them.
    pub fn gave_notes(&mut self, notes: impl IntoIterator<Item = String>) {
        self.general_notes.extend(notes);
    }

    /// Whether the README already has this general note. A note about one table is repeated wherever it applies.
    fn has_given(&self, note: &str) -> bool {
        if [ESTIMATE_NOTE, SCALED_WHOLE_NOTE, PARTIAL_NOTE].contains(&note) {
            return self.notes_on_findings().contains(note) || self.body.contains(&markdown(note));
        }
        self.general_notes.iter().any(|given| given == note)
    }

    /// Writes a table as `name.csv` only.
    pub fn csv(&mut self, name: &str, table: Table) -> Table {
        let table = self.stamped(table);
        self.files.push((format!("{name}.csv"), table.csv()));
        table
    }

    /// Shows a table, and writes it as `name.csv`.
    pub fn table(&mut self, name: &str, table: Table) -> Table {
        let table = self.inline_table(table);
        self.csv(name, table)
    }

    /// Shows a table, and writes it as CSV, Markdown and LaTeX.
    pub fn printable_table(&mut self, name: &str, table: Table) -> Table {
        let table = self.table(name, table);
        self.add_print_forms(name, &table);
        table
    }

    /// Like `printable_table`, but readers get the table `extract`, while the CSV has `whole`.
    pub fn printable_extract(&mut self, name: &str, extract: Table, whole: Table) -> Table {
        self.csv(name, whole);
        let extract = self.inline_table(extract);
        self.add_print_forms(name, &extract);
        extract
    }

    fn add_print_forms(&mut self, name: &str, table: &Table) {
        self.files.push((format!("{name}.md"), table.markdown()));
        self.files.push((format!("{name}.tex"), table.latex_float(name)));
        self.files.push((format!("{name}-tabular.tex"), table.latex_tabular()));
        self.macros.add_notes(name, &table.footnote());
        self.paragraph(&format!(
            "This table as [CSV]({name}.csv), [Markdown]({name}.md), [a LaTeX float]({name}.tex) or \
             [a LaTeX tabular]({name}-tabular.tex)."
        ));
    }

    pub fn show_in_terminal(&mut self, table: Table) {
        self.terminal_tables.push(self.stamped(table));
    }

    /// Shows a chart, and writes it as SVG, as pgfplots source and as a CSV of its points.
    pub fn chart(&mut self, name: &str, description: &str, chart: &impl Chart) -> Result<(), Error> {
        let mut surround = chart.surround();
        surround.synthetic = self.synthetic;
        self.files.push((format!("{name}.svg"), chart.svg(&surround)?));
        self.files.push((format!("{name}-plot.tex"), chart.pgfplots(&surround)));
        let points = self.csv(&format!("{name}-points"), chart.points());
        if !points.is_empty() {
            self.paragraph(&format!("![{description}]({name}.svg)"));
            self.paragraph(&format!("This chart as [pgfplots source]({name}-plot.tex) or [CSV]({name}-points.csv)."));
        }
        Ok(())
    }

    /// Returns the warnings, the main tables and the findings, with sentences wrapped at `width` columns.
    pub fn for_terminal(&self, width: usize) -> String {
        let item = |first: &'static str, text: &String| {
            let options = textwrap::Options::new(width).initial_indent(first).subsequent_indent("  ");
            let options = options.break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation);
            textwrap::fill(&crate::escape::printable(text), options) + "\n"
        };
        let mut parts = vec![self.warnings.iter().map(|text| item("! ", text)).collect::<String>()];
        parts.extend(self.terminal_tables.iter().map(|table| table.for_terminal(width)));
        parts.push(self.findings.iter().map(|text| item("- ", text)).collect());
        // The tables' notes explain the marks, but a terminal's tables show no intervals.
        if self.findings_have(INTERVAL_DASH) {
            parts.push(format!("{INTERVAL_NOTE}\n"));
        }
        parts.retain(|part| !part.is_empty());
        parts.join("\n")
    }

    fn findings_have(&self, mark: char) -> bool {
        self.findings.iter().any(|finding| finding.contains(mark))
    }

    /// Returns a paragraph that explains the intervals and marks in the findings, or nothing if they have none.
    fn notes_on_findings(&self) -> String {
        let all = [(INTERVAL_DASH, INTERVAL_NOTE), ('†', ESTIMATE_NOTE), ('§', SCALED_WHOLE_NOTE), ('‡', PARTIAL_NOTE)];
        let notes: Vec<_> = all.into_iter().filter(|&(mark, _)| self.findings_have(mark)).map(|it| it.1).collect();
        if notes.is_empty() { String::new() } else { format!("\n{}\n", notes.join(" ")) }
    }

    /// Returns each file's name and content.
    pub fn into_files(mut self) -> Vec<(String, String)> {
        let warnings = self.warnings.iter().map(|text| format!("- **{}**\n", markdown(text.trim_end())));
        let summary: String = warnings.chain(self.findings.iter().map(|it| format!("- {}\n", markdown(it)))).collect();
        self.files.push(("macros.tex".into(), self.macros.latex()));
        let (title, introduction, notes) = (&self.title, &self.introduction, self.notes_on_findings());
        let readme = format!("# {title}\n\n{introduction}## Summary\n\n{summary}{notes}{}", self.body);
        self.files.push(("README.md".into(), readme));
        self.files
    }
}
