//! The roads of a network, made of its links and their shapes.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::kind::RoadKind;
use super::space::{Point, Space};
use crate::links::LinkTable;

/// Numbered lines.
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

    /// Turns a line round, if there is one.
    pub fn reverse(&mut self, number: usize) {
        let range = self.range(number);
        self.points[range].reverse();
    }

    /// A line; empty if there is none.
    pub fn get(&self, number: usize) -> &[Point] {
        &self.points[self.range(number)]
    }

    fn range(&self, number: usize) -> std::ops::Range<usize> {
        self.ends.get(number).map_or(0..0, |&end| number.checked_sub(1).map_or(0, |before| self.ends[before])..end)
    }
}

/// What a file says of where its network lies.
pub struct Geography {
    /// What the coordinates mean.
    pub space: Space,
    /// By vertex, with NaN where it is not known.
    pub places: Vec<Point>,
    /// By link, in either direction. A link without one is straight.
    pub shapes: Shapes,
    /// Whether the data is OpenStreetMap's, and so needs its credit.
    pub is_osm: bool,
    /// By link. It is empty if all are ordinary roads.
    pub kinds: Vec<RoadKind>,
    /// The coordinate reference system, if the file names one.
    pub reference: Option<Reference>,
}

impl Geography {
    /// The geography of straight, ordinary roads between these places.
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
    /// In a plane: the metres on the ground that one unit stands for, in the middle of the map.
    pub metres_per_unit: Option<f64>,
}

/// What a map has gained since format 3 of stored networks.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Details {
    /// By road. It is empty if all roads are ordinary.
    kinds: Vec<RoadKind>,
    reference: Option<Reference>,
}

/// A row of the table of links, on its road.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Lane {
    pub row: u32,
    /// Whether it runs from the road's first end to its second, or for a loop, as the road's shape does.
    pub is_forward: bool,
}

