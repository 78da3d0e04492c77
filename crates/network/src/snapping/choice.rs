//! Chooses the road that a point is snapped to.
//!
//! The nearest road is not always the best: it may be a tunnel below the point, or be cut off from the rest of the
//! network. So each road has one of three *tiers*, by how well it is connected: the main network (the largest strong
//! component), another large component, or a scrap. A road of a worse tier must be nearer by some margin to be chosen.

use std::str::FromStr;

use crate::components::Components;
use crate::error::Error;
use crate::map::{Fate, Found, Index, Map, Part, RoadKind};
use crate::network::Network;
use crate::solver::with_solver;

/// An ordinary road is preferred to a tunnel, a bridge, a motorway or a ferry if it is at most this many metres further
/// away.
const ORDINARY_ROAD_METRES: f64 = 100.0;
/// A strong component with fewer metres of road than this is a *scrap*, such as a gated car park.
const SCRAP_METRES: f64 = 2000.0;
/// The metres that are added to a road's gap when roads are compared, for each tier: the main network, another large
/// component, and a scrap.
const HANDICAPS: [f64; 3] = [0.0, 50.0, 150.0];
/// A point does not count as moved if its road is at most this many metres further away than the nearest, as happens
/// where two roads meet.
const SAME_PLACE_METRES: f64 = 1.0;
/// The number of groups in the spatial index. There is a group for the ordinary roads of each tier, and then one for
/// the other roads of each tier.
const GROUP_COUNT: usize = 2 * HANDICAPS.len();

/// The rule that chooses the road to which a point is snapped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Snap {
    /// Takes the nearest road, with two exceptions. An ordinary road is preferred to a tunnel, a bridge, a motorway or
    /// a ferry if it is nearly as close. And if the nearest road is outside the largest strong component, a better
    /// connected road close by is preferred.
    #[default]
    Nearby,
    /// Takes the nearest road of the largest strong component, whatever its kind and however much nearer other roads
    /// are. The limit `max_gap` still applies.
    Largest,
}

impl FromStr for Snap {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "nearby" => Ok(Self::Nearby),
            "largest" => Ok(Self::Largest),
            _ => Err(format!("unknown snapping rule {text:?}; give nearby or largest")),
        }
    }
}

/// The spatial index and the other data that a network keeps for snapping points.
pub(crate) struct Snapper {
    pub index: Index,
    /// How each road is connected to the main network.
    parts: Vec<Part>,
    /// One metre, expressed in the unit of gaps. A plane whose unit is unknown is assumed to be in metres.
    metre: f64,
}

impl Snapper {
    pub fn of(network: &Network, map: &Map) -> Self {
        let strong = with_solver!(&network.expansion.solver, solver => Components::of(solver.graph()));
        let (is_main, metre) = (strong.largest(), 1.0 / map.metres_per_unit().unwrap_or(1.0));
        // The connectors of a closed zone are not real roads, so no point is snapped to them.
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
            let tier = if is_in_main(road) {
                0
            } else if is_large() {
                1
            } else {
                2
            };
            is_usable(&road).then(|| tier + HANDICAPS.len() * usize::from(map.kind(road) != RoadKind::Ordinary))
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

    /// Chooses a point's place on a road. `by_group` has the nearest place in each group of the index. Returns the
    /// nearest place of all, and the chosen one.
    pub fn choose(&self, by_group: &[Option<Found>], max_gap: f64, to: Snap) -> Option<(Found, Found)> {
        let nearest = cheapest(by_group, |_, found| Some(found.gap))?;
        let tier = |group: usize| group % HANDICAPS.len();
        if to == Snap::Largest {
            return Some((nearest, cheapest(by_group, |group, found| (tier(group) == 0).then_some(found.gap))?));
        }
        let ordinary = &by_group[..HANDICAPS.len()];
        let limit = max_gap.min(nearest.gap + ORDINARY_ROAD_METRES * self.metre);
        let offered = if ordinary.iter().flatten().any(|found| found.gap <= limit) { ordinary } else { by_group };
        let cost =
            |group, found: Found| (found.gap <= max_gap).then(|| found.gap + HANDICAPS[tier(group)] * self.metre);
        Some((nearest, cheapest(offered, cost).unwrap_or(nearest)))
    }

    /// Returns what the user should be told about a point that has been snapped to a road.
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

/// Returns the place of least cost, and the first if several tie. A place whose cost is `None` is not allowed.
fn cheapest(by_group: &[Option<Found>], cost: impl Fn(usize, Found) -> Option<f64>) -> Option<Found> {
    let priced = by_group.iter().enumerate().filter_map(|(group, &found)| Some((cost(group, found?)?, found?)));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, found)| found)
}
