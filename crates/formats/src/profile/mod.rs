//! Which of OSM's ways a traveller may take, in which direction and how fast. The facts are in `tables`.

mod speeds;
mod tables;
mod tags;

use std::fmt;
use std::str::FromStr;

use self::tables::{
    ACCESS_KEYS, ALLOWING, BARRIERS, BARRING, CLASSES, CLOSING_TAGS, CYCLEWAY_KEYS, FERRY, GENERAL_KEYS, ONEWAY_KEYS,
    OTHER_BARRIER, Use, WALKING_SPEED,
};
pub use self::tags::Tags;

const SIDES: [&str; 2] = ["forward", "backward"];

/// A kind of traveller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Profile {
    Car,
    Bike,
    Foot,
}

/// How a traveller gets along a way: in the order of its nodes, and against it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Travel {
    pub is_open: [bool; 2],
    /// In km/h.
    pub speeds: [f64; 2],
    /// Whether the speed of an open direction is that of the class, for want of a tag.
    pub is_assumed: bool,
    /// A ferry's time for the whole way.
    pub seconds: Option<f64>,
}

fn lists(words: &str, value: &str) -> bool {
    words.split_ascii_whitespace().any(|word| word == value.trim())
}

impl Profile {
    /// `None` if the way is closed to this traveller.
    pub(super) fn travel(self, tags: &Tags<'_>) -> Option<Travel> {
        let is_ferry = tags.get("route") == Some("ferry");
        let uses = if is_ferry { FERRY } else { CLASSES.iter().find(|class| Some(class.0) == tags.get("highway"))?.1 };
        let (Use::Open(usual) | Use::ByTag(usual)) = uses[self as usize] else { return None };
        let closes = |&(key, value, to): &(&str, &str, [bool; 3])| to[self as usize] && tags.get(key) == Some(value);
        let is_open_class = uses[self as usize] == Use::Open(usual) && !CLOSING_TAGS.iter().any(closes);
        let is_allowed = |side| match self.access(tags, side) {
            Some((key, true)) => is_open_class || !GENERAL_KEYS.contains(&key),
            Some((_, false)) => false,
            None => is_open_class,
        };
        let directions = self.directions(tags);
        let is_open = [0, 1].map(|side| directions[side] && is_allowed(SIDES[side]));

        let usual = if self == Self::Bike && tags.get("bicycle") == Some("dismount") {
            usual.min(WALKING_SPEED)
        } else {
            usual
        };
        let limits = SIDES.map(|side| speeds::limit(tags, side).filter(|_| self == Self::Car && !is_ferry));
        let seconds = tags.get("duration").filter(|_| is_ferry).and_then(speeds::duration);
        let is_assumed = seconds.is_none() && (0..2).any(|side| is_open[side] && limits[side].is_none());
        let speeds = limits.map(|limit| limit.unwrap_or(usual));
        (is_open != [false; 2]).then_some(Travel { is_open, speeds, is_assumed, seconds })
    }

    /// The most specific key that says whether this traveller may pass, and what it says.
    fn access(self, tags: &Tags<'_>, side: &str) -> Option<(&'static str, bool)> {
        let verdict = |value: &str| {
            let any_of = |words| value.split(';').any(|part| lists(words, part));
            any_of(ALLOWING).then_some(true).or(any_of(BARRING).then_some(false))
        };
        ACCESS_KEYS[self as usize].iter().find_map(|&key| {
            Some((key, [tags.get_sided(key, side), tags.get(key)].into_iter().flatten().find_map(verdict)?))
        })
    }

    fn directions(self, tags: &Tags<'_>) -> [bool; 2] {
        let stated = ONEWAY_KEYS[self as usize].iter().find_map(|&key| Some((key, oneway(tags.get(key)?)?)));
        let is_implied = self != Self::Foot && implies_oneway(tags);
        let directions = stated.map_or([true, !is_implied], |(_, directions)| directions);
        let is_contraflow = |key: &&str| {
            tags.get(key).is_some_and(|value| value.starts_with("opposite"))
                || tags.get_sided(key, "oneway").and_then(oneway).is_some_and(|own| own != directions)
                    && !matches!(tags.get(key), Some("no" | "separate"))
        };
        let may_differ = self == Self::Bike && stated.is_none_or(|(key, _)| key != "oneway:bicycle");
        if may_differ && CYCLEWAY_KEYS.iter().any(is_contraflow) { [true; 2] } else { directions }
    }

    /// Whether a node with these tags stops this traveller.
    pub(super) fn is_stopped_by(self, tags: &Tags<'_>) -> bool {
        let Some(barrier) = tags.get("barrier") else { return false };
        let passes = BARRIERS.iter().find(|(values, _)| lists(values, barrier)).map_or(OTHER_BARRIER, |row| row.1);
        match self.access(tags, "") {
            Some((key, true)) if !GENERAL_KEYS.contains(&key) => false,
            Some((_, false)) => true,
            _ => !passes[self as usize] || tags.get("locked") == Some("yes"),
        }
    }
}

/// The open directions that a value of `oneway` stands for.
pub(super) fn oneway(value: &str) -> Option<[bool; 2]> {
    match value {
        "yes" | "true" | "1" => Some([true, false]),
        "-1" | "reverse" => Some([false, true]),
        "no" | "false" | "0" | "alternating" => Some([true; 2]),
        // Its direction changes with the hour, so no route can rely on it.
        "reversible" => Some([false; 2]),
        _ => None,
    }
}

