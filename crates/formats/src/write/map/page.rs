//! Draws the map of a [`Drawing`], which shows a value for each source. If the sources are all the vertices, the roads
//! are coloured by their values. Otherwise each source is a coloured dot on grey roads.

use std::io::{self, Write};

use reknit_network::Point;
use reknit_network::internal::Map;

use super::arrangement::{Arrangement, write_border};
use super::classes::Classes;
use super::drawing::Drawing;
use super::frame::Frame;
use super::legend::Legend;
use super::numbers::counted;
use super::roads::write_roads;
use super::scene::Scene;
use super::symbols::{MOST_MARKERS, write_dots, write_markers};

impl Drawing {
    /// Writes the map as SVG.
    ///
    /// # Errors
    /// Returns an error if writing fails, if the network has no coordinates, or if the number of values differs from
    /// the number of sources.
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
        // If there is no road to colour, the vertices are drawn as dots.
        let by_vertex = scene.sources.as_all_vertices(network).filter(|_| !roads.is_empty()).map(|vertices| {
            let mut by_vertex = vec![f64::NAN; network.vertex_count()];
            vertices.iter().zip(&drawing.values).for_each(|(&vertex, &value)| by_vertex[vertex as usize] = value);
            by_vertex
        });
        let destinations = scene.separate_destinations();
        let frame = Frame::around(map, &sources, by_vertex.is_some(), destinations);
        let classes = Classes::of(drawing);
        Ok(Self { drawing, map, roads, sources, by_vertex, destinations, frame, classes })
    }

    fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        let mut legend = Legend::of(self.drawing, &self.classes, self.by_vertex.is_some(), self.source_noun());
        if (1..=MOST_MARKERS).contains(&self.destinations_inside()) {
            legend.add_destinations();
        }
        let arrangement =
            Arrangement { map: self.map, frame: &self.frame, title: &self.drawing.title, legend, notes: self.notes() };
        arrangement.write(output, &|output| self.write_frame(output))
    }

    fn write_frame(&self, output: &mut dyn Write) -> io::Result<()> {
        let Self { frame, classes, .. } = self;
        write_roads((self.map, &self.roads), self.by_vertex.as_deref(), classes, frame, output)?;
        write_border(frame, output)?;
        if self.by_vertex.is_none() {
            let dot = |&(place, value): &(Point, f64)| Some((frame.position(place)?, classes.of_value(value)));
            write_dots(&self.sources.iter().filter_map(dot).collect::<Vec<_>>(), classes, output)?;
        }
        let markers: Vec<_> = self.destinations.iter().filter_map(|&place| frame.position(place)).collect();
        if (1..=MOST_MARKERS).contains(&markers.len()) {
            write_markers(&markers, output)?;
        }
        Ok(())
    }

    fn source_noun(&self) -> &'static str {
        if self.by_vertex.is_some() { "junction" } else { "origin" }
    }

    fn destinations_inside(&self) -> usize {
        self.destinations.iter().filter_map(|&place| self.frame.position(place)).count()
    }

    /// Returns the notes that say what the map leaves out.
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
        ];
        notes.into_iter().flatten().collect()
    }
}
