//! The unit of a map's distances, and the phrases that describe them in its title and legend, such as "within 15
//! minutes" and "by car".

use super::numbers::readable;
use crate::format::Format;
use crate::links::Reading;
use crate::profile::Profile;

/// The unit of a network's weights.
#[derive(Clone, Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub enum Unit {
    Seconds,
    Minutes,
    Hours,
    Metres,
    Kilometres,
    /// Every link counts as 1.
    Links,
    /// The unit is unknown, so this holds the weight's column name or formula instead.
    Named(String),
    #[default]
    Unknown,
}

/// How the distances of a map were measured.
#[derive(Clone, Debug, Default)]
pub struct Measure {
    /// The unit of the distances and of the radius.
    pub unit: Unit,
    /// The search radius. A longer path was treated as no path.
    pub radius: Option<f64>,
    /// The routing profile, which the title mentions.
    pub traveller: Option<Profile>,
}

impl Unit {
    /// Returns the unit with this name, such as `seconds`. Any other text is taken for a column name or a formula.
    pub fn named(name: Option<&str>) -> Self {
        let name = name.unwrap_or_default().trim();
        match &*name.to_lowercase() {
            "" => Self::Unknown,
            "seconds" => Self::Seconds,
            "minutes" => Self::Minutes,
            "links" => Self::Links,
            "hours" => Self::Hours,
            "metres" | "meters" => Self::Metres,
            "kilometres" | "kilometers" | "km" => Self::Kilometres,
            _ => Self::Named(name.to_owned()),
        }
    }

    fn of(Reading { format, account, .. }: &Reading) -> Self {
        let Some(name) = account.weight_name.as_deref() else { return Self::Links };
        let of_osm = Self::of_osm_formula(name).filter(|_| matches!(format, Format::OsmPbf | Format::OsmXml));
        of_osm.unwrap_or_else(|| {
            Self::named(account.unit.or(Some(name).filter(|&it| it != "distance" && it != "weight")))
        })
    }

    /// Recognises a formula that only converts one of OSM's own columns, such as `travel_time / 60`. Those columns have
    /// fixed units, so the formula's unit is known too.
    fn of_osm_formula(formula: &str) -> Option<Self> {
        let (column, divisor) = formula.split_once('/')?;
        match (column.trim(), divisor.trim().parse::<f64>().ok()?) {
            ("travel_time", 60.0) => Some(Self::Minutes),
            ("travel_time", 3600.0) => Some(Self::Hours),
            ("length", 1000.0) => Some(Self::Kilometres),
            _ => None,
        }
    }

    /// Returns the unit's name in the plural, or the weight's name if only that is known.
    pub fn name(&self) -> Option<&str> {
        Some(match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Metres => "metres",
            Self::Kilometres => "kilometres",
            Self::Links => "links",
            Self::Named(name) => name,
            Self::Unknown => return None,
        })
    }

    /// Returns what a sum of weights in this unit is called.
    pub(super) fn quantity(&self) -> &'static str {
        if matches!(self, Self::Seconds | Self::Minutes | Self::Hours) { "travel time" } else { "distance" }
    }

    /// Returns the unit in which a reader expects distances of this size, and the divisor that converts them to it.
    pub(super) fn suited_to(&self, distance: f64) -> (Self, f64) {
        match self {
            Self::Seconds if distance >= 180.0 => (Self::Minutes, 60.0),
            Self::Metres if distance >= 2000.0 => (Self::Kilometres, 1000.0),
            _ => (self.clone(), 1.0),
        }
    }

    /// Formats a distance in words, such as "15 minutes". If the unit is unknown, the result is just the number.
    fn amount(&self, distance: f64) -> String {
        // A limit must be shown exactly, so 1,000 seconds must not become 16.7 minutes.
        let is_exact = |&(_, divisor): &(Self, f64)| (distance * 10.0 / divisor).fract() == 0.0;
        let (unit, divisor) = Some(self.suited_to(distance)).filter(is_exact).unwrap_or((self.clone(), 1.0));
        let number = readable(distance / divisor);
        match unit.name().filter(|_| !matches!(unit, Self::Named(_))) {
            Some(name) if number == "1" => format!("1 {}", name.trim_end_matches('s')),
            Some(name) => format!("{number} {name}"),
            None => number,
        }
    }
}

impl Measure {
    /// Takes the unit and the routing profile from a network that was read from a file.
    pub fn of(reading: &Reading, radius: Option<f64>) -> Self {
        Self { unit: Unit::of(reading), radius, traveller: reading.account.traveller }
    }

    /// Returns the radius in words, such as "within 15 minutes", if there is one.
    pub(super) fn within(&self) -> Option<String> {
        self.radius.filter(|radius| radius.is_finite()).map(|radius| format!("within {}", self.unit.amount(radius)))
    }

    /// Returns the legend's label for sources that reach nothing.
    pub fn no_path_label(&self) -> String {
        self.within().map_or_else(|| "no path".to_owned(), |within| format!("none {within}"))
    }

    /// Returns the means of travel in words, such as "by car".
    pub(super) fn means(&self) -> Option<&'static str> {
        self.traveller.map(|traveller| match traveller {
            Profile::Car => "by car",
            Profile::Bike => "by bike",
            Profile::Foot => "on foot",
        })
    }
}
