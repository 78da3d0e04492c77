//! Puts points on the nearest roads of the largest strong component.

use crate::connectivity::largest_component;
use crate::error::Error;
use crate::map::{Index, Point, Snapped, Stop};
use crate::network::Network;
use crate::side::{Entries, Side};
use crate::solver::with_solver;

impl Network {
    /// Puts each labelled point on its nearest road in the largest strong component, to serve as sources or targets.
    ///
    /// A trip starts at that place, obeys the road's direction, and takes its share of the road by length. A point that
    /// is further than `max_gap` from the roads has no paths. The gap is in metres, or in a plane's own unit.
    ///
    /// # Errors
    /// If there is no map or no road to snap to, or the points' coordinates are of another kind than the map's.
    pub fn snap(
        &self,
        points: impl IntoIterator<Item = (impl Into<String>, Point)>,
        max_gap: f64,
    ) -> Result<Side, Error> {
        let (labels, points) = points.into_iter().map(|(label, point)| (label.into(), point)).unzip();
        self.snap_listed(labels, points, max_gap)
    }

    fn snap_listed(&self, labels: Vec<String>, given: Vec<Point>, max_gap: f64) -> Result<Side, Error> {
        let map = self.map()?;
        let index = self.index.get_or_init(|| {
            let is_inside = with_solver!(&self.expansion.solver, solver => largest_component(solver.graph()));
            let is_kept = |road| map.ends(road).iter().all(|&end| is_inside[end as usize]);
            Index::of(map, |road| is_kept(road) && map.is_open(&self.parts.links, road))
        });
        if index.is_empty() {
            return Err(Error::NoRoadToSnapTo);
        }
        if max_gap.is_nan() || max_gap < 0.0 {
            return Err(Error::Misplaced(format!("the largest gap to a road must be 0 or more, and is {max_gap}")));
        }
        if let Some([x, y]) = given.iter().find(|point| !point.iter().all(|value| value.is_finite())) {
            return Err(Error::Misplaced(format!("the point {x}, {y} lacks a coordinate")));
        }
        let any_looks_swapped = index.check(map.space, &given)?;
        let (spots, places) = index.nearest(map, &given);
        let gaps: Vec<_> = given.iter().zip(&places).map(|(&point, &place)| map.space.distance(point, place)).collect();
        let stop =
            |point: usize| Stop::new((gaps[point] <= max_gap).then_some(spots[point]), &labels[point], given[point]);
        let (stops, space, map_checksum) = ((0..given.len()).map(stop).collect(), map.space, map.checksum());
        let snapped = Snapped { labels, stops, given, places, gaps, max_gap, space, any_looks_swapped, map_checksum };
        Ok(Side(Entries::Points(snapped.into())))
    }
}
