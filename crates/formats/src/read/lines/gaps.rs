//! Finds and closes *gaps*, where the end of a line narrowly misses another line. GIS users know these as undershoots
//! and overshoots, and closing them as snapping. This module also finds lines that cross without a shared vertex.

use std::collections::{BTreeMap, HashSet};

use petgraph::unionfind::UnionFind;
use reknit_network::Point;
use reknit_network::internal::Space;
use rstar::primitives::{GeomWithData, Line as Segment};
use rstar::{RTree, RTreeObject};

use super::junctions::{Junctions, Line, Piece, tolerance};

/// A gap between the end of a line and a nearby piece that the end does not meet.
pub struct Gap {
    /// The junction at the line's end.
    pub junction: u32,
    /// The index of the feature that the end belongs to.
    pub feature: usize,
    /// Whether the end is *loose* (a dangle), which means that no other line meets it.
    pub is_loose: bool,
    pub width: f64,
    target: Target,
}

/// What an end would be joined to.
enum Target {
    Junction(u32),
    /// A point inside a piece: the piece's index, the index of a segment in it, and the fraction along that segment.
    Middle(usize, usize, f64),
}

/// A spatial index of the segments of all pieces, projected on to a flat map. Each segment carries the index of its
/// piece, and its own index in that piece.
pub struct Search<'a> {
    space: Space,
    junctions: &'a Junctions,
    tree: RTree<GeomWithData<Segment<Point>, (usize, usize)>>,
}

impl<'a> Search<'a> {
    pub fn of(space: Space, junctions: &'a Junctions) -> Self {
        let mut search = Self { space, junctions, tree: RTree::new() };
        let segments = junctions.pieces.iter().enumerate().flat_map(|(piece, it)| {
            let ends = it.line.points.array_windows().map(|&[a, b]| Segment::new(search.flat(a), search.flat(b)));
            ends.enumerate().map(move |(index, segment)| GeomWithData::new(segment, (piece, index)))
        });
        search.tree = RTree::bulk_load(segments.collect());
        search
    }

    fn flat(&self, point: Point) -> Point {
        self.space.flattened(self.space.normalised(point), self.space.normalised(self.junctions.places[0])[0])
    }

    /// Finds the gaps that are at most `reach` wide.
    ///
    /// An end that already meets other lines may be a junction under a bridge. So its gap to the middle of a piece
    /// counts only if it is at most `sure_reach` wide.
    pub fn gaps(&self, reach: f64, sure_reach: f64) -> Vec<Gap> {
        let Junctions { pieces, places, .. } = self.junctions;
        let mut ends: Vec<_> =
            (0..pieces.len()).flat_map(|piece| [0, 1].map(|end| (pieces[piece].junctions[end], piece, end))).collect();
        ends.sort_unstable();
        let mut gaps = Vec::new();
        for here in ends.chunk_by(|a, b| a.0 == b.0) {
            let Some(&(junction, own, end)) =
                here.iter().find(|&&(_, piece, end)| pieces[piece].numbers[end].is_some())
            else {
                continue;
            };
            // If a road is drawn once for each direction, both lines lead to the same junction, and their common end
            // still counts as loose.
            let far_end = |&(_, piece, end): &(u32, usize, usize)| pieces[piece].junctions[1 - end];
            let is_loose = here.iter().all(|it| far_end(it) == far_end(&here[0]) && far_end(it) != junction);
            // The far end of a short piece is nearby, but it is already connected, so there is no gap to it.
            let is_short = |it: &&(u32, usize, usize)| self.space.length(&pieces[it.1].line.points) <= 3.0 * reach;
            let joined: HashSet<_> = here.iter().filter(is_short).map(far_end).chain([junction]).collect();
            let (place, Line { feature, levels, .. }) = (places[junction as usize], &pieces[own].line);
            let level = levels[end * (levels.len() - 1)];

            // A ring may stop just short of its own start.
            let start = far_end(&(junction, own, end));
            let width = self.space.distance(place, places[start as usize]);
            if is_loose
                && !joined.contains(&start)
                && (tolerance(self.space)..=reach).contains(&width)
                && levels[0].fits(levels[levels.len() - 1])
            {
                gaps.push(Gap { junction, feature: *feature, is_loose, width, target: Target::Junction(start) });
            }
            for (piece, (width, segment, share)) in self.nearest_places(place, reach) {
                let Piece { line, junctions, .. } = &pieces[piece];
                let distance = |point: Point| self.space.distance(place, point);
                // If the two lines share this very vertex, they were kept apart on purpose, by their levels.
                let is_overpass =
                    line.points[segment..=segment + 1].iter().any(|&it| distance(it) < tolerance(self.space));
                let fits = line.levels[segment].towards(line.levels[segment + 1], share).fits(level);
                if is_overpass || !fits || junctions.iter().any(|other| joined.contains(other)) {
                    continue;
                }
                let ends = junctions.map(|other| (distance(places[other as usize]), other));
                let (width, target) = match if ends[0].0 <= ends[1].0 { ends[0] } else { ends[1] } {
                    (width, other) if width <= reach => (width, Target::Junction(other)),
                    _ if is_loose || width <= sure_reach => (width, Target::Middle(piece, segment, share)),
                    _ => continue,
                };
                gaps.push(Gap { junction, feature: *feature, is_loose, width, target });
            }
        }
        gaps
    }