/// The roads whose two ends have a place, in ascending order of those ends.
#[derive(Clone, Serialize, Deserialize)]
pub struct Map {
    pub(crate) space: Space,
    pub(crate) places: Vec<Point>,
    pub(crate) is_osm: bool,
    /// Each road's two vertices, the lower first.
    pub(crate) ends: Vec<[u32; 2]>,
    /// Road after road, and within a road in the order of the table.
    pub(crate) lanes: Vec<Lane>,
    /// Where each road's lanes start, and where the last one's end.
    pub(crate) first_lane: Vec<u32>,
    /// Each road's points between its ends.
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
        let (lanes, first_lane, (ends, bends, checksum)) =
            (Vec::with_capacity(rows.len()), vec![0], Default::default());
        let details = Details { kinds: Vec::new(), reference };
        let mut map =
            Self { space, places, is_osm, ends, lanes, first_lane, bends, stray_shapes: 0, details, checksum };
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
                // The first row of a loop runs along its shape.
                let is_forward = tail < head || tail == head && (row == 0 || links.numbers[row as usize - 1] != link);
                shaped.push(oriented(bends.unwrap_or_default(), Lane { row, is_forward }, tail == head));
            }
            shaped.sort_by(|(a, _), (b, _)| a.partial_cmp(b).expect("bends are finite"));
            for road in shaped.chunk_by(|(a, _), (b, _)| a == b) {
                map.ends.push(parallel[0].0);
                map.lanes.extend(road.iter().map(|&(_, lane)| lane));
                map.first_lane.push(map.lanes.len() as u32);
                map.bends.push(&road[0].0);
                let kind_of = |&(_, lane): &(_, Lane)| kinds.get(links.numbers[lane.row as usize] as usize).copied();
                map.details.kinds.extend(road.iter().filter_map(kind_of).min());
            }
        }
        map
    }

    /// A checksum of the roads, by which snapped points recognise a map on which their spots mean the same.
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

    /// Whether the lists fit one another and this table, which stored bytes need not.
    pub(crate) fn is_sound(&self, links: &LinkTable, vertex_count: usize) -> bool {
        self.places.len() == vertex_count
            && self.first_lane.len() == self.ends.len() + 1
            && self.first_lane.is_sorted()
            && self.first_lane.last() == Some(&(self.lanes.len() as u32))
            && self.lanes.iter().all(|lane| (lane.row as usize) < links.len())
            && self.ends.as_flattened().iter().all(|&end| (end as usize) < vertex_count)
    }

    /// What the coordinates mean.
    pub fn space(&self) -> Space {
        self.space
    }

    /// By vertex, with NaN where it is not known.
    pub fn places(&self) -> &[Point] {
        &self.places
    }

    /// Whether the data is OpenStreetMap's.
    pub fn is_osm(&self) -> bool {
        self.is_osm
    }

    /// The coordinate reference system, if the network's file names one.
    pub fn reference(&self) -> Option<&Reference> {
        self.details.reference.as_ref()
    }

    /// The metres that one unit of a distance between coordinates stands for, if that is known.
    pub fn metres_per_unit(&self) -> Option<f64> {
        if self.space == Space::Degrees { Some(1.0) } else { self.reference()?.metres_per_unit }
    }

    pub(crate) fn kind(&self, road: usize) -> RoadKind {
        self.details.kinds.get(road).copied().unwrap_or_default()
    }

    /// How many links were taken as straight, since their shape lies far from their ends.
    pub fn stray_shapes(&self) -> usize {
        self.stray_shapes
    }

    /// A longitude within the network, for [`Space::flattened`].
    pub fn centre(&self) -> f64 {
        self.places.iter().map(|place| place[0]).find(|x| !x.is_nan()).unwrap_or(0.0)
    }

    /// The number of roads.
    pub fn road_count(&self) -> usize {
        self.ends.len()
    }

    /// A road's two vertices, the lower first.
    pub fn ends(&self, road: usize) -> [u32; 2] {
        self.ends[road]
    }

    /// A road's points, from its first end to its second.
    pub fn line(&self, road: usize) -> impl Iterator<Item = Point> + Clone {
        let [start, end] = self.ends(road).map(|end| self.places[end as usize]);
        std::iter::once(start).chain(self.bends.get(road).iter().copied()).chain([end])
    }

    pub(super) fn bends_of(&self, road: usize) -> &[Point] {
        self.bends.get(road)
    }

    fn lanes_of(&self, road: usize) -> &[Lane] {
        &self.lanes[self.first_lane[road] as usize..self.first_lane[road + 1] as usize]
    }

    /// The rows of the table of links that run along a road, and whether each runs from its first end to its second.
    pub fn rows_of(&self, road: usize) -> impl Iterator<Item = (u32, bool)> {
        self.lanes_of(road).iter().map(|lane| (lane.row, lane.is_forward))
    }

    /// The row that a trip takes along a road in one direction, which is the first of the lightest, unless none is open.
    pub(crate) fn best_row(&self, links: &LinkTable, road: u32, is_forward: bool) -> Option<u32> {
        let rows =
            self.lanes_of(road as usize).iter().filter(|lane| lane.is_forward == is_forward).map(|lane| lane.row);
        rows.filter(|&row| links.weight_of(row).is_finite()).min_by_key(|&row| links.weight_of(row).to_bits())
    }

    /// Whether a road can be used in any direction.
    pub(crate) fn is_open(&self, links: &LinkTable, road: usize) -> bool {
        self.lanes_of(road).iter().any(|lane| links.weight_of(lane.row).is_finite())
    }

    /// The road of a row, unless one of its ends has no place.
    pub(crate) fn road_of(&self, links: &LinkTable, row: u32) -> Option<usize> {
        let [a, b] = links.ends[row as usize];
        let ends = [a.min(b), a.max(b)];
        let first = self.ends.partition_point(|&other| other < ends);
        let mut parallel = (first..self.road_count()).take_while(|&road| self.ends(road) == ends);
        parallel.find(|&road| self.lanes_of(road).iter().any(|lane| lane.row == row))
    }

    /// The part of a road between two shares of its length, in the direction from the first to the second.
    pub(crate) fn part(&self, road: usize, [from, to]: [f64; 2]) -> Vec<Point> {
        let line: Vec<_> = self.line(road).collect();
        let length = self.space.length(&line);
        let (start, end, mut passed, mut part) = (from.min(to) * length, from.max(to) * length, 0.0, Vec::new());
        for &[a, b] in line.array_windows() {
            let step = self.space.distance(a, b);
            if passed + step >= start && passed <= end {
                let at =
                    |distance: f64| if passed + step <= distance { 1.0 } else { ((distance - passed) / step).max(0.0) };
                part.extend([start, end].map(|distance| self.space.between(a, b, at(distance))));
            }
            passed += step;
        }
        if from > to {
            part.reverse();
        }
        part
    }
}

/// A shape's points between `ends`, from the first to the second. `None` if it lies elsewhere, as in another projection.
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

/// A loop's ends give it no direction. Of its two, the same one is chosen for every link that has its shape.
fn oriented(mut bends: Vec<Point>, mut lane: Lane, is_loop: bool) -> (Vec<Point>, Lane) {
    if is_loop && bends.iter().rev().lt(&bends) {
        bends.reverse();
        lane.is_forward = !lane.is_forward;
    }
    (bends, lane)
}
