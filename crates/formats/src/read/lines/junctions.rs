//! Finds the junctions of a layer's lines, and splits the lines into *pieces* between them. In GIS terms, this is
//! noding at shared vertices.
//!
//! Each point of a line is first given a *place*, a number that it shares with all points that coincide with it. A
//! *visit* is one line's passage through a place. The visits of a place are grouped by level, and a group becomes a
//! junction if a line ends there or if the lines branch.

use std::collections::HashMap;

use petgraph::unionfind::UnionFind;
use reknit_network::Point;
use reknit_network::internal::Space;

use super::levels::Level;

/// A line of the layer, or a piece of one.
#[derive(Clone)]
pub struct Line {
    /// The feature's index in the layer.
    pub feature: usize,
    pub points: Vec<Point>,
    /// The level at each of the points.
    pub levels: Vec<Level>,
    /// The storey of the whole line if a column gives one, and otherwise NaN.
    pub storey: f64,
}

/// The part of a line between two junctions.
pub struct Piece {
    pub line: Line,
    pub junctions: [u32; 2],
    /// A number for each end of the piece that is also an end of the whole line. The places of the lines' ends are
    /// numbered from 1, in order of appearance. Junctions keep these numbers as their ids where they can, so that
    /// splitting lines does not renumber them.
    pub numbers: [Option<i64>; 2],
}

pub struct Junctions {
    pub pieces: Vec<Piece>,
    /// The coordinates of each junction.
    pub places: Vec<Point>,
    /// For each place where lines lie on different levels, the index of the feature of one of those lines.
    pub overpasses: Vec<usize>,
}

/// One point of one line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    line: usize,
    index: usize,
}

struct Finder<'a> {
    space: Space,
    lines: &'a [Line],
    /// The place of each point, indexed by line and then by point. Points that agree within the tolerance have the same
    /// place.
    places: Vec<Vec<u32>>,
}

impl Junctions {
    pub fn of(space: Space, lines: &[Line]) -> Self {
        let finder = Finder { space, lines, places: places(space, lines) };
        let mut visits: Vec<_> = (0..lines.len()).flat_map(|line| finder.visits_of(line)).collect();
        visits.sort_unstable();

        let (mut junctions, mut cuts) =
            (Self { pieces: Vec::new(), places: Vec::new(), overpasses: Vec::new() }, Vec::new());
        for here in visits.chunk_by(|a, b| a.0 == b.0).filter(|here| here.len() > 1 || finder.is_end(here[0].1)) {
            let groups = finder.by_level(here.iter().map(|&(_, visit)| visit).collect());
            junctions.overpasses.extend(groups.get(1).map(|group| lines[group[0].line].feature));
            for group in groups.into_iter().filter(|group| finder.is_junction(group)) {
                cuts.extend(group.iter().map(|&visit| (visit, junctions.places.len() as u32)));
                junctions.places.push(lines[group[0].line].points[group[0].index]);
            }
        }
        cuts.sort_unstable();
        junctions.overpasses.sort_unstable();

        let mut numbers = HashMap::new();
        for cuts in cuts.chunk_by(|a, b| a.0.line == b.0.line) {
            let line = &lines[cuts[0].0.line];
            for &[(from, first), (to, last)] in cuts.array_windows() {
                let numbers = [from, to].map(|visit| {
                    let next = numbers.len() as i64 + 1;
                    finder
                        .is_end(visit)
                        .then(|| *numbers.entry(place_key(space, line.points[visit.index])).or_insert(next))
                });
                let (points, levels) =
                    (line.points[from.index..=to.index].to_vec(), line.levels[from.index..=to.index].to_vec());
                junctions.pieces.push(Piece {
                    line: Line { points, levels, ..*line },
                    junctions: [first, last],
                    numbers,
                });
            }
        }
        junctions
    }

    /// Returns the id of each junction. The ends of lines keep their numbers, and the other junctions are numbered
    /// after them.
    pub fn ids(&self) -> Vec<i64> {
        let ends = || self.pieces.iter().flat_map(|piece| piece.junctions.into_iter().zip(piece.numbers));
        let last_number = ends().filter_map(|(_, number)| number).max().unwrap_or(0);
        let (mut ids, mut is_taken) = (vec![0; self.places.len()], vec![false; last_number as usize + 1]);
        for (junction, number) in ends().filter_map(|(junction, number)| Some((junction as usize, number?))) {
            if ids[junction] == 0 && !std::mem::replace(&mut is_taken[number as usize], true) {
                ids[junction] = number;
            }
        }
        let mut last_id = last_number;
        for (junction, _) in ends() {
            if ids[junction as usize] == 0 {
                last_id += 1;
                ids[junction as usize] = last_id;
            }
        }
        ids
    }
}

/// The resolution of the grid on which points are matched. A cell is about a centimetre wide on the globe, and a
/// millionth of a unit in a plane.
fn cells_per_unit(space: Space) -> f64 {
    if space == Space::Degrees { 1e7 } else { 1e6 }
}

fn place_key(space: Space, point: Point) -> [u64; 2] {
    // Adding 0 turns -0 into 0.
    point.map(|value| ((value * cells_per_unit(space)).round() + 0.0).to_bits())
}

