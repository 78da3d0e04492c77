//! The flags of every command that reads a network, and the account of what was understood.

use std::path::Path;

use anyhow::Context;
use reknit_formats::{
    DecimalMark, Direction, Format, IdFile, Keep, Profile, ReadOptions, Reading, parse_columns, parse_delimiter,
};
use reknit_network::{Network, Space};

use crate::destination::Input;
use crate::named_files::{id_file, table_file, typed_ids, without_at_sign};
use crate::remarks::{counted, noting, remark};

#[derive(clap::Args)]
pub struct AlongFlag {
    /// Columns or formulas to sum along the same paths, such as length,toll; NAME=FORMULA names one
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    along: Vec<String>,
}

impl AlongFlag {
    pub fn added_to(&self, options: ReadOptions) -> ReadOptions {
        ReadOptions { along: self.along.clone(), ..options }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct ReaderFlags {
    /// dimacs, edges, tntp, graphml, mtx, matrix, osm or geojson [default: what the file shows]
    #[arg(long)]
    format: Option<Format>,
    /// For OSM: the roads of a car, bike or foot, with travel_time in seconds as the weight, and length in metres
    #[arg(long, value_name = "TRAVELLER")]
    profile: Option<Profile>,
    /// The weight's column or attribute, by name or by number, or a formula such as '60 * length / speed'
    #[arg(long, value_name = "NAME")]
    weight: Option<String>,
    /// Count every link as 1
    #[arg(long, conflicts_with = "weight")]
    unweighted: bool,
    /// Take links as one-way, but for those that the file itself marks otherwise
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,
    /// Take every link as two-way
    #[arg(long)]
    undirected: bool,
    /// The column that says which links are one-way, such as by yes, no and -1; COLUMN=CODES names its codes
    #[arg(long, value_name = "COLUMN", conflicts_with = "undirected")]
    oneway: Option<String>,
    /// The column with the weight of the way back; a negative weight in either column closes that way
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["undirected", "unweighted"])]
    reverse_weight: Option<String>,
    /// Only the links whose cell is, or lists, one of these values; a link must pass every --keep
    #[arg(long, value_name = "COLUMN=A,B")]
    keep: Vec<Keep>,
    /// The zones, which start and end paths and are never passed through: ids between commas, or @FILE[:COLUMN]
    #[arg(long, value_name = "IDS", allow_hyphen_values = true)]
    centroids: Option<String>,
    /// A table of nodes, with their coordinates or, for --zones, their marks as centroids; FILE:ID,X,Y names the columns
    #[arg(long, value_name = "FILE")]
    nodes: Option<String>,
    /// What the network's coordinates are: degrees or plane [default: what the files show]
    #[arg(long, value_name = "KIND")]
    coordinates: Option<Space>,
    /// An edge list's two id columns, by name or by number
    #[arg(long, value_name = "FROM,TO", value_parser = parse_columns)]
    columns: Option<(String, String)>,
    /// An edge list's separator: one character, tab or space
    #[arg(long, value_name = "CHARACTER", value_parser = parse_delimiter)]
    delimiter: Option<u8>,
    /// Take an edge list's first row as a link
    #[arg(long)]
    no_header: bool,
    /// Pass over an edge list's first lines
    #[arg(long, value_name = "N")]
    skip_lines: Option<u64>,
    /// The decimal mark, point or comma, for weights such as 1,234
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The text's encoding, such as windows-1251 [default: what the file shows]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// A workbook's sheet, or a zip archive's file
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// The attribute that gives GraphML's nodes their ids, such as name
    #[arg(long, value_name = "ATTRIBUTE")]
    node_ids: Option<String>,
}

