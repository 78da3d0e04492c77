//! Routing profiles for OpenStreetMap: car, bike and foot.
//!
//! A profile reads the tags of an OSM way, and decides whether its traveller may use the way, in which directions and
//! at what speed. It also decides which nodes are barriers. The tag values and speeds are all in `tables`, and the
//! other modules hold the logic that applies them.

mod access;
mod classes;
mod directions;
mod duration;
mod sizes;
mod speeds;
mod tables;
mod tags;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

use self::classes::classes_of;
pub(super) use self::classes::{gives_a_class, is_carrier};
pub(super) use self::directions::{implies_oneway, oneway};
use self::tables::{Use, WALKING_SPEED};
pub use self::tags::Tags;

const SIDES: [&str; 2] = ["forward", "backward"];

/// A routing profile, which stands for one kind of traveller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Profile {
    Car,
    Bike,
    Foot,
}

/// How a traveller can use an OSM way. Each array has an entry for the forward direction, which follows the order of
/// the way's nodes, and one for the backward direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Travel {
    pub is_open: [bool; 2],
    /// The speed in km/h.
    pub speeds: [f64; 2],
    /// Whether the speed of any open direction is our guess from the class or the surface, and not a tagged limit.
    pub is_assumed: bool,
    /// The tagged duration of a ferry or a car train, for the whole OSM way.
    pub seconds: Option<f64>,
}

impl Profile {
    /// Returns how this traveller can use a way with these tags, or `None` if it is closed in both directions.
    pub(super) fn travel(self, tags: &Tags<'_>) -> Option<Travel> {
        // A way can have two classes, such as footway and pier. We use the first that lets this traveller pass.
        classes_of(tags).find_map(|uses| self.travel_as(uses[self as usize], tags))
    }

    fn travel_as(self, class: Use, tags: &Tags<'_>) -> Option<Travel> {
        let (Use::Open(usual) | Use::ByAnyTag(usual) | Use::ByTag(usual)) = class else { return None };
        let directions = self.directions(tags);
        let is_open = [0, 1].map(|side| directions[side] && self.may_use(class, tags, SIDES[side]));
        if is_open == [false; 2] {
            return None;
        }

        let usual = if self == Self::Bike && tags.get("bicycle") == Some("dismount") {
            usual.min(WALKING_SPEED)
        } else {
            usual
        };
        let is_carried = is_carrier(tags);
        let is_driving = self == Self::Car && !is_carried;
        let limits = SIDES.map(|side| speeds::limit(tags, side).filter(|_| is_driving));
        let cap = if is_driving { speeds::cap(tags) } else { f64::INFINITY };
        let speeds = limits.map(|limit| limit.unwrap_or(usual).min(cap));
        let seconds = tags.get("duration").filter(|_| is_carried).and_then(duration::seconds);
        let is_assumed = seconds.is_none() && (0..2).any(|side| is_open[side] && limits[side] != Some(speeds[side]));
        Some(Travel { is_open, speeds, is_assumed, seconds })
    }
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
