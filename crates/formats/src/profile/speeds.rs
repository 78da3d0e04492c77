//! Finds a car's speed on an OSM way, from the tagged speed limit and from what the surface allows.

use super::tables::{
    BRITISH_CODES, CODE_KEYS, CODE_KINDS, COUNTRIES, MPH, SPEED_CAPS, UNITS, UNLIMITED_SPEED, WALKING_SPEED,
};
use super::tags::Tags;

/// Returns the speed limit in km/h for the direction `side`, which is `forward` or `backward`, if the tags give one.
pub fn limit(tags: &Tags<'_>, side: &str) -> Option<f64> {
    let stated = [tags.get_sided("maxspeed", side), tags.get("maxspeed")].into_iter().flatten();
    // If a tag lists several values, we take the lowest.
    let mut stated = stated.filter_map(|text| text.split([';', '|']).filter_map(speed).reduce(f64::min));
    stated.next().or_else(|| CODE_KEYS.iter().find_map(|key| of_code(tags.get(key)?)))
}

/// Returns the highest speed in km/h that a car can reach on this way's surface. It is infinite on a good road.
pub fn cap(tags: &Tags<'_>) -> f64 {
    SPEED_CAPS.iter().filter(|(key, values, _)| tags.has(key, values)).map(|row| row.2).fold(f64::INFINITY, f64::min)
}

fn speed(text: &str) -> Option<f64> {
    let text = text.trim();
    let (number, unit) = text.split_at(text.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(text.len()));
    match text {
        "none" => Some(UNLIMITED_SPEED),
        "walk" => Some(WALKING_SPEED),
        _ if number.is_empty() => of_code(text),
        _ => {
            let (_, factor) = UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))?;
            usable(number.parse::<f64>().ok()? * factor)
        }
    }
}

/// Returns the limit that a country code implies. The code may name a kind of road, as in `RU:urban`, or a zone, as in
/// `DE:zone30`, `DE:zone:30` or `DE:30`.
fn of_code(text: &str) -> Option<f64> {
    let (country, kind) = text.split_once(':')?;
    let is_british = ["GB", "UK"].iter().any(|own| own.eq_ignore_ascii_case(country));
    if let Ok(zone) = kind.trim_start_matches("zone").trim_start_matches(':').parse::<u8>() {
        return usable(f64::from(zone) * if is_british { MPH } else { 1.0 });
    }
    if is_british {
        return BRITISH_CODES.iter().find(|(own, _)| *own == kind).map(|&(_, speed)| speed);
    }
    let (_, speeds) = COUNTRIES.iter().find(|(own, _)| own.eq_ignore_ascii_case(country))?;
    usable(speeds[CODE_KINDS.iter().position(|own| *own == kind)?])
}

fn usable(value: f64) -> Option<f64> {
    (value > 0.0 && value.is_finite()).then_some(value)
}
