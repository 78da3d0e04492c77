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

/// Time algorithms on your own graph files, and verify their results
#[derive(clap::Args)]
#[command(mut_group("JudgingFlags", |flags| flags.requires("against")))]
#[command(after_help = "Examples:\n  reknit bench roads.gr --contenders sweep,dijkstra-4ary --out results\n  \
                        reknit bench roads.gr --contenders sweep --against ./reknit-before --out change")]
pub struct Args {
    /// The network files
    #[arg(required = true, value_name = "GRAPH")]
    graphs: Vec<PathBuf>,
    /// The folder for the results. If the run is interrupted, the same command resumes it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The algorithms to time: any of paper, paper-literal, sweep, dijkstra-4ary, dijkstra-relaxed, dijkstra-fibonacci,
    /// dijkstra-pairing, dijkstra-priority-queue, dijkstra-keyed, phast and fill, and the names in the --peers file
    /// [default: paper, sweep, dijkstra-4ary, phast, fill and every peer]
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    contenders: Vec<String>,
    /// A file that lists external programs (peers) to time
    #[arg(long, value_name = "FILE.toml")]
    peers: Option<PathBuf>,
    /// Compare this reknit with an older binary (0.2 or later) by timing the two alternately. The output and the exit
    /// status are those of `compare`, and the old binary's results go to DIR/old. By default, Dijkstra is then timed on
    /// a sample of the sources, and 32 rows of each result are verified
    #[arg(long, value_name = "OLD_BINARY", conflicts_with = "peers")]
    against: Option<PathBuf>,
    /// The numbers of threads to time, such as 1,2. The contender paper and the peers always use one thread
    #[arg(long, value_delimiter = ',', default_value = "1", value_name = "N", value_parser = parse_count)]
    threads: Vec<NonZeroUsize>,
    /// How often to time each contender [default: 5 times, more often if a timing is very short, and less often if it
    /// is long; with --against, at least 10 times]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    repeats: Option<NonZeroUsize>,
    /// Stop a timing that takes longer than this, and record it as a timeout. A peer gets twice as long, since it also
    /// has to warm up
    #[arg(long, default_value = "3600", value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: f64,
    /// Compute only the distance matrix, without the predecessor matrix
    #[arg(long)]
    distances_only: bool,
    /// Include the allocation of the result matrices, and their page faults, in the time
    #[arg(long)]
    fresh_memory: bool,
    /// Time Dijkstra and the peers on a sample of N sources, and scale the time up to all sources
    #[arg(long, value_name = "N", value_parser = parse_count)]
    sources_timed: Option<NonZeroUsize>,
    /// Verify a sample of N rows of each result [default: all rows, unless a peer has rows = "asked"]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    rows_verified: Option<NonZeroUsize>,
    /// For paper and sweep: do not contract a vertex that has more than N neighbours
    #[arg(long, value_name = "N")]
    d_max: Option<usize>,
    /// For paper and sweep: do not contract a vertex if that would increase the number of edges by more than N
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    i_max: Option<i64>,
    /// For paper and sweep: stop contracting when N vertices are left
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
