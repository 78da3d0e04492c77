//! Finds the four columns that hold the coordinates of the start and the end of each trip.

use reknit_network::internal::Space;

use crate::text::names::name_words;

/// The words that name a coordinate, indexed by axis (x, y) and then by kind (degrees, other).
const AXES: [[&str; 2]; 2] = [["longitude long lon lng", "easting x"], ["latitude lat", "northing y"]];
/// The words that name a trip's start, and those that name its end.
const ENDS: [&str; 2] = [
    "from origin orig org o start pickup pick pu source src home departure dep begin a 0 1",
    "to destination dest dst d end dropoff drop do target tgt work arrival arr stop finish b 2",
];

/// The coordinate columns of a table of trips.
pub struct TripColumns {
    /// The columns of the start's x and y, followed by those of the end's x and y.
    pub columns: [usize; 4],
    /// `Some(Space::Degrees)` if the column names say that the coordinates are degrees.
    pub space: Option<Space>,
    /// Whether the names say which point is the start. Otherwise the point that comes first in the table is the start.
    pub is_order_known: bool,
}

/// Splits a column name into the axis that it names and its other words. Names such as `olat` and `lon1` count as two
/// words. `kind` is the second index into `AXES`.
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

/// Finds the four columns by their names. The table must have columns for exactly two points, unless the names single
/// out one start and one end among more.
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
