//! Parses OSM's `duration` tag, which gives the time that a ferry or a car train takes.
//!
//! We parse ISO 8601 ourselves because the crates `jiff` and `iso8601` both lack its alternative format, as in
//! `PT01:30`.

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;
/// The length that we give to a month or a year, so that such a duration is ignored. No ferry takes that long, and
/// `P20M` is a common mistake for `PT20M`.
const TOO_LONG: f64 = f64::INFINITY;

/// Parses a duration, and returns it in seconds. The text may be a number of minutes, `h:mm`, `h:mm:ss`, or any form of
/// ISO 8601.
pub fn seconds(text: &str) -> Option<f64> {
    let text = text.trim().to_ascii_uppercase().replace(',', ".");
    let seconds = match text.strip_prefix('P') {
        Some(period) => {
            let (date, time) = period.split_once('T').unwrap_or((period, ""));
            date_seconds(date)? + time_seconds(time)?
        }
        None if text.contains(':') => sum(text.split(':'), &[HOUR, MINUTE, 1.0])?,
        None => amount(&text, MINUTE)?,
    };
    (seconds > 0.0 && seconds.is_finite()).then_some(seconds)
}

/// Parses the date part of an ISO 8601 duration. It is written like `1W2D`, or in the alternative format as
/// `YYYY-MM-DD` or `YYYY-DDD`, with or without the hyphens.
fn date_seconds(date: &str) -> Option<f64> {
    if !date.ends_with(|it: char| it.is_ascii_digit()) {
        return designated(date, &[('Y', TOO_LONG), ('M', TOO_LONG), ('W', 7.0 * DAY), ('D', DAY)]);
    }
    let digits = date.replace('-', "");
    let days_start = match digits.len() {
        7 => 4,
        8 => 6,
        _ => return None,
    };
    let (years_and_months, days) = digits.split_at_checked(days_start)?;
    sum([years_and_months, days], &[TOO_LONG, DAY])
}

/// Parses the time part of an ISO 8601 duration. It is written like `1H30M`, or in the alternative format as `hh`,
/// `hh:mm` or `hh:mm:ss`, with or without the colons.
fn time_seconds(time: &str) -> Option<f64> {
    if !time.ends_with(|it: char| it.is_ascii_digit()) {
        return designated(time, &[('H', HOUR), ('M', MINUTE), ('S', 1.0)]);
    }
    let units = [HOUR, MINUTE, 1.0];
    if time.contains(':') {
        return sum(time.split(':'), &units);
    }
    // The last field may have a fraction.
    match time.find('.').unwrap_or(time.len()) {
        2 => sum([time], &units),
        4 => sum([time.get(..2)?, time.get(2..)?], &units),
        6 => sum([time.get(..2)?, time.get(2..4)?, time.get(4..)?], &units),
        _ => None,
    }
}

/// Adds up numbers that are each followed by the letter of their unit.
fn designated(text: &str, units: &[(char, f64)]) -> Option<f64> {
    let seconds = |part: &str| units.iter().find_map(|&(letter, unit)| amount(part.strip_suffix(letter)?, unit));
    text.split_inclusive(|it: char| it.is_ascii_alphabetic()).map(seconds).sum()
}

/// Adds up numbers whose units follow from their positions.
fn sum<'a>(fields: impl IntoIterator<Item = &'a str>, units: &[f64]) -> Option<f64> {
    fields.into_iter().enumerate().map(|(position, field)| amount(field, *units.get(position)?)).sum()
}

fn amount(text: &str, unit: f64) -> Option<f64> {
    let digits = Some(text.trim()).filter(|text| text.bytes().all(|it| it.is_ascii_digit() || it == b'.'))?;
    let number: f64 = digits.parse().ok()?;
    // Zero months must give zero seconds, but zero times infinity would be NaN.
    Some(if number == 0.0 { 0.0 } else { number * unit })
}
