//! Chooses the extent of a map, which is the part of the world that it shows. All points here are finite, and have
//! already been projected on to the flat map.

use reknit_network::Point;

use super::numbers::quantile;

/// A sample of this many sources is enough to find the destinations that serve them.
const SAMPLE_SIZE: usize = 200;

/// A bounding box, given by its lowest and its highest corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub low: Point,
    pub high: Point,
}

impl Extent {
    /// Returns the smallest extent that holds all points, or `None` if there are no points.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self { low: point, high: point }).reduce(|all, next| all.with(next.low))
    }

    /// Returns the extent of the points without their outliers, if leaving those out enlarges the map enough. Otherwise
    /// it returns the extent of all points.
    pub fn around_most(points: &[Point]) -> Option<Self> {
        let whole = Self::around(points.iter().copied())?;
        let middle = [0, 1].map(|axis| quantile(points.iter().map(|point| point[axis]), 0.5));
        let radius = quantile(points.iter().map(|&point| apart(point, middle)), 0.9);
        let most = Self::around(points.iter().copied().filter(|&point| apart(point, middle) <= 2.0 * radius))?;
        let is_worth_it = most.side() > 0.0 && whole.side() > most.side() * (1.25 + allowance(points.len()));
        Some(if is_worth_it { most } else { whole })
    }

    /// Grows the extent to include the destinations that lie just outside it. It also includes each destination that is
    /// the nearest one for many `sources`, unless the sources would then shrink to a speck.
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

    /// Returns the length of the longer side.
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

/// Returns the destinations that are the nearest, in a straight line, for at least a tenth of the sources.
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

/// Returns an addition to the factor by which a frame may grow for the sake of a far point. It is larger when there are
/// few points, because a few dots stay readable when the map shrinks, and each of them matters more.
fn allowance(point_count: usize) -> f64 {
    30.0 / point_count as f64
}

/// Returns the longer side of the rectangle between two points, which is their Chebyshev distance.
pub fn apart(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).abs().max((a[1] - b[1]).abs())
}
