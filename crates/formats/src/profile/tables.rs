//! The profiles as data. Each table has the key of the OSM wiki that it follows, and a column for car, bike and foot.
//! A string of several words lists alternatives.

/// Whether a traveller may use a way that has no access tag, and the speed there in km/h.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Open(f64),
    /// Only where a tag allows it, which may be as general as `access=yes`.
    ByAnyTag(f64),
    /// Only where a tag for this very kind of traveller allows it.
    ByTag(f64),
    Never,
}
use Use::{ByAnyTag, ByTag, Never, Open};

/// In place of a list of values, this matches every value.
pub const ANY: &str = "*";

/// Key:highway. A car's speed stands in for a missing `maxspeed`.
#[rustfmt::skip]
pub const CLASSES: [(&str, [Use; 3]); 24] = [
    ("motorway",       [Open(110.0),    ByTag(15.0),    ByTag(5.0)]),
    ("motorway_link",  [Open(60.0),     ByTag(15.0),    ByTag(5.0)]),
    ("trunk",          [Open(80.0),     Open(15.0),     Open(5.0)]),
    ("trunk_link",     [Open(50.0),     Open(15.0),     Open(5.0)]),
    ("primary",        [Open(60.0),     Open(15.0),     Open(5.0)]),
    ("primary_link",   [Open(40.0),     Open(15.0),     Open(5.0)]),
    ("secondary",      [Open(50.0),     Open(15.0),     Open(5.0)]),
    ("secondary_link", [Open(35.0),     Open(15.0),     Open(5.0)]),
    ("tertiary",       [Open(40.0),     Open(15.0),     Open(5.0)]),
    ("tertiary_link",  [Open(30.0),     Open(15.0),     Open(5.0)]),
    ("unclassified",   [Open(30.0),     Open(15.0),     Open(5.0)]),
    ("residential",    [Open(25.0),     Open(15.0),     Open(5.0)]),
    ("road",           [Open(25.0),     Open(15.0),     Open(5.0)]),
    ("service",        [Open(15.0),     Open(15.0),     Open(5.0)]),
    ("living_street",  [Open(10.0),     Open(10.0),     Open(5.0)]),
    ("track",          [ByAnyTag(10.0), Open(12.0),     Open(5.0)]),
    ("pedestrian",     [ByAnyTag(5.0),  ByAnyTag(10.0), Open(5.0)]),
    ("cycleway",       [ByTag(10.0),    Open(15.0),     Open(5.0)]),
    ("path",           [ByTag(10.0),    Open(12.0),     Open(5.0)]),
    ("footway",        [ByTag(5.0),     ByAnyTag(10.0), Open(5.0)]),
    ("bridleway",      [ByTag(10.0),    ByAnyTag(10.0), Open(5.0)]),
    ("platform",       [ByTag(5.0),     Open(5.0),      Open(5.0)]),
    ("pier",           [ByTag(5.0),     Open(5.0),      Open(5.0)]),
    ("steps",          [Never,          ByAnyTag(2.0),  Open(2.5)]),
];
/// For any other value of `highway`, such as `busway` or `corridor`.
pub const OTHER_CLASS: [Use; 3] = [ByTag(10.0), ByTag(10.0), ByAnyTag(5.0)];
/// Values of `highway` that no tag opens. The access tags of such a way describe a road of the future or the past, or
/// the ground that the way encloses.
pub const NO_ROADS: &str = "construction proposed planned abandoned disused razed demolished dismantled removed \
                            destroyed no rest_area services";

/// Ways that need no `highway` tag. A bike is pushed along them, to reach a ferry or a train.
#[rustfmt::skip]
pub const STRUCTURES: [(&str, &str, [Use; 3]); 3] = [
    ("man_made",         "pier",     [ByTag(5.0), Open(5.0), Open(5.0)]),
    ("railway",          "platform", [ByTag(5.0), Open(5.0), Open(5.0)]),
    ("public_transport", "platform", [ByTag(5.0), Open(5.0), Open(5.0)]),
];

/// Key:route: ferries and car trains, which carry the traveller. The speed stands in for a missing `duration`.
#[rustfmt::skip]
pub const CARRIERS: [(&str, [Use; 3]); 2] = [
    ("ferry",         [Open(10.0), Open(10.0),  Open(10.0)]),
    ("shuttle_train", [Open(10.0), ByTag(10.0), ByTag(10.0)]),
];
/// A mapper who names a ferry's passengers and leaves out cars most likely means that it takes none.
pub const PASSENGER_FERRY_TAGS: [(&str, &str); 3] =
    [("foot", ANY), ("bicycle", ANY), ("ferry", "footway pedestrian path cycleway")];
/// For a ferry with one of those tags, unless it takes lorries.
pub const PASSENGER_FERRY: [Use; 3] = [ByAnyTag(10.0), Open(10.0), Open(10.0)];

/// For `bicycle=dismount` and `maxspeed=walk`.
pub const WALKING_SPEED: f64 = 5.0;
/// For `maxspeed=none`.
pub const UNLIMITED_SPEED: f64 = 130.0;

