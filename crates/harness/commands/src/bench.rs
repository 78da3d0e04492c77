//! `reknit bench`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;
use reknit_harness_records::{Memory, Outputs};
use reknit_harness_runner::{
    Destination, Experiment, LimitSettings, Peers, Plan, Repeats, Sample, Subject, Task, Threads,
};
use reknit_network::internal::AnyGraph;
use reknit_output::parse_count;

use super::compare::JudgingFlags;
use super::measuring::{measure, run_and_report};

const USUAL_CONTENDERS: [&str; 5] = ["paper", "sweep", "dijkstra-4ary", "phast", "fill"];

// Two binaries meet the same load only if their turns are short.
const SAMPLE_OF_A_COMPARISON: Sample = Sample::Pairs(NonZeroUsize::new(1_000_000).unwrap());
const ROWS_VERIFIED_IN_A_COMPARISON: NonZeroUsize = NonZeroUsize::new(32).unwrap();

/// Time contenders on your own graphs, and verify their results
#[derive(clap::Args)]
#[command(mut_group("JudgingFlags", |flags| flags.requires("against")))]
#[command(after_help = "Examples:\n  reknit bench roads.gr --contenders sweep,dijkstra-4ary --out results\n  \
                        reknit bench roads.gr --contenders sweep --against ./reknit-before --out change")]
pub struct Args {
    /// The networks' files
    #[arg(required = true, value_name = "GRAPH")]
    graphs: Vec<PathBuf>,
    /// The run's folder; the same command resumes there
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Any of paper, paper-literal, sweep, dijkstra-4ary, dijkstra-relaxed, dijkstra-fibonacci, dijkstra-pairing,
    /// dijkstra-priority-queue, dijkstra-keyed, phast, fill, and the peers' names
    /// [default: paper, sweep, dijkstra-4ary, phast, fill and every peer]
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    contenders: Vec<String>,
    /// A file that describes outside contenders
    #[arg(long, value_name = "FILE.toml")]
    peers: Option<PathBuf>,
    /// Time an older reknit (0.2 or later) in turns with this one, and print and exit as `compare` does. Its run goes
    /// to DIR/old. By default, Dijkstra is then timed on sampled sources, and 32 rows of each result are verified
    #[arg(long, value_name = "OLD_BINARY", conflicts_with = "peers")]
    against: Option<PathBuf>,
    /// One or more thread counts; paper and the peers always have one thread
    #[arg(long, value_delimiter = ',', default_value = "1", value_name = "N", value_parser = parse_count)]
    threads: Vec<NonZeroUsize>,
    /// Timings of each contender [default: 5, or up to 10 very short ones, or fewer long ones; with --against, 10 or more]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    repeats: Option<NonZeroUsize>,
    /// Stop a timing that takes longer, and record a timeout
    #[arg(long, default_value = "3600", value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: f64,
    /// Leave out the predecessor matrix
    #[arg(long)]
    distances_only: bool,
    /// Time the allocation and first touch of the matrices too
    #[arg(long)]
    fresh_memory: bool,
    /// Estimate Dijkstra's and the peers' times from this many seeded sources
    #[arg(long, value_name = "N", value_parser = parse_count)]
    sources_timed: Option<NonZeroUsize>,
    /// Verify this many seeded rows of each result [default: all]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    rows_verified: Option<NonZeroUsize>,
    /// Disassembly keeps a vertex with more neighbours than this
    #[arg(long, value_name = "N")]
    d_max: Option<usize>,
    /// Disassembly keeps a vertex whose removal would make the edge count grow by more than this
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    i_max: Option<i64>,
    /// Disassembly stops at this many vertices
    #[arg(long, value_name = "N")]
    n_min: Option<usize>,
    #[command(flatten)]
    judging: JudgingFlags,
}

pub fn run(args: Args, read: &dyn Fn(&Path) -> anyhow::Result<AnyGraph>) -> anyhow::Result<()> {
    let peers = Peers::read(args.peers.as_deref())?;
    let read = |path: &PathBuf| Ok(Subject { name: name(path, &args.graphs), seed: None, graph: read(path)? });
    let subjects = args.graphs.iter().map(read).collect::<anyhow::Result<_>>()?;
    let (experiment, destination) =
        (Experiment::on_graphs(plan(&args), subjects, peers)?, Destination::Chosen(args.out));
    let Some(older) = &args.against else { return run_and_report(&experiment, destination) };

    let finished = measure(&experiment.against(older)?, destination)?;
    let older_folder = finished.older_folder.as_deref().context("the older binary has no run")?;
    for folder in [older_folder, &finished.folder] {
        reknit_harness_report::write(folder)?;
    }
    let judgement = args.judging.judge(older_folder, &finished.folder, &[]);
    finished.verdict().and(judgement)
}

fn plan(args: &Args) -> Plan {
    let named: Vec<_> = args.contenders.iter().map(|name| name.trim().to_owned()).collect();
    let is_comparison = args.against.is_some();
    let task = Task {
        all_peers: named.is_empty(),
        contenders: if named.is_empty() { USUAL_CONTENDERS.map(String::from).into() } else { named },
        outputs: Some(if args.distances_only { Outputs::Distances } else { Outputs::Paths }),
        memory: if args.fresh_memory { Memory::Fresh } else { Memory::Mapped },
        limits: vec![LimitSettings { d_max: args.d_max, i_max: args.i_max, n_min: args.n_min }],
        sample: args.sources_timed.map(Sample::Sources).or(is_comparison.then_some(SAMPLE_OF_A_COMPARISON)),
        ..Task::default()
    };
    let mut plan = Plan::default();
    plan.rows_verified = args.rows_verified.or(is_comparison.then_some(ROWS_VERIFIED_IN_A_COMPARISON));
    let usual_repeats = if is_comparison { Repeats::ForComparison } else { plan.repeats };
    plan.repeats = args.repeats.map_or(usual_repeats, |count| Repeats::Exactly(count.get()));
    plan.timeout_seconds = args.timeout;
    plan.tasks = args.threads.iter().map(|&count| Task { threads: Threads::Count(count), ..task.clone() }).collect();
    plan
}

/// The file's name, or its whole path where another graph has the same name.
fn name(path: &Path, all: &[PathBuf]) -> String {
    let is_unique = all.iter().filter(|other| other.file_name() == path.file_name()).count() == 1;
    path.file_name().filter(|_| is_unique).unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn parse_seconds(text: &str) -> anyhow::Result<f64> {
    let is_a_time = |&seconds: &f64| seconds > 0.0 && Duration::try_from_secs_f64(seconds).is_ok();
    text.parse().ok().filter(is_a_time).context("give a number of seconds above 0")
}
