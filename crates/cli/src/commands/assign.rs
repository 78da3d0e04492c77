//! `reknit assign`

use std::cell::Cell;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use reknit_formats::internal::{Format, Lookup, OmxFile};
use reknit_formats::{ReadOptions, Reading};
use reknit_output::{UNDECIDED, WholeFile, amount};
use reknit_traffic::{ClassOptions, Delay, Equilibrium, Goal, LinkColumns, Model, Options, Values, read_classes};

use crate::destination::{Input, by_extension, cannot_write};
use crate::flows::{FlowFlags, FlowTable};
use crate::points::parse_amount;
use crate::reader::{AlongFlag, ReaderFlags};
use crate::remarks::{QuietFlag, counted, note, noting, remark};
use crate::selection::SelectionFlags;
use crate::solving::{interrupt, table};
use crate::trips::{self, TRIPS_HELP};

const EXAMPLES: &str = "Examples:
  reknit assign SiouxFalls_net.tntp --trips SiouxFalls_trips.tntp -o flows.csv
  reknit assign ChicagoSketch_net.tntp --trips demand.omx:car --fixed-cost '0.02 * toll + 0.04 * length' --skims skims.omx
  reknit assign link.csv --nodes node.csv --zones --weight '60 * length / free_speed' --capacity 'capacity * lanes' --classes classes.toml -o flows.svg";

/// While the gap stays within one power of ten, it is shown this often.
const PROGRESS_INTERVAL: Duration = Duration::from_secs(2);

/// Find the link flows of a congested network (user equilibrium traffic assignment)
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The network file, or - for standard input. The weight of each link is its free-flow time
    graph: PathBuf,
    #[arg(long, value_name = "FILE", help = TRIPS_HELP, required_unless_present = "classes", conflicts_with = "classes")]
    trips: Option<String>,
    /// Assign several vehicle classes instead of --trips. The file has a [[class]] table for each, with the keys name
    /// and trips, and optionally pce, fixed_cost, keep and drop
    #[arg(long, value_name = "FILE.toml")]
    classes: Option<PathBuf>,
    #[command(flatten)]
    flows: FlowFlags,
    /// Also write the congested travel times between all zones, and the quantities of --along, to this file
    #[arg(long, value_name = "FILE.omx")]
    skims: Option<PathBuf>,
    #[command(flatten)]
    along: AlongFlag,
    /// Stop when the relative gap is below G. The gap is the share of the total cost that trips could still save by
    /// changing their paths
    #[arg(long, value_name = "G", default_value = "1e-4", value_parser = parse_amount, allow_negative_numbers = true)]
    gap: f64,
    /// Stop after N iterations, even if the gap is still too large. Without this flag, the command stops after 10000
    /// iterations and exits with status 3
    #[arg(long, value_name = "N", value_parser = reknit_output::parse_count)]
    iterations: Option<NonZero<usize>>,
    /// The delay function, which says how a link's time grows with its flow: bpr or conical
    #[arg(long, value_name = "FUNCTION", default_value = "bpr")]
    delay: Delay,
    /// The capacity of each link, for the same period as the trips: a column, a formula or a number [default: the
    /// column capacity]
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    capacity: Option<String>,
    /// The delay function's alpha: a column, a formula or a number [default: for bpr, a TNTP file's column b, or else
    /// 0.15; for conical, 4]
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    alpha: Option<String>,
    /// The exponent of the bpr function: a column, a formula or a number [default: a TNTP file's column power, or else
    /// 4]
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    beta: Option<String>,
    /// A cost that is added to each link's time when paths are chosen, such as '0.02 * toll + 0.04 * length'. Give it
    /// in the unit of the time
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    fixed_cost: Option<String>,
    /// Assign only the trips that start at these vertices. Give ids separated by commas, or @FILE[:COLUMN] [default:
    /// the zones, or without zones the vertices that the trips name]
    #[arg(long, value_name = "IDS", allow_hyphen_values = true)]
    sources: Option<String>,
    /// Assign only the trips that end at these vertices. Give them as for --sources
    #[arg(long, value_name = "IDS", allow_hyphen_values = true)]
    targets: Option<String>,
    /// Use the nodes that the table of --nodes marks as centroids as the zones. Zones from --centroids or a TNTP file
    /// do not need this flag
    #[arg(long, conflicts_with_all = ["sources", "targets"])]
    zones: bool,
    /// The maximum number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = reknit_output::parse_count)]
    threads: Option<NonZero<usize>>,
    #[command(flatten)]
    quiet: QuietFlag,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    args.quiet.apply();
    let classes = match &args.classes {
        Some(path) => read_classes(path)?,
        None => Vec::from_iter(args.trips.clone().map(|trips| (ClassOptions::default(), trips))),
    };
    let selection = SelectionFlags::of_vertices([args.sources.clone(), args.targets.clone()], args.zones);
    args.check_outputs(&selection, &classes)?;
    let model = args.model(&selection, classes)?;
    remark(format!("delay: {}", model.account));

    let (mut skims, mut shortfall) = (None, None);
    table::write(args.flows.output.as_deref(), |output| {
        let equilibrium = args.solve(&model)?;
        skims = args.skims.as_deref().map(|path| args.write_skims(&model, &equilibrium, path)).transpose()?;
        let saturations = Some(model.saturations(&equilibrium.flows));
        shortfall.clone_from(&equilibrium.shortfall);
        args.flows
            .write(&FlowTable { network: &model.network, columns: model.columns(&equilibrium), saturations }, output)
    })?;
    if let Some((file, path)) = skims.zip(args.skims.as_deref()) {
        file.commit().with_context(|| cannot_write(path))?;
    }
    let written =
        Vec::from_iter(args.flows.file().into_iter().chain(args.skims.as_deref()).map(|it| it.display().to_string()));
    if !written.is_empty() {
        remark(format!("wrote {}", written.join(" and ")));
    }
    shortfall.iter().for_each(|shortfall| reknit_output::remark(format_args!("warning: {shortfall}")));
    Ok(if shortfall.is_some() && args.iterations.is_none() { UNDECIDED.into() } else { ExitCode::SUCCESS })
}

