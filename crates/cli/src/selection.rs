//! The flags that choose sources, targets and a radius.

use std::path::Path;

use anyhow::Context;
use reknit_formats::internal::{IdFile, Role, typed_ids};
use reknit_formats::{ReadOptions, Reading};
use reknit_network::{Length, Network, Question, Side};

use crate::destination::Input;
use crate::named_files::{id_file, table_file};
use crate::points::SnapFlags;
use crate::reach::describe_parts;
use crate::reader::{check_map, read};
use crate::remarks::noting;

const ROLES: [Role; 2] = [Role::Sources, Role::Targets];

#[derive(clap::Args, Default)]
pub struct SelectionFlags {
    /// The vertices where paths start, which are the rows of the matrix. Give ids separated by commas, or @FILE with
    /// one id on each line, or @FILE:COLUMN [default: all]
    #[arg(long, value_name = "IDS", allow_hyphen_values = true)]
    sources: Option<String>,
    /// The vertices where paths end, which are the columns of the matrix. Give them as for --sources [default: all]
    #[arg(long, value_name = "IDS", allow_hyphen_values = true)]
    targets: Option<String>,
    /// Start paths at points on the map instead of at vertices. The file is a table with id, lon and lat (or x and y),
    /// GeoJSON, a shapefile or a GeoPackage. FILE:ID,X,Y names the columns, and FILE:LAYER or
    /// FILE:LAYER:ID chooses a GeoPackage's layer
    #[arg(long, value_name = "FILE", conflicts_with = "sources")]
    origins: Option<String>,
    /// End paths at points on the map instead of at vertices. Give them as for --origins
    #[arg(long, value_name = "FILE", conflicts_with = "targets")]
    pub destinations: Option<String>,
    #[command(flatten)]
    pub snap: SnapFlags,
    /// Use the network's zones as both sources and targets. Zones come from a TNTP file, --centroids or --nodes
    #[arg(long, conflicts_with_all = ["sources", "targets", "origins", "destinations"])]
    zones: bool,
    /// Keep only the pairs whose distance is at most D, in the unit of the weight
    #[arg(long, value_name = "D", value_parser = parse_radius, allow_negative_numbers = true)]
    pub within: Option<Length>,
}

/// A network, and what the flags have chosen of it.
pub struct Chosen {
    pub reading: Reading,
    pub sources: Side,
    pub targets: Side,
    pub radius: Option<Length>,
}

impl Chosen {
    pub fn question(&self) -> Question<'_> {
        let question = self.reading.network.question().sources(&self.sources).targets(&self.targets);
        self.radius.map_or(question, |radius| question.within(radius))
    }

    /// If the network is disconnected, reports how that affects these sources and targets.
    pub fn describe_parts(&self) {
        describe_parts(&self.reading.network, [&self.sources, &self.targets]);
    }
}

impl SelectionFlags {
    /// For a command that has only `--sources`, `--targets` and `--zones`.
    pub fn of_vertices([sources, targets]: [Option<String>; 2], zones: bool) -> Self {
        Self { sources, targets, zones, ..Self::default() }
    }

    /// Whether the flags list the sources, and the targets.
    pub fn names_sides(&self) -> [bool; 2] {
        ROLES.map(|role| self.list(role).or(self.points(role)).is_some())
    }

    /// The files that are read, each with its role if it is a list of ids.
    pub fn files(&self) -> Vec<(Input<'_>, Option<Role>)> {
        let lists = ROLES.map(|role| Some((id_file(self.list(role)?)?, Some(role))));
        let points = ROLES.map(|role| {
            Some((Input { path: table_file(self.points(role)?).path(), what: "the file of points" }, None))
        });
        lists.into_iter().chain(points).flatten().collect()
    }

    /// Reads the network at `path`, and finds the sources and the targets in it.
    pub fn choose(&self, path: &Path, options: &ReadOptions) -> anyhow::Result<Chosen> {
        self.select(path, options).inspect(Chosen::describe_parts)
    }

    /// Works like `choose`, but does not report the pairs that have no path.
    pub fn select(&self, path: &Path, options: &ReadOptions) -> anyhow::Result<Chosen> {
        let has_points = self.origins.is_some() || self.destinations.is_some();
        if !has_points {
            self.snap.check_unused()?;
        }
        let options =
            &ReadOptions { wants_map: options.wants_map || has_points, needs_zones: self.zones, ..options.clone() };
        let mut reading = read(path, options)?;
        if options.wants_map {
            check_map(&mut reading)?;
        }
        let sources = self.side(&reading.network, Role::Sources, ["--sources", "--origins"], options)?;
        let targets = self.side(&reading.network, Role::Targets, ["--targets", "--destinations"], options)?;
        Ok(Chosen { reading, sources, targets, radius: self.within })
    }

    fn list(&self, role: Role) -> Option<&str> {
        if role == Role::Sources { self.sources.as_deref() } else { self.targets.as_deref() }
    }

    fn points(&self, role: Role) -> Option<&str> {
        if role == Role::Sources { self.origins.as_deref() } else { self.destinations.as_deref() }
    }

    /// `flags` are those for ids and for points in this role.
    fn side(
        &self,
        network: &Network,
        role: Role,
        flags: [&'static str; 2],
        options: &ReadOptions,
    ) -> anyhow::Result<Side> {
        if let Some(file) = self.points(role) {
            let places = noting(|notes| table_file(file).points(options, notes)).context(flags[1])?;
            return self.snap.snap(network, flags[1], places);
        }
        let Some(list) = self.list(role) else {
            return Ok(if self.zones { network.zones() } else { network.all().clone() });
        };
        let vertices = match list.strip_prefix('@') {
            Some(file) => {
                noting(|notes| IdFile::named(file).read(network.ids(), role, options, notes)).context(flags[0])
            }
            None => typed_ids(network.ids(), list).map_err(anyhow::Error::msg).context(flags[0]),
        };
        Ok(network.select_vertices(&vertices?)?)
    }
}

fn parse_radius(text: &str) -> anyhow::Result<Length> {
    let real = || text.parse().ok().filter(|&real| real >= 0.0).map(Length::Real);
    text.parse().ok().map(Length::Whole).or_else(real).context("give a number of 0 or more, such as 1500 or 2.5")
}
