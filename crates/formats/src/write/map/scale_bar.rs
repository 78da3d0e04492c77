//! The scale bar below a map, which shows a round distance such as 500 m.

use std::io::{self, Write};

use super::numbers::{Interval, readable};

/// The greatest length of the bar, in pixels.
const LONGEST: f64 = 160.0;

pub struct ScaleBar {
    pixels: f64,
    label: String,
}

impl ScaleBar {
    /// Chooses the longest round distance that fits. `pixel_length` is the distance that one pixel covers, and
    /// `metres_per_unit` converts that to metres if the unit is known.
    pub fn of(pixel_length: f64, metres_per_unit: Option<f64>) -> Option<Self> {
        let in_metres = metres_per_unit.map(|metres| metres * pixel_length).filter(|it| it.is_normal() && *it > 0.0);
        let pixel_length = in_metres.unwrap_or(pixel_length);
        let longest = LONGEST * pixel_length;
        let length = Interval::falling_from(longest, 2)
            .filter(|interval| !interval.is_quarter())
            .map(Interval::size)
            .find(|&it| it <= longest)?;
        let label = match in_metres {
            Some(_) if length >= 1000.0 => format!("{} km", readable(length / 1000.0)),
            Some(_) => format!("{} m", readable(length)),
            None => format!("{} coordinate unit{}", readable(length), if length == 1.0 { "" } else { "s" }),
        };
        Some(Self { pixels: length / pixel_length, label })
    }

    pub fn write(&self, [left, baseline]: [f64; 2], output: &mut dyn Write) -> io::Result<()> {
        let Self { pixels, label } = self;
        writeln!(output, r#"<g id="scale" transform="translate({left} {baseline})">"#)?;
        writeln!(output, r#"<path d="M0 -8v7h{pixels:.1}v-7" fill="none" stroke="black" stroke-width="1.5"/>"#)?;
        writeln!(output, r#"<text x="{:.0}" font-size="14">{label}</text>"#, pixels + 8.0)?;
        writeln!(output, "</g>")
    }
}
