//! Draws a bandwidth map, the usual picture of traffic flows. Each direction of a link is a band on the right-hand side
//! of its road, and the band's width is proportional to the flow.

use std::collections::BTreeMap;
use std::io::{self, Write};

use reknit_network::internal::Map;
use reknit_network::{Network, Point};

use super::arrangement::{Arrangement, write_border};
use super::frame::Frame;
use super::legend::Legend;
use super::numbers::{Interval, counted, readable};
use super::roads::{Paths, write_background};
use super::symbols::Symbol;

/// The least and the greatest width for the band of the largest flow, in frame units. The more links have flow, the
/// narrower the bands are.
const WIDEST: [f64; 2] = [70.0, 140.0];
/// The least width of any band. A narrower band would be invisible.
const NARROWEST: f64 = 1.0;
const PLAIN_COLOUR: &str = "#1f5fa8";
/// The classes of saturation, which is flow divided by capacity. Each has its upper limit, its colour and its label.
/// The colours also differ in lightness.
const SATURATIONS: [(f64, &str, &str); 4] = [
    (0.5, "#7fb8dd", "under 0.5"),
    (0.8, "#f2b134", "0.5 to under 0.8"),
    (1.0, "#e0601c", "0.8 to under 1"),
    (f64::INFINITY, "#7a0d20", "1 or more"),
];
const NO_CAPACITY: (&str, &str) = ("#8c8c8c", "no delay");

/// What a bandwidth map shows. Each list has an entry for each of the network's links.
pub struct Bandwidths<'a> {
    /// A title to use in place of the default.
    pub title: Option<&'a str>,
    /// The flow on each link. It must be finite, and 0 or more.
    pub flows: &'a [f64],
    /// Each link's flow divided by its capacity, or NaN if it has no capacity. If these are given, they decide the
    /// colours of the bands.
    pub saturations: Option<&'a [f64]>,
}