/// Returns the place of each point of each line.
///
/// Points have the same place if they round to the same cell of a fine grid. Two very close points may still fall on
/// opposite sides of a cell's border, so the end of a line is also compared with the neighbouring cells.
fn places(space: Space, lines: &[Line]) -> Vec<Vec<u32>> {
    let cell_size = 1.0 / cells_per_unit(space);
    // On the globe, 180 and -180 are the same longitude.
    let key = |point: Point| match space.normalised(point) {
        [x, y] if space == Space::Degrees && 180.0 - x.abs() <= cell_size / 2.0 => place_key(space, [180.0, y]),
        point => place_key(space, point),
    };
    let (mut cells, mut first_points) = (HashMap::new(), Vec::new());
    let mut place = |&point: &Point| {
        *cells.entry(key(point)).or_insert_with(|| {
            first_points.push(point);
            first_points.len() as u32 - 1
        })
    };
    let mut places: Vec<Vec<u32>> = lines.iter().map(|line| line.points.iter().map(&mut place).collect()).collect();

    let (mut sets, tolerance) = (UnionFind::new(first_points.len()), tolerance(space));
    for (line, own) in lines.iter().zip(&places) {
        for end in [0, own.len() - 1] {
            let [x, y] = line.points[end];
            let around = [-cell_size, 0.0, cell_size]
                .into_iter()
                .flat_map(|across| [-cell_size, 0.0, cell_size].map(|up| [x + across, y + up]));
            for &other in around.filter_map(|point| cells.get(&key(point))) {
                if other != own[end] && space.distance([x, y], first_points[other as usize]) < tolerance {
                    sets.union(own[end], other);
                }
            }
        }
    }
    places.iter_mut().flatten().for_each(|place| *place = sets.find_mut(*place));
    places
}

/// The distance below which two points count as the same: a centimetre on the globe, and a millionth of a unit in a
/// plane.
pub fn tolerance(space: Space) -> f64 {
    if space == Space::Degrees { 0.01 } else { 1e-6 }
}

impl Finder<'_> {
    /// Yields the visits of a line, each with its place. A point that only repeats its neighbour is not a separate
    /// visit.
    fn visits_of(&self, line: usize) -> impl Iterator<Item = (u32, Visit)> {
        let places = &self.places[line];
        let last = places.len() - 1;
        let last_run = places.iter().rposition(|&place| place != places[last]).map_or(0, |before| before + 1);
        let is_visit =
            move |&index: &usize| index == 0 || index == last || index < last_run && places[index] != places[index - 1];
        (0..=last).filter(is_visit).map(move |index| (places[index], Visit { line, index }))
    }

    fn is_end(&self, Visit { line, index }: Visit) -> bool {
        index == 0 || index + 1 == self.lines[line].points.len()
    }

    /// Yields the indices of the nearest points before and after a visit that lie at another place.
    fn neighbours(&self, Visit { line, index }: Visit) -> impl Iterator<Item = usize> {
        let places = &self.places[line];
        let is_elsewhere = |&other: &usize| places[other] != places[index];
        (0..index).rfind(is_elsewhere).into_iter().chain((index + 1..places.len()).find(is_elsewhere))
    }

    /// Whether a group of visits that meet needs a junction. Lines that only run along each other, as the two
    /// directions of one road do, need no junction at each bend.
    fn is_junction(&self, group: &[Visit]) -> bool {
        let around = |visit: Visit| {
            self.neighbours(visit)
                .map(move |index| (self.places[visit.line][index], self.lines[visit.line].levels[index]))
        };
        let has_all = |own: Visit, other: Visit| {
            around(other).all(|(place, level)| around(own).any(|it| it.0 == place && it.1.fits(level)))
        };
        group.iter().any(|&visit| self.is_end(visit) || !has_all(visit, group[0]) || !has_all(group[0], visit))
    }

    /// Whether the lines of these visits continue through their place, instead of just ending there. Two lines that end
    /// there and leave in roughly opposite directions count as continuing.
    fn passes_through(&self, visits: &[Visit]) -> bool {
        // Only artificial data has more lines than this ending in one place, and comparing all pairs would be slow.
        const MOST_COMPARED: usize = 16;
        let heading = |&visit: &Visit| {
            let points = &self.lines[visit.line].points;
            let flat = |index: usize| self.space.flattened(points[index], points[visit.index][0]);
            let ([x, y], [next_x, next_y]) = (flat(visit.index), flat(self.neighbours(visit).next()?));
            Some((next_y - y).atan2(next_x - x))
        };
        let headings: Vec<_> = visits.iter().filter_map(heading).take(MOST_COMPARED).collect();
        visits.iter().any(|&visit| !self.is_end(visit))
            || headings.iter().any(|a| headings.iter().any(|b| (a - b).cos() < -0.5))
    }

    /// Splits the visits of one place into groups that lie on the same level, and therefore meet.
    fn by_level(&self, mut visits: Vec<Visit>) -> Vec<Vec<Visit>> {
        let storey = |visit: &Visit| self.lines[visit.line].storey;
        visits.sort_by(|a, b| storey(a).total_cmp(&storey(b)));
        let mut levelled = Vec::with_capacity(visits.len());
        for alike in visits.chunk_by(|a, b| storey(a) == storey(b)) {
            // A bridge that ends at a road leads on to that road. So the storey of a whole line counts only where the
            // line passes through the place.
            let counts = !storey(&alike[0]).is_nan() && alike.len() < visits.len() && self.passes_through(alike);
            levelled.extend(alike.iter().map(|&visit| {
                let level = self.lines[visit.line].levels[visit.index];
                (if counts { Level { storey: storey(&visit), ..level } } else { level }, visit)
            }));
        }
        // A visit of unknown level is sorted last, so it joins the group that is nearest to the ground.
        levelled.sort_by(|(a, _), (b, _)| {
            a.storey.abs().total_cmp(&b.storey.abs()).then(a.height.abs().total_cmp(&b.height.abs()))
        });
        let mut groups: Vec<(Level, Vec<Visit>)> = Vec::new();
        for (level, visit) in levelled {
            match groups.iter_mut().find(|(own, _)| own.fits(level)) {
                Some((_, group)) => group.push(visit),
                None => groups.push((level, vec![visit])),
            }
        }
        groups.into_iter().map(|(_, group)| group).collect()
    }
}
