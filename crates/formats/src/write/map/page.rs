//! Lays out the page of a map: the title above, the legend to the right, and the scale bar and the notes below.

use std::io::{self, Write};

use reknit_network::Point;
use reknit_network::internal::Map;

use super::classes::Classes;
use super::drawing::Drawing;
use super::frame::{Frame, UNITS_PER_PIXEL};
use super::legend::{LEGEND_WIDTH, Legend};
use super::numbers::counted;
use super::roads::write_roads;
use super::scale_bar::ScaleBar;
use super::scene::Scene;
use super::symbols::{MOST_MARKERS, write_dots, write_markers};
use super::text::{Font, Paragraph, escaped};

/// In pixels, like the other lengths here.
const MARGIN: f64 = 20.0;
const TITLE_GAP: f64 = 12.0;
const SCALE_BAR_HEIGHT: f64 = 24.0;
const TITLE: Font = Font { size: 21.0, is_bold: true };
const NOTE: Font = Font { size: 12.0, is_bold: false };
const OSM_CREDIT: &str = "© OpenStreetMap contributors, ODbL";

impl Drawing {
    /// Writes the map as SVG.
    ///
    /// # Errors
    /// Also if the network has no coordinates, or the values are not as many as the sources.
    pub fn write_svg(&self, scene: &Scene<'_>, mut output: impl Write) -> io::Result<()> {
        Page::of(self, scene)?.write(&mut output)
    }
}

struct Page<'a> {
    drawing: &'a Drawing,
    map: &'a Map,
    roads: Vec<usize>,
    sources: Vec<(Point, f64)>,
    /// The value of each vertex, if the roads are coloured.
    by_vertex: Option<Vec<f64>>,
    destinations: &'a [Point],
    metres_per_unit: Option<f64>,
    frame: Frame,
    classes: Classes,
}

impl<'a> Page<'a> {
    fn of(drawing: &'a Drawing, scene: &Scene<'a>) -> io::Result<Self> {
        let (network, places) = (scene.network, scene.source_places());
        let (map, roads) = network.map().and_then(|map| Ok((map, network.open_roads()?))).map_err(io::Error::other)?;
        if places.len() != drawing.values.len() {
            let [sources, values] = [counted(places.len(), "source"), counted(drawing.values.len(), "value")];
            return Err(io::Error::new(io::ErrorKind::InvalidInput, format!("a map has {sources} and {values}")));
        }
        let sources: Vec<_> = places.into_iter().zip(drawing.values.iter().copied()).collect();
        // Without a road to colour, the vertices are dots.
        let by_vertex = scene.sources.as_all_vertices(network).filter(|_| !roads.is_empty()).map(|vertices| {
            let mut by_vertex = vec![f64::NAN; network.vertex_count()];
            vertices.iter().zip(&drawing.values).for_each(|(&vertex, &value)| by_vertex[vertex as usize] = value);
            by_vertex
        });
        let destinations = scene.separate_destinations();
        let frame = Frame::around(map, &sources, by_vertex.is_some(), destinations);
        let metres_per_unit = map.metres_per_unit();
        let classes = Classes::of(drawing);
        Ok(Self { drawing, map, roads, sources, by_vertex, destinations, metres_per_unit, frame, classes })
    }

    fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        let [frame_width, frame_height] = self.frame.size.map(|side| side / UNITS_PER_PIXEL);
        let inner_width = frame_width + MARGIN + LEGEND_WIDTH;
        let mut legend = Legend::of(self.drawing, &self.classes, self.by_vertex.is_some(), self.source_noun());
        if (1..=MOST_MARKERS).contains(&self.destinations_inside()) {
            legend.add_destinations();
        }
        let title = Paragraph::wrapped(&self.drawing.title, TITLE, inner_width);
        let notes = Paragraph::wrapped(&self.notes().join("\n"), NOTE, inner_width);

        let frame_top = MARGIN + if title.height() > 0.0 { title.height() + TITLE_GAP } else { 0.0 };
        let scale_baseline = frame_top + frame_height + SCALE_BAR_HEIGHT;
        let notes_top = scale_baseline.max(frame_top + legend.height) + 8.0;
        let (width, height) = (inner_width + 2.0 * MARGIN, notes_top + notes.height() + MARGIN / 2.0);

        writeln!(
            output,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" fill="#222">"##
        )?;
        writeln!(output, "<title>{}</title>", escaped(&self.drawing.title))?;
        writeln!(output, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        title.write([MARGIN, MARGIN], output)?;
        self.write_frame([MARGIN, frame_top], output)?;
        legend.write([MARGIN + frame_width + MARGIN, frame_top], output)?;
        if let Some(bar) = ScaleBar::of(self.frame.pixel_length(), self.metres_per_unit) {
            bar.write([MARGIN, scale_baseline], output)?;
        }
        writeln!(output, r##"<g id="notes" fill="#555">"##)?;
        notes.write([MARGIN, notes_top], output)?;
        writeln!(output, "</g>\n</svg>")
    }

    fn write_frame(&self, [left, top]: [f64; 2], output: &mut dyn Write) -> io::Result<()> {
        let Self { frame, classes, .. } = self;
        writeln!(output, r#"<g id="map" transform="translate({left} {top}) scale({})">"#, 1.0 / UNITS_PER_PIXEL)?;
        write_roads((self.map, &self.roads), self.by_vertex.as_deref(), classes, frame, output)?;
        let [width, height] = frame.size;
        writeln!(output, r##"<rect width="{width}" height="{height}" fill="none" stroke="#888" stroke-width="10"/>"##)?;
        if self.by_vertex.is_none() {
            let dot = |&(place, value): &(Point, f64)| Some((frame.position(place)?, classes.of_value(value)));
            write_dots(&self.sources.iter().filter_map(dot).collect::<Vec<_>>(), classes, output)?;
        }
        let markers: Vec<_> = self.destinations.iter().filter_map(|&place| frame.position(place)).collect();
        if (1..=MOST_MARKERS).contains(&markers.len()) {
            write_markers(&markers, output)?;
        }
        writeln!(output, "</g>")
    }

    fn source_noun(&self) -> &'static str {
        if self.by_vertex.is_some() { "junction" } else { "origin" }
    }

    fn destinations_inside(&self) -> usize {
        self.destinations.iter().filter_map(|&place| self.frame.position(place)).count()
    }

    /// Says what the map leaves out, and whose data it shows.
    fn notes(&self) -> Vec<String> {
        let note = |start: &str, is_meant: &dyn Fn(Point) -> bool| {
            let sources = self.sources.iter().filter(|source| is_meant(source.0)).count();
            let destinations = self.destinations.iter().filter(|&&place| is_meant(place)).count();
            let counts = [(sources, self.source_noun()), (destinations, "destination")].into_iter();
            let counts: Vec<_> = counts.filter(|it| it.0 > 0).map(|(count, noun)| counted(count, noun)).collect();
            (!counts.is_empty()).then(|| format!("{start}: {}.", counts.join(" and ")))
        };
        let has_place = |place| self.frame.locate(place).is_some();
        let inside = self.destinations_inside();
        let notes = [
            note("Outside the frame", &|place| has_place(place) && self.frame.position(place).is_none()),
            note("Not shown for lack of coordinates", &|place| !has_place(place)),
            (inside > MOST_MARKERS).then(|| format!("The {} are too many to mark.", counted(inside, "destination"))),
            self.map.is_osm().then(|| OSM_CREDIT.to_owned()),
        ];
        notes.into_iter().flatten().collect()
    }
}
