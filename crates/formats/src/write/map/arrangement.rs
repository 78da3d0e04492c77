//! Arranges the parts of a map's page around its frame, and writes the SVG document. The title is above the frame, the
//! legend is to its right, and the scale bar and the notes are below it. Both kinds of map use this.

use std::io::{self, Write};

use reknit_network::internal::Map;

use super::frame::{Frame, UNITS_PER_PIXEL};
use super::legend::{LEGEND_WIDTH, Legend};
use super::scale_bar::ScaleBar;
use super::text::{Font, Paragraph, escaped};

/// The margin of the page. All lengths here are in pixels.
const MARGIN: f64 = 20.0;
const TITLE_GAP: f64 = 12.0;
const SCALE_BAR_HEIGHT: f64 = 24.0;
const TITLE: Font = Font { size: 21.0, is_bold: true };
const NOTE: Font = Font { size: 12.0, is_bold: false };
const OSM_CREDIT: &str = "© OpenStreetMap contributors, ODbL";

/// Everything that surrounds the content of a map.
pub struct Arrangement<'a> {
    pub map: &'a Map,
    pub frame: &'a Frame,
    pub title: &'a str,
    pub legend: Legend,
    /// The notes below the map, such as what it leaves out. The credit for OpenStreetMap's data is added to them when
    /// the page is written.
    pub notes: Vec<String>,
}

impl Arrangement<'_> {
    /// Writes the page. `content` must write what lies inside the frame, in frame units.
    pub fn write(
        mut self,
        output: &mut dyn Write,
        content: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let [frame_width, frame_height] = self.frame.size.map(|side| side / UNITS_PER_PIXEL);
        let inner_width = frame_width + MARGIN + LEGEND_WIDTH;
        let title = Paragraph::wrapped(self.title, TITLE, inner_width);
        self.notes.extend(self.map.is_osm().then(|| OSM_CREDIT.to_owned()));
        let notes = Paragraph::wrapped(&self.notes.join("\n"), NOTE, inner_width);

        let frame_top = MARGIN + if title.height() > 0.0 { title.height() + TITLE_GAP } else { 0.0 };
        let scale_baseline = frame_top + frame_height + SCALE_BAR_HEIGHT;
        let notes_top = scale_baseline.max(frame_top + self.legend.height) + 8.0;
        let (width, height) = (inner_width + 2.0 * MARGIN, notes_top + notes.height() + MARGIN / 2.0);

        writeln!(
            output,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" fill="#222">"##
        )?;
        writeln!(output, "<title>{}</title>", escaped(self.title))?;
        writeln!(output, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        title.write([MARGIN, MARGIN], output)?;
        writeln!(
            output,
            r#"<g id="map" transform="translate({MARGIN} {frame_top}) scale({})">"#,
            1.0 / UNITS_PER_PIXEL
        )?;
        content(output)?;
        writeln!(output, "</g>")?;
        self.legend.write([MARGIN + frame_width + MARGIN, frame_top], output)?;
        if let Some(bar) = ScaleBar::of(self.frame.pixel_length(), self.map.metres_per_unit()) {
            bar.write([MARGIN, scale_baseline], output)?;
        }
        writeln!(output, r##"<g id="notes" fill="#555">"##)?;
        notes.write([MARGIN, notes_top], output)?;
        writeln!(output, "</g>\n</svg>")
    }
}

/// Writes the line around the frame.
pub fn write_border(frame: &Frame, output: &mut dyn Write) -> io::Result<()> {
    let [width, height] = frame.size;
    writeln!(output, r##"<rect width="{width}" height="{height}" fill="none" stroke="#888" stroke-width="10"/>"##)
}