    /// Finds the nearest point of each piece within `reach` of `point`. The result maps the piece's index to the
    /// distance, the index of the nearest segment, and the fraction along that segment.
    fn nearest_places(&self, point: Point, reach: f64) -> BTreeMap<usize, (f64, usize, f64)> {
        let (flat, scale, mut nearest) = (self.flat(point), self.space.scale(point).abs(), BTreeMap::new());
        let length = |a: Point, b: Point| Space::Plane.distance(a, b);
        for found in self.tree.locate_within_distance(flat, (reach / scale).powi(2)) {
            let (segment, (piece, index)) = (found.geom(), found.data);
            let place = if segment.from == segment.to { segment.from } else { segment.nearest_point(&flat) };
            let share = if place == segment.from {
                0.0
            } else {
                length(segment.from, place) / length(segment.from, segment.to)
            };
            let candidate = (length(flat, place) * scale, index, share);
            let best = nearest.entry(piece).or_insert(candidate);
            *best = if candidate < *best { candidate } else { *best };
        }
        nearest
    }

    /// Looks for two lines that cross on the same level without a shared vertex, and that lie in different connected
    /// components. Returns the indices of their features.
    pub fn first_crossing(&self) -> Option<[usize; 2]> {
        let Junctions { pieces, places, .. } = self.junctions;
        let mut sets = UnionFind::new(places.len());
        pieces.iter().for_each(|piece| _ = sets.union(piece.junctions[0], piece.junctions[1]));
        let (roots, mut sizes) = (sets.into_labeling(), vec![0; places.len()]);
        roots.iter().for_each(|&root| sizes[root as usize] += 1);
        let largest = roots.iter().copied().max_by_key(|&root| sizes[root as usize]);
        let component = |piece: usize| roots[pieces[piece].junctions[0] as usize];
        let level = |(piece, index): (usize, usize)| {
            pieces[piece].line.levels[index].towards(pieces[piece].line.levels[index + 1], 0.5)
        };
        self.tree.iter().filter(|own| Some(component(own.data.0)) != largest).find_map(|own| {
            let other = self.tree.locate_in_envelope_intersecting(own.envelope()).find(|other| {
                let storeys = [own, other].map(|it| pieces[it.data.0].line.storey);
                component(own.data.0) != component(other.data.0)
                    && level(own.data).fits(level(other.data))
                    && storeys[0].total_cmp(&storeys[1]).is_eq()
                    && separates(own.geom(), other.geom())
                    && separates(other.geom(), own.geom())
            })?;
            Some([own, other].map(|it| pieces[it.data.0].line.feature))
        })
    }
}

/// Whether the two ends of `other` lie on opposite sides of the infinite line through `own`.
fn separates(own: &Segment<Point>, other: &Segment<Point>) -> bool {
    let side =
        |[x, y]: Point| (own.to[0] - own.from[0]) * (y - own.from[1]) - (own.to[1] - own.from[1]) * (x - own.from[0]);
    side(other.from) * side(other.to) < 0.0
}

/// Closes the gaps by merging junctions. If an end is joined to the middle of a piece, that piece is split there.
pub fn close(space: Space, junctions: &mut Junctions, gaps: &[Gap]) {
    let (mut sets, mut cuts) = (UnionFind::new(junctions.places.len()), BTreeMap::<usize, Vec<_>>::new());
    for gap in gaps {
        match gap.target {
            Target::Junction(other) => _ = sets.union(gap.junction, other),
            Target::Middle(piece, segment, share) => {
                cuts.entry(piece).or_default().push((segment, share, gap.junction))
            }
        }
    }
    for (index, mut rest) in std::mem::take(&mut junctions.pieces).into_iter().enumerate() {
        let (mut cuts, whole, mut parts) = (cuts.remove(&index).unwrap_or_default(), rest.line.clone(), Vec::new());
        // We cut from the far end first, so that the segment indices of the remaining cuts stay valid.
        cuts.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
        for (segment, share, junction) in cuts {
            let point = space.between(whole.points[segment], whole.points[segment + 1], share);
            let level = whole.levels[segment].towards(whole.levels[segment + 1], share);
            let points = [vec![point], rest.line.points.split_off(segment + 1)].concat();
            let levels = [vec![level], rest.line.levels.split_off(segment + 1)].concat();
            let (last, number) = (std::mem::replace(&mut rest.junctions[1], junction), rest.numbers[1].take());
            parts.push(Piece {
                line: Line { points, levels, ..whole },
                junctions: [junction, last],
                numbers: [None, number],
            });
            rest.line.points.push(point);
            rest.line.levels.push(level);
            junctions.places[sets.find(junction) as usize] = point;
        }
        junctions.pieces.extend(std::iter::once(rest).chain(parts.into_iter().rev()));
    }
    junctions.pieces.iter_mut().for_each(|piece| piece.junctions = piece.junctions.map(|it| sets.find_mut(it)));
}