pub(super) fn implies_oneway(tags: &Tags<'_>) -> bool {
    tags.get("highway") == Some("motorway") || matches!(tags.get("junction"), Some("roundabout" | "circular"))
}

const NAMES: [(&str, Profile); 3] = [("car", Profile::Car), ("bike", Profile::Bike), ("foot", Profile::Foot)];

impl FromStr for Profile {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = NAMES.iter().find(|(own, _)| *own == name).map(|&(_, profile)| profile);
        found.ok_or_else(|| format!("unknown profile {name:?}; the profiles are car, bike and foot"))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(NAMES[*self as usize].0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tags(text: &str) -> Tags<'_> {
        Tags(text.split(", ").map(|tag| tag.split_once('=').unwrap()).collect())
    }

    /// For car, bike and foot: the speed there and back, with a dash for a closed way.
    fn travel(text: &str) -> String {
        let of = |profile: Profile| {
            let travel = profile.travel(&tags(text)).unwrap_or_default();
            [0, 1]
                .map(|side| if travel.is_open[side] { format!("{:.0}", travel.speeds[side]) } else { "-".into() })
                .join("/")
        };
        NAMES.map(|(_, profile)| of(profile)).join(" ")
    }

    #[test]
    fn access_follows_the_most_specific_tag() {
        for (text, expected) in [
            ("highway=residential", "25/25 15/15 5/5"),
            ("highway=residential, access=private", "-/- -/- -/-"),
            ("highway=residential, access=no, foot=yes, motor_vehicle=destination", "25/25 -/- 5/5"),
            ("highway=residential, vehicle=no, bicycle=yes", "-/- 15/15 5/5"),
            ("highway=residential, motor_vehicle=yes, motorcar=no", "-/- 15/15 5/5"),
            ("highway=service, access=private, motorcar=unknown", "-/- -/- -/-"),
            ("highway=track, motor_vehicle=agricultural;destination", "10/10 12/12 5/5"),
            ("highway=footway, access=yes", "-/- -/- 5/5"),
            ("highway=footway, bicycle=dismount, motorcar=yes", "-/- 5/5 5/5"),
            ("highway=motorway, access=yes", "110/- -/- -/-"),
            ("highway=trunk, motorroad=yes", "80/80 -/- -/-"),
            ("highway=primary, motor_vehicle:backward=no", "60/- 15/15 5/5"),
            ("highway=construction", "-/- -/- -/-"),
            ("route=ferry", "-/- 10/10 10/10"),
            ("route=ferry, motorcar=yes, maxspeed=90", "10/10 10/10 10/10"),
        ] {
            assert_eq!(travel(text), expected, "{text}");
        }
    }

    #[test]
    fn one_way_rules_have_their_exceptions() {
        for (text, expected) in [
            ("oneway=yes", "25/- 15/- 5/5"),
            ("oneway=-1", "-/25 -/15 5/5"),
            ("oneway=reversible", "-/- -/- 5/5"),
            ("junction=roundabout", "25/- 15/- 5/5"),
            ("oneway=yes, oneway:bicycle=no", "25/- 15/15 5/5"),
            ("oneway=yes, cycleway=opposite_lane", "25/- 15/15 5/5"),
            ("oneway=yes, cycleway:left=lane, cycleway:left:oneway=-1", "25/- 15/15 5/5"),
            ("oneway=yes, cycleway:right=lane, cycleway:right:oneway=yes", "25/- 15/- 5/5"),
            ("oneway:bicycle=yes, oneway:foot=-1", "25/25 15/- -/5"),
        ] {
            assert_eq!(travel(&format!("highway=residential, {text}")), expected, "{text}");
        }
    }

    #[test]
    fn limits_have_units_codes_and_directions() {
        for (text, expected) in [
            ("maxspeed=70", "70/70"),
            ("maxspeed=30 mph", "48/48"),
            ("maxspeed=10knots", "19/19"),
            ("maxspeed=RU:urban", "60/60"),
            ("maxspeed=GB:nsl_dual", "113/113"),
            ("maxspeed=DE:zone:30", "30/30"),
            ("maxspeed=none", "130/130"),
            ("maxspeed=80;50", "50/50"),
            ("maxspeed=70, maxspeed:backward=40", "70/40"),
            ("maxspeed:forward=RU:rural", "90/25"),
            ("maxspeed=signals, maxspeed:type=FR:rural", "80/80"),
            ("maxspeed=0", "25/25"),
            ("maxspeed=XX:urban, source:maxspeed=2019", "25/25"),
        ] {
            assert_eq!(travel(&format!("highway=residential, {text}")), format!("{expected} 15/15 5/5"), "{text}");
        }
        let durations = ["20", "1:30", "0:01:30", "PT1H5M", "soon", "0"].map(speeds::duration);
        assert_eq!(durations, [Some(1200.0), Some(5400.0), Some(90.0), Some(3900.0), None, None]);
    }

    #[test]
    fn barriers_stop_some_travellers() {
        for (text, expected) in [
            ("barrier=gate", [false; 3]),
            ("barrier=gate, access=private, foot=yes", [true, true, false]),
            ("barrier=lift_gate, locked=yes", [true; 3]),
            ("barrier=bollard, access=yes", [true, false, false]),
            ("barrier=bollard, motor_vehicle=yes", [false; 3]),
            ("barrier=stile", [true, true, false]),
            ("barrier=fence", [true; 3]),
            ("highway=crossing, bicycle=no", [false; 3]),
        ] {
            assert_eq!(NAMES.map(|(_, profile)| profile.is_stopped_by(&tags(text))), expected, "{text}");
        }
    }
}
