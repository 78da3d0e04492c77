//! Decides what a layer's coordinates mean, and measures the lengths of its lines.
//!
//! Lines in degrees are measured on the sphere, and projected lines in their plane. If the projection distorts lengths
//! noticeably, the lines are converted to degrees and measured on the sphere too.

use reknit_network::Point;
use reknit_network::internal::{Reference, Space};
use reknit_network::settings::{COORDINATES_DEGREES, COORDINATES_PLANE};

use crate::error::Fault;
use crate::layer::Layer;
use crate::layer::system::{System, WGS84};
use crate::read::space::{bounds, guessed_space, middle};

/// Web Mercator stretches lengths by more than 2% beyond this distance from the equator, in metres.
const STRETCHED_FROM: f64 = 1.3e6;
/// No coordinate in Web Mercator is larger than this.
const MERCATORS_EDGE: f64 = 2.004e7;

/// How a layer's coordinates relate to lengths on the ground.
pub struct Ground {
    pub space: Space,
    system: Option<System>,
    pub reference: Option<Reference>,
    /// This is set if the projection distorts lengths. It holds the worst factor of distortion, and the system in which
    /// the lines are measured instead.
    correction: Option<(f64, System)>,
}

impl Ground {
    /// Works out the meaning of the coordinates, and adds a note for anything doubtful. `points` are the points of all
    /// the layer's lines. `chosen` is set if the user has said whether they are degrees or planar.
    pub fn of(layer: &Layer, points: &[Point], chosen: Option<Space>, notes: &mut Vec<String>) -> Result<Self, Fault> {
        let named = layer.system.as_deref().map(System::of);
        if let Some(unknown) = named.as_ref().filter(|system| system.space.is_none() && chosen.is_none()) {
            notes.push(format!("the coordinate system {} is unknown, and so is its unit", unknown.name));
        }
        let system = named.filter(|system| system.space.is_some_and(|own| chosen.is_none_or(|chosen| chosen == own)));
        let is_plain_geojson = layer.is_in_degrees_by_default && layer.system.is_none();
        let space = match chosen.or(system.as_ref().and_then(|system| system.space)) {
            Some(space) => space,
            None if is_plain_geojson && points.iter().all(|&point| Space::Degrees.holds(point)) => Space::Degrees,
            None => guessed_space(points, false, notes),
        };
        if let Some([x, y]) = points.iter().find(|&&point| !space.holds(space.normalised(point))) {
            return Err(Fault::new(match space {
                Space::Degrees => {
                    format!(
                        "{x}, {y} is not a longitude and latitude; for projected coordinates, give \
                         {COORDINATES_PLANE:#}"
                    )
                }
                Space::Plane => format!("the coordinates {x:e}, {y:e} are too large"),
            }));
        }

        let ([low, high], middle) = (bounds(points), middle(points));
        let could_be_mercator =
            (STRETCHED_FROM..MERCATORS_EDGE).contains(&middle[1].abs()) && middle[0].abs() < MERCATORS_EDGE;
        if layer.system.is_none() && chosen.is_none() && could_be_mercator {
            notes.push(format!(
                "no coordinate system is named, so lengths were taken as they are; in Web Mercator they would be too long, \
                 so set the layer's system in your GIS, or confirm with {COORDINATES_PLANE:#}"
            ));
        }
        let plane = system.as_ref().filter(|_| space == Space::Plane && chosen.is_none());
        if let Some(plane) = plane.filter(|_| Space::likeliest(points) == Space::Degrees && high[0] - low[0] < 20.0) {
            let cause =
                format!("the file names the projected system {}, but its coordinates look like degrees", plane.name);
            notes.push(format!("{cause}; give {COORDINATES_DEGREES:#} or {COORDINATES_PLANE:#}"));
        }
        let factors = plane.into_iter().flat_map(|plane| [low, middle, high].map(|point| plane.distortion(point)));
        let worst = factors.flatten().max_by(|a, b| a.ln().abs().total_cmp(&b.ln().abs()));
        let reference = system.as_ref().map(|system| system.reference(middle));
        Ok(Self { space, system, reference, correction: worst.map(|factor| (factor, System::of(WGS84))) })
    }

    /// Returns one metre in the unit of distances between coordinates, or `None` if that unit is unknown.
    pub fn metre(&self) -> Option<f64> {
        if self.space == Space::Degrees { Some(1.0) } else { Some(1.0 / self.reference.as_ref()?.metres_per_unit?) }
    }

    /// Returns the name of the unit in which lines are measured, if it is known.
    pub fn unit(&self) -> Option<String> {
        if self.space == Space::Degrees { Some("metres".into()) } else { self.system.as_ref()?.unit() }
    }

    pub fn length(&self, line: &[Point]) -> f64 {
        let corrected = self.system.as_ref().zip(self.correction.as_ref()).and_then(|(system, (_, globe))| {
            let line: Option<Vec<_>> = line.iter().map(|&point| system.converted(point, globe)).collect();
            Some(Space::Degrees.length(&line?) / system.metres_per_unit?)
        });
        match (corrected, self.space) {
            (None, Space::Plane) => Space::Plane.length(line),
            // We round to thousandths, because the last bits of the sine differ between platforms.
            _ => (corrected.unwrap_or_else(|| Space::Degrees.length(line)) * 1000.0).round() / 1000.0,
        }
    }

    /// Returns the notes that the user needs about the measured lengths, which appear as the column `name`.
    ///
    /// `is_used` says that the weight or a quantity uses that column. `is_the_weight` says that the weight is exactly
    /// that column.
    pub fn notes(&self, name: &str, is_used: bool, is_the_weight: bool) -> Vec<String> {
        let stretch = self.system.as_ref().zip(self.correction.as_ref()).map(|(system, (factor, _))| {
            let projection = if system.is_mercator() { "Mercator's projection" } else { "the projection" };
            format!(
                "{projection} in {} multiplies lengths by about {factor:.2} here, so {name:?} was measured on the ground \
                 instead; a column of lengths that a GIS computed in this system is still distorted",
                system.name
            )
        });
        let unit = match (&self.system, self.unit()) {
            (Some(system), Some(unit)) if is_used && unit != "metres" => {
                // Single precision prints the factor with about seven digits and no trailing zeros.
                let factor = system.metres_per_unit.unwrap_or(1.0) as f32;
                Some(format!("{name:?} is in {unit}, the unit of {}; {factor} * {name} is in metres", system.name))
            }
            (_, None) if is_used && !is_the_weight => {
                Some(format!("{name:?} is in the coordinates' own unit, which the file does not name"))
            }
            _ => None,
        };
        stretch.into_iter().chain(unit).collect()
    }
}
