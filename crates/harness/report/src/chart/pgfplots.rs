//! What the charts share as pgfplots source. A chart takes the width of the line that it stands in.

use super::axis::Axis;
use super::surround::{STAMP, Surround};
use super::{Mark, Style};
use crate::escape::{LATEX_UNICODE_MACRO, latex, shrunk_to_line_width};
use crate::figure::Figure;
use crate::number::{exact, precise};

/// The line's width, taken before a node of the picture changes `\linewidth`.
pub const LINE_WIDTH: &str = r"\reknitwidth";

/// One `axis` environment under construction.
#[derive(Default)]
pub struct Plot {
    options: Vec<String>,
    commands: Vec<String>,
}

/// Converts the SVG's units to a TeX length.
pub fn length(units: i32) -> String {
    format!("{}pt", f64::from(units) / 4.0)
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", items.map(|item| format!("{{{item}}}")).collect::<Vec<_>>().join(","))
}

fn coordinates(points: &[(f64, f64)]) -> String {
    let points: Vec<_> = points.iter().map(|&(x, y)| format!("({},{})", precise(x), precise(y))).collect();
    format!("coordinates {{{}}}", points.join(" "))
}

impl Style {
    fn colour_option(self) -> String {
        format!("color={{rgb,255:red,{};green,{};blue,{}}}", self.colour.0, self.colour.1, self.colour.2)
    }

    fn line_options(self) -> String {
        let dash = self.dash.map(|(on, off)| format!(", dash pattern=on {} off {}", length(on), length(off)));
        let width = if self.is_bold { "1.4pt" } else { "0.7pt" };
        format!("{}, line width={width}{}", self.colour_option(), dash.unwrap_or_default())
    }

    fn mark_options(self, is_open: bool) -> String {
        let (mark, size, turn) = match self.mark {
            Mark::Circle => ("*", 2.0, 0),
            Mark::Square => ("square*", 1.8, 0),
            Mark::Diamond => ("diamond*", 2.7, 0),
            Mark::Up => ("triangle*", 2.6, 0),
            Mark::Down => ("triangle*", 2.6, 180),
            Mark::Right => ("triangle*", 2.6, 270),
            Mark::Cross => ("x", 2.8, 0),
        };
        let fill = if is_open { ", fill=white" } else { "" };
        format!("mark={mark}, mark size={size}pt, mark options={{solid, line width=0.7pt, rotate={turn}{fill}}}")
    }
}

impl Plot {
    pub fn option(&mut self, option: impl Into<String>) {
        self.options.push(option.into());
    }

    pub fn command(&mut self, command: String) {
        self.commands.push(command);
    }

    /// Makes `x` or `y` logarithmic, with the range and the ticks that the SVG has.
    pub fn axis(&mut self, letter: char, axis: &Axis, title: &str) {
        let (low, high) = (precise(axis.low), precise(axis.high));
        let ticks = axis.ticks.iter().map(|&tick| precise(tick)).collect::<Vec<_>>().join(",");
        self.option(format!("{letter}mode=log, {letter}min={low}, {letter}max={high}, {letter}majorgrids"));
        self.option(format!(
            "{letter}tick={{{ticks}}}, {letter}ticklabels={}",
            list(axis.ticks.iter().map(|&it| exact(it)))
        ));
        self.option(format!("{letter}label={{{}}}", latex(title)));
    }

    /// Draws a straight line that is no series.
    pub fn rule(&mut self, options: &str, [from, to]: [(f64, f64); 2]) {
        let place = |(x, y)| format!("(axis cs:{},{})", precise(x), precise(y));
        self.command(format!(r"\draw[{options}] {} -- {};", place(from), place(to)));
    }

    pub fn line(&mut self, style: Style, through: &[(f64, f64)]) {
        if through.len() > 1 {
            self.command(format!(r"\addplot[{}, forget plot] {};", style.line_options(), coordinates(through)));
        }
    }

    /// A figure's interval and mark. `place` gives the coordinates of a value.
    pub fn figure(&mut self, figure: &Figure, style: Style, place: impl Fn(f64) -> (f64, f64)) {
        let colour = style.colour_option();
        if let Some(ends) = figure.interval().map(|(low, high)| [place(low), place(high)]) {
            let cap = if ends[0].0 == ends[1].0 { '-' } else { '|' };
            self.command(format!(
                r"\addplot[{colour}, mark={cap}, mark size=1.5pt, forget plot] {};",
                coordinates(&ends)
            ));
        }
        let (mark, point) = (style.mark_options(figure.estimated), coordinates(&[place(figure.value)]));
        self.command(format!(r"\addplot[{colour}, only marks, {mark}, forget plot] {point};"));
    }

    /// The whole file. The legend starts `indent` left of the plot, and `lift` above it.
    pub fn finish(mut self, surround: &Surround, indent: &str, lift: &str) -> String {
        self.option(r"scale only axis, clip=false, axis lines*=left, tick align=outside, grid style={black!13}");
        self.option(format!("legend columns={}, legend cell align=left", surround.legend_columns().len()));
        self.option(format!(
            "legend style={{draw=none, fill=none, at={{(0,1)}}, anchor=south west, xshift=-{indent}, yshift={lift}, \
             /tikz/every even column/.append style={{column sep=6pt}}}}"
        ));
        for (label, style) in &surround.legend {
            let sample = format!("{}, {}", style.line_options(), style.mark_options(false));
            self.command(format!(r"\addlegendimage{{{sample}}}\addlegendentry{{{}}}", latex(label)));
        }
        let text_node = |anchor: &str, corner: &str, font: &str, lines: Vec<&str>| match lines[..] {
            [] => String::new(),
            _ => format!(
                "\\node[anchor={anchor} west, inner xsep=0pt, align=flush left, text width=0.97*{LINE_WIDTH}, \
                 font={font}] at (current bounding box.{corner} west) {{{}}};\n",
                lines.into_iter().map(latex).collect::<Vec<_>>().join(r"\\ ")
            ),
        };
        let headings = surround.synthetic.then_some(STAMP).into_iter().chain(surround.title.as_deref()).collect();
        let picture = format!(
            "\\begin{{tikzpicture}}[font=\\footnotesize]\n\\begin{{axis}}[\n  {}]\n{}\n\\end{{axis}}\n{}{}\\end{{tikzpicture}}",
            self.options.join(",\n  "),
            self.commands.join("\n"),
            text_node("south", "north", r"\footnotesize\bfseries", headings),
            text_node("north", "south", r"\scriptsize", surround.notes.iter().map(String::as_str).collect()),
        );
        format!(
            "% Needs \\usepackage{{pgfplots}}.\n\\begingroup\\pgfplotsset{{compat=1.16}}%\n{LATEX_UNICODE_MACRO}%\n\
             \\edef{LINE_WIDTH}{{\\the\\linewidth}}%\n\\noindent{}%\n\\endgroup\n",
            shrunk_to_line_width(&picture)
        )
    }
}