impl ReaderFlags {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            profile: self.profile,
            nodes: self.nodes.as_deref().map(|text| without_at_sign(text).to_owned()),
            space: self.coordinates,
            weight: self.weight.clone(),
            unweighted: self.unweighted,
            direction: self
                .directed
                .then_some(Direction::Directed)
                .or(self.undirected.then_some(Direction::Undirected)),
            oneway: self.oneway.clone(),
            reverse_weight: self.reverse_weight.clone(),
            keep: self.keep.clone(),
            node_ids: self.node_ids.clone(),
            part: self.part.clone(),
            columns: self.columns.clone(),
            delimiter: self.delimiter,
            no_header: self.no_header,
            skip_lines: self.skip_lines.unwrap_or(0),
            decimal: self.decimal,
            encoding: self.encoding.clone(),
            ..ReadOptions::default()
        }
    }

    /// The files that reading the network at `path` takes.
    pub fn files<'a>(&'a self, path: &'a Path) -> Vec<Input<'a>> {
        let nodes =
            self.nodes.as_deref().map(|text| Input { path: table_file(text).path(), what: "the file of nodes" });
        std::iter::once(Input::network(path)).chain(self.centroids.as_deref().and_then(id_file)).chain(nodes).collect()
    }

    /// Reads a network, and says on standard error what was understood.
    pub fn read(&self, path: &Path) -> anyhow::Result<Network> {
        Ok(self.read_with(path, &self.options(), false)?.network)
    }

    /// The same with further `options`, and perhaps with the zones of `--nodes`, if nothing else names any.
    pub fn read_with(&self, path: &Path, options: &ReadOptions, wants_zones: bool) -> anyhow::Result<Reading> {
        let has_zones = wants_zones || self.centroids.is_some();
        let mut reading = reknit_formats::read(path, &ReadOptions { has_zones, ..options.clone() })?;
        let ids = reading.network.ids();
        let listed = |list: &str| match list.strip_prefix('@') {
            Some(file) => Ok(noting(|notes| IdFile::named(file).centroids(ids, options, notes))?),
            None => typed_ids(ids, list),
        };
        let listed = self.centroids.as_deref().map(listed).transpose().context("--centroids")?;
        let lacks_zones = wants_zones && listed.is_none() && reading.network.zones().is_empty();
        let nodes = options.nodes.as_deref().map(|text| IdFile::at(IdFile::named(text).path()));
        let marked = nodes.as_ref().filter(|_| lacks_zones).map(|file| noting(|notes| file.zones(ids, options, notes)));
        let marked = marked.transpose().context("--nodes")?;
        if let Some(centroids) = listed.or(marked) {
            reading.network = reading.network.with_centroids(&centroids)?;
        }
        describe(&reading);
        if let Some(nodes) = nodes.filter(|_| !options.wants_map && !lacks_zones) {
            remark("note: --nodes is not used; it serves points and maps, and --zones where nothing else names zones");
            if !has_zones && nodes.zones(reading.network.ids(), options, &mut Vec::new()).is_ok() {
                let file = nodes.path().display();
                remark(format!(
                    "note: {file} marks zones, and paths may pass through them; `--centroids @{file}` bars that"
                ));
            }
        }
        Ok(reading)
    }
}

/// Fails, with the cause, if the network has no map.
pub fn check_map(reading: &mut Reading) -> anyhow::Result<()> {
    reading.account.map_error.take().map_or(Ok(()), Err)?;
    Ok(reading.network.map().map(drop)?)
}

fn describe(Reading { network, format, account }: &Reading) {
    let (arcs, tally) = (network.arc_count() as u64, network.tally());
    let (direction, link) = match network.is_directed() {
        true => ("directed".to_owned(), "parallel arc"),
        false => (format!("undirected ({})", counted(arcs / 2, "edge")), "parallel edge"),
    };
    let vertices = counted(network.vertex_count() as u64, "vertex");
    remark(format!("{}: {vertices}, {}, {direction}", format.title(), counted(arcs, "arc")));
    if let Some(ends) = &account.ends {
        remark(format!("ends: {ends}"));
    }
    if let Some(profile) = &account.profile {
        remark(format!("profile: {profile}"));
    }
    remark(match &account.weight {
        Some(weight) => format!("weight: {weight}, computed as {}", network.weight_type()),
        None => "weight: 1 for every link".to_owned(),
    });
    for (name, source) in network.names().along().iter().zip(&account.along) {
        remark(format!("along: {name:?} is {source}"));
    }
    remark(format!("direction: {}", account.direction));
    if account.left_out > 0 {
        remark(format!("{} left out by --keep", counted(account.left_out, "link")));
    }
    if network.zones().len() + network.closed_zone_count() > 0 {
        remark(format!("zones: {}; never passed through: {}", network.zones().len(), network.closed_zone_count()));
    }
    let dropped = [(tally.loops, "loop"), (tally.infinite, "infinite link"), (account.closed, "closed link")]
        .into_iter()
        .filter(|&(count, _)| count > 0);
    let dropped: String = dropped.map(|(count, noun)| format!(", {} dropped", counted(count, noun))).collect();
    let kept = if tally.merged > 0 { " (the lightest is kept)" } else { "" };
    remark(format!("{} merged{kept}{dropped}", counted(tally.merged, link)));

    let connectivity = network.connectivity();
    let bound = if connectivity.exact { "" } else { "at least " };
    let pairs = counted(connectivity.pairs_without_path, "pair");
    let components = counted(connectivity.strong_components as u64, "strong component");
    let zones = if network.closed_zone_count() > 0 { " if zones could be passed through" } else { "" };
    remark(format!("{bound}{pairs} with no path, {components}{zones}"));
    for note in account.notes.iter().chain(&account.map_notes) {
        remark(format!("note: {note}"));
    }
}