/// Key:access. The first of these that a way or a node has counts, also with `:forward` or `:backward` after it.
pub const ACCESS_KEYS: [&[&str]; 3] =
    [&["motorcar", "motor_vehicle", "vehicle", "access"], &["bicycle", "vehicle", "access"], &["foot", "access"]];
/// These keys are too general to open a `ByTag` class.
pub const GENERAL_KEYS: [&str; 2] = ["vehicle", "access"];
/// The values with which a general key opens a `ByAnyTag` class. Others, such as `destination`, are meant to narrow the
/// class's usual traffic and not to widen it.
pub const INVITING: &str = "yes permissive designated";
/// A value that neither allows nor bars is passed over.
pub const ALLOWING: &str =
    "yes permissive designated official destination customers discouraged dismount optional_sidepath";
pub const BARRING: &str = "no private restricted prohibited closed permit license licence residents employees staff \
                           members agricultural forestry delivery service emergency emergency_vehicle military psv \
                           bus minibus taxi share_taxi use_sidepath";
/// Values such as `access=foot`, which reserve a way for other travellers.
pub const RESERVING: [&str; 3] = ["foot bicycle", "", ""];

/// Tags that close a way unless the traveller's own tag opens it, and to whom.
pub const CLOSING_TAGS: [(&str, &str, [bool; 3]); 4] = [
    ("motorroad", "yes", [false, true, true]),
    ("area", "yes", [true, false, false]),
    ("service", "emergency_access", [true, false, false]),
    ("smoothness", "impassable", [false, true, false]),
];
/// Tags that close a way whatever its access tags say, and to whom.
pub const BLOCKING_TAGS: [(&str, &str, [bool; 3]); 4] = [
    ("impassable", "yes", [true, true, true]),
    ("status", "impassable", [true, true, true]),
    ("smoothness", "impassable", [true, false, false]),
    ("construction", "yes", [true, true, false]),
];

/// The units that may follow a number, and the factor for each.
pub type Units = &'static [(&'static str, f64)];
/// In metres.
pub const LENGTH_UNITS: Units = &[
    ("", 1.0),
    ("m meter meters metre metres", 1.0),
    ("cm", 0.01),
    ("mm", 0.001),
    ("' ′ ’ ft foot feet", FOOT),
    ("\" ″ ” '' in inch inches", INCH),
];
pub const FOOT: f64 = 0.3048;
pub const INCH: f64 = 0.0254;
/// In tonnes.
pub const WEIGHT_UNITS: Units =
    &[("", 1.0), ("t", 1.0), ("kg", 0.001), ("st", 0.907_185), ("lt", 1.016_047), ("lb lbs", 0.000_453_592)];
/// Key:maxheight and its kin, on ways and nodes. A limit of this size or less stops an ordinary car.
pub const CAR_LIMITS: [(&str, Units, f64); 4] = [
    ("maxheight maxheight:physical", LENGTH_UNITS, 1.6),
    ("maxwidth maxwidth:physical", LENGTH_UNITS, 1.9),
    ("maxlength", LENGTH_UNITS, 3.0),
    ("maxweight maxweightrating", WEIGHT_UNITS, 1.0),
];
/// Key:width counts only on ways. On a node it may be the width of the obstacle and not of the gap beside it.
pub const CAR_WAY_LIMITS: [(&str, Units, f64); 1] = [("width est_width", LENGTH_UNITS, 1.9)];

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
/// Key:sensory: a fence of this kind is a sound that keeps livestock in, and stops no traveller.
pub const VIRTUAL_FENCES: &str = "audible audio";
/// The access tags of a node with one of these tags say who may use the crossing, the stop or the car park. They do not
/// close the road that runs through the node.
pub const ROADSIDE_TAGS: [(&str, &str); 6] = [
    ("highway", "crossing traffic_signals stop give_way bus_stop platform speed_camera"),
    ("railway", "crossing level_crossing tram_crossing tram_level_crossing tram_stop"),
    ("footway", "crossing"),
    ("crossing", ANY),
    ("public_transport", ANY),
    ("amenity", "parking bicycle_parking motorcycle_parking fuel charging_station"),
];

/// Key:surface, Key:tracktype and Key:smoothness: the most that a car makes in km/h, whatever the limit is.
pub const SPEED_CAPS: [(&str, &str, f64); 14] = [
    ("surface", "compacted fine_gravel paving_stones bricks", 50.0),
    ("surface", "unpaved gravel pebblestone shells ground dirt soil grass grass_paver sett wood", 40.0),
    ("surface", "cobblestone unhewn_cobblestone clay snow", 30.0),
    ("surface", "earth sand laterite stone rock rocky woodchips ice", 20.0),
    ("surface", "mud", 10.0),
    ("tracktype", "grade1", 60.0),
    ("tracktype", "grade2", 40.0),
    ("tracktype", "grade3", 30.0),
    ("tracktype", "grade4", 25.0),
    ("tracktype", "grade5", 20.0),
    ("smoothness", "bad", 40.0),
    ("smoothness", "very_bad", 20.0),
    ("smoothness", "horrible", 10.0),
    ("smoothness", "very_horrible", 5.0),
];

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
