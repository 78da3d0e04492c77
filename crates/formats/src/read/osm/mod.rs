//! Builds a road network from OpenStreetMap (OSM) data.
//!
//! `pbf` and `xml` parse the two file formats into an `Extract`, which holds the roads and their nodes. `roads` splits
//! each road into *stretches* that run from junction to junction. This module turns the stretches into links. If the
//! user has chosen a profile, it decides which ways are roads and how fast they are.

mod blobs;
pub mod city;
mod nodes;
mod overpass;
pub mod pbf;
mod roads;
mod versions;
pub mod xml;

use reknit_network::Point;
use reknit_network::internal::{RoadKind, Space};
use reknit_network::settings::{PROFILE_CAR, WEIGHT_LENGTH};

use self::roads::{Extract, Stretch, WAY, Wanted};
use crate::error::Fault;
use crate::format::Format;
use crate::links::{Header, LinkTable, Passage, Reading, Row};
use crate::options::ReadOptions;
use crate::profile::Profile;

/// The columns that every stretch has. The last two exist only with a profile. After these come the OSM tags that the
/// options name.
const OWN_COLUMNS: [&str; 5] = ["from", "to", "length", "travel_time", "speed"];
const LENGTH: usize = 2;
const TRAVEL_TIME: usize = 3;
const UNITS: [(usize, &str); 2] = [(LENGTH, "metres"), (TRAVEL_TIME, "seconds")];

/// A stretch in one of its directions, as a row of the link table.
struct Link<'a> {
    stretch: &'a Stretch<'a>,
    /// The direction: 0 in the order of the stretch's nodes, and 1 against it.
    side: usize,
    line: &'a [Point],
    own_columns: usize,
}

impl Row for Link<'_> {
    fn text(&self, column: usize) -> &[u8] {
        column
            .checked_sub(self.own_columns)
            .and_then(|tag| self.stretch.road.tags.get(tag))
            .map_or(&[], String::as_bytes)
    }

    fn number(&self, column: usize) -> Option<f64> {
        let value = match column {
            _ if !(LENGTH..self.own_columns).contains(&column) => return None,
            LENGTH => self.stretch.metres,
            TRAVEL_TIME => self.stretch.seconds(self.side),
            _ => self.stretch.speeds[self.side],
        };
        // We round to thousandths, because the last bits of the sine differ between platforms.
        Some((value * 1000.0).round() / 1000.0)
    }

    fn line(&self) -> Option<&[Point]> {
        Some(self.line)
    }

    fn kind(&self) -> Option<RoadKind> {
        Some(self.stretch.road.kind)
    }
}

pub fn read(
    format: Format,
    options: &ReadOptions,
    parse: impl FnOnce(Wanted<'_>) -> Result<Extract, Fault>,
) -> Result<Reading, Fault> {
    let own = &OWN_COLUMNS[..if options.profile.is_some() { OWN_COLUMNS.len() } else { TRAVEL_TIME }];
    let mut options = options.clone();
    if options.carries_ways && options.carried.is_empty() {
        options.carried = vec![WAY.into(), "name".into()];
    }
    let options = &options;
    let filtered = options.keep.iter().chain(&options.drop).map(|filter| &filter.column);
    let mut tags: Vec<_> = filtered.chain(&options.carried).cloned().collect();
    tags.retain(|tag| !own.contains(&tag.as_str()));
    tags.sort();
    tags.dedup();
    let mut table = LinkTable::new(header(own, &tags, options.profile), options).map_err(|fault| {
        let mut wanted = options.weight.iter().chain(&options.along);
        let lacking = wanted.find_map(|text| OWN_COLUMNS[own.len()..].iter().find(|&column| text.contains(column)));
        lacking.map_or(fault, |column| {
            Fault::new(format!("{column} needs a profile; give {PROFILE_CAR} (or bike or foot)"))
        })
    })?;
    let unit = UNITS.into_iter().find(|&(column, _)| Some(column) == table.weight());
    table.account.weight = unit.map(|(column, unit)| format!("{} in {unit}", OWN_COLUMNS[column]));
    table.account.unit = unit.map(|(_, unit)| unit);
    let extract = parse(Wanted { tags: &tags, profile: options.profile })?;
    let stretches = extract.stretches(options.wants_map)?;
    stretches.iter().try_for_each(|stretch| add(&mut table, stretch, own.len()))?;

    if extract.missing_nodes() > 0 {
        table.note(format!(
            "{} nodes of roads lie outside the extract; those roads end at its border",
            extract.missing_nodes()
        ));
    }
    if options.profile.is_none() && options.weight.is_none() && !options.unweighted {
        table.note(format!(
            "distances are in metres, and private roads are included; \
                 for travel times and access rules, give {PROFILE_CAR:#} (or bike or foot); \
                 to silence this note, give {WEIGHT_LENGTH:#}"
        ));
    }
    table.account.traveller = options.profile;
    table.account.profile = options.profile.map(|profile| account(profile, &stretches));
    (table.account.sketch.space, table.account.sketch.is_osm) = (Some(Space::Degrees), true);
    table.account.sketch.place_at_drawn_ends();
    let mut reading = table.into_reading_with(format, |links, _, _| Ok(links.into_network()?))?;
    reading.account.ends = None;
    Ok(reading)
}

fn header(own: &[&str], tags: &[String], profile: Option<Profile>) -> Header {
    Header {
        ends: Some([0, 1]),
        direction: Some((Passage::Both, "by OSM's one-way rules")),
        weights: if profile.is_some() { &["travel_time"] } else { &["length"] },
        has_standard_weight: true,
        has_places: true,
        ..Header::named(own.iter().map(|&name| name.to_owned()).chain(tags.iter().cloned()).collect())
    }
}

/// Adds a stretch to the table. A two-way stretch with a different speed in each direction becomes two one-way links.
fn add(table: &mut LinkTable, stretch: &Stretch<'_>, own_columns: usize) -> Result<(), Fault> {
    let (there, [from, to]) = (Link { stretch, side: 0, line: &stretch.line, own_columns }, stretch.ends);
    let passage = match stretch.road.travel.is_open {
        [true, true] if stretch.speeds[0] != stretch.speeds[1] => {
            let line: Vec<_> = stretch.line.iter().rev().copied().collect();
            table.add_between([to, from], &Link { side: 1, line: &line, ..there }, Some(Passage::Forward), 0)?;
            Passage::Forward
        }
        [true, true] => Passage::Both,
        [true, false] => Passage::Forward,
        [false, _] => Passage::Closed,
    };
    table.add_between([from, to], &there, Some(passage), 0)
}

fn account(profile: Profile, stretches: &[Stretch<'_>]) -> String {
    let metres = |is_counted: fn(&Stretch<'_>) -> bool| {
        stretches.iter().filter(|it| is_counted(it)).map(|it| it.metres).sum::<f64>()
    };
    let assumed = 100.0 * metres(|stretch| stretch.road.travel.is_assumed) / metres(|_| true).max(f64::MIN_POSITIVE);
    format!(
        "{profile}; speeds were assumed on {:.0}% of the roads, and turn restrictions, signals and traffic are not counted",
        assumed.abs()
    )
}
