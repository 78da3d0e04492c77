//! Applies OSM's access tags and barriers, to decide whether a traveller may use a way or pass a node.

use super::tables::{
    ACCESS_KEYS, ALLOWING, BARRIERS, BARRING, BLOCKING_TAGS, CAR_LIMITS, CAR_WAY_LIMITS, CLOSING_TAGS, GENERAL_KEYS,
    INVITING, OTHER_BARRIER, RESERVING, ROADSIDE_TAGS, Use, VIRTUAL_FENCES,
};
use super::tags::{Tags, lists};
use super::{Profile, sizes};

/// What the access tags mean for one traveller.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Barred,
    Unstated,
    /// A general tag such as `access=destination` lets the usual traffic pass.
    Tolerated,
    /// A general tag such as `access=yes` lets everyone pass.
    Invited,
    /// A tag for this kind of traveller, such as `bicycle=yes`, allows access.
    Named,
}

impl Profile {
    /// Whether this traveller may use a way of this class in the direction `side`, which is `forward` or `backward`.
    pub(super) fn may_use(self, class: Use, tags: &Tags<'_>, side: &str) -> bool {
        let applies = |&(key, value, to): &(&str, &str, [bool; 3])| to[self as usize] && tags.get(key) == Some(value);
        let is_allowed = match (self.access(tags, side), class) {
            (Access::Barred, _) | (_, Use::Never) => false,
            (Access::Named, _) => true,
            (_, Use::Open(_)) | (Access::Invited, Use::ByAnyTag(_)) => !CLOSING_TAGS.iter().any(applies),
            _ => false,
        };
        let is_too_tight =
            || sizes::is_too_tight(tags, &CAR_LIMITS, side) || sizes::is_too_tight(tags, &CAR_WAY_LIMITS, side);
        is_allowed && !BLOCKING_TAGS.iter().any(applies) && !(self == Self::Car && is_too_tight())
    }

    /// Whether a node with these tags stops this traveller.
    pub(crate) fn is_stopped_by(self, tags: &Tags<'_>) -> bool {
        if tags.0.is_empty() || is_roadside(tags) {
            return false;
        }
        if self == Self::Car && sizes::is_too_tight(tags, &CAR_LIMITS, "") {
            return true;
        }
        match self.access(tags, "") {
            Access::Barred => true,
            Access::Unstated => tags.get("barrier").is_some_and(|barrier| !self.passes(barrier, tags)),
            Access::Tolerated | Access::Invited | Access::Named => false,
        }
    }

    /// Whether this traveller gets past a barrier that has no access tag.
    fn passes(self, barrier: &str, tags: &Tags<'_>) -> bool {
        let row = BARRIERS.iter().find(|(values, _)| values.split_ascii_whitespace().any(|own| own == barrier.trim()));
        let is_virtual = barrier == "fence" && tags.has("sensory", VIRTUAL_FENCES);
        is_virtual || row.map_or(OTHER_BARRIER, |row| row.1)[self as usize] && !tags.has("locked", "yes")
    }

    /// Evaluates the access tags for this traveller. The most specific key that has a known value decides.
    fn access(self, tags: &Tags<'_>, side: &str) -> Access {
        let verdict = |key: &str, value: &str| match lists(ALLOWING, value) {
            true if !GENERAL_KEYS.contains(&key) => Some(Access::Named),
            true if lists(INVITING, value) => Some(Access::Invited),
            true => Some(Access::Tolerated),
            false => (lists(BARRING, value) || lists(RESERVING[self as usize], value)).then_some(Access::Barred),
        };
        let stated = ACCESS_KEYS[self as usize].iter().find_map(|&key| {
            [tags.get_sided(key, side), tags.get(key)].into_iter().flatten().find_map(|value| verdict(key, value))
        });
        stated.unwrap_or(Access::Unstated)
    }
}

/// Whether a node's tags describe something beside or across the road, and so do not apply to the road itself. For
/// example, the kerb of a crossing is not a barrier on the road.
fn is_roadside(tags: &Tags<'_>) -> bool {
    matches!(tags.get("barrier"), None | Some("no" | "kerb"))
        && ROADSIDE_TAGS.iter().any(|(key, values)| tags.has(key, values))
}
