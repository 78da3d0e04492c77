//! The data of the routing profiles: road classes, speeds, access values and barriers.
//!
//! - A reference such as "Key:highway" names the page of the OSM wiki that a table follows.
//! - Where an array has an entry for each traveller, the order is car, bike and foot.
//! - A string of several space-separated words is a list of alternatives.

/// Whether a traveller may use a class of way, and the default speed there in km/h.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// The way is open unless a tag closes it.
    Open(f64),
    /// The way is open only if a tag allows it. That tag may be as general as `access=yes`.
    ByAnyTag(f64),
    /// The way is open only if a tag for this kind of traveller allows it.
    ByTag(f64),
    Never,
}
use Use::{ByAnyTag, ByTag, Never, Open};

/// In place of a list of values, this matches every value.
pub const ANY: &str = "*";

/// The access and speed for each value of `highway` (Key:highway). The car's speed is used if the way has no speed
/// limit.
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
/// The class for any other value of `highway`, such as `busway` or `corridor`.
pub const OTHER_CLASS: [Use; 3] = [ByTag(10.0), ByTag(10.0), ByAnyTag(5.0)];
/// Values of `highway` that stay closed whatever the access tags say. The tags of such a way describe a future or
/// former road, or the area that the way encloses.
pub const NO_ROADS: &str = "construction proposed planned abandoned disused razed demolished dismantled removed \
                            destroyed no rest_area services";

/// The key, value and class of ways that are usable without a `highway` tag. Cyclists push their bikes along them to
/// reach a ferry or a train.
#[rustfmt::skip]
pub const STRUCTURES: [(&str, &str, [Use; 3]); 3] = [
    ("man_made",         "pier",     [ByTag(5.0), Open(5.0), Open(5.0)]),
    ("railway",          "platform", [ByTag(5.0), Open(5.0), Open(5.0)]),
    ("public_transport", "platform", [ByTag(5.0), Open(5.0), Open(5.0)]),
];

/// The classes of ferries and car trains, which carry the traveller (Key:route). The speed is used if the way has no
/// `duration`.
#[rustfmt::skip]
pub const CARRIERS: [(&str, [Use; 3]); 2] = [
    ("ferry",         [Open(10.0), Open(10.0),  Open(10.0)]),
    ("shuttle_train", [Open(10.0), ByTag(10.0), ByTag(10.0)]),
];
/// Tags that suggest a passenger ferry. A mapper who names a ferry's passengers and leaves out cars most likely means
/// that it takes no cars.
pub const PASSENGER_FERRY_TAGS: [(&str, &str); 3] =
    [("foot", ANY), ("bicycle", ANY), ("ferry", "footway pedestrian path cycleway")];
/// The class of a ferry that has one of `PASSENGER_FERRY_TAGS`, unless it takes lorries.
pub const PASSENGER_FERRY: [Use; 3] = [ByAnyTag(10.0), Open(10.0), Open(10.0)];

/// The speed in km/h for `bicycle=dismount` and `maxspeed=walk`.
pub const WALKING_SPEED: f64 = 5.0;
/// The speed in km/h for `maxspeed=none`.
pub const UNLIMITED_SPEED: f64 = 130.0;

/// The access keys of each traveller, from the most specific to the most general (Key:access). The first that has a
/// known value decides. Each key may also have the suffix `:forward` or `:backward`.
pub const ACCESS_KEYS: [&[&str]; 3] =
    [&["motorcar", "motor_vehicle", "vehicle", "access"], &["bicycle", "vehicle", "access"], &["foot", "access"]];
/// These keys are too general to open a `ByTag` class.
pub const GENERAL_KEYS: [&str; 2] = ["vehicle", "access"];
/// The values with which a general key opens a `ByAnyTag` class. Other values, such as `destination`, are meant to
/// restrict the class's usual traffic, and not to admit more.
pub const INVITING: &str = "yes permissive designated";
/// The access values that allow passage. A value that neither allows nor bars is ignored.
pub const ALLOWING: &str =
    "yes permissive designated official destination customers discouraged dismount optional_sidepath";
pub const BARRING: &str = "no private restricted prohibited closed permit license licence residents employees staff \
                           members agricultural forestry delivery service emergency emergency_vehicle military psv \
                           bus minibus taxi share_taxi use_sidepath";
/// For each traveller, the access values that reserve a way for others, as `access=foot` does.
pub const RESERVING: [&str; 3] = ["foot bicycle", "", ""];

