//! Applies OSM's one-way rules, and their exceptions for cyclists and pedestrians.

use super::Profile;
use super::tables::{CYCLEWAY_KEYS, ONEWAY_KEYS};
use super::tags::Tags;

impl Profile {
    /// Returns whether this traveller may go forward, in the order of the way's nodes, and whether they may go
    /// backward.
    pub(super) fn directions(self, tags: &Tags<'_>) -> [bool; 2] {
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
}

/// Parses a value of the tag `oneway`, and returns whether the forward and the backward direction are open.
pub fn oneway(value: &str) -> Option<[bool; 2]> {
    match value {
        "yes" | "true" | "1" => Some([true, false]),
        "-1" | "reverse" => Some([false, true]),
        "no" | "false" | "0" | "alternating" => Some([true; 2]),
        // The direction of such a road changes with the time of day, so no route can rely on it.
        "reversible" => Some([false; 2]),
        _ => None,
    }
}

pub fn implies_oneway(tags: &Tags<'_>) -> bool {
    tags.get("highway") == Some("motorway") || matches!(tags.get("junction"), Some("roundabout" | "circular"))
}
