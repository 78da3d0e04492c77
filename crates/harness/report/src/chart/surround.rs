//! What stands above and below a plot: the stamp, the title, the legend and the notes.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::Style;
use super::canvas::{Canvas, Drawn, LINE_HEIGHT, WIDTH, bold_font, font, small_font, text_width, wrapped};
use crate::Error;
use crate::figure::Figure;

pub const STAMP: &str = "SYNTHETIC: generated graphs, not real roads";
const MARGIN: i32 = 16;
/// The room of a legend entry's sample of its line.
const SAMPLE_WIDTH: i32 = 74;
const NOTE_HEIGHT: i32 = 34;

#[derive(Default)]
pub struct Surround {
    pub(super) title: Option<String>,
    pub(super) legend: Vec<(String, Style)>,
    pub(super) notes: Vec<String>,
    pub synthetic: bool,
}

/// Adds § to the label of figures that need the note on preprocessing, since no mark of the plot shows it.
pub(super) fn marked<'f>(label: &str, mut figures: impl Iterator<Item = &'f Figure>) -> String {
    if figures.any(|figure| figure.scaled_whole) { format!("{label} §") } else { label.to_owned() }
}

impl Surround {
    /// Adds the notes that explain the marks of these figures.
    pub(super) fn explaining<'f>(mut self, figures: impl Iterator<Item = &'f Figure> + Clone) -> Self {
        type Test = fn(&Figure) -> bool;
        let notes: [(Test, &str); 4] = [
            (|figure| figure.interval().is_some(), "Bars: 95% confidence intervals. A mark can hide a short bar."),
            (|figure| figure.estimated, "Hollow marks: estimates from a sample of the source vertices."),
            (|figure| figure.scaled_whole, "§ The estimate may be too high: any preprocessing was scaled up too."),
            (|figure| figure.partial, "Some timings failed and are left out."),
        ];
        self.notes.extend(notes.iter().filter(|(test, _)| figures.clone().any(test)).map(|note| note.1.to_owned()));
        self
    }

    /// The left edge of each column of the legend: as many columns as fit, each as wide as its widest entry.
    pub(super) fn legend_columns(&self) -> Vec<i32> {
        let edges = |count: usize| {
            let mut edges = vec![MARGIN];
            for column in 0..count {
                let widest = self.legend.iter().skip(column).step_by(count).map(|entry| text_width(&entry.0)).max();
                edges.push(edges[column] + SAMPLE_WIDTH + widest.unwrap_or(0) + 12);
            }
            (edges.pop()? <= WIDTH).then_some(edges)
        };
        (2..=self.legend.len()).rev().find_map(edges).unwrap_or_else(|| vec![MARGIN])
    }

    /// Draws a chart whose plot, of the given height, is drawn by `plot` from the given top edge down.
    pub(super) fn draw(&self, height: i32, plot: impl FnOnce(&Canvas, i32) -> Drawn) -> Result<String, Error> {
        let mut headings = Vec::from_iter(self.synthetic.then(|| STAMP.to_owned()));
        headings.extend(self.title.iter().flat_map(|title| wrapped(title, WIDTH - 2 * MARGIN)));
        let middle_of = |line: usize| LINE_HEIGHT / 2 + 4 + LINE_HEIGHT * line as i32;
        let (columns, mut line, mut entries) = (self.legend_columns(), headings.len(), Vec::new());
        for row in self.legend.chunks(columns.len()) {
            let first = line;
            for ((label, style), &x) in row.iter().zip(&columns) {
                let lines = wrapped(label, WIDTH - MARGIN - SAMPLE_WIDTH);
                line = line.max(first + lines.len());
                entries.push((lines, *style, x, first));
            }
        }
        let top = middle_of(line) - LINE_HEIGHT / 2;
        // `wrapped` measures the large font, and notes are set in the small one.
        let notes: Vec<_> = self.notes.iter().flat_map(|note| wrapped(note, WIDTH * 6 / 5)).collect();
        let note_y = |position: usize| top + height + 20 + NOTE_HEIGHT * position as i32;
        let full_height = note_y(notes.len()) - 10;

        let mut svg = String::new();
        let draw = |canvas: Canvas| {
            canvas.area.fill(&WHITE)?;
            for (line, heading) in headings.iter().enumerate() {
                canvas.text(heading, (MARGIN, middle_of(line)), HPos::Left, bold_font())?;
            }
            for (lines, style, x, first) in entries {
                let (y, length) = (middle_of(first), SAMPLE_WIDTH - 10);
                canvas.line(vec![(x, y), (x + length, y)], style)?;
                canvas.mark((x + length / 2, y), style, false)?;
                for (offset, text) in lines.iter().enumerate() {
                    canvas.text(text, (x + SAMPLE_WIDTH, middle_of(first + offset)), HPos::Left, font())?;
                }
            }
            plot(&canvas, top)?;
            for (position, note) in notes.iter().enumerate() {
                canvas.text(note, (MARGIN, note_y(position)), HPos::Left, small_font())?;
            }
            canvas.area.present()
        };
        let area = SVGBackend::with_string(&mut svg, (WIDTH as u32, full_height as u32)).into_drawing_area();
        draw(Canvas { area }).map_err(|error| Error::Chart(error.to_string()))?;

        // Coordinates are whole units, so the drawing is made large and shown at half its size.
        let size = |divisor: i32| format!(r#"width="{}" height="{}""#, WIDTH / divisor, full_height / divisor);
        Ok(svg.replacen(&size(1), &size(2), 1))
    }
}