impl Bandwidths<'_> {
    /// Writes the map as SVG.
    ///
    /// # Errors
    /// Returns an error if writing fails, or if the network has no coordinates.
    pub fn write_svg(&self, network: &Network, mut output: impl Write) -> io::Result<()> {
        let (map, roads) = network.map().and_then(|map| Ok((map, network.open_roads()?))).map_err(io::Error::other)?;
        let has_flow = |&(row, _): &(u32, bool)| self.flows[row as usize] > 0.0;
        let loaded = Vec::from_iter(
            roads.iter().flat_map(|&road| map.rows_of(road).filter(has_flow).map(move |row| (road, row))),
        );
        let ends = loaded.iter().flat_map(|&(road, _)| map.ends(road)).map(|end| (map.places()[end as usize], 0.0));
        let frame = Frame::around(map, &Vec::from_iter(ends), false, &[]);
        let largest = loaded.iter().map(|&(_, (row, _))| self.flows[row as usize]).fold(0.0, f64::max);
        let width_per_trip = (8000.0 / (loaded.len() as f64).sqrt()).clamp(WIDEST[0], WIDEST[1]) / largest;

        // The bands are sorted by class, so that the most congested are drawn on top.
        let mut bands = BTreeMap::<(Option<usize>, u32), Paths>::new();
        let (mut last, mut taken) = (None, [0.0; 2]);
        for &(road, (row, is_forward)) in &loaded {
            // Parallel links on one road lie side by side.
            if last.replace(road) != Some(road) {
                taken = [0.0; 2];
            }
            let width = (self.flows[row as usize] * width_per_trip).round().max(NARROWEST);
            let offset = taken[usize::from(is_forward)] + width / 2.0;
            taken[usize::from(is_forward)] += width;
            let line = shifted(map, road, &frame, if is_forward { offset } else { -offset });
            bands.entry((self.class_of(row), width as u32)).or_default().add_points(line.into_iter(), &frame);
        }

        let legend = self.legend(largest, width_per_trip, bands.keys().any(|&(class, _)| class.is_none()));
        let title = self.title.unwrap_or(if self.saturations.is_some() {
            "Assigned link flows"
        } else {
            "Trips on shortest paths"
        });
        let arrangement = Arrangement { map, frame: &frame, title, legend, notes: self.notes(map, &frame, &loaded) };
        arrangement.write(&mut output, &|output| {
            write_background((map, &roads), &frame, output)?;
            writeln!(output, r#"<g id="flows" fill="none" stroke-linejoin="round">"#)?;
            for (&(class, width), paths) in &bands {
                paths.write(self.colour(class), width.into(), output)?;
            }
            writeln!(output, "</g>")?;
            write_border(&frame, output)
        })
    }

    /// Returns the index of a link's class in `SATURATIONS`, or `None` if the link has no capacity.
    fn class_of(&self, row: u32) -> Option<usize> {
        let saturation = self.saturations?[row as usize];
        SATURATIONS.iter().position(|&(limit, ..)| saturation < limit)
    }

    fn colour(&self, class: Option<usize>) -> &'static str {
        class
            .map_or(if self.saturations.is_some() { NO_CAPACITY.0 } else { PLAIN_COLOUR }, |class| SATURATIONS[class].1)
    }

    fn legend(&self, largest: f64, width_per_trip: f64, has_links_without_capacity: bool) -> Legend {
        let (heading, colour) = match self.saturations {
            Some(_) => ("Flow in one direction\n(passenger-car equivalents)", "#444"),
            None => ("Trips in one direction", PLAIN_COLOUR),
        };
        let mut legend = Legend::headed(heading);
        let round = Interval::falling_from(largest, 3).filter(|interval| !interval.is_quarter()).map(Interval::size);
        for flow in round.filter(|&flow| flow <= largest).take(4) {
            legend.add_entry(Symbol::Band(colour, (flow * width_per_trip).round() as i32), &readable(flow));
        }
        if self.saturations.is_some() {
            legend.add_heading("Flow over capacity");
            let classes = SATURATIONS.iter().map(|&(_, colour, label)| (colour, label));
            for (colour, label) in classes.chain(has_links_without_capacity.then_some(NO_CAPACITY)) {
                legend.add_entry(Symbol::Band(colour, 65), label);
            }
        }
        legend
    }

    fn notes(&self, map: &Map, frame: &Frame, loaded: &[(usize, (u32, bool))]) -> Vec<String> {
        let unplaced = self.flows.iter().filter(|&&flow| flow > 0.0).count() - loaded.len();
        let outside =
            loaded.iter().filter(|(road, _)| map.line(*road).all(|place| frame.position(place).is_none())).count();
        let missing = [("Outside the frame", outside), ("Not shown for lack of coordinates", unplaced)].into_iter();
        let missing = missing
            .filter(|it| it.1 > 0)
            .map(|(cause, count)| format!("{cause}: {} with flow.", counted(count, "link")));
        ["Each direction is drawn on its right-hand side. Thin grey roads have little or no flow.".to_owned()]
            .into_iter()
            .chain(missing)
            .collect()
    }
}

/// Returns a road's points in frame units, moved sideways by `offset`. A positive offset moves them to the right,
/// looking from the road's first end to its second.
fn shifted(map: &Map, road: usize, frame: &Frame, offset: f64) -> Vec<Point> {
    let mut line = Vec::from_iter(map.line(road).filter_map(|place| frame.locate(place)));
    line.dedup();
    let shift = |index: usize| {
        let (before, after) = (line[index.saturating_sub(1)], line[(index + 1).min(line.len() - 1)]);
        let [x, y] = [after[0] - before[0], after[1] - before[1]];
        let scale = if x == 0.0 && y == 0.0 { 0.0 } else { offset / x.hypot(y) };
        // The frame's y runs downward.
        [line[index][0] - y * scale, line[index][1] + x * scale]
    };
    (0..line.len()).map(shift).collect()
}
