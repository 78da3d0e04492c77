//! `reknit path`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use reknit_formats::ReadOptions;
use reknit_formats::internal::{Geometry, Places, Property, csv_cell, csv_header, find_id, write_geojson};
use reknit_network::{Id, Network, Point, Route, Step};

use crate::destination::Kind;
use crate::points::{SnapFlags, map_for_geojson};
use crate::reader::{AlongFlag, ReaderFlags, check_map, read};
use crate::remarks::{QuietFlag, note};
use crate::solving::table;

const EXAMPLES: &str = "Examples:
  reknit path roads.csv depot port
  reknit path link.csv 1 9 --weight time --along length,toll --links=link_id
  reknit path city.osm.pbf 45.17,54.19 45.23,54.21 --profile bike -o route.geojson";

/// Print a shortest path, with the distance to each vertex on it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The network file, or - for standard input
    graph: PathBuf,
    /// Where the path starts: the id of a vertex, or a point as LON,LAT
    #[arg(allow_hyphen_values = true)]
    from: String,
    /// Where the path ends: the id of a vertex, or a point as LON,LAT
    #[arg(allow_hyphen_values = true)]
    to: String,
    /// Write the path's vertices to a .csv file, or the path as a line to a .geojson file [default: CSV on standard
    /// output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    along: AlongFlag,
    /// Add a column with the link that leads to each vertex. It holds the link's number in the file, counted from 1, or
    /// its value in COLUMN. For OpenStreetMap, --links without a column also adds the way's id and name
    #[arg(long, value_name = "COLUMN", require_equals = true)]
    links: Option<Option<String>>,
    #[command(flatten)]
    snap: SnapFlags,
    #[command(flatten)]
    quiet: QuietFlag,
    #[command(flatten)]
    reader: ReaderFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    args.quiet.apply();
    let is_line = Kind::of(args.output.as_deref(), "a path", &[Kind::GeoJson])? == Kind::GeoJson;
    anyhow::ensure!(!is_line || args.links.is_none(), "--links adds a column to CSV, and a line has none");
    args.reader.files(&args.graph).iter().try_for_each(|input| input.protect(args.output.as_deref()))?;
    let texts = [&args.from, &args.to];
    let options = ReadOptions {
        carried: Vec::from_iter(args.links.clone().flatten()),
        carries_ways: args.links.is_some(),
        wants_map: is_line || texts.iter().any(|text| as_point(text).is_some()),
        ..args.reader.options.clone()
    };
    let mut reading = read(&args.graph, &options)?;

    // An id comes before a point that is spelled the same.
    let found = texts.map(|text| find_id(reading.network.ids(), text));
    let unknown = texts.iter().zip(&found).filter_map(|(text, found)| Some((text, found.as_ref().err()?)));
    let points = unknown.map(|(&text, cause)| anyhow::Ok((text.clone(), as_point(text).context(cause.clone())?)));
    let (labels, points): (Vec<_>, Vec<_>) = points.collect::<Result<_, _>>()?;
    if is_line || !points.is_empty() {
        check_map(&mut reading)?;
    }
    let network = &reading.network;
    let places =
        (!points.is_empty()).then_some(Places { labels, points, space: None, system: None, marks_zones: false });
    let snapped = places.map(|places| args.snap.snap(network, "points", places)).transpose()?;
    let mut points = snapped.iter().flat_map(|side| (0..side.len()).map(|index| side.picked(&[index])));
    let [from, to] = found.map(|vertex| match vertex {
        Ok(vertex) => network.select_vertices(&[vertex]),
        Err(_) => Ok(points.next().expect("each end is an id or a point")),
    });
    let (from, to) = (from?, to?);

    let route = network.question().sources(&from).targets(&to).routes()?.pop().flatten();
    let route = route.with_context(|| format!("there is no path from {} to {}", args.from, args.to))?;
    if let Some(Some(column)) = args.links.as_ref()
        && !network.origins().has_any_label(0)
    {
        note(format!("--links: no link has a value in {column:?}, so the column link is empty"));
    }
    table::write(args.output.as_deref(), |output| match is_line {
        true => write_line(network, &route, output),
        false => write_steps(network, route.steps(), args.links.as_ref().map(Option::is_none), output),
    })
}

fn as_point(text: &str) -> Option<Point> {
    let (x, y) = text.split_once(',')?;
    Some([x.trim().parse().ok()?, y.trim().parse().ok()?])
}

/// `links` is `None` for no column of links. Otherwise it says whether their numbers come before the texts that were kept
/// for them.
fn write_steps(
    network: &Network,
    steps: Vec<Step<'_>>,
    links: Option<bool>,
    output: &mut dyn Write,
) -> anyhow::Result<()> {
    let (origins, has_numbers) = (network.origins(), links == Some(true));
    let mut header = Vec::from_iter(links.map(|_| "link"));
    header.extend(origins.names().iter().filter(|_| has_numbers).map(String::as_str));
    let cells = |link: u32| {
        let labels = (0..origins.names().len()).map(move |name| csv_cell(origins.label(link, name)));
        has_numbers.then(|| (link + 1).to_string()).into_iter().chain(labels).collect()
    };
    write!(output, "{}", csv_header("vertex,distance", network.names()))?;
    header.iter().try_for_each(|name| write!(output, ",{name}"))?;
    writeln!(output)?;
    for Step { id, distance, sums, link, .. } in steps {
        write!(output, "{},{distance}", if let Id::Name(name) = id { csv_cell(name) } else { id.to_string() })?;
        sums.iter().try_for_each(|sum| write!(output, ",{sum}"))?;
        let cells: Vec<_> = link.map_or_else(|| vec![String::new(); header.len()], cells);
        cells.iter().try_for_each(|cell| write!(output, ",{cell}"))?;
        writeln!(output)?;
    }
    Ok(())
}

fn write_line(network: &Network, route: &Route<'_>, output: &mut dyn Write) -> anyhow::Result<()> {
    let (steps, line) = (route.steps(), route.line()?);
    let (first, last) = (&steps[0], &steps[steps.len() - 1]);
    let quantities = network.names().columns();
    let names: Vec<_> = ["from", "to", "distance"].into_iter().chain(quantities.iter().map(String::as_str)).collect();
    let sums = std::iter::once(last.distance.to_f64()).chain(last.sums.iter().copied()).map(Property::Real);
    let properties = [first.id, last.id].map(Property::Id).into_iter().chain(sums).collect();
    Ok(write_geojson(map_for_geojson(network)?, &names, [(Geometry::Line(&line), properties)].into_iter(), output)?)
}
