//! What `summarize` has found, as CSV, as GeoJSON points or as a map.

use std::io::Write;

use reknit_formats::Reading;
use reknit_formats::internal::{Geometry, Labels, Property, Shading, write_geojson, write_svg_map};
use reknit_network::{Id, Point, Summary};

use crate::points::note_plane;
use crate::selection::Chosen;

const COLUMNS: [&str; 5] = ["vertex", "reachable", "total", "eccentricity", "mass"];

pub struct Summaries<'a> {
    pub chosen: &'a Chosen,
    /// One for each source.
    pub rows: Vec<Summary>,
    pub has_mass: bool,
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
        note_plane(&self.chosen.reading.network);
        let features = self.by_source().zip(self.places()?).map(|((id, row), place)| {
            let reals = [row.total.to_f64(), row.eccentricity.to_f64(), row.mass].map(Property::Real);
            let start = [Property::Id(id), Property::Whole(row.reachable)];
            (Geometry::Point(place), start.into_iter().chain(reals).collect())
        });
        Ok(write_geojson(self.columns(), features, output)?)
    }

    /// The map shows the mass if there is one, else the reach within a radius, and else the mean distance.
    pub fn write_map(&self, output: &mut dyn Write) -> anyhow::Result<()> {
        let (title, value): (_, fn(&Summary) -> f64) = match (self.has_mass, self.chosen.radius) {
            (true, _) => ("Mass in reach", |row| row.mass),
            (false, Some(_)) => ("Targets in reach", |row| row.reachable as f64),
            (false, None) => ("Mean distance", |row| row.total.to_f64() / row.reachable as f64),
        };
        let Reading { network, account, .. } = &self.chosen.reading;
        let weight = network.names().matrices().swap_remove(0).0;
        let unit = account.unit.or(Some(&*weight).filter(|&name| name != "distance"));
        let details =
            [self.chosen.radius.map(|radius| format!("within {radius}")), unit.map(|unit| format!("({unit})"))];
        let title = format!("{title}\n{}", details.into_iter().flatten().collect::<Vec<_>>().join(" "));
        let title = if self.has_mass && self.chosen.radius.is_none() { "Mass in reach" } else { &title };

        let values = self.rows.iter().map(value);
        let Some(vertices) = self.chosen.sources.vertices().filter(|all| all.len() >= network.vertex_count()) else {
            let dots: Vec<_> = self.places()?.into_iter().zip(values).collect();
            return Ok(write_svg_map(network, &Shading::Dots(&dots), title, output)?);
        };
        let mut by_vertex = vec![f64::NAN; network.vertex_count()];
        vertices.iter().zip(values).for_each(|(&vertex, value)| by_vertex[vertex as usize] = value);
        Ok(write_svg_map(network, &Shading::Roads(&by_vertex), title, output)?)
    }
}
