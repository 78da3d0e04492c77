//! Which road a point is snapped to.

use std::str::FromStr;

use crate::components::Components;
use crate::error::Error;
use crate::map::{Fate, Found, Index, Map, Part, RoadKind};
use crate::network::Network;
use crate::solver::with_solver;

/// A point leaves a tunnel, a bridge, a motorway or a ferry for an ordinary road that is up to so many metres further.
const ORDINARY_ROAD_METRES: f64 = 100.0;
/// A strong component with less road than this is a scrap, such as a gated car park.
const SCRAP_METRES: f64 = 2000.0;
/// So many metres are added to the gap of the main network, of another large component, and of a scrap.
const HANDICAPS: [f64; 3] = [0.0, 50.0, 150.0];
/// A road that is no more than this much further than the nearest is as near, as where two roads meet.
const SAME_PLACE_METRES: f64 = 1.0;
/// The index has the ordinary roads of each of those three ranks, and then the other roads of each.
const GROUP_COUNT: usize = 2 * HANDICAPS.len();

/// The rule by which a point is given its road.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Snap {
    /// The nearest road, with two exceptions. A tunnel, a bridge, a motorway or a ferry gives way to an ordinary road that
    /// is nearly as close. A road outside the largest strong component gives way to a better connected one close by.
    #[default]
    Nearby,
    /// The nearest road of the largest strong component, of whatever kind and however far.
    Largest,
}

impl FromStr for Snap {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "nearby" => Ok(Self::Nearby),
            "largest" => Ok(Self::Largest),
            _ => Err(format!("points are snapped to nearby or largest, and not to {text:?}")),
        }
    }
}

/// What a network keeps in order to snap points.
pub(crate) struct Snapper {
    pub index: Index,
    /// By road.
    parts: Vec<Part>,
    /// One metre, in the unit of gaps. A plane whose unit is unknown is taken to be in metres.
    metre: f64,
}

impl Snapper {
    pub fn of(network: &Network, map: &Map) -> Self {
        let strong = with_solver!(&network.expansion.solver, solver => Components::of(solver.graph()));
        let (is_main, metre) = (strong.largest(), 1.0 / map.metres_per_unit().unwrap_or(1.0));
        // A zone's connectors are no roads.
        let is_zone = |vertex: &u32| network.parts.closed.binary_search(vertex).is_ok();
        let is_usable = |&road: &usize| map.is_open(&network.parts.links, road) && !map.ends(road).iter().any(is_zone);
        let roads = || (0..map.road_count()).filter(is_usable);
        let component_of = |road: usize| {
            let [a, b] = map.ends(road).map(|end| strong.of_vertex[end as usize] as usize);
            (a == b).then_some(a)
        };
        let is_in_main = |road: usize| map.ends(road).iter().all(|&end| is_main[end as usize]);

        let mut lengths = vec![0.0; strong.count];
        for (road, component) in
            roads().filter(|&road| !is_in_main(road)).filter_map(|it| Some((it, component_of(it)?)))
        {
            lengths[component] += map.space.length(&Vec::from_iter(map.line(road)));
        }
        let group_of = |road: usize| {
            let is_large = || component_of(road).is_some_and(|component| lengths[component] >= SCRAP_METRES * metre);
            let rank = if is_in_main(road) {
                0
            } else if is_large() {
                1
            } else {
                2
            };
            is_usable(&road).then(|| rank + HANDICAPS.len() * usize::from(map.kind(road) != RoadKind::Ordinary))
        };

        let weak = Components::of_edges(is_main.len(), roads().map(|road| map.ends(road).into())).of_vertex;
        let of_main = is_main.iter().position(|&is_main| is_main).map(|vertex| weak[vertex]);
        let part_of = |road: usize| match Some(weak[map.ends(road)[0] as usize]) == of_main {
            true if is_in_main(road) => Part::Main,
            true => Part::OneWay,
            false => Part::Apart,
        };
        let parts = (0..map.road_count()).map(part_of).collect();
        Self { index: Index::of(map, GROUP_COUNT, group_of), parts, metre }
    }

    pub fn check_has_roads(&self, to: Snap) -> Result<(), Error> {
        let is_allowed = |&group: &usize| to == Snap::Nearby || group.is_multiple_of(HANDICAPS.len());
        let has_roads = (0..GROUP_COUNT).filter(is_allowed).any(|group| self.index.has_roads_in(group));
        if has_roads { Ok(()) } else { Err(Error::NoRoadToSnapTo) }
    }

    /// The nearest of all places, and the one that is taken. `by_group` has the nearest in each group of the index.
    pub fn choose(&self, by_group: &[Option<Found>], max_gap: f64, to: Snap) -> Option<(Found, Found)> {
        let nearest = cheapest(by_group, |_, found| Some(found.gap))?;
        let rank = |group: usize| group % HANDICAPS.len();
        if to == Snap::Largest {
            return Some((nearest, cheapest(by_group, |group, found| (rank(group) == 0).then_some(found.gap))?));
        }
        let ordinary = &by_group[..HANDICAPS.len()];
        let limit = max_gap.min(nearest.gap + ORDINARY_ROAD_METRES * self.metre);
        let offered = if ordinary.iter().flatten().any(|found| found.gap <= limit) { ordinary } else { by_group };
        let cost =
            |group, found: Found| (found.gap <= max_gap).then(|| found.gap + HANDICAPS[rank(group)] * self.metre);
        Some((nearest, cheapest(offered, cost).unwrap_or(nearest)))
    }

    /// What is worth telling about a point that has found a road.
    pub fn fates(&self, map: &Map, nearest: Found, chosen: Found) -> impl Iterator<Item = Fate> {
        let [first_kind, kind] = [nearest, chosen].map(|found| map.kind(found.road as usize));
        let is_moved = chosen.gap > nearest.gap + SAME_PLACE_METRES * self.metre;
        let has_left_its_kind = first_kind != RoadKind::Ordinary && kind == RoadKind::Ordinary;
        let moved =
            is_moved.then_some(if has_left_its_kind { Fate::MovedFrom(first_kind) } else { Fate::MovedToNetwork });
        let cut_off = Some(self.parts[chosen.road as usize]).filter(|&part| part != Part::Main).map(Fate::CutOff);
        [moved, cut_off, (kind != RoadKind::Ordinary).then_some(Fate::StartsOn(kind))].into_iter().flatten()
    }
}

/// The first place of least cost. One without a cost is not allowed.
fn cheapest(by_group: &[Option<Found>], cost: impl Fn(usize, Found) -> Option<f64>) -> Option<Found> {
    let priced = by_group.iter().enumerate().filter_map(|(group, &found)| Some((cost(group, found?)?, found?)));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, found)| found)
}
