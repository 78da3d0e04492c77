//! `reknit sample`

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use reknit::{Graph, Weight};
use reknit_formats::{WholeFile, write_dimacs};
use reknit_network::AnyGraph;
use reknit_sampler::connected_piece;

use crate::reader::ReaderFlags;

/// Cut a connected piece of an exact size out of a network, as a DIMACS file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit sample USA-road-d.NY.gr.gz --vertices 10000 --seed 1000 -o piece.gr")]
pub struct Args {
    /// The network's file
    graph: PathBuf,
    /// The piece's size
    #[arg(long, value_name = "N")]
    vertices: NonZeroUsize,
    /// The same seed gives the same piece on every platform
    #[arg(long, default_value_t = 0, value_name = "S")]
    seed: u64,
    /// The piece's file [default: standard output]
    #[arg(short, long, value_name = "PIECE.gr")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if let Some(output) = args.output.as_ref().and_then(|path| path.canonicalize().ok()) {
        let is_input = args.graph.canonicalize().is_ok_and(|input| input == output);
        ensure!(!is_input, "the piece would replace {}; give -o another file", args.graph.display());
    }
    match args.reader.read(&args.graph)?.to_graph()? {
        AnyGraph::U32(graph) => cut(&graph, &args),
        AnyGraph::U64(graph) => cut(&graph, &args),
        AnyGraph::F64(graph) => cut(&graph, &args),
    }
}

fn cut<W: Weight>(graph: &Graph<W>, args: &Args) -> anyhow::Result<()> {
    let piece = connected_piece(graph, args.vertices.get(), args.seed)?;
    let comment = format!("reknit sample --vertices {} --seed {}", args.vertices, args.seed);
    let Some(path) = &args.output else {
        let mut stdout = BufWriter::new(io::stdout().lock());
        write_dimacs(&piece, &comment, &mut stdout)?;
        return Ok(stdout.flush()?);
    };
    let write = || -> anyhow::Result<()> {
        let mut file = WholeFile::create(path)?;
        write_dimacs(&piece, &comment, &mut file)?;
        Ok(file.commit()?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
