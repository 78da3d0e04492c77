//! `macros.tex`: the figures that a paper's prose cites, as LaTeX commands.

use crate::escape::{LATEX_UNICODE_MACRO, latex};
use crate::figure::Figure;
use crate::number::rounded;

/// The look-up commands. A key that the run lacks stops LaTeX, so that a paper never prints a gap in place of a figure.
const LOOK_UP: &str = r"% \reknitValue{GROUP}{CONTENDER}{QUANTITY} gives one figure, and \reknitNotes{TABLE} the notes of a table.
\def\reknitLookUp#1{\ifcsname reknit/\detokenize{#1}\endcsname\csname reknit/\detokenize{#1}\endcsname
  \else\PackageError{reknit}{the run has no `\detokenize{#1}'}{The file of macros lists all keys.}\fi}
\def\reknitDefine#1#2{\expandafter\def\csname reknit/\detokenize{#1}\endcsname{#2}}
\def\reknitValue#1#2#3{\reknitLookUp{#1/#2/#3}}
\def\reknitNotes#1{\reknitLookUp{notes/#1}}";

#[derive(Debug, Default)]
pub struct Macros {
    commands: String,
    keyed: String,
}

impl Macros {
    /// Defines `\reknitNAME`. The name is ours, and has letters only.
    pub fn define(&mut self, name: &str, text: &str) {
        self.commands += &format!("\\newcommand{{\\reknit{name}}}{{{}}}\n", latex(text));
    }

    /// Defines `\reknitNAME`, and `\reknitNAMELow` and `\reknitNAMEHigh` if the figure has an interval.
    pub fn define_figure(&mut self, name: &str, figure: &Figure) {
        texts(figure, ["Low", "High"]).for_each(|(end, text)| self.define(&format!("{name}{end}"), &text));
    }

    /// Makes a figure and its interval available through `\reknitValue`.
    pub fn add_value(&mut self, [group, contender, quantity]: [&str; 3], figure: Option<&Figure>) {
        for (end, text) in figure.into_iter().flat_map(|figure| texts(figure, ["-low", "-high"])) {
            self.add_keyed(&format!("{group}/{contender}/{quantity}{end}"), &text);
        }
    }

    pub fn add_notes(&mut self, table: &str, notes: &str) {
        self.add_keyed(&format!("notes/{table}"), notes);
    }

    fn add_keyed(&mut self, key: &str, text: &str) {
        // A character that TeX would act on is spelled as its code in brackets, so a user's name stays a mere key.
        let is_plain = |letter: char| letter.is_alphanumeric() || " -_.,+=/'×".contains(letter);
        let spell = |letter: char| if is_plain(letter) { letter.into() } else { format!("({:X})", u32::from(letter)) };
        let key: String = key.chars().map(spell).collect();
        self.keyed += &format!("\\reknitDefine{{{key}}}{{{}}}\n", latex(text));
    }

    pub fn latex(&self) -> String {
        let head = "% The figures of this run, for a paper's prose. A dagger marks an estimate from sampled sources.";
        format!("{head}\n{LATEX_UNICODE_MACRO}\n{}{LOOK_UP}\n{}", self.commands, self.keyed)
    }
}

/// Returns the figure's text with an empty suffix, and then the ends of its interval with the given suffixes.
fn texts<'a>(figure: &Figure, suffixes: [&'a str; 2]) -> impl Iterator<Item = (&'a str, String)> {
    let ends = figure.interval().into_iter().flat_map(|(low, high)| [rounded(low), rounded(high)]);
    [("", figure.marked())].into_iter().chain(suffixes.into_iter().zip(ends))
}
