//! The flows on a network's links, as CSV, as GeoJSON lines or as a bandwidth map.

use std::io::Write;
use std::path::{Path, PathBuf};

use reknit_formats::ReadOptions;
use reknit_formats::internal::{Bandwidths, Geometry, Labels, Property, csv_cell, write_geojson};
use reknit_network::{Id, Network, Point};

use crate::destination::{Kind, file};
use crate::points::map_for_geojson;

#[derive(clap::Args)]
pub struct FlowFlags {
    /// Write the flow on each link to a .csv or .geojson file, or draw it as an .svg map [default: CSV on standard
    /// output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Identify each link by its value in COLUMN instead of by its number in the file. For OpenStreetMap, --links
    /// without a column adds the way's id and name
    #[arg(long, value_name = "COLUMN", require_equals = true)]
    links: Option<Option<String>>,
}

/// Values for each direction of each link.
pub struct FlowTable<'a> {
    pub network: &'a Network,
    /// The name and the values of each column. The first column is the flow.
    pub columns: Vec<(String, &'a [f64])>,
    /// The flow over the capacity, which gives a map its colours.
    pub saturations: Option<Vec<f64>>,
}

impl FlowFlags {
    /// The output, unless that is standard output.
    pub fn file(&self) -> Option<&Path> {
        file(self.output.as_deref())
    }

    fn kind(&self) -> anyhow::Result<Kind> {
        Kind::of(self.output.as_deref(), "the flows", &[Kind::GeoJson, Kind::Svg])
    }

    /// The reader's options, with what the output needs. It fails if the output has a wrong name.
    pub fn read_options(&self, options: &ReadOptions) -> anyhow::Result<ReadOptions> {
        let (carried, carries_ways) = (Vec::from_iter(self.links.clone().flatten()), self.links.is_some());
        Ok(ReadOptions { wants_map: self.kind()? != Kind::Csv, carried, carries_ways, ..options.clone() })
    }

    pub fn write(&self, table: &FlowTable<'_>, output: &mut dyn Write) -> anyhow::Result<()> {
        let has_numbers = !matches!(self.links, Some(Some(_)));
        match self.kind()? {
            Kind::Csv => table.write_csv(has_numbers, output),
            Kind::GeoJson => table.write_geojson(has_numbers, output),
            Kind::Svg => {
                let map =
                    Bandwidths { title: None, flows: table.columns[0].1, saturations: table.saturations.as_deref() };
                Ok(map.write_svg(table.network, output)?)
            }
        }
    }
}

/// If a table `has_numbers`, a link is its place in the file, from 1, and the texts that were kept for it are the last
/// columns. Otherwise a link is the one text that was kept.
impl FlowTable<'_> {
    fn names(&self, has_numbers: bool) -> Vec<&str> {
        let labels = self.network.origins().names().iter().filter(|_| has_numbers);
        let others = self.columns.iter().map(|(name, _)| name).chain(labels).map(String::as_str);
        ["link", "from", "to"].into_iter().chain(others).collect()
    }

    /// The cell for a link, and those after the values.
    fn labels(&self, number: u32, has_numbers: bool) -> (Id<'_>, impl Iterator<Item = &str>) {
        let origins = self.network.origins();
        let link = if has_numbers { Id::Number(i64::from(number) + 1) } else { Id::Name(origins.label(number, 0)) };
        (link, (0..origins.names().len()).filter(move |_| has_numbers).map(move |name| origins.label(number, name)))
    }

    fn write_csv(&self, has_numbers: bool, output: &mut dyn Write) -> anyhow::Result<()> {
        writeln!(output, "{}", Vec::from_iter(self.names(has_numbers).into_iter().map(csv_cell)).join(","))?;
        let ids = Labels::of(self.network.all());
        for (row, link) in self.network.links()?.enumerate() {
            let (name, mut labels) = self.labels(link.number, has_numbers);
            write!(output, "{},{},{}", csv_cell(&name.to_string()), ids.get(link.from), ids.get(link.to))?;
            self.columns.iter().try_for_each(|(_, values)| write!(output, ",{}", values[row]))?;
            labels.try_for_each(|label| write!(output, ",{}", csv_cell(label)))?;
            writeln!(output)?;
        }
        Ok(())
    }

    /// Each line runs in the direction of its flow. A link without coordinates has no geometry.
    fn write_geojson(&self, has_numbers: bool, output: &mut dyn Write) -> anyhow::Result<()> {
        let (map, links, ids) = (map_for_geojson(self.network)?, self.network.links()?, self.network.ids());
        let mut lines = vec![Vec::<Point>::new(); links.len()];
        for (road, (row, is_forward)) in
            (0..map.road_count()).flat_map(|road| map.rows_of(road).map(move |row| (road, row)))
        {
            let line = &mut lines[row as usize];
            line.extend(map.line(road));
            if !is_forward {
                line.reverse();
            }
        }
        let features = links.zip(&lines).enumerate().map(|(row, (link, line))| {
            let (name, labels) = self.labels(link.number, has_numbers);
            let start = [name, ids.get(link.from), ids.get(link.to)].map(Property::Id).into_iter();
            let values = self.columns.iter().map(|(_, values)| Property::Real(values[row]));
            (
                Geometry::Line(line),
                start.chain(values).chain(labels.map(|label| Property::Id(Id::Name(label)))).collect(),
            )
        });
        Ok(write_geojson(map, &self.names(has_numbers), features, output)?)
    }
}
