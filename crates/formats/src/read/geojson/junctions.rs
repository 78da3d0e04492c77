//! Where the lines of a layer meet.

use std::collections::{HashMap, HashSet};

use reknit_network::Point;
use reknit_network::internal::Space;

/// Points meet if they agree to about a centimetre on the globe, or to a millionth in a plane.
fn key(space: Space, point: Point) -> [u64; 2] {
    let steps = if space == Space::Degrees { 1e7 } else { 1e6 };
    // Adding 0 turns -0 into 0.
    point.map(|value| ((value * steps).round() + 0.0).to_bits())
}

fn ends(line: &[Point]) -> [Point; 2] {
    [line[0], line[line.len() - 1]]
}

/// The vertices of each line, numbered from 1 as they appear.
pub fn numbered_ends(space: Space, lines: &[&[Point]]) -> Vec<[i64; 2]> {
    let mut ids = HashMap::new();
    let mut id = |end: Point| {
        let next = ids.len() as i64 + 1;
        *ids.entry(key(space, end)).or_insert(next)
    };
    lines.iter().map(|line| ends(line).map(&mut id)).collect()
}

/// The first line with a bend that another line has too, as a bend or as an end.
pub fn first_unjoined(space: Space, lines: &[&[Point]]) -> Option<usize> {
    // A line that repeats another, as the way back may, has the same ends.
    let owner = |line: &[Point]| {
        let mut ends = ends(line).map(|end| key(space, end));
        ends.sort_unstable();
        ends
    };
    let (mut owners, mut shared) = (HashMap::new(), HashSet::new());
    for line in lines {
        let points = line.iter().map(|&point| key(space, point));
        shared.extend(points.filter(|&point| *owners.entry(point).or_insert(owner(line)) != owner(line)));
    }
    let is_unjoined = |line: &[Point], bend| shared.contains(&bend) && !owner(line).contains(&bend);
    lines.iter().position(|line| line.iter().any(|&point| is_unjoined(line, key(space, point))))
}

/// The place of each id, and whether the ids and the lines' ends stand for each other one to one. A line may be drawn
/// against the order of its ids.
pub fn places_of_ids(space: Space, links: &[([String; 2], &[Point])]) -> (Vec<(String, Point)>, bool) {
    let mut votes: HashMap<_, u32> = HashMap::new();
    for (ids, line) in links {
        for (id, end) in ids.iter().flat_map(|id| ends(line).map(|end| (id, end))) {
            *votes.entry((id, key(space, end))).or_default() += 1;
        }
    }
    let (mut places, mut owners, mut agree) = (HashMap::new(), HashMap::new(), true);
    for (ids, line) in links {
        let [first, last] = ends(line);
        let support = |[a, b]: [Point; 2]| votes[&(&ids[0], key(space, a))] + votes[&(&ids[1], key(space, b))];
        let oriented = if support([last, first]) > support([first, last]) { [last, first] } else { [first, last] };
        for (id, end) in ids.iter().zip(oriented) {
            let (place, owner) = (*places.entry(id).or_insert(end), *owners.entry(key(space, end)).or_insert(id));
            agree &= !id.is_empty() && key(space, place) == key(space, end) && owner == id;
        }
    }
    (places.into_iter().map(|(id, place)| (id.clone(), place)).collect(), agree)
}
