//! Reads trips in the TNTP format.
//!
//! A file starts with metadata of the form `<KEY> value`. Each line `Origin ZONE` is then followed by that origin's
//! entries, of the form `ZONE : AMOUNT;`. A `~` starts a comment.

use std::io::BufRead;

use reknit_output::amount;

use super::collector::Collector;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, shown};
use crate::links::decimal::Weights;
use crate::text::lines::{Lines, trim, words};
use crate::text::names::column_key;
use crate::text::number::{Meanings, digits};

/// The relative difference that is allowed between the announced total and the sum of the rounded amounts.
const ROUNDING: f64 = 1e-4;

/// Returns whether the first lines contain TNTP's metadata or an `Origin` line.
pub fn is_tntp(head: &[u8]) -> bool {
    let mut lines = head.split(|&byte| byte == b'\n' || byte == b'\r').map(trim).filter(|it| !it.is_empty()).take(200);
    let is_key = |key: &str| ["numberofzones", "totalodflow", "endofmetadata"].contains(&key);
    lines.any(|line| metadata(line).is_some_and(|(key, _)| is_key(&key)) || origin(line).and_then(digits).is_some())
}

/// Parses a line of metadata into its normalised key and the first word of its value.
fn metadata(line: &[u8]) -> Option<(String, &[u8])> {
    let end = line.iter().position(|&byte| byte == b'>').filter(|_| line.starts_with(b"<"))?;
    Some((column_key(&String::from_utf8_lossy(&line[1..end])), words(&line[end + 1..]).next().unwrap_or_default()))
}

/// Returns the zone's id if the line is an `Origin` line.
fn origin(line: &[u8]) -> Option<&[u8]> {
    let (word, zone) = line.split_at_checked("origin".len())?;
    word.eq_ignore_ascii_case(b"origin").then(|| trim(zone))
}

pub fn read(
    mut lines: Lines<impl BufRead>,
    collector: &mut Collector<'_>,
    notes: &mut Vec<String>,
) -> Result<(), Fault> {
    collector.numbers = Weights::called("amount", Some(DecimalMark::Point));
    let (mut from, mut announced) = (None, None);
    while lines.advance_to_content()? {
        let (line, text) = (lines.number(), lines.line());
        let text = trim(text.split(|&byte| byte == b'~').next().unwrap_or_default());
        if let Some((key, value)) = metadata(text) {
            match key.as_str() {
                "totalodflow" => announced = Meanings::of(value).with_point.map(|total| total.to_f64()),
                "numberofzones" => notes.extend(digits(value).and_then(|zones| zone_count_note(zones, collector))),
                "numberoflinks" => {
                    return Err(Fault::new("this file has links; the trips are in the file *_trips.tntp"));
                }
                _ => {}
            }
        } else if let Some(zone) = origin(text) {
            from = Some(collector.entry(0, zone, line)?);
        } else if let Some(from) = from {
            for entry in text.split(|&byte| byte == b';').map(trim).filter(|entry| !entry.is_empty()) {
                let malformed = || Fault::at(line, format!("{} is not of the form ZONE : AMOUNT", shown(entry)));
                let colon = entry.iter().position(|&byte| byte == b':').ok_or_else(malformed)?;
                let to = collector.entry(1, trim(&entry[..colon]), line)?;
                collector.add_cell([from, to], trim(&entry[colon + 1..]), line)?;
            }
        } else if text.first().is_some_and(u8::is_ascii_digit) {
            return Err(Fault::at(line, "these trips have no Origin line above them"));
        }
    }
    if from.is_none() {
        return Err(Fault::new("there is no Origin line; the file may be truncated"));
    }
    if let Some(announced) = announced.filter(|announced| (announced - collector.total).abs() > ROUNDING * announced) {
        let cause = if collector.total < announced { "; it may be truncated" } else { "" };
        notes.push(format!(
            "the header announces {} trips, and the file has {}{cause}",
            amount(announced),
            amount(collector.total)
        ));
    }
    Ok(())
}

/// Returns a note if the file announces a different number of zones than the network has. That suggests that the trips
/// belong to another network.
fn zone_count_note(zones: u64, collector: &Collector<'_>) -> Option<String> {
    let expected = collector.axes[0].zone_count;
    (expected > 0 && zones != expected as u64)
        .then(|| format!("the header announces {zones} zones, and the network has {expected}"))
}
