//! `reknit path`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::Context;
use reknit_formats::{Labels, find_id};

use crate::reader::ReaderFlags;

/// Print a shortest path, with the distance to each vertex on it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit path roads.csv depot port", allow_negative_numbers = true)]
pub struct Args {
    /// The network's file, or - for standard input
    graph: PathBuf,
    /// The id of the path's first vertex
    from: String,
    /// The id of its last
    to: String,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let network = args.reader.read(&args.graph)?;
    let [from, to] = [&args.from, &args.to].map(|id| find_id(network.ids(), id).map_err(anyhow::Error::msg));
    let steps = network.request().path(from?, to?)?;
    let steps = steps.with_context(|| format!("there is no path from {} to {}", args.from, args.to))?;

    let labels = Labels::new(network.ids());
    let mut output = BufWriter::new(io::stdout().lock());
    writeln!(output, "vertex,distance")?;
    for (vertex, distance) in steps {
        writeln!(output, "{},{distance}", labels.get(vertex))?;
    }
    Ok(output.flush()?)
}
