//! Builds and writes the legend beside a map.

use std::io::{self, Write};

use super::classes::{Class, Classes};
use super::drawing::Drawing;
use super::frame::UNITS_PER_PIXEL;
use super::numbers::counted;
use super::symbols::Symbol;
use super::text::{Font, Paragraph};

/// The width of the legend. All lengths here are in pixels.
pub const LEGEND_WIDTH: f64 = 236.0;
const SYMBOL_WIDTH: f64 = 34.0;
const ROW_GAP: f64 = 5.0;
/// The extra gap before an entry that is not part of the colour scale.
const GROUP_GAP: f64 = 9.0;
const HEADING: Font = Font { size: 15.0, is_bold: true };
const LABEL: Font = Font { size: 15.0, is_bold: false };

pub struct Legend {
    /// Each heading's distance from the top of the legend, and its text.
    headings: Vec<(f64, Paragraph)>,
    /// Each entry's distance from the top of the legend, its symbol and its label.
    entries: Vec<(f64, Symbol, Paragraph)>,
    pub height: f64,
}

impl Legend {
    /// Builds the legend of a drawing, with the best class first. `source_noun` is the word for a source in counts such
    /// as "12 junctions".
    pub fn of(drawing: &Drawing, classes: &Classes, colours_roads: bool, source_noun: &str) -> Self {
        let mut legend = Self::headed(&drawing.heading);
        let symbol =
            |class| if colours_roads { Symbol::Line(classes.colour(class)) } else { Symbol::of_source(class, classes) };
        for grade in 0..classes.count() {
            legend.add_entry(symbol(Class::Graded(grade)), &classes.label(grade));
        }
        for (class, label) in [(Class::NoPath, &*drawing.no_path_label), (Class::NoValue, "no value")] {
            let count = drawing.values.iter().filter(|&&value| classes.of_value(value) == class).count();
            if count > 0 {
                legend.add(ROW_GAP + GROUP_GAP, symbol(class), &format!("{label}\n({})", counted(count, source_noun)));
            }
        }
        legend
    }

    pub fn headed(heading: &str) -> Self {
        let heading = Paragraph::wrapped(heading, HEADING, LEGEND_WIDTH);
        Self { height: heading.height(), headings: vec![(0.0, heading)], entries: Vec::new() }
    }

    /// Starts another group of entries under its own heading.
    pub fn add_heading(&mut self, heading: &str) {
        let (top, heading) = (self.height + 2.0 * GROUP_GAP, Paragraph::wrapped(heading, HEADING, LEGEND_WIDTH));
        self.height = top + heading.height();
        self.headings.push((top, heading));
    }

    pub fn add_entry(&mut self, symbol: Symbol, label: &str) {
        self.add(ROW_GAP, symbol, label);
    }

    pub fn add_destinations(&mut self) {
        self.add(ROW_GAP + GROUP_GAP, Symbol::Destination, "destination");
    }

    fn add(&mut self, gap: f64, symbol: Symbol, label: &str) {
        let (top, label) = (self.height + gap, Paragraph::wrapped(label, LABEL, LEGEND_WIDTH - SYMBOL_WIDTH));
        self.height = top + label.height();
        self.entries.push((top, symbol, label));
    }

    pub fn write(&self, [left, top]: [f64; 2], output: &mut dyn Write) -> io::Result<()> {
        writeln!(output, r#"<g id="legend" transform="translate({left} {top})">"#)?;
        self.headings.iter().try_for_each(|(top, heading)| heading.write([0.0, *top], output))?;
        for (top, symbol, label) in &self.entries {
            let centre = [13.0, top + LABEL.line_height() / 2.0].map(|pixels| (pixels * UNITS_PER_PIXEL) as i32);
            let radius = match symbol {
                Symbol::Cross(_) => 50,
                Symbol::Dot(_) | Symbol::Line(_) => 65,
                Symbol::Band(..) | Symbol::Destination => 85,
            };
            writeln!(output, r#"<g transform="scale({})">"#, 1.0 / UNITS_PER_PIXEL)?;
            symbol.write(&[centre], radius, output)?;
            writeln!(output, "</g>")?;
            label.write([SYMBOL_WIDTH, *top], output)?;
        }
        writeln!(output, "</g>")
    }
}
