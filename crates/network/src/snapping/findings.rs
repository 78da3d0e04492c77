//! Describes the outcome of snapping to the user: how far the points lie from their roads, and which were moved or have
//! no paths.

use std::collections::BTreeMap;

use crate::map::{Fate, Part};
use crate::settings::{MAX_SNAP, SNAP_LARGEST, SNAP_NEARBY};
use crate::side::Side;

const NAMED_IN_A_NOTE: usize = 5;

/// The gaps and the fates of points, which may have been snapped in several batches.
#[derive(Default)]
pub struct Findings {
    point_count: usize,
    /// The gaps of the points that lie within `max_gap` of their roads.
    gaps: Vec<f32>,
    by_fate: BTreeMap<Fate, Group>,
    max_gap: f64,
    unit: &'static str,
    any_looks_swapped: bool,
}

#[derive(Default)]
struct Group {
    count: usize,
    /// The labels and gaps of the points with the largest gaps, since those are the likeliest to matter.
    named: Vec<(String, f64)>,
}

impl Findings {
    /// Collects the findings of one side. A side of vertices has none.
    pub fn of(side: &Side) -> Self {
        let mut findings = Self::default();
        findings.add(side);
        findings
    }

    /// Adds the findings of another batch of points.
    pub fn add(&mut self, side: &Side) {
        let Some(points) = side.points() else { return };
        self.max_gap = points.max_gap;
        self.unit = if points.is_plane_in_metres { "m" } else { points.space.unit() };
        self.point_count += points.gaps.len();
        self.any_looks_swapped |= points.any_looks_swapped;
        self.gaps.extend(points.gaps.iter().filter(|&&gap| gap <= points.max_gap).map(|&gap| gap as f32));
        for &(point, fate) in &points.fates {
            let (group, gap) = (self.by_fate.entry(fate).or_default(), points.gaps[point]);
            group.count += 1;
            let place = group.named.partition_point(|&(_, other)| other >= gap || gap.is_nan());
            if place < NAMED_IN_A_NOTE {
                group.named.insert(place, (points.labels[point].clone(), gap));
                group.named.truncate(NAMED_IN_A_NOTE);
            }
        }
    }

    /// Returns a line that says how many points were snapped, and gives their median and their largest gap.
    pub fn account(mut self) -> String {
        self.gaps.sort_unstable_by(f32::total_cmp);
        let (count, unit) = (self.gaps.len(), self.unit);
        let start = format!("{count} of {} snapped", self.point_count);
        let Some(largest) = self.gaps.last() else { return start };
        let median = self.gaps[(count - 1) / 2].midpoint(self.gaps[count / 2]);
        format!("{start}; median gap {median:.1} {unit}, largest {largest:.1} {unit}")
    }

    /// Returns a sentence for each fate, the most serious first. Each sentence counts the points with that fate and
    /// names a few of them.
    pub fn notes(&self) -> Vec<String> {
        let note = |(&fate, Group { count, named }): (&Fate, &Group)| {
            let name = |(label, gap): &(String, f64)| match fate {
                Fate::Blank => format!("{label:?}"),
                _ => format!("{label:?} ({gap:.0} {})", self.unit),
            };
            let more = (*count > named.len()).then(|| format!("and {} more", count - named.len()));
            let named = named.iter().map(name).chain(more).collect::<Vec<_>>().join(", ");
            let (sentence, advice) =
                self.explained(fate, &format!("{count} point{}", if *count == 1 { "" } else { "s" }));
            format!("{sentence}: {named}{}", advice.map(|advice| format!("; {advice}")).unwrap_or_default())
        };
        self.by_fate.iter().map(note).collect()
    }

    /// Returns a sentence on what happened to the `points`, which is a phrase such as "3 points", and advice on what
    /// the user can do about it.
    fn explained(&self, fate: Fate, points: &str) -> (String, Option<String>) {
        let limit = format!("{} {}", self.max_gap, self.unit);
        let to_main = Some(format!("to move such points to the main network, give {SNAP_LARGEST:#}"));
        match fate {
            Fate::Blank => (format!("no paths for {points} without usable coordinates"), None),
            Fate::TooFar => {
                let hint = "; some of these points would lie on the map with their coordinates swapped";
                let advice =
                    format!("to change the limit, give {MAX_SNAP}{}", if self.any_looks_swapped { hint } else { "" });
                (format!("no paths for {points} further than {limit} from every road"), Some(advice))
            }
            Fate::TooFarFromMain => (
                format!(
                    "no paths for {points} beside a separate component, further than {limit} from the main network"
                ),
                Some(format!("to let such points use their own roads, give {SNAP_NEARBY:#}")),
            ),
            Fate::CutOff(Part::OneWay) => (
                format!("one-way roads keep {points} from reaching the main network, or from being reached from it"),
                to_main,
            ),
            Fate::CutOff(_) => (
                format!("no road joins {points} to the main network, so paths stay within a separate component"),
                to_main,
            ),
            Fate::StartsOn(kind) => (format!("snapped {points} to a {}, which is the nearest road", kind.noun()), None),
            Fate::MovedToNetwork => {
                (format!("moved {points} from a road outside the main network to a better connected one"), None)
            }
            Fate::MovedFrom(kind) => (format!("moved {points} from a {} to an ordinary road", kind.noun()), None),
        }
    }
}