impl Args {
    /// Fails before any work if an output has a wrong name, or would replace an input.
    fn check_outputs(&self, selection: &SelectionFlags, classes: &[(ClassOptions, String)]) -> anyhow::Result<()> {
        let mut inputs = self.reader.files(&self.graph);
        inputs.extend(
            selection.files().into_iter().map(|(input, _)| input).chain(classes.iter().map(|it| trips::input(&it.1))),
        );
        inputs.extend(self.classes.as_deref().map(|path| Input { path, what: "the file of classes" }));
        for output in [&self.flows.output, &self.skims] {
            inputs.iter().try_for_each(|input| input.protect(output.as_deref()))?;
        }
        let Some(path) = &self.skims else {
            ensure!(
                self.reader.options.along.is_empty(),
                "--along adds matrices to the file of --skims; give that too"
            );
            return Ok(());
        };
        by_extension(path, "the skims", [(&["omx"][..], ())].into_iter())?;
        interrupt::catch()?;
        WholeFile::create(path).map(drop).with_context(|| cannot_write(path))
    }

    /// Reads the network and the trips.
    fn model(&self, selection: &SelectionFlags, classes: Vec<(ClassOptions, String)>) -> anyhow::Result<Model> {
        let filters_later = classes.iter().any(|(class, _)| class.filters.iter().any(|filters| !filters.is_empty()));
        let options =
            ReadOptions { keeps_cells: true, filters_later, ..self.flows.read_options(&self.reader.options)? };
        let chosen = selection.select(&self.graph, &options)?;
        let read = |(class, file): (ClassOptions, String)| {
            Ok((class, trips::read(&file, &chosen, selection, &options)?.into()))
        };
        let classes = classes.into_iter().map(read).collect::<anyhow::Result<_>>()?;

        let Reading { network, format, account, .. } = chosen.reading;
        let network = Arc::new(network);
        let columns = LinkColumns {
            network: &network,
            table: account.attributes.as_ref(),
            is_tntp: format == Format::Tntp,
            labels: None,
        };
        let [capacity, alpha, beta, fixed_cost] =
            [&self.capacity, &self.alpha, &self.beta, &self.fixed_cost].map(|text| text.clone().map(Values::Text));
        let options = Options { delay: self.delay, capacity, alpha, beta, fixed_cost };
        Ok(noting(|notes| Model::new(&columns, &options, classes, notes))?)
    }

    fn thread_count(&self) -> usize {
        self.threads.map_or(0, NonZero::get)
    }

    /// Finds the equilibrium, and prints the gap as the search proceeds.
    fn solve(&self, model: &Model) -> anyhow::Result<Equilibrium> {
        let last_shown = Cell::new((f64::INFINITY, Instant::now()));
        let progress = |iteration, gap: f64| {
            let (power, time) = last_shown.get();
            if gap > self.gap && (gap.log10().floor() < power || time.elapsed() >= PROGRESS_INTERVAL) {
                last_shown.set((power.min(gap.log10().floor()), Instant::now()));
                remark(format!("iteration {iteration}: gap {gap:.2e}"));
            }
        };
        let (iterations, threads) = (self.iterations.map(NonZero::get), self.thread_count());
        let found = model.solve(&Goal {
            gap: self.gap,
            iterations,
            threads,
            cancel: interrupt::flag(),
            progress: &progress,
        })?;
        let (outcome, count) = (if found.shortfall.is_none() { "equilibrium" } else { "stopped" }, found.gaps.len());
        let (gap, objective) = (found.gaps[count - 1], amount(found.objective));
        remark(format!("{outcome} after {}: gap {gap:.2e}, objective {objective}", counted(count as u64, "iteration")));
        for (class, account) in model.classes.iter().zip(&found.accounts) {
            trips::tell(class.name.as_deref(), account, &class.demand.sides[0], None);
        }
        found.overload.iter().for_each(note);
        Ok(found)
    }

    /// Writes the skims to a temporary file, which gets its final name only after the flows' file does.
    fn write_skims(&self, model: &Model, equilibrium: &Equilibrium, path: &Path) -> anyhow::Result<OmxFile> {
        let lookups = model.zones().each_ref().map(Lookup::of);
        Ok(model.write_skims(equilibrium, (path, lookups), self.thread_count(), interrupt::flag())?)
    }
}
