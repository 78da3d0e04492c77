//! What the charts share: text, marks, the legend and the stamp.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::Style;
use crate::figure::Figure;
use crate::{Error, escape};

pub trait Chart {
    fn is_empty(&self) -> bool;

    fn svg(&self, synthetic: bool) -> Result<String, Error>;
}

pub const WIDTH: i32 = 1008;
pub const LINE_HEIGHT: i32 = 42;
pub const GRID: RGBColor = RGBColor(222, 222, 222);
const FONT_SIZE: f64 = 32.0;
const SMALL_FONT_SIZE: f64 = 27.0;
const SAMPLE_WIDTH: i32 = 64;

pub type Pixel = (i32, i32);
pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub struct Canvas<'a> {
    pub area: DrawingArea<SVGBackend<'a>, Shift>,
}

/// What stands above and below a plot.
pub struct Surround<'a> {
    pub legend: Vec<(&'a str, Style)>,
    pub notes: Vec<&'a str>,
    pub synthetic: bool,
}

pub fn font() -> TextStyle<'static> {
    font_of(FONT_SIZE, FontStyle::Normal)
}

pub fn bold_font() -> TextStyle<'static> {
    font_of(FONT_SIZE, FontStyle::Bold)
}

pub fn small_font() -> TextStyle<'static> {
    font_of(SMALL_FONT_SIZE, FontStyle::Normal)
}

fn font_of(size: f64, style: FontStyle) -> TextStyle<'static> {
    // The SVG backend divides every size by 1.24.
    FontDesc::new(FontFamily::Name("Helvetica, Arial, sans-serif"), size * 1.24, style).color(&BLACK)
}

/// An upper estimate, since the viewer picks the font.
pub fn text_width(text: &str) -> i32 {
    let ems = |character: char| match character {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | ' ' | ',' | '.' | '-' | '(' | ')' => 0.36,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '=' | '\u{2000}'.. => 0.98,
        _ if character.is_uppercase() => 0.76,
        _ => 0.63,
    };
    (text.chars().map(ems).sum::<f64>() * FONT_SIZE) as i32
}

/// The text, or as much of its two ends as fits: names of files often differ only at the end.
pub fn fitted(text: &str, width: i32) -> String {
    let characters: Vec<char> = text.chars().collect();
    let shortened = (0..characters.len().min(80) / 2).rev().map(|kept| {
        characters[..kept].iter().chain(&['…']).chain(&characters[characters.len() - kept..]).collect::<String>()
    });
    [text.to_owned()].into_iter().chain(shortened).find(|text| text_width(text) <= width).unwrap_or_default()
}

impl Surround<'_> {
    /// Explains the marks that these figures get.
    pub fn explain<'f>(&mut self, figures: impl Iterator<Item = &'f Figure> + Clone) {
        if figures.clone().any(|figure| figure.interval().is_some()) {
            self.notes.push("Bars: 95% intervals, hidden where smaller than the mark.");
        }
        if figures.clone().any(|figure| figure.estimated) {
            self.notes.push("Open marks: estimates from sampled sources.");
        }
        if figures.clone().any(|figure| figure.partial) {
            self.notes.push("Some timings failed and are left out.");
        }
    }

    /// Draws a chart whose plot, of the given height, is drawn by `plot` from the given top edge down.
    pub fn draw(&self, height: i32, plot: impl FnOnce(&Canvas, i32) -> Drawn) -> Result<String, Error> {
        let (mut x, mut y) = (16, LINE_HEIGHT / 2 + 4 + if self.synthetic { LINE_HEIGHT } else { 0 });
        let mut entries = Vec::new();
        for &(label, style) in &self.legend {
            let label = fitted(label, WIDTH - SAMPLE_WIDTH - 40);
            let width = SAMPLE_WIDTH + 10 + text_width(&label);
            if x > 16 && x + width > WIDTH {
                (x, y) = (16, y + LINE_HEIGHT);
            }
            entries.push((label, style, (x, y)));
            x += width + 24;
        }
        let top = if entries.is_empty() { y - LINE_HEIGHT / 2 } else { y + LINE_HEIGHT / 2 };
        let note_y = |position: usize| top + height + 20 + 34 * position as i32;
        let full_height = note_y(self.notes.len()) - 10;

        let mut svg = String::new();
        let draw = |canvas: Canvas| {
            canvas.area.fill(&WHITE)?;
            if self.synthetic {
                canvas.text(
                    "SYNTHETIC: generated graphs, not real roads",
                    (WIDTH / 2, 25),
                    HPos::Center,
                    bold_font(),
                )?;
            }
            for (label, style, (x, y)) in entries {
                canvas.line(vec![(x, y), (x + SAMPLE_WIDTH, y)], style)?;
                canvas.mark((x + SAMPLE_WIDTH / 2, y), style, false)?;
                canvas.text(&label, (x + SAMPLE_WIDTH + 10, y), HPos::Left, font())?;
            }
            plot(&canvas, top)?;
            for (position, note) in self.notes.iter().enumerate() {
                canvas.text(note, (16, note_y(position)), HPos::Left, small_font())?;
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

impl Canvas<'_> {
    pub fn text(&self, text: &str, at: Pixel, anchor: HPos, font: TextStyle) -> Drawn {
        self.area.draw_text(&escape::printable(text), &font.pos(Pos::new(anchor, VPos::Center)), at)
    }

    pub fn rule(&self, from: Pixel, to: Pixel, colour: RGBColor) -> Drawn {
        self.area.draw(&PathElement::new([from, to], colour.stroke_width(2)))
    }

    pub fn line(&self, through: Vec<Pixel>, style: Style) -> Drawn {
        let stroke = style.colour.stroke_width(3);
        match style.dash {
            _ if through.len() < 2 => Ok(()),
            Some((dash, gap)) => self.area.draw(&DashedPathElement::new(through, dash, gap, stroke)),
            None => self.area.draw(&PathElement::new(through, stroke)),
        }
    }

    pub fn mark(&self, (x, y): Pixel, style: Style, is_open: bool) -> Drawn {
        let corners = style.outline.iter().map(|(right, down)| (x + right, y + down));
        let fill = if is_open { WHITE } else { style.colour };
        self.area.draw(&Polygon::new(corners.clone().collect::<Vec<_>>(), fill))?;
        // Going round past the start closes the last corner.
        let border: Vec<_> = corners.cycle().take(style.outline.len() + 2).collect();
        self.area.draw(&PathElement::new(border, style.colour.stroke_width(if is_open { 3 } else { 1 })))
    }

    /// A figure's mark and interval. An end that `place` puts beyond the plot gets no cap.
    pub fn figure(&self, figure: &Figure, style: Style, place: impl Fn(f64) -> (Pixel, bool)) -> Drawn {
        if let Some((low, high)) = figure.interval() {
            let ends = [place(low), place(high)];
            self.rule(ends[0].0, ends[1].0, style.colour)?;
            let (across, down) = if ends[0].0.0 == ends[1].0.0 { (6, 0) } else { (0, 6) };
            for ((x, y), _) in ends.into_iter().filter(|&(_, is_inside)| is_inside && ends[0].0 != ends[1].0) {
                self.rule((x - across, y - down), (x + across, y + down), style.colour)?;
            }
        }
        self.mark(place(figure.value).0, style, figure.estimated)
    }
}
