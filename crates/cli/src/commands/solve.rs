//! `reknit solve`

use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use reknit_formats::ReadOptions;
use reknit_formats::internal::{Dtype, Labels};

use crate::destination::{Input, Kind};
use crate::named_files::table_file;
use crate::reader::{AlongFlag, ReaderFlags};
use crate::remarks::{QuietFlag, note};
use crate::selection::SelectionFlags;
use crate::solving::matrices::Matrices;
use crate::solving::outputs::Protected;
use crate::solving::resources::ResourceFlags;
use crate::solving::{lists, nearest_map, pairs};

const EXAMPLES: &str = "Examples:
  reknit solve roads.csv --sources depot,mill
  reknit solve roads.csv --sources @homes.csv --targets @clinics.csv --nearest 3 --within 5000
  reknit solve city.osm.pbf --profile car --origins homes.csv --destinations clinics.csv --along length --nearest 3
  reknit solve city.osm.pbf --profile foot --destinations clinics.csv --nearest 1 -o minutes.svg
  reknit solve city.osm.pbf --profile car --pairs taxi-trips.csv --drop 'name=Tower Bridge'
  reknit solve Philadelphia_net.tntp --zones --along length,toll -o skims.omx
  reknit solve city.osm.pbf -o metres.npy --predecessors before.npy --dtype f32 --memory 2G";

/// The flags that ask for a list of pairs instead of a matrix.
const LISTING: [&str; 3] = ["within", "nearest", "pairs"];
/// The kinds of file that show one value for each source, at its place.
const MAPS: [Kind; 2] = [Kind::GeoJson, Kind::Svg];

/// Compute the distance matrix of a network, or the distances of selected pairs
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The network file, or - for standard input
    graph: PathBuf,
    /// Write the distances to a .csv, .npy or .omx file. With --nearest 1, the file can also be a .geojson or .svg map
    /// [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write the predecessor matrix, which gives the vertex before each target on its path, to a .csv or .npy file
    #[arg(long, value_name = "FILE", conflicts_with_all = LISTING, conflicts_with_all = ["origins", "destinations"])]
    predecessors: Option<PathBuf>,
    #[command(flatten)]
    along: AlongFlag,
    #[command(flatten)]
    selection: SelectionFlags,
    /// Keep only the K nearest targets of each source
    #[arg(long, value_name = "K", value_parser = reknit_output::parse_count)]
    nearest: Option<NonZero<usize>>,
    /// Compute only the pairs that this table lists, in its order. The table has two columns of ids, or four of
    /// coordinates. FILE:FROM,TO or FILE:X1,Y1,X2,Y2 names the columns
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sources", "targets", "origins", "destinations", "zones", "nearest"])]
    pairs: Option<String>,
    /// The number type in which distances are written: f64, f32, u64, u32, u16, u8, i64, i32 or i16 [default: f64]
    #[arg(long, value_name = "T", conflicts_with_all = LISTING)]
    dtype: Option<Dtype>,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    quiet: QuietFlag,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    args.quiet.apply();
    let is_list = args.selection.within.is_some() || args.nearest.is_some() || args.pairs.is_some();
    let map = args.map_file()?;
    let other_kinds: &[_] = if args.wants_only_the_nearest() { &MAPS } else { &[] };
    let matrices = match is_list {
        true => Kind::of(args.output.as_deref(), "a list of pairs", other_kinds).map(|_| None)?,
        false => Some(Matrices::resolve(args.output.as_deref(), args.dtype, args.predecessors.as_deref())?),
    };
    let is_same_place = args.predecessors.as_deref() == Some(args.output.as_deref().unwrap_or(Path::new("-")));
    ensure!(!is_same_place, "distances and predecessors need a file each");
    for (input, _) in args.inputs() {
        input.protect(args.output.as_deref())?;
        input.protect(args.predecessors.as_deref())?;
    }

    args.resources.promise();
    let (options, output) =
        (&ReadOptions { wants_map: map.is_some(), ..args.reader.options.clone() }, args.output.as_deref());
    if let Some(file) = &args.pairs {
        return pairs::solve((&args.graph, options), &table_file(file), &args.selection, &args.resources, output);
    }
    let chosen = args.selection.choose(&args.graph, options)?;
    let question = args.resources.applied_to(chosen.question());
    if args.predecessors.is_some() && !chosen.targets.has_all_vertices() {
        note(
            "no path can be traced from these predecessors, since the vertices between the targets have no column; choose \
             only the rows, with --sources, or use `reknit path`",
        );
    }
    match (map, matrices) {
        (Some((kind, path)), _) => nearest_map::write(&chosen, &question, kind, path),
        (_, Some(matrices)) => matrices.plan(question, &question.sides().map(Labels::of), &args.inputs())?.write(),
        _ => lists::write_nearest(&question, args.nearest.map_or(usize::MAX, NonZero::get), chosen.radius, output),
    }
}

impl Args {
    fn wants_only_the_nearest(&self) -> bool {
        self.nearest == Some(NonZero::<usize>::MIN)
    }

    /// The output, if its name asks for a map. It is an error if the flags ask for more than a map can show.
    fn map_file(&self) -> anyhow::Result<Option<(Kind, &Path)>> {
        let kind = Kind::of(self.output.as_deref(), "a map", &MAPS).ok().filter(|kind| MAPS.contains(kind));
        let Some((kind, path)) = kind.zip(self.output.as_deref()) else { return Ok(None) };
        let instead = match (self.nearest, &self.pairs, self.selection.within) {
            (Some(count), ..) => format!("write the {count} nearest to a .csv file"),
            (_, Some(_), _) => "write --pairs to a .csv file (`reknit path` draws a route)".to_owned(),
            (.., Some(_)) => "write all pairs --within the distance to a .csv file".to_owned(),
            _ => "write the matrix to a .csv, .npy or .omx file".to_owned(),
        };
        ensure!(
            self.wants_only_the_nearest(),
            "{}: a map shows each source's distance to its nearest target; use --nearest 1{}, or {instead}",
            path.display(),
            if self.pairs.is_some() { " in place of --pairs" } else { "" }
        );
        Ok(Some((kind, path)))
    }

    /// The files that are read.
    fn inputs(&self) -> Vec<Protected<'_>> {
        let pairs =
            self.pairs.as_deref().map(|text| Input { path: table_file(text).path(), what: "the file of pairs" });
        let others = self.reader.files(&self.graph).into_iter().chain(pairs).map(|input| (input, None));
        others.chain(self.selection.files()).collect()
    }
}
