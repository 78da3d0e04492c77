//! `reknit load`

use std::path::PathBuf;

use reknit_network::Length;
use reknit_traffic::TripAccount;

use crate::destination::Input;
use crate::flows::{FlowFlags, FlowTable};
use crate::reader::ReaderFlags;
use crate::remarks::{QuietFlag, remark};
use crate::selection::SelectionFlags;
use crate::solving::resources::ResourceFlags;
use crate::solving::{progress, table};
use crate::trips::{self, TRIPS_HELP};

const EXAMPLES: &str = "Examples:
  reknit load ChicagoSketch_net.tntp --trips ChicagoSketch_trips.tntp -o flows.csv
  reknit load roads.csv --within 5000
  reknit load city.osm.pbf --profile foot --origins homes.csv --destinations schools.csv --trips pupils.csv -o walks.svg";

/// Count the trips on each link if all take shortest paths (all-or-nothing assignment)
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The network file, or - for standard input
    graph: PathBuf,
    #[arg(long, value_name = "FILE", help = format!("{TRIPS_HELP} [default: one trip from each source to each target]"))]
    trips: Option<String>,
    #[command(flatten)]
    flows: FlowFlags,
    #[command(flatten)]
    selection: SelectionFlags,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    quiet: QuietFlag,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    args.quiet.apply();
    let output = args.flows.output.as_deref();
    let mut inputs: Vec<Input<'_>> = args.reader.files(&args.graph);
    inputs.extend(
        args.selection.files().into_iter().map(|(input, _)| input).chain(args.trips.as_deref().map(trips::input)),
    );
    inputs.iter().try_for_each(|input| input.protect(output))?;

    args.resources.promise();
    let options = args.flows.read_options(&args.reader.options)?;
    let mut chosen = args.selection.select(&args.graph, &options)?;
    let demand = args.trips.as_deref().map(|file| trips::read(file, &chosen, &args.selection, &options)).transpose()?;
    match &demand {
        Some(demand) => [chosen.sources, chosen.targets] = demand.sides.clone(),
        None => chosen.describe_parts(),
    }

    table::write(output, |output| {
        let question = args.resources.applied_to(chosen.question());
        let bar = progress::bar("loading", &question);
        let count = |pairs| bar.inc(pairs);
        let trips = demand.as_ref().map(|demand| &demand.trips);
        let (loads, account) = TripAccount::of_loading(&question.progress(&count), trips)?;
        bar.finish_and_clear();
        trips::tell(None, &account, &chosen.sources, chosen.radius.map(Length::to_f64));
        let columns = vec![("flow".to_owned(), loads.flows())];
        args.flows.write(&FlowTable { network: &chosen.reading.network, columns, saturations: None }, output)
    })?;
    args.flows.file().inspect(|path| remark(format!("wrote {}", path.display())));
    Ok(())
}
