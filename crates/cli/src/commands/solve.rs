//! `reknit solve`

use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use reknit_formats::internal::{Dtype, Labels};

use crate::destination::{Input, Kind};
use crate::named_files::table_file;
use crate::reader::{AlongFlag, ReaderFlags};
use crate::selection::SelectionFlags;
use crate::solving::lists;
use crate::solving::matrices::Matrices;
use crate::solving::outputs::Protected;
use crate::solving::resources::ResourceFlags;

const EXAMPLES: &str = "Examples:
  reknit solve roads.csv --sources depot,mill
  reknit solve roads.csv --sources @homes.csv --targets @clinics.csv --nearest 3 --within 5000
  reknit solve city.osm.pbf --profile car --origins homes.csv --destinations clinics.csv --along length --nearest 3
  reknit solve Philadelphia_net.tntp --zones --along length,toll -o skims.omx
  reknit solve city.osm.pbf -o metres.npy --predecessors before.npy --dtype f32 --memory 2G";

/// The flags that ask for a list of pairs instead of a matrix.
const LISTING: [&str; 3] = ["within", "nearest", "pairs"];

/// Compute a network's distance matrix, or some of its pairs
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The network's file, or - for standard input
    graph: PathBuf,
    /// A .csv, .npy or .omx file for the distances [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// A .csv or .npy file for the vertex before each target on its path
    #[arg(long, value_name = "FILE", conflicts_with_all = LISTING, conflicts_with_all = ["origins", "destinations"])]
    predecessors: Option<PathBuf>,
    #[command(flatten)]
    along: AlongFlag,
    #[command(flatten)]
    selection: SelectionFlags,
    /// Only each source's K nearest targets
    #[arg(long, value_name = "K", value_parser = reknit_output::parse_count)]
    nearest: Option<NonZero<usize>>,
    /// Only the pairs of a table with two columns of ids, in its order; FILE:FROM,TO names the columns
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sources", "targets", "origins", "destinations", "zones", "nearest"])]
    pairs: Option<String>,
    /// The distances' type: f64, f32, u64, u32, u16, u8, i64, i32 or i16 [default: f64]
    #[arg(long, value_name = "T", conflicts_with_all = LISTING)]
    dtype: Option<Dtype>,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let is_list = args.selection.within.is_some() || args.nearest.is_some() || args.pairs.is_some();
    let matrices = match is_list {
        true => Kind::of(args.output.as_deref(), "a list of pairs", &[]).map(|_| None)?,
        false => Some(Matrices::resolve(args.output.as_deref(), args.dtype, args.predecessors.as_deref())?),
    };
    let is_same_place = args.predecessors.as_deref() == Some(args.output.as_deref().unwrap_or(Path::new("-")));
    ensure!(!is_same_place, "distances and predecessors need a file each");
    for (input, _) in args.inputs() {
        input.protect(args.output.as_deref())?;
        input.protect(args.predecessors.as_deref())?;
    }

    args.resources.promise();
    let options = &args.reader.options;
    let chosen = args.selection.choose(&args.graph, options)?;
    let (question, output) = (args.resources.applied_to(chosen.question()), args.output.as_deref());
    match (matrices, &args.pairs) {
        (Some(matrices), _) => matrices.plan(question, &question.sides().map(Labels::of), &args.inputs())?.write(),
        (None, Some(file)) => {
            lists::write_pairs(&question, table_file(file).pairs(question.network().ids(), options)?, output)
        }
        (None, None) => lists::write_nearest(&question, args.nearest.map_or(usize::MAX, NonZero::get), output),
    }
}

impl Args {
    /// The files that are read.
    fn inputs(&self) -> Vec<Protected<'_>> {
        let pairs =
            self.pairs.as_deref().map(|text| Input { path: table_file(text).path(), what: "the file of pairs" });
        let others = self.reader.files(&self.graph).into_iter().chain(pairs).map(|input| (input, None));
        others.chain(self.selection.files()).collect()
    }
}
