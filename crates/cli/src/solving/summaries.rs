//! What `summarize` has found, as CSV, as GeoJSON points or as a map.

use std::io::Write;

use reknit_formats::internal::{Drawing, Geometry, Labels, Property, Totals, write_geojson};
use reknit_network::{Id, Point, Summary};

use super::maps;
use crate::points::map_for_geojson;
use crate::selection::Chosen;

const COLUMNS: [&str; 5] = ["vertex", "reachable", "total", "eccentricity", "mass"];

pub struct Summaries<'a> {
    pub chosen: &'a Chosen,
    /// One for each source.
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
        let totals =
            Totals { reachable: &reachable, total: &total, mass: self.has_mass.then_some(&mass), decay: self.decay };
        maps::write(self.chosen, |scene| Drawing::of_summary(totals, &maps::measure(self.chosen), scene), output)
    }
}
