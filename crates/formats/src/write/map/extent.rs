//! Chooses the part of the world that a map shows. All points here are finite and lie on the flat map.

use reknit_network::Point;

use super::numbers::quantile;

/// So many sources are enough to find the destinations that serve them.
const SAMPLE_SIZE: usize = 200;

/// A rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub low: Point,
    pub high: Point,
}

impl Extent {
    /// The smallest that holds all points, unless there are none.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self { low: point, high: point }).reduce(|all, next| all.with(next.low))
    }

    /// The extent of the points without those that lie far out, if leaving them out enlarges the others enough.
    pub fn around_most(points: &[Point]) -> Option<Self> {
        let whole = Self::around(points.iter().copied())?;
        let middle = [0, 1].map(|axis| quantile(points.iter().map(|point| point[axis]), 0.5));
        let radius = quantile(points.iter().map(|&point| apart(point, middle)), 0.9);
        let most = Self::around(points.iter().copied().filter(|&point| apart(point, middle) <= 2.0 * radius))?;
        let is_worth_it = most.side() > 0.0 && whole.side() > most.side() * (1.25 + allowance(points.len()));
        Some(if is_worth_it { most } else { whole })
    }

    /// Grows to hold the destinations that are close by, and those that are the nearest to many of the `sources`, as
    /// long as the sources do not shrink to a speck.
    pub fn with_destinations(self, sources: &[Point], destinations: &[Point]) -> Self {
        let fits = |place: Point| self.with(place).side() <= self.side() * (2.0 + allowance(sources.len()));
        let shown: Vec<_> = sources.iter().copied().filter(|&source| self.with(source) == self).collect();
        let serving = serving(&shown, destinations).into_iter().filter(|&place| self.side() == 0.0 || fits(place));

        let margin = self.side() / 8.0;
        let is_close = |place: &Point| {
            (0..2).all(|axis| (self.low[axis] - margin..=self.high[axis] + margin).contains(&place[axis]))
        };
        serving.chain(destinations.iter().copied().filter(is_close)).fold(self, Self::with)
    }

    pub fn size(self) -> Point {
        [0, 1].map(|axis| self.high[axis] - self.low[axis])
    }

    /// The longer side.
    pub fn side(self) -> f64 {
        apart(self.low, self.high)
    }

    pub fn centre(self) -> Point {
        [0, 1].map(|axis| self.low[axis].midpoint(self.high[axis]))
    }

    fn with(self, point: Point) -> Self {
        Self {
            low: [0, 1].map(|axis| self.low[axis].min(point[axis])),
            high: [0, 1].map(|axis| self.high[axis].max(point[axis])),
        }
    }
}

/// The destinations that are, in a straight line, the nearest to a tenth of the sources or more.
fn serving(sources: &[Point], destinations: &[Point]) -> Vec<Point> {
    let nearest_to = |source: &Point| {
        let distances = destinations.iter().map(|place| (place[0] - source[0]).hypot(place[1] - source[1]));
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    };
    let mut nearest: Vec<_> = sources.iter().step_by(sources.len() / SAMPLE_SIZE + 1).filter_map(nearest_to).collect();
    nearest.sort_unstable();
    let shares = nearest.chunk_by(|a, b| a == b).filter(|same| 10 * same.len() >= nearest.len());
    shares.map(|same| destinations[same[0]]).collect()
}

/// How many times larger a frame may be for the sake of a far point. A few dots stay readable when they shrink, and
/// each of them matters more.
fn allowance(point_count: usize) -> f64 {
    30.0 / point_count as f64
}

/// The longer side of the rectangle between two points.
pub fn apart(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).abs().max((a[1] - b[1]).abs())
}
