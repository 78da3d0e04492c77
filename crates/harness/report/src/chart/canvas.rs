//! What the charts share in SVG: text, lines and marks.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::Style;
use crate::escape;
use crate::figure::Figure;

pub const WIDTH: i32 = 1008;
pub const LINE_HEIGHT: i32 = 42;
pub const GRID: RGBColor = RGBColor(222, 222, 222);
const FONT_SIZE: f64 = 32.0;
const SMALL_FONT_SIZE: f64 = 27.0;

pub type Pixel = (i32, i32);
pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub struct Canvas<'a> {
    pub area: DrawingArea<SVGBackend<'a>, Shift>,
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

/// Estimates a text's width generously, since the viewer picks the font.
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

/// The text in lines no wider than `width`, broken between words.
pub fn wrapped(text: &str, width: i32) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}")) <= width => *line += &format!(" {word}"),
            _ => lines.push(fitted(word, width)),
        }
    }
    lines
}

impl Canvas<'_> {
    pub fn text(&self, text: &str, at: Pixel, anchor: HPos, font: TextStyle) -> Drawn {
        self.area.draw_text(&escape::printable(text), &font.pos(Pos::new(anchor, VPos::Center)), at)
    }

    pub fn rule(&self, from: Pixel, to: Pixel, colour: RGBColor) -> Drawn {
        self.area.draw(&PathElement::new([from, to], colour.stroke_width(2)))
    }

    pub fn line(&self, through: Vec<Pixel>, style: Style) -> Drawn {
        let stroke = style.colour.stroke_width(if style.is_bold { 6 } else { 3 });
        match style.dash {
            _ if through.len() < 2 => Ok(()),
            Some((dash, gap)) => self.area.draw(&DashedPathElement::new(through, dash, gap, stroke)),
            None => self.area.draw(&PathElement::new(through, stroke)),
        }
    }

    pub fn mark(&self, (x, y): Pixel, style: Style, is_open: bool) -> Drawn {
        let corners = style.mark.outline().iter().map(|(right, down)| (x + right, y + down));
        let fill = if is_open { WHITE } else { style.colour };
        self.area.draw(&Polygon::new(corners.clone().collect::<Vec<_>>(), fill))?;
        // Going round past the start closes the last corner.
        let border: Vec<_> = corners.cycle().take(style.mark.outline().len() + 2).collect();
        self.area.draw(&PathElement::new(border, style.colour.stroke_width(if is_open { 3 } else { 1 })))
    }

    /// A figure's interval and mark. `place` gives the pixel of a value.
    pub fn figure(&self, figure: &Figure, style: Style, place: impl Fn(f64) -> Pixel) -> Drawn {
        let ends = figure.interval().map(|(low, high)| [place(low), place(high)]);
        if let Some([low, high]) = ends.filter(|[low, high]| low != high) {
            self.rule(low, high, style.colour)?;
            let (across, down) = if low.0 == high.0 { (6, 0) } else { (0, 6) };
            for (x, y) in [low, high] {
                self.rule((x - across, y - down), (x + across, y + down), style.colour)?;
            }
        }
        self.mark(place(figure.value), style, figure.estimated)
    }
}
