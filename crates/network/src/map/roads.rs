//! Builds the `Map` of a network's roads from its links and from the `Geography` that a reader has found.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::kind::RoadKind;
use super::space::{Point, Space};
use crate::links::LinkTable;

/// A list of polylines, numbered from 0 and stored in one flat array.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Shapes {
    points: Vec<Point>,
    ends: Vec<usize>,
}

impl Shapes {
    /// Adds the next line.
    pub fn push(&mut self, line: &[Point]) {
        self.points.extend(line);
        self.ends.push(self.points.len());
    }

    /// Reverses the line with this number, if there is one.
    pub fn reverse(&mut self, number: usize) {
        let range = self.range(number);
        self.points[range].reverse();
    }

    /// Returns the points of the line with this number, or an empty slice if there is no such line.
    pub fn get(&self, number: usize) -> &[Point] {
        &self.points[self.range(number)]
    }

    fn range(&self, number: usize) -> std::ops::Range<usize> {
        self.ends.get(number).map_or(0..0, |&end| number.checked_sub(1).map_or(0, |before| self.ends[before])..end)
    }
}

/// The coordinates and shapes that a file gives for its network. A [`Map`] is built from them.
pub struct Geography {
    /// Whether the coordinates are degrees or lie in a plane.
    pub space: Space,
    /// The coordinates of each vertex, with NaN where they are not known.
    pub places: Vec<Point>,
    /// The shape of each link, indexed by link number. A shape may run in either direction. A link without a shape is
    /// straight.
    pub shapes: Shapes,
    /// Whether the data comes from OpenStreetMap, which requires attribution.
    pub is_osm: bool,
    /// The kind of road of each link, indexed by link number. The list is empty if all links are ordinary roads.
    pub kinds: Vec<RoadKind>,
    /// The coordinate reference system, if the file names one.
    pub reference: Option<Reference>,
}

impl Geography {
    /// Makes a geography in which the vertices lie at these places, and all links are straight, ordinary roads.
    pub fn of_places(space: Space, places: Vec<Point>) -> Self {
        Self { space, places, shapes: Shapes::default(), is_osm: false, kinds: Vec::new(), reference: None }
    }

    /// Brings longitudes that run on to 360 into the range from -180 to 180.
    pub(crate) fn normalise(&mut self) {
        self.places.iter_mut().chain(&mut self.shapes.points).for_each(|point| *point = self.space.normalised(*point));
    }
}

/// A map's coordinate reference system (CRS). The readers interpret it, and this crate only keeps it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reference {
    /// A code such as `EPSG:27700`, or well-known text.
    pub definition: String,
    /// For a projected system, the metres on the ground that one unit of the coordinates stands for, in the middle of
    /// the map.
    pub metres_per_unit: Option<f64>,
}

/// The parts of a map that format 3 of stored networks does not have. They are serialised separately from the [`Map`].
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Details {
    /// The kind of each road. The list is empty if all roads are ordinary.
    kinds: Vec<RoadKind>,
    reference: Option<Reference>,
}

/// A directed link that runs along a road.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct RoadLink {
    /// The link's row in the table of links.
    pub row: u32,
    /// Whether the link runs from the road's first end to its second. For a loop, whether it runs in the direction of
    /// the road's shape.
    pub is_forward: bool,
}

/// The roads of a network, sorted by their two vertices. A link is on the map only if both of its ends have
/// coordinates.
#[derive(Clone, Serialize, Deserialize)]
pub struct Map {
    pub(crate) space: Space,
    pub(crate) places: Vec<Point>,
    pub(crate) is_osm: bool,
    /// Each road's two vertices, the lower first.
    pub(crate) ends: Vec<[u32; 2]>,
    /// The directed links of all roads, one road after another. Within a road they are in the order of the table.
    pub(crate) road_links: Vec<RoadLink>,
    /// For each road, the index in `road_links` at which its links start. A final entry holds the total, as in CSR.
    pub(crate) first_road_link: Vec<u32>,
    /// The inner points of each road's line, without its two ends.
    pub(crate) bends: Shapes,
    pub(crate) stray_shapes: usize,
    #[serde(skip)]
    pub(crate) details: Details,
    #[serde(skip)]
    pub(crate) checksum: OnceLock<u32>,
}

