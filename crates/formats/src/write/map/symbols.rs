//! Draws the dots of sources and the markers of destinations, both on the map and in its legend. Sizes are in frame
//! units.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

use super::classes::{Class, Classes};
use super::frame::Position;

/// The most destinations that are marked. More markers would hide the values.
pub const MOST_MARKERS: usize = 300;

#[derive(Clone, Copy)]
pub enum Symbol {
    Dot(&'static str),
    /// A source without a path. It has its own shape, so that it also stands out in greyscale and for colour-blind
    /// readers.
    Cross(&'static str),
    /// A sample of a coloured road, for the legend.
    Line(&'static str),
    /// A sample of a band of this width, for the legend.
    Band(&'static str, i32),
    Destination,
}

impl Symbol {
    pub fn of_source(class: Class, classes: &Classes) -> Self {
        if class == Class::NoPath { Self::Cross(classes.colour(class)) } else { Self::Dot(classes.colour(class)) }
    }

    /// Writes the symbol at each position.
    pub fn write(self, positions: &[Position], radius: i32, output: &mut dyn Write) -> io::Result<()> {
        let style = match self {
            Self::Dot(colour) => {
                format!(r#"fill="{colour}" stroke="black" stroke-opacity="0.4" stroke-width="{}""#, radius / 7)
            }
            Self::Cross(colour) => format!(r#"stroke="{colour}" stroke-width="{}""#, radius * 2 / 3),
            Self::Line(colour) => format!(r#"stroke="{colour}" stroke-width="{radius}" stroke-linecap="round""#),
            Self::Band(colour, width) => format!(r#"stroke="{colour}" stroke-width="{width}""#),
            Self::Destination => format!(r#"fill="white" stroke="black" stroke-width="{}""#, radius * 3 / 10),
        };
        writeln!(output, "<g {style}>")?;
        let across = 2 * radius;
        for &[x, y] in positions {
            let (left, top) = (x - radius, y - radius);
            match self {
                Self::Dot(_) => writeln!(output, r#"<circle cx="{x}" cy="{y}" r="{radius}"/>"#),
                Self::Cross(_) => {
                    writeln!(output, r#"<path d="M{left} {top}l{across} {across}m0 -{across}l-{across} {across}"/>"#)
                }
                Self::Line(_) | Self::Band(..) => {
                    writeln!(output, r#"<path d="M{} {y}h{}"/>"#, x - radius * 3 / 2, radius * 3)
                }
                Self::Destination => writeln!(
                    output,
                    r#"<path d="M{x} {top}l{radius} {radius}l-{radius} {radius}l-{radius} -{radius}z"/>"#
                ),
            }?;
        }
        writeln!(output, "</g>")
    }
}

/// Writes a symbol for each source. The more sources there are, the smaller the symbols are.
pub fn write_dots(dots: &[(Position, Class)], classes: &Classes, output: &mut dyn Write) -> io::Result<()> {
    let radius = (1500.0 / (dots.len() as f64).sqrt()).clamp(14.0, 60.0) as i32;
    let (mut layers, mut taken) = (BTreeMap::<Class, Vec<Position>>::new(), HashSet::new());
    for &(position, class) in dots {
        // We skip a dot that another of the same colour covers, since it would only make the file larger.
        if taken.insert((position.map(|it| it / (radius * 2 / 3)), classes.colour(class))) {
            layers.entry(class).or_default().push(position);
        }
    }
    writeln!(output, r#"<g id="sources">"#)?;
    for (class, positions) in layers {
        Symbol::of_source(class, classes).write(&positions, radius, output)?;
    }
    writeln!(output, "</g>")
}

pub fn write_markers(positions: &[Position], output: &mut dyn Write) -> io::Result<()> {
    let radius = (400.0 / (positions.len() as f64).sqrt()).clamp(42.0, 85.0) as i32;
    writeln!(output, r#"<g id="destinations">"#)?;
    Symbol::Destination.write(positions, radius, output)?;
    writeln!(output, "</g>")
}
