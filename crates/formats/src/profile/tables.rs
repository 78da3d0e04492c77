//! The profiles as data. Each table has the key of the OSM wiki that it follows, and a column for car, bike and foot.

/// Whether a traveller may use a way that has no access tag, and the speed there in km/h.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Open(f64),
    /// Only where a tag for this very kind of traveller allows it.
    ByTag(f64),
    Never,
}
use Use::{ByTag, Never, Open};

/// Key:highway. A car's speed stands in for a missing `maxspeed`.
#[rustfmt::skip]
pub const CLASSES: [(&str, [Use; 3]); 23] = [
    ("motorway",       [Open(110.0), ByTag(15.0), ByTag(5.0)]),
    ("motorway_link",  [Open(60.0),  ByTag(15.0), ByTag(5.0)]),
    ("trunk",          [Open(80.0),  Open(15.0),  Open(5.0)]),
    ("trunk_link",     [Open(50.0),  Open(15.0),  Open(5.0)]),
    ("primary",        [Open(60.0),  Open(15.0),  Open(5.0)]),
    ("primary_link",   [Open(40.0),  Open(15.0),  Open(5.0)]),
    ("secondary",      [Open(50.0),  Open(15.0),  Open(5.0)]),
    ("secondary_link", [Open(35.0),  Open(15.0),  Open(5.0)]),
    ("tertiary",       [Open(40.0),  Open(15.0),  Open(5.0)]),
    ("tertiary_link",  [Open(30.0),  Open(15.0),  Open(5.0)]),
    ("unclassified",   [Open(30.0),  Open(15.0),  Open(5.0)]),
    ("residential",    [Open(25.0),  Open(15.0),  Open(5.0)]),
    ("road",           [Open(25.0),  Open(15.0),  Open(5.0)]),
    ("service",        [Open(15.0),  Open(15.0),  Open(5.0)]),
    ("living_street",  [Open(10.0),  Open(10.0),  Open(5.0)]),
    ("track",          [ByTag(10.0), Open(12.0),  Open(5.0)]),
    ("pedestrian",     [ByTag(5.0),  ByTag(10.0), Open(5.0)]),
    ("cycleway",       [Never,       Open(15.0),  Open(5.0)]),
    ("path",           [Never,       Open(12.0),  Open(5.0)]),
    ("footway",        [Never,       ByTag(10.0), Open(5.0)]),
    ("bridleway",      [Never,       ByTag(10.0), Open(5.0)]),
    ("platform",       [Never,       ByTag(5.0),  Open(5.0)]),
    ("steps",          [Never,       ByTag(2.0),  Open(2.5)]),
];

/// Tag:route=ferry. The speed stands in for a missing `duration`.
pub const FERRY: [Use; 3] = [ByTag(10.0), Open(10.0), Open(10.0)];
/// For `bicycle=dismount` and `maxspeed=walk`.
pub const WALKING_SPEED: f64 = 5.0;
/// For `maxspeed=none`.
pub const UNLIMITED_SPEED: f64 = 130.0;

/// Key:access. The first of these that a way or a barrier has counts, also with `:forward` or `:backward` after it.
pub const ACCESS_KEYS: [&[&str]; 3] =
    [&["motorcar", "motor_vehicle", "vehicle", "access"], &["bicycle", "vehicle", "access"], &["foot", "access"]];
/// These keys are too general to open a class that is closed to a traveller.
pub const GENERAL_KEYS: [&str; 2] = ["vehicle", "access"];
/// A value in neither list is passed over.
pub const ALLOWING: &str =
    "yes permissive designated official destination customers discouraged dismount optional_sidepath";
pub const BARRING: &str =
    "no private permit agricultural forestry delivery emergency military psv bus taxi use_sidepath residents";

/// Tags that close a way like a class, and to whom.
pub const CLOSING_TAGS: [(&str, &str, [bool; 3]); 4] = [
    ("motorroad", "yes", [false, true, true]),
    ("area", "yes", [true, false, false]),
    ("service", "emergency_access", [true, false, false]),
    ("smoothness", "impassable", [true, true, false]),
];

/// Key:oneway. The first of these that a way has counts.
pub const ONEWAY_KEYS: [&[&str]; 3] = [
    &["oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"],
    &["oneway:bicycle", "oneway:vehicle", "oneway"],
    &["oneway:foot"],
];
/// Key:cycleway. With a value that starts with `opposite`, or an `:oneway` that is against the road's or `no`, a bike may
/// go both ways.
pub const CYCLEWAY_KEYS: [&str; 4] = ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"];