impl Map {
    pub(crate) fn of(links: &LinkTable, geography: Geography) -> Self {
        let Geography { space, places, shapes, is_osm, kinds, reference } = geography;
        let mut rows: Vec<_> =
            links.ends.iter().zip(0u32..).map(|(&[a, b], row)| ([a.min(b), a.max(b)], row)).collect();
        rows.sort_unstable_by_key(|&([a, b], row)| (u64::from(a) << 32 | u64::from(b), row));
        let (road_links, first_road_link, (ends, bends, checksum)) =
            (Vec::with_capacity(rows.len()), vec![0], Default::default());
        let details = Details { kinds: Vec::new(), reference };
        let mut map = Self {
            space,
            places,
            is_osm,
            ends,
            road_links,
            first_road_link,
            bends,
            stray_shapes: 0,
            details,
            checksum,
        };
        let (mut shaped, mut last_stray) = (Vec::new(), None);
        for parallel in rows.chunk_by(|a, b| a.0 == b.0) {
            let places = parallel[0].0.map(|end| map.places[end as usize]);
            if places.iter().any(|place| place[0].is_nan()) {
                continue;
            }
            shaped.clear();
            for &(_, row) in parallel {
                let ([tail, head], link) = (links.ends[row as usize], links.numbers[row as usize]);
                let bends = bends_between(space, places, shapes.get(link as usize));
                map.stray_shapes += usize::from(bends.is_none() && last_stray.replace(link) != Some(link));
                // A loop's first row runs in the direction of its shape.
                let is_forward = tail < head || tail == head && (row == 0 || links.numbers[row as usize - 1] != link);
                shaped.push(oriented(bends.unwrap_or_default(), RoadLink { row, is_forward }, tail == head));
            }
            shaped.sort_by(|(a, _), (b, _)| a.partial_cmp(b).expect("bends are finite"));
            for road in shaped.chunk_by(|(a, _), (b, _)| a == b) {
                map.ends.push(parallel[0].0);
                map.road_links.extend(road.iter().map(|&(_, road_link)| road_link));
                map.first_road_link.push(map.road_links.len() as u32);
                map.bends.push(&road[0].0);
                let kind_of = |&(_, road_link): &(_, RoadLink)| {
                    kinds.get(links.numbers[road_link.row as usize] as usize).copied()
                };
                map.details.kinds.extend(road.iter().filter_map(kind_of).min());
            }
        }
        map
    }

    /// Returns a checksum of the roads. Snapped points keep it, to recognise a map on which their spots mean the same
    /// places.
    pub(crate) fn checksum(&self) -> u32 {
        *self.checksum.get_or_init(|| {
            let mut hasher = crc32fast::Hasher::new();
            for (road, ends) in self.ends.iter().enumerate() {
                hasher.update(ends.map(u32::to_le_bytes).as_flattened());
                self.line(road).for_each(|point| hasher.update(point.map(f64::to_le_bytes).as_flattened()));
            }
            hasher.finalize()
        })
    }

    /// Returns whether the map's lists are consistent with each other and with the table of links. A map that was read
    /// from stored bytes might not be.
    pub(crate) fn is_sound(&self, links: &LinkTable, vertex_count: usize) -> bool {
        self.places.len() == vertex_count
            && self.first_road_link.len() == self.ends.len() + 1
            && self.first_road_link.is_sorted()
            && self.first_road_link.last() == Some(&(self.road_links.len() as u32))
            && self.road_links.iter().all(|road_link| (road_link.row as usize) < links.len())
            && self.ends.as_flattened().iter().all(|&end| (end as usize) < vertex_count)
    }

    /// Returns whether the coordinates are degrees or lie in a plane.
    pub fn space(&self) -> Space {
        self.space
    }

    /// Returns the coordinates of each vertex, with NaN where they are not known.
    pub fn places(&self) -> &[Point] {
        &self.places
    }

    /// Returns whether the data comes from OpenStreetMap.
    pub fn is_osm(&self) -> bool {
        self.is_osm
    }

    /// Returns the coordinate reference system, if the network's file names one.
    pub fn reference(&self) -> Option<&Reference> {
        self.details.reference.as_ref()
    }

    /// Returns how many metres one unit of [`Space::distance`] stands for on this map, if that is known.
    pub fn metres_per_unit(&self) -> Option<f64> {
        if self.space == Space::Degrees { Some(1.0) } else { self.reference()?.metres_per_unit }
    }

    pub(crate) fn kind(&self, road: usize) -> RoadKind {
        self.details.kinds.get(road).copied().unwrap_or_default()
    }

    /// Returns how many links are treated as straight because their shape lies far from their ends.
    pub fn stray_shapes(&self) -> usize {
        self.stray_shapes
    }

    /// Returns a longitude within the network, to serve as the centre for [`Space::flattened`].
    pub fn centre(&self) -> f64 {
        self.places.iter().map(|place| place[0]).find(|x| !x.is_nan()).unwrap_or(0.0)
    }

    /// Returns the number of roads.
    pub fn road_count(&self) -> usize {
        self.ends.len()
    }

    /// Returns a road's two vertices, the lower first.
    pub fn ends(&self, road: usize) -> [u32; 2] {
        self.ends[road]
    }

