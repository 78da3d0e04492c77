//! Speed limits and ferries' durations, as mappers write them.

use super::tables::{BRITISH_CODES, CODE_KEYS, CODE_KINDS, COUNTRIES, MPH, UNITS, UNLIMITED_SPEED, WALKING_SPEED};
use super::tags::Tags;

/// The limit in km/h, where `side` is `forward` or `backward`.
pub fn limit(tags: &Tags<'_>, side: &str) -> Option<f64> {
    let stated = [tags.get_sided("maxspeed", side), tags.get("maxspeed")].into_iter().flatten();
    // Of several values, the lowest counts.
    let mut stated = stated.filter_map(|text| text.split([';', '|']).filter_map(speed).reduce(f64::min));
    stated.next().or_else(|| CODE_KEYS.iter().find_map(|key| of_code(tags.get(key)?)))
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

/// For `RU:urban`, and for a zone as in `DE:zone30`, `DE:zone:30` or `DE:30`.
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

/// The seconds of Key:duration: minutes, `h:mm`, `h:mm:ss`, or ISO 8601's `PT1H30M`.
pub fn duration(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let seconds: Option<f64> = match (text.strip_prefix("PT"), text.split(':').count()) {
        (Some(parts), _) => {
            let units = [('H', 3600.0), ('M', 60.0), ('S', 1.0)];
            let seconds = |part: &str| {
                units.iter().find_map(|&(unit, seconds)| Some(number(part.strip_suffix(unit)?)? * seconds))
            };
            parts.split_inclusive(['H', 'M', 'S']).map(seconds).sum()
        }
        (None, 1) => number(text).map(|minutes| 60.0 * minutes),
        (None, 2 | 3) => {
            text.split(':').zip([3600.0, 60.0, 1.0]).map(|(part, seconds)| Some(number(part)? * seconds)).sum()
        }
        _ => None,
    };
    usable(seconds?)
}