/// Key:barrier: who passes a node with one of these values, unless its access tags say otherwise or it is `locked`.
pub const BARRIERS: [(&str, [bool; 3]); 3] = [
    (
        "no gate lift_gate swing_gate sliding_gate bump_gate hampshire_gate entrance arch sally_port cattle_grid \
         toll_booth border_control checkpoint height_restrictor kerb",
        [true, true, true],
    ),
    ("stile kissing_gate turnstile full-height_turnstile", [false, false, true]),
    ("wall fence hedge retaining_wall city_wall ditch", [false, false, false]),
];
/// For any other value, such as `bollard`, `block` or `cycle_barrier`.
pub const OTHER_BARRIER: [bool; 3] = [false, true, true];

/// Key:maxspeed: the units that may follow a number, in km/h.
pub const UNITS: [(&str, f64); 6] =
    [("", 1.0), ("km/h", 1.0), ("kmh", 1.0), ("kph", 1.0), ("mph", MPH), ("knots", 1.852)];
pub const MPH: f64 = 1.609_344;
/// Where a way has no `maxspeed`, these may have a country's code.
pub const CODE_KEYS: [&str; 4] = ["maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic"];

/// Key:maxspeed, implicit values such as `RU:urban`. Any other code gets the speed of the road's class.
pub const CODE_KINDS: [&str; 5] = ["urban", "rural", "trunk", "motorway", "living_street"];
/// 0 is no such limit.
#[rustfmt::skip]
pub const COUNTRIES: [(&str, [f64; 5]); 29] = [
    ("AT",     [50.0, 100.0, 100.0, 130.0,  5.0]),
    ("BE",     [50.0,  90.0, 120.0, 120.0, 20.0]),
    ("BE-BRU", [30.0,  70.0, 120.0, 120.0, 20.0]),
    ("BE-VLG", [50.0,  70.0, 120.0, 120.0, 20.0]),
    ("BE-WAL", [50.0,  90.0, 120.0, 120.0, 20.0]),
    ("BG",     [50.0,  90.0, 120.0, 140.0, 20.0]),
    ("BY",     [60.0,  90.0,   0.0, 110.0, 20.0]),
    ("CH",     [50.0,  80.0, 100.0, 120.0, 20.0]),
    ("CZ",     [50.0,  90.0, 110.0, 130.0, 20.0]),
    ("DE",     [50.0, 100.0,   0.0, 130.0,  7.0]),
    ("DK",     [50.0,  80.0,   0.0, 130.0, 15.0]),
    ("EE",     [50.0,  90.0,   0.0,   0.0, 20.0]),
    ("ES",     [50.0,  90.0,  90.0, 120.0, 20.0]),
    ("FI",     [50.0,  80.0, 100.0, 120.0, 20.0]),
    ("FR",     [50.0,  80.0, 110.0, 130.0, 20.0]),
    ("GR",     [50.0,  90.0, 110.0, 130.0, 20.0]),
    ("HU",     [50.0,  90.0, 110.0, 130.0, 20.0]),
    ("IT",     [50.0,  90.0, 110.0, 130.0,  0.0]),
    ("LT",     [50.0,  90.0,   0.0, 130.0, 20.0]),
    ("LV",     [50.0,  90.0,   0.0,   0.0, 20.0]),
    ("NL",     [50.0,  80.0, 100.0, 130.0, 15.0]),
    ("NO",     [50.0,  80.0,   0.0, 110.0,  0.0]),
    ("PL",     [50.0,  90.0, 120.0, 140.0, 20.0]),
    ("PT",     [50.0,  90.0, 100.0, 120.0, 20.0]),
    ("RO",     [50.0,  90.0, 100.0, 130.0, 20.0]),
    ("RU",     [60.0,  90.0,   0.0, 110.0, 20.0]),
    ("SK",     [50.0,  90.0,  90.0, 130.0, 20.0]),
    ("UA",     [50.0,  90.0, 110.0, 130.0, 20.0]),
    ("ZA",     [60.0, 100.0,   0.0, 120.0,  0.0]),
];
/// The codes of `GB` and `UK`, whose limits and zones are in miles an hour.
pub const BRITISH_CODES: [(&str, f64); 6] = [
    ("urban", 30.0 * MPH),
    ("nsl_restricted", 30.0 * MPH),
    ("rural", 60.0 * MPH),
    ("nsl_single", 60.0 * MPH),
    ("nsl_dual", 70.0 * MPH),
    ("motorway", 70.0 * MPH),
];
