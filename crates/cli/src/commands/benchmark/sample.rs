//! `reknit sample`

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Context;
use reknit::{Graph, Weight};
use reknit_formats::internal::write_dimacs;
use reknit_harness_sampler::connected_piece;
use reknit_network::with_graph;
use reknit_output::WholeFile;

use crate::destination::{self, Input, cannot_write};
use crate::reader::ReaderFlags;
use crate::remarks::remark;

/// Cut a connected piece of a given size out of a network, as a DIMACS file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit sample USA-road-d.NY.gr.gz --vertices 10000 --seed 1000 -o piece.gr")]
pub struct Args {
    /// The network file
    graph: PathBuf,
    /// The number of vertices in the piece. They are renumbered from 1
    #[arg(long, value_name = "N", value_parser = reknit_output::parse_count)]
    vertices: NonZeroUsize,
    /// The random seed, which chooses where the piece starts. The same seed gives the same piece on every platform
    #[arg(long, default_value_t = 0, value_name = "S")]
    seed: u64,
    /// Write the piece to this file [default: standard output]
    #[arg(short, long, value_name = "PIECE.gr")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    Input::network(&args.graph).protect(args.output.as_deref())?;
    with_graph!(args.reader.read(&args.graph)?.to_graph()?, graph => cut(&graph, &args))
}

fn cut<W: Weight>(graph: &Graph<W>, args: &Args) -> anyhow::Result<()> {
    let piece = connected_piece(graph, args.vertices.get(), args.seed)?;
    let comment = format!("reknit sample --vertices {} --seed {}", args.vertices, args.seed);
    let Some(path) = destination::file(args.output.as_deref()) else {
        let mut stdout = BufWriter::new(io::stdout().lock());
        write_dimacs(&piece, &comment, &mut stdout)?;
        return Ok(stdout.flush()?);
    };
    let write = || -> anyhow::Result<()> {
        let mut file = WholeFile::create(path)?;
        write_dimacs(&piece, &comment, &mut file)?;
        Ok(file.commit()?)
    };
    write().with_context(|| cannot_write(path))?;
    remark(format!("wrote {} as DIMACS, with the vertices numbered from 1", path.display()));
    Ok(())
}
