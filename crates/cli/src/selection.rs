//! The flags that choose sources, targets and a radius.

use std::path::Path;

use anyhow::{Context, ensure};
use reknit_formats::{IdFile, ReadOptions, Reading, Role};
use reknit_network::{Length, Network, Point};

use crate::destination::Input;
use crate::named_files::{id_file, table_file, typed_ids};
use crate::points::{Attached, SnapFlag};
use crate::reader::{ReaderFlags, check_map};
use crate::remarks::noting;

const ROLES: [Role; 2] = [Role::Sources, Role::Targets];

#[derive(clap::Args)]
pub struct SelectionFlags {
    /// The rows: ids between commas, or @FILE with one on each line, or @FILE:COLUMN [default: all]
    #[arg(long, value_name = "IDS", allow_hyphen_values = true)]
    sources: Option<String>,
    /// The columns, given in the same way [default: all]
    #[arg(long, value_name = "IDS", allow_hyphen_values = true)]
    targets: Option<String>,
    /// Points in place of --sources: a table with id, lon and lat (or x and y), or GeoJSON; FILE:ID,X,Y names the columns
    #[arg(long, value_name = "FILE", conflicts_with = "sources")]
    origins: Option<String>,
    /// Points in place of --targets, given in the same way
    #[arg(long, value_name = "FILE", conflicts_with = "targets")]
    destinations: Option<String>,
    #[command(flatten)]
    snap: SnapFlag,
    /// Take the zones as sources and as targets: those of --centroids, of a TNTP file, or of --nodes
    #[arg(long, conflicts_with_all = ["sources", "targets", "origins", "destinations"])]
    zones: bool,
    /// Only pairs that are at most this far apart, in the weight's unit
    #[arg(long, value_name = "D", value_parser = parse_radius, allow_negative_numbers = true)]
    pub within: Option<Length>,
}

/// A network, and what the flags have chosen of it.
pub struct Chosen {
    /// The network as it was read.
    pub reading: Reading,
    with_points: Option<Network>,
    pub sources: Side,
    pub targets: Side,
}

pub struct Side {
    pub vertices: Vec<u32>,
    /// Where they lie, if they are the user's points.
    pub points: Option<Vec<Point>>,
}

impl Chosen {
    /// The network whose vertices the sources and the targets are.
    pub fn network(&self) -> &Network {
        self.with_points.as_ref().unwrap_or(&self.reading.network)
    }
}

impl SelectionFlags {
    /// The files that are read, each with its role if it is a list of ids.
    pub fn files(&self) -> Vec<(Input<'_>, Option<Role>)> {
        let lists = ROLES.map(|role| Some((id_file(self.list(role)?)?, Some(role))));
        let points = ROLES.map(|role| {
            Some((Input { path: table_file(self.points(role)?).path(), what: "the file of points" }, None))
        });
        lists.into_iter().chain(points).flatten().collect()
    }

    /// Reads the network at `path`, and finds the sources and the targets in it.
    pub fn choose(&self, reader: &ReaderFlags, path: &Path, options: &ReadOptions) -> anyhow::Result<Chosen> {
        let has_points = self.origins.is_some() || self.destinations.is_some();
        ensure!(has_points || !self.snap.is_given(), "--max-snap needs --origins or --destinations");
        let options = &ReadOptions { wants_map: options.wants_map || has_points, ..options.clone() };
        let mut reading = reader.read_with(path, options, self.zones)?;
        if options.wants_map {
            check_map(&mut reading)?;
        }
        let network = &reading.network;
        ensure!(
            !self.zones || !network.zones().is_empty(),
            "--zones needs a TNTP file that has zones, or --centroids, or --nodes"
        );

        let mut lists = Vec::new();
        for (role, flag) in ROLES.into_iter().zip(["--origins", "--destinations"]) {
            let read = |file| noting(|notes| table_file(file).points(options, notes)).context(flag);
            lists.extend(self.points(role).map(read).transpose()?.map(|places| (flag, places)));
        }
        let (with_points, lists) = match has_points.then(|| self.snap.attach(network, lists)).transpose()? {
            Some(Attached { network, lists }) => (Some(network), lists),
            None => (None, Vec::new()),
        };
        let mut lists = lists.into_iter();
        let mut side = |role: Role| match self.points(role).and_then(|_| lists.next()) {
            Some((vertices, points)) => Ok(Side { vertices, points: Some(points) }),
            None => self.vertices(network, role, options).map(|vertices| Side { vertices, points: None }),
        };
        let (sources, targets) = (side(Role::Sources).context("--sources")?, side(Role::Targets).context("--targets")?);
        Ok(Chosen { reading, with_points, sources, targets })
    }

    fn list(&self, role: Role) -> Option<&str> {
        if role == Role::Sources { self.sources.as_deref() } else { self.targets.as_deref() }
    }

    fn points(&self, role: Role) -> Option<&str> {
        if role == Role::Sources { self.origins.as_deref() } else { self.destinations.as_deref() }
    }

    fn vertices(&self, network: &Network, role: Role, options: &ReadOptions) -> anyhow::Result<Vec<u32>> {
        let Some(list) = self.list(role) else {
            return Ok(if self.zones {
                network.zones().to_vec()
            } else {
                (0..network.vertex_count() as u32).collect()
            });
        };
        match list.strip_prefix('@') {
            Some(file) => Ok(noting(|notes| IdFile::named(file).read(network.ids(), role, options, notes))?),
            None => typed_ids(network.ids(), list),
        }
    }
}

fn parse_radius(text: &str) -> anyhow::Result<Length> {
    let real = || text.parse().ok().filter(|&real| real >= 0.0).map(Length::Real);
    text.parse().ok().map(Length::Whole).or_else(real).context("give a number of 0 or more, such as 1500 or 2.5")
}