/// Tags that close a way unless a tag for the specific traveller opens it. Each row has the key, the value, and the
/// travellers to whom it applies.
pub const CLOSING_TAGS: [(&str, &str, [bool; 3]); 4] = [
    ("motorroad", "yes", [false, true, true]),
    ("area", "yes", [true, false, false]),
    ("service", "emergency_access", [true, false, false]),
    ("smoothness", "impassable", [false, true, false]),
];
/// Tags that close a way whatever its access tags say. The rows are like those of `CLOSING_TAGS`.
pub const BLOCKING_TAGS: [(&str, &str, [bool; 3]); 4] = [
    ("impassable", "yes", [true, true, true]),
    ("status", "impassable", [true, true, true]),
    ("smoothness", "impassable", [true, false, false]),
    ("construction", "yes", [true, true, false]),
];

/// A list of the units that may follow a number. Each row has the spellings of a unit and its conversion factor.
pub type Units = &'static [(&'static str, f64)];
/// The units of length, with their sizes in metres.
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
/// The units of weight, with their sizes in tonnes.
pub const WEIGHT_UNITS: Units =
    &[("", 1.0), ("t", 1.0), ("kg", 0.001), ("st", 0.907_185), ("lt", 1.016_047), ("lb lbs", 0.000_453_592)];
/// The size limits on ways and nodes (Key:maxheight and related keys). Each row has the keys, their units, and the
/// largest limit that still stops an ordinary car.
pub const CAR_LIMITS: [(&str, Units, f64); 4] = [
    ("maxheight maxheight:physical", LENGTH_UNITS, 1.6),
    ("maxwidth maxwidth:physical", LENGTH_UNITS, 1.9),
    ("maxlength", LENGTH_UNITS, 3.0),
    ("maxweight maxweightrating", WEIGHT_UNITS, 1.0),
];
/// The size limits that apply only to ways (Key:width). On a node, `width` may describe the obstacle and not the gap
/// beside it.
pub const CAR_WAY_LIMITS: [(&str, Units, f64); 1] = [("width est_width", LENGTH_UNITS, 1.9)];

/// The one-way keys of each traveller (Key:oneway). The first that has a known value decides.
pub const ONEWAY_KEYS: [&[&str]; 3] = [
    &["oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"],
    &["oneway:bicycle", "oneway:vehicle", "oneway"],
    &["oneway:foot"],
];
/// The keys that can allow contraflow cycling (Key:cycleway). A bike may go in both directions if the value starts with
/// `opposite`, or if the key's `:oneway` is `no` or runs against the road's direction.
pub const CYCLEWAY_KEYS: [&str; 4] = ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"];

/// Values of `barrier`, and which travellers can pass them (Key:barrier). Access tags on the node override this, and a
/// barrier that is `locked` stops everyone.
pub const BARRIERS: [(&str, [bool; 3]); 3] = [
    (
        "no gate lift_gate swing_gate sliding_gate bump_gate hampshire_gate entrance arch sally_port cattle_grid \
         toll_booth border_control checkpoint height_restrictor kerb",
        [true, true, true],
    ),
    ("stile kissing_gate turnstile full-height_turnstile", [false, false, true]),
    ("wall fence hedge retaining_wall city_wall ditch", [false, false, false]),
];
/// The travellers who can pass any other barrier, such as `bollard`, `block` or `cycle_barrier`.
pub const OTHER_BARRIER: [bool; 3] = [false, true, true];
/// Values of `sensory` that mark a virtual fence (Key:sensory). Such a fence is a sound that keeps livestock in, and it
/// stops no traveller.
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

/// The highest speed in km/h that a car reaches on a rough road, whatever the limit is (Key:surface, Key:tracktype and
/// Key:smoothness).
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

/// The units that may follow a speed limit, with their sizes in km/h (Key:maxspeed).
pub const UNITS: [(&str, f64); 6] =
    [("", 1.0), ("km/h", 1.0), ("kmh", 1.0), ("kph", 1.0), ("mph", MPH), ("knots", 1.852)];
pub const MPH: f64 = 1.609_344;
/// The keys that may hold a country code such as `RU:urban`. They are used if a way has no usable `maxspeed`.
pub const CODE_KEYS: [&str; 4] = ["maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic"];

/// The kinds of road in implicit limits such as `RU:urban` (Key:maxspeed). A road with any other code gets the speed of
/// its class.
pub const CODE_KINDS: [&str; 5] = ["urban", "rural", "trunk", "motorway", "living_street"];
/// Each country's limit in km/h for each of `CODE_KINDS`. A 0 means that the country has no such limit.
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
/// The implicit limits for the codes `GB` and `UK`, in km/h. British limits and zones are defined in miles per hour.
pub const BRITISH_CODES: [(&str, f64); 6] = [
    ("urban", 30.0 * MPH),
    ("nsl_restricted", 30.0 * MPH),
    ("rural", 60.0 * MPH),
    ("nsl_single", 60.0 * MPH),
    ("nsl_dual", 70.0 * MPH),
    ("motorway", 70.0 * MPH),
];