    /// Iterates over a road's points, from its first end to its second.
    pub fn line(&self, road: usize) -> impl Iterator<Item = Point> + Clone {
        let [start, end] = self.ends(road).map(|end| self.places[end as usize]);
        std::iter::once(start).chain(self.bends.get(road).iter().copied()).chain([end])
    }

    pub(super) fn bends_of(&self, road: usize) -> &[Point] {
        self.bends.get(road)
    }

    fn links_of(&self, road: usize) -> &[RoadLink] {
        &self.road_links[self.first_road_link[road] as usize..self.first_road_link[road + 1] as usize]
    }

    /// Iterates over the rows of the table of links that run along a road. Each comes with whether it runs from the
    /// road's first end to its second.
    pub fn rows_of(&self, road: usize) -> impl Iterator<Item = (u32, bool)> {
        self.links_of(road).iter().map(|road_link| (road_link.row, road_link.is_forward))
    }

    /// Returns the row that a trip takes along a road in one direction: the lightest, and the first if several tie.
    /// Returns `None` if no row is open in that direction.
    pub(crate) fn best_row(&self, links: &LinkTable, road: u32, is_forward: bool) -> Option<u32> {
        let rows = self
            .links_of(road as usize)
            .iter()
            .filter(|road_link| road_link.is_forward == is_forward)
            .map(|road_link| road_link.row);
        rows.filter(|&row| links.weight_of(row).is_finite()).min_by_key(|&row| links.weight_of(row).to_bits())
    }

    /// Returns whether a road is open in at least one direction.
    pub(crate) fn is_open(&self, links: &LinkTable, road: usize) -> bool {
        self.links_of(road).iter().any(|road_link| links.weight_of(road_link.row).is_finite())
    }

    /// Returns the road that a row runs along, or `None` if one of the row's ends has no coordinates.
    pub(crate) fn road_of(&self, links: &LinkTable, row: u32) -> Option<usize> {
        let [a, b] = links.ends[row as usize];
        let ends = [a.min(b), a.max(b)];
        let first = self.ends.partition_point(|&other| other < ends);
        let mut parallel = (first..self.road_count()).take_while(|&road| self.ends(road) == ends);
        parallel.find(|&road| self.links_of(road).iter().any(|road_link| road_link.row == row))
    }

    /// Returns the line of the part of a road between two shares of its length. The line runs from the first share to
    /// the second.
    pub(crate) fn part(&self, road: usize, [from, to]: [f64; 2]) -> Vec<Point> {
        let line: Vec<_> = self.line(road).collect();
        let length = self.space.length(&line);
        let (start, end, mut passed, mut part) = (from.min(to) * length, from.max(to) * length, 0.0, Vec::new());
        for &[a, b] in line.array_windows() {
            let segment_length = self.space.distance(a, b);
            if passed + segment_length >= start && passed <= end {
                let at = |distance: f64| {
                    if passed + segment_length <= distance {
                        1.0
                    } else {
                        ((distance - passed) / segment_length).max(0.0)
                    }
                };
                part.extend([start, end].map(|distance| self.space.between(a, b, at(distance))));
            }
            passed += segment_length;
        }
        if from > to {
            part.reverse();
        }
        part
    }
}

/// Returns a shape's inner points, ordered from the first of `ends` to the second. Returns `None` if the shape lies far
/// from those ends, as it does if it is in another projection.
fn bends_between(space: Space, ends: [Point; 2], shape: &[Point]) -> Option<Vec<Point>> {
    let (Some(&first), Some(&last)) = (shape.first(), shape.last()) else { return Some(Vec::new()) };
    shape.iter().all(|&point| space.holds(point)).then_some(())?;
    let miss =
        |[a, b]: [Point; 2]| if [a, b] == ends { 0.0 } else { space.distance(a, ends[0]) + space.distance(b, ends[1]) };
    let (along, against) = (miss([first, last]), miss([last, first]));
    if along.min(against) > 0.0 && along.min(against) > 2.0 * (space.length(shape) + space.distance(ends[0], ends[1])) {
        return None;
    }
    let mut bends = shape.to_vec();
    if against < along {
        bends.reverse();
    }
    bends.pop_if(|last| *last == ends[1]);
    bends.drain(..usize::from(bends.first() == Some(&ends[0])));
    Some(bends)
}

/// Gives a loop's shape a canonical direction, since its ends do not define one. All links with the same shape then get
/// the same bends, and become one road.
fn oriented(mut bends: Vec<Point>, mut road_link: RoadLink, is_loop: bool) -> (Vec<Point>, RoadLink) {
    if is_loop && bends.iter().rev().lt(&bends) {
        bends.reverse();
        road_link.is_forward = !road_link.is_forward;
    }
    (bends, road_link)
}
