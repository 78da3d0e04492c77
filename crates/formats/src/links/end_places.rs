//! Infers the coordinates of the vertices from the end points of the links' shapes, for tables that do not give them.

use std::collections::HashMap;

use reknit_network::Point;
use reknit_network::internal::Space;

/// How far apart the end points with one id may lie, as a fraction of the median distance between a link's two ends. In
/// a layer that was drawn by hand, lines seldom meet exactly.
const SLACK: f64 = 0.02;

/// Returns the coordinates of each id, and whether the ids agree with the geometry. Each of `links` has its two ids,
/// and the first and last points of its line. A line may be drawn in the opposite order from its ids.
///
/// The ids agree with the geometry if each has a single place. Several ids may share a place, as at an overpass, but
/// not if one of them occurs on only one line. Without that rule, house numbers would pass for ids.
pub fn places_of_ids(links: &[([i64; 2], [Point; 2])]) -> (Vec<(i64, Point)>, bool) {
    let distance = |a, b| Space::Plane.distance(a, b);
    let mut first_links = HashMap::<i64, Vec<usize>>::new();
    for (link, (ids, _)) in links.iter().enumerate() {
        for id in ids {
            let seen = first_links.entry(*id).or_default();
            seen.extend((seen.len() < 4).then_some(link));
        }
    }
    // Measures how far a point is from the ends of the other lines that have this id. An id that occurs on only one
    // line fits anywhere.
    let miss = |link: usize, id: i64, point: Point| -> f64 {
        let others = first_links[&id].iter().filter(|&&other| other != link);
        others.map(|&other| distance(point, links[other].1[0]).min(distance(point, links[other].1[1]))).sum()
    };
    let mut spans: Vec<_> = links.iter().map(|&(_, [a, b])| distance(a, b)).collect();
    spans.sort_unstable_by(f64::total_cmp);
    let slack = SLACK * spans.get(spans.len() / 2).unwrap_or(&0.0);

    let (mut places, mut owners, mut agree) = (HashMap::new(), HashMap::new(), true);
    for (link, &(ids @ [from, to], [first, last])) in links.iter().enumerate() {
        let cost = |[a, b]: [Point; 2]| miss(link, from, a) + miss(link, to, b);
        // If two lines join the same two ids, `cost` is the same for both orientations. Only the ids that have already
        // been placed can decide then.
        let drift = |ends: [Point; 2]| -> f64 {
            ids.iter().zip(ends).filter_map(|(id, end)| Some(distance(*places.get(id)?, end))).sum()
        };
        let is_reversed = (drift([last, first]), cost([last, first])) < (drift([first, last]), cost([first, last]));
        for (id, end) in ids.into_iter().zip(if is_reversed { [last, first] } else { [first, last] }) {
            let (place, owner) = (*places.entry(id).or_insert(end), *owners.entry(end.map(f64::to_bits)).or_insert(id));
            let is_lone = |id: i64| first_links[&id].len() == 1;
            agree &= distance(place, end) <= slack && (owner == id || !is_lone(id) && !is_lone(owner));
        }
    }
    (places.into_iter().collect(), agree)
}
