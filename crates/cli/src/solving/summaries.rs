//! What `summarize` has found, as CSV, as GeoJSON points or as a map.

use std::collections::HashSet;
use std::io::Write;

use reknit_formats::internal::{Drawing, Geometry, Labels, Property, Totals, write_geojson};
use reknit_network::{Id, Point, Side, Summary};

use super::maps;
use crate::points::map_for_geojson;
use crate::selection::Chosen;

const COLUMNS: [&str; 5] = ["vertex", "reachable", "total", "eccentricity", "mass"];

pub struct Summaries<'a> {
    pub chosen: &'a Chosen,
    /// The summary of each source.
    pub rows: Vec<Summary>,
    pub has_mass: bool,
    pub decay: Option<f64>,
}

impl Summaries<'_> {
    fn columns(&self) -> &[&str] {
        &COLUMNS[..COLUMNS.len() - usize::from(!self.has_mass)]
    }

    fn by_source(&self) -> impl Iterator<Item = (Id<'_>, Summary)> {
        self.chosen.sources.ids().zip(self.rows.iter().copied())
    }

    fn places(&self) -> anyhow::Result<Vec<Point>> {
        Ok(self.chosen.reading.network.places_of(&self.chosen.sources)?)
    }

    /// Whether each source is also a target: the same vertex, or a point with the same label and coordinates.
    fn is_target(&self) -> anyhow::Result<Vec<bool>> {
        let keys = |side: &Side| -> anyhow::Result<Vec<_>> {
            let key = |(id, place): (Id<'_>, Point)| (side.points().is_some(), id.to_string(), place.map(f64::to_bits));
            Ok(side.ids().zip(self.chosen.reading.network.places_of(side)?).map(key).collect())
        };
        let targets: HashSet<_> = keys(&self.chosen.targets)?.into_iter().collect();
        Ok(keys(&self.chosen.sources)?.iter().map(|source| targets.contains(source)).collect())
    }

    pub fn write_csv(&self, output: &mut dyn Write) -> anyhow::Result<()> {
        let labels = Labels::of(&self.chosen.sources);
        writeln!(output, "{}", self.columns().join(","))?;
        for (row, Summary { reachable, total, eccentricity, mass, .. }) in (0..).zip(&self.rows) {
            write!(output, "{},{reachable},{total},{eccentricity}", labels.get(row))?;
            if self.has_mass { writeln!(output, ",{mass}")? } else { writeln!(output)? }
        }
        Ok(())
    }

    pub fn write_geojson(&self, output: &mut dyn Write) -> anyhow::Result<()> {
        let map = map_for_geojson(&self.chosen.reading.network)?;
        let features = self.by_source().zip(self.places()?).map(|((id, row), place)| {
            let reals = [row.total.to_f64(), row.eccentricity.to_f64(), row.mass].map(Property::Real);
            let start = [Property::Id(id), Property::Whole(row.reachable)];
            (Geometry::Point(place), start.into_iter().chain(reals).collect())
        });
        Ok(write_geojson(map, self.columns(), features, output)?)
    }

    /// The map shows the mass if there is one, else the reach within a radius, and else the mean distance.
    pub fn write_map(&self, output: &mut dyn Write) -> anyhow::Result<()> {
        let reachable: Vec<_> = self.rows.iter().map(|row| row.reachable).collect();
        let (total, mass): (Vec<_>, Vec<_>) = self.rows.iter().map(|row| (row.total.to_f64(), row.mass)).unzip();
        let (is_target, mass) = (self.is_target()?, self.has_mass.then_some(&mass[..]));
        let totals = Totals { reachable: &reachable, total: &total, is_target: &is_target, mass, decay: self.decay };
        maps::write(self.chosen, |scene| Drawing::of_summary(totals, &maps::measure(self.chosen), scene), output)
    }
}
