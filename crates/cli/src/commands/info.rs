//! `reknit info`

use std::io::{self, Write};
use std::path::PathBuf;

use reknit_harness_sampler::Statistics;
use reknit_network::with_graph;

use crate::reader::ReaderFlags;
use crate::remarks::QuietFlag;

/// Print a network's size, degrees, planarity and connectivity
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit info USA-road-d.NY.gr.gz")]
pub struct Args {
    /// The network file, or - for standard input
    graph: PathBuf,
    #[command(flatten)]
    quiet: QuietFlag,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    args.quiet.apply();
    let network = args.reader.read(&args.graph)?;
    let (statistics, is_symmetric) =
        with_graph!(network.to_graph()?, graph => (Statistics::of(&graph), graph.is_symmetric()));
    let connectivity = network.connectivity();
    let bound = if connectivity.exact { "" } else { "at least " };
    let yes_or_no = |holds: bool| if holds { "yes" } else { "no" };

    let mut output = io::stdout().lock();
    writeln!(output, "vertices: {}", statistics.vertices)?;
    writeln!(output, "arcs: {}", statistics.arcs)?;
    writeln!(output, "mean degree: {:.2}", statistics.mean_degree())?;
    writeln!(output, "max degree: {}", statistics.max_degree)?;
    writeln!(output, "planar: {}", yes_or_no(statistics.planar))?;
    writeln!(output, "symmetric: {}", yes_or_no(is_symmetric))?;
    writeln!(output, "weight type: {}", network.weight_type())?;
    writeln!(output, "zones: {}", network.zones().len())?;
    writeln!(output, "strong components: {}", connectivity.strong_components)?;
    writeln!(output, "pairs with no path: {bound}{}", connectivity.pairs_without_path)?;
    Ok(())
}
