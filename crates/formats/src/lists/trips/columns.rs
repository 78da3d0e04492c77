//! Which four columns of a table of trips hold the coordinates of their starts and their ends.

use reknit_network::internal::Space;

use crate::text::names::name_words;

/// For each axis, the words that say degrees, and those that do not.
const AXES: [[&str; 2]; 2] = [["longitude long lon lng", "easting x"], ["latitude lat", "northing y"]];
/// The words for a trip's start, and for its end.
const ENDS: [&str; 2] = [
    "from origin orig org o start pickup pick pu source src home departure dep begin a 0 1",
    "to destination dest dst d end dropoff drop do target tgt work arrival arr stop finish b 2",
];

/// The x and y of a trip's start, and then those of its end.
pub struct TripColumns {
    pub columns: [usize; 4],
    /// Degrees, if the names say so.
    pub space: Option<Space>,
    /// Whether the names say which end is the start. Otherwise the table's order does.
    pub is_order_known: bool,
}

/// A column's axis, and the other words of its name. `olat` and `lon1` are two words each.
fn axis_of(name: &str, kind: usize) -> Option<(usize, Vec<String>)> {
    let words = name_words(name);
    let is_end = |word: &str| ENDS.iter().flat_map(|words| words.split(' ')).any(|end| end == word);
    let axes = (0..2).flat_map(|axis| AXES[axis][kind].split(' ').map(move |spelling| (axis, spelling)));
    axes.flat_map(|it| (0..words.len()).map(move |index| (it, index))).find_map(|((axis, spelling), index)| {
        let rest = words[index].strip_prefix(spelling).or_else(|| words[index].strip_suffix(spelling));
        let mut others = words.clone();
        others[index] = rest.filter(|rest| rest.is_empty() || is_end(rest))?.to_owned();
        others.retain(|word| !word.is_empty());
        Some((axis, others))
    })
}

/// The four columns, if exactly two points have columns, or the names tell a start and an end among more.
pub fn trip_columns(names: &[String]) -> Option<TripColumns> {
    [Some(Space::Degrees), None].into_iter().enumerate().find_map(|(kind, space)| {
        let mut named: Vec<_> = names.iter().map(|name| axis_of(name, kind)).collect();
        let mut points = Vec::new();
        for x in 0..names.len() {
            let Some((0, words)) = named[x].clone() else { continue };
            let y = named.iter().position(|it| it.as_ref().is_some_and(|(axis, other)| *axis == 1 && *other == words));
            points.extend(y.map(|y| ([x, y], named[y].take().unwrap_or_default().1)));
        }
        let of_end = |end: usize| {
            let says =
                |words: &[String], end: usize| ENDS[end].split(' ').any(|it| words.iter().any(|word| word == it));
            let found: Vec<_> = points.iter().filter(|(_, words)| says(words, end) && !says(words, 1 - end)).collect();
            (found.len() == 1).then(|| found[0].0)
        };
        let ([a, b], [c, d], is_order_known) = match (of_end(0), of_end(1), &points[..]) {
            (Some(start), Some(end), _) => (start, end, true),
            (_, _, [first, second]) => (first.0, second.0, false),
            _ => return None,
        };
        Some(TripColumns { columns: [a, b, c, d], space, is_order_known })
    })
}
