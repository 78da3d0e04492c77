//! Snaps points to roads. `choice` has the rule that chooses a point's road, and `findings` describes the outcome to
//! the user.

mod choice;
mod findings;

pub use self::choice::Snap;
pub(crate) use self::choice::Snapper;
pub use self::findings::Findings;
use crate::error::Error;
use crate::map::{Fate, Point, Snapped, Stop};
use crate::network::Network;
use crate::side::{Entries, Side};

impl Network {
    /// Snaps each labelled point to a road by the rule [`Snap::Nearby`], and returns the points as a side that can
    /// serve as sources or targets.
    ///
    /// A trip starts or ends at the point's place on its road, and obeys the road's direction. If it covers a part of
    /// the road's length, it counts the same share of the road's weight.
    ///
    /// A point that is further than `max_gap` from the roads has no paths. `max_gap` is in metres if the map is in
    /// degrees, and otherwise in the unit of the map's coordinates. [`Side::notes`] names such points, and also those
    /// that were moved past their nearest road or are cut off from most of the network.
    ///
    /// # Errors
    /// If the network has no coordinates or no road to snap to, if a point lacks a coordinate, if the points appear to
    /// be in another coordinate system than the map, or if `max_gap` is negative or NaN.
    pub fn snap(
        &self,
        points: impl IntoIterator<Item = (impl Into<String>, Point)>,
        max_gap: f64,
    ) -> Result<Side, Error> {
        self.snap_to(points, max_gap, Snap::default())
    }

    /// Works like [`snap`](Self::snap), but chooses the roads by the rule `to`.
    ///
    /// # Errors
    /// As for [`snap`](Self::snap).
    pub fn snap_to(
        &self,
        points: impl IntoIterator<Item = (impl Into<String>, Point)>,
        max_gap: f64,
        to: Snap,
    ) -> Result<Side, Error> {
        let (labels, points): (_, Vec<_>) = points.into_iter().map(|(label, point)| (label.into(), point)).unzip();
        if let Some([x, y]) = points.iter().find(|&&point| is_blank(point)) {
            return Err(Error::Misplaced(format!("the point {x}, {y} lacks a coordinate")));
        }
        Ok(Side(Entries::Points(self.snap_listed(labels, points, max_gap, to)?.into())))
    }

    /// Snaps the starts and the ends of trips, and returns them as two sides that both have the trips' labels. A start
    /// or an end that lacks a coordinate has no paths.
    #[doc(hidden)]
    pub fn snap_trips(
        &self,
        labels: Vec<String>,
        ends: [Vec<Point>; 2],
        max_gap: f64,
        to: Snap,
    ) -> Result<[Side; 2], Error> {
        let [starts, ends] = ends;
        let starts = self.snap_listed(labels.clone(), starts, max_gap, to)?;
        let mut ends = self.snap_listed(labels, ends, max_gap, to)?;
        // A point is at distance 0 from itself even if it is off the map. A trip whose start and end are both off the
        // map must have no path instead, so its end gets another identity.
        ends.stops.iter_mut().filter(|stop| stop.spot.is_none()).for_each(|stop| stop.identity = !stop.identity);
        Ok([starts, ends].map(|points| Side(Entries::Points(points.into()))))
    }

    fn snap_listed(
        &self,
        labels: Vec<String>,
        mut given: Vec<Point>,
        max_gap: f64,
        to: Snap,
    ) -> Result<Snapped, Error> {
        let map = self.map()?;
        let (snapper, space) = (self.snapper.get_or_init(|| Snapper::of(self, map)), map.space);
        snapper.check_has_roads(to)?;
        if max_gap.is_nan() || max_gap < 0.0 {
            return Err(Error::Misplaced(format!("the largest gap to a road must be 0 or more, and is {max_gap}")));
        }
        let known = given.iter().map(|&point| space.normalised(point)).filter(|&point| !is_blank(point));
        let any_looks_swapped = snapper.index.check(space, &Vec::from_iter(known))?;
        given.iter_mut().for_each(|point| *point = space.normalised(*point));

        let mut choices = vec![None; given.len()];
        let (spots, places) = snapper.index.spots(map, &given, |point, nearest| {
            let (nearest, chosen) = snapper.choose(nearest, max_gap, to)?;
            choices[point] = Some((nearest, chosen));
            Some(chosen)
        });
        let gaps: Vec<_> = given.iter().zip(&places).map(|(&point, &place)| space.distance(point, place)).collect();
        let mut fates = Vec::new();
        for (point, choice) in choices.into_iter().enumerate() {
            let mut tell = |fate| fates.push((point, fate));
            match choice {
                None => tell(Fate::Blank),
                Some((nearest, chosen)) if gaps[point] <= max_gap => snapper.fates(map, nearest, chosen).for_each(tell),
                Some((nearest, chosen)) if nearest.gap < chosen.gap.min(max_gap) => tell(Fate::TooFarFromMain),
                Some(_) => tell(Fate::TooFar),
            }
        }
        let stop =
            |point: usize| Stop::new((gaps[point] <= max_gap).then_some(spots[point]), &labels[point], given[point]);
        let (stops, map_checksum) = ((0..given.len()).map(stop).collect(), map.checksum());
        let is_plane_in_metres = map.reference().is_some_and(|it| it.metres_per_unit == Some(1.0));
        Ok(Snapped {
            labels,
            stops,
            given,
            places,
            gaps,
            max_gap,
            space,
            any_looks_swapped,
            map_checksum,
            fates,
            is_plane_in_metres,
        })
    }
}

impl Side {
    /// Returns notes on the snapping of this side's points, which you should show to the user. There is a sentence for
    /// each kind of problem, such as points that were moved past their nearest road, are cut off from most of the
    /// network, or are too far from every road.
    ///
    /// Only a side that comes straight from snapping has notes. A side of vertices has none, and neither has one that
    /// [`picked`](Self::picked) made.
    pub fn notes(&self) -> Vec<String> {
        Findings::of(self).notes()
    }
}

fn is_blank(point: Point) -> bool {
    !point.iter().all(|value| value.is_finite())
}
