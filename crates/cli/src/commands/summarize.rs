//! `reknit summarize`

use std::path::PathBuf;

use anyhow::Context;
use reknit_formats::ReadOptions;
use reknit_formats::internal::IdFile;
use reknit_network::Side;

use crate::destination::{Input, Kind};
use crate::named_files::table_file;
use crate::points::parse_amount;
use crate::reach::note_stranded;
use crate::reader::ReaderFlags;
use crate::remarks::{QuietFlag, counted, note, noting, remark};
use crate::selection::SelectionFlags;
use crate::solving::resources::ResourceFlags;
use crate::solving::summaries::Summaries;
use crate::solving::{progress, table};

const EXAMPLES: &str = "Examples:
  reknit summarize USA-road-d.NY.gr.gz -o reach.csv --memory 2G
  reknit summarize roads.csv --within 5000 --mass jobs.csv
  reknit summarize roads.csv --weight minutes --mass jobs.csv --decay 0.1
  reknit summarize city.osm.pbf --profile foot --destinations clinics.csv --within 900 -o reach.svg";

/// Give totals for each source: the targets that it reaches, and their distances
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The network file, or - for standard input
    graph: PathBuf,
    /// Write the result to a .csv or .geojson file, or draw it as an .svg map [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    selection: SelectionFlags,
    /// A table that gives an amount, such as jobs, for each target. The result gains a column with the total amount
    /// that each source reaches. FILE:ID,AMOUNT names the columns
    #[arg(long, value_name = "FILE")]
    mass: Option<String>,
    /// Multiply each amount of --mass by exp(-RATE * distance), so that nearer targets count for more
    #[arg(long, value_name = "RATE", requires = "mass", value_parser = parse_amount, allow_negative_numbers = true)]
    decay: Option<f64>,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    quiet: QuietFlag,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    args.quiet.apply();
    let mass_file = args.mass.as_deref().map(table_file);
    let mut inputs = args.reader.files(&args.graph);
    inputs.extend(args.selection.files().into_iter().map(|(input, _)| input));
    inputs.extend(mass_file.as_ref().map(|file| Input { path: file.path(), what: "the file of masses" }));
    inputs.iter().try_for_each(|input| input.protect(args.output.as_deref()))?;
    let kind = Kind::of(args.output.as_deref(), "a summary", &[Kind::GeoJson, Kind::Svg])?;

    args.resources.promise();
    let options = ReadOptions { wants_map: matches!(kind, Kind::GeoJson | Kind::Svg), ..args.reader.options.clone() };
    let chosen = args.selection.choose(&args.graph, &options)?;
    let question = args.resources.applied_to(chosen.question());
    let points = args.selection.destinations.as_deref().map(table_file);
    let masses =
        mass_file.map(|file| masses(&chosen.targets, &file, points, &options)).transpose().context("--mass")?;
    if let Some(rate) = args.decay.filter(|&rate| rate > 0.0 && rate.is_finite()) {
        remark(format!("decay: an amount counts half at a distance of {:.3}", std::f64::consts::LN_2 / rate));
    }

    table::write(args.output.as_deref(), |output| {
        let bar = progress::bar("summarizing", &question);
        let count = |pairs| bar.inc(pairs);
        let question = question.progress(&count);
        let rows = match masses.as_deref().zip(args.decay) {
            Some((masses, rate)) => question.summaries_with_decay(masses, rate)?,
            None => question.summaries(masses.as_deref())?,
        };
        bar.finish_and_clear();
        note_stranded(&chosen.sources, rows.iter().map(|row| row.reachable > 0), "other target", chosen.radius);
        let summaries = Summaries { chosen: &chosen, rows, has_mass: masses.is_some(), decay: args.decay };
        match kind {
            Kind::GeoJson => summaries.write_geojson(output),
            Kind::Svg => summaries.write_map(output),
            Kind::Csv => summaries.write_csv(output),
        }
    })
}

/// The mass of each target. `points` is the targets' file, if they are points.
fn masses(
    targets: &Side,
    file: &IdFile<'_>,
    points: Option<IdFile<'_>>,
    options: &ReadOptions,
) -> anyhow::Result<Vec<f64>> {
    if let Some(points) = points
        && let Some(masses) = noting(|notes| file.amounts_at(&points, options, notes))?
    {
        return Ok(masses);
    }
    let mut amounts = noting(|notes| file.amounts(&targets.keys().0, options, notes))?;
    let masses = targets.take_masses(&mut amounts);
    let left_out = amounts.iter().filter(|&&amount| amount != 0.0).count();
    if left_out > 0 {
        note(format!("only the targets' amounts count, which leaves out {}", counted(left_out as u64, "vertex")));
    }
    Ok(masses)
}
