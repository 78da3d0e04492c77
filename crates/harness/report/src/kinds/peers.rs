//! Other libraries, and whether our Dijkstra is as good a rival as Boost's.

use reknit_harness_records::Outputs;

use crate::Error;
use crate::chart::{DotChart, DotRow, Style};
use crate::document::Document;
use crate::figure::{Figure, geometric_mean};
use crate::group::{Group, distinct};
use crate::number::{counted, exact, listed};
use crate::sections::by_size::{PER_PAIR, note_on_fill};
use crate::series::{Series, outcome};
use crate::setup::{
    BOOST_FIBONACCI, BOOST_FOUR_ARY, BOOST_RELAXED, Demand, FIBONACCI, FILL, FOUR_ARY, HEAP_NAMES, RELAXED, SWEEP,
    Setup,
};
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub const INTRODUCTION: &str = "\
    This run compares reknit's algorithm, `sweep`, with other libraries and methods, which are described below the \
    summary. The task is to find the shortest paths between all pairs of vertices. The run also checks whether \
    reknit's Dijkstra, which other reports use as a baseline, is about as fast as that of the Boost Graph Library or \
    faster.";

/// Our Dijkstra, Boost's with the same heap, and the highest acceptable ratio of our time to Boost's.
const HEAP_BOUNDS: [(&str, &str, f64); 3] =
    [(FOUR_ARY, BOOST_FOUR_ARY, 1.1), (RELAXED, BOOST_RELAXED, 1.25), (FIBONACCI, BOOST_FIBONACCI, 1.25)];

/// The overview has room for this many groups, and takes these first.
const FEATURED_GROUPS: [&str; 4] = ["U1", "R", "U10", "U20"];

/// One contender with one kind of outputs, in all groups.
struct Entry<'g> {
    outputs: Outputs,
    /// The set-up, with its outputs reset to the default so that its label does not repeat them.
    setup: Setup,
    series: Vec<(&'g Group<'g>, &'g Series<'g>)>,
    /// The contender's time divided by that of `sweep`, as a geometric mean over the groups.
    time_over_sweep: Option<Figure>,
}

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    let groups = &view.groups[..];
    let mut featured: Vec<_> = groups.iter().collect();
    featured.sort_by_key(|group| !FEATURED_GROUPS.contains(&group.name.as_str()));
    featured.truncate(FEATURED_GROUPS.len());
    featured.sort_by(|a, b| a.vertices().total_cmp(&b.vertices()));
    let entries = entries(groups);

    add_findings(document, view, &entries);
    document.heading("Time per pair of vertices");
    document.paragraph(
        "Some libraries return no predecessors. They are compared only with timings that leave those out too.",
    );
    document.chart("peers", "Time per pair of each library", &chart(view, &entries, &featured))?;
    let table = document.printable_table("peers", overview(view, &entries, &featured));
    document.show_in_terminal(table);
    document.heading("reknit's Dijkstra against Boost's");
    let table = document.printable_extract("heaps", heaps_side_by_side(view), heaps_table(groups));
    document.show_in_terminal(table);
    Ok(())
}

fn add_findings(document: &mut Document, view: &View, entries: &[Entry]) {
    let sweep = view.methods.label(SWEEP);
    for entries in entries.chunk_by(|a, b| a.outputs == b.outputs) {
        let others = entries.iter().filter(|entry| ![SWEEP, FILL].contains(&entry.setup.contender.as_str()));
        let times = others
            .filter_map(|it| Some(format!("{} for {}", it.time_over_sweep.as_ref()?.marked(), view.label(&it.setup))));
        let (outputs, times) = (entries[0].outputs.in_words().to_lowercase(), listed(&times.collect::<Vec<_>>()));
        if !times.is_empty() {
            document.finding(format!(
                "When computing {outputs}, a contender's time divided by that of {sweep} is {times}."
            ));
        }
    }
}

/// Returns the entries, sorted by outputs and then from fastest to slowest. Entries without a time come last.
fn entries<'g>(groups: &'g [Group<'g>]) -> Vec<Entry<'g>> {
    let all = || groups.iter().flat_map(|group| group.series.iter().map(move |series| (group, series)));
    let name = |series: &Series| {
        let mut setup = series.setup.variant();
        (std::mem::take(&mut setup.demand.outputs), setup)
    };
    let over_sweep = |&(group, series): &(&Group, &Series)| {
        series.time_over(group.timed(SWEEP, series.setup.threads, series.setup.demand)?)
    };
    let entry = |wanted: (Outputs, Setup)| {
        let series: Vec<_> = all().filter(|(_, series)| name(series) == wanted).collect();
        let time_over_sweep =
            Figure::combine(&series.iter().filter_map(over_sweep).collect::<Vec<_>>(), geometric_mean);
        Entry { outputs: wanted.0, setup: wanted.1, series, time_over_sweep }
    };
    let mut entries: Vec<_> = distinct(all().map(|(_, series)| name(series))).into_iter().map(entry).collect();
    let time = |entry: &Entry| entry.time_over_sweep.as_ref().map_or(f64::INFINITY, |figure| figure.value);
    entries.sort_by(|a, b| a.outputs.cmp(&b.outputs).then(time(a).total_cmp(&time(b))));
    entries
}

impl Entry<'_> {
    fn nanoseconds_per_pair(&self, groups: &[&Group]) -> Vec<Option<Figure>> {
        let in_group = |name: &str| self.series.iter().find(|(group, _)| group.name == name)?.1.nanoseconds_per_pair();
        groups.iter().map(|group| in_group(&group.name)).collect()
    }

    fn outcome(&self) -> String {
        outcome(self.series.iter().flat_map(|(_, series)| series.rows.iter().copied()))
    }
}

fn overview(view: &View, entries: &[Entry], featured: &[&Group]) -> Table {
    let names: Vec<_> = featured.iter().map(|group| format!("nanoseconds_per_pair_{}", group.name)).collect();
    let mut columns = vec![("outputs", "Outputs", Plain), ("contender", "Contender", Plain)];
    let labels: Vec<_> = featured.iter().map(|group| view.group_label(group)).collect();
    columns.extend(names.iter().zip(&labels).map(|(name, label)| (name.as_str(), label.as_str(), Measured)));
    columns.extend([("time_over_sweep", "Time divided by that of sweep", Measured), ("outcome", "Outcome", Plain)]);
    let mut table = Table::new("Each library's time per pair of vertices", &columns);
    table.share_heading(2..2 + featured.len(), "Nanoseconds per pair");
    for entry in entries {
        let mut row = cells![entry.outputs.name(), view.contender_cell(&entry.setup)].to_vec();
        row.extend(entry.nanoseconds_per_pair(featured).into_iter().map(Cell::from));
        row.extend(cells![entry.time_over_sweep.clone().filter(|_| entry.setup.label() != SWEEP), entry.outcome()]);
        table.row(row);
    }
    view.explain_groups(&mut table);
    table.note(format!(
        "The outputs called paths are distances and predecessors. A time is divided by that of sweep with the same \
         outputs, and the ratio is a geometric mean over the groups; the run has {}.",
        counted(view.groups.len(), "group")
    ));
    table
}

fn time_over_boost(group: &Group, ours: &str, theirs: &str) -> Option<Figure> {
    group.timed(ours, 1, Demand::default())?.time_over(group.timed(theirs, 1, Demand::default())?)
}

/// For readers: a column for each heap, so that the table fits a page.
fn heaps_side_by_side(view: &View) -> Table {
    let mut headings = vec!["Group".to_owned()];
    headings.extend(HEAP_NAMES.map(|heap| format!("{heap} heap")));
    let mut table =
        Table::for_readers("The time of reknit's Dijkstra divided by that of Boost's, with the same heap", &headings);
    for group in &view.groups {
        let [four_ary, relaxed, fibonacci] = HEAP_BOUNDS.map(|(ours, theirs, _)| time_over_boost(group, ours, theirs));
        table.row(cells![view.group_cell(group), four_ary, relaxed, fibonacci]);
    }
    view.explain_groups(&mut table);
    let bounds = listed(&HEAP_BOUNDS.map(|(.., bound)| exact(bound)));
    table.note(format!(
        "Below 1, reknit's is the faster. A slow baseline would inflate our speedups, so we require the three columns \
         to be at most {bounds} respectively."
    ));
    table
}

/// For programs: a row with a verdict for each heap and group.
fn heaps_table(groups: &[Group]) -> Table {
    let mut table = Table::new(
        "The time of reknit's Dijkstra over Boost's, with the same heap",
        &[
            ("contender", "Contender", Plain),
            ("group", "Group", Plain),
            ("time_over_boost", "Time over Boost's", Measured),
            ("bound", "Bound", Plain),
            ("verdict", "Verdict", Plain),
        ],
    );
    for (ours, theirs, bound) in HEAP_BOUNDS {
        for group in groups {
            let ratio = time_over_boost(group, ours, theirs);
            let verdict = ratio.as_ref().map_or("not measured".into(), |ratio| {
                ratio.qualify(if ratio.value <= bound { "met" } else { "missed" }, bound)
            });
            table.row(cells![ours, group.name.as_str(), ratio, Cell::Exact(bound), verdict]);
        }
    }
    table
}

/// A row has its contender's colour, and each group has its own mark.
fn chart(view: &View, entries: &[Entry], featured: &[&Group]) -> DotChart {
    let row = |entry: &Entry| {
        let (figures, style) = (entry.nanoseconds_per_pair(featured), view.methods.style(&entry.setup.contender));
        let excuse = figures.iter().all(Option::is_none).then(|| format!(", {}", entry.outcome()));
        let label = view.label(&entry.setup) + &excuse.unwrap_or_default();
        let dots = figures.into_iter().enumerate().map(|(at, figure)| Some((figure?, style.with_nth_mark(at))));
        DotRow { heading: entry.outputs.in_words().into(), label, dots: dots.collect() }
    };
    let entry = |(at, group): (usize, &&Group)| (view.group_in_words(group), Style::NEUTRAL.with_nth_mark(at));
    let legend = featured.iter().enumerate().map(entry).collect();
    let notes = Vec::from_iter(entries.iter().any(|entry| entry.setup.contender == FILL).then(|| note_on_fill(view)));
    DotChart { quantity: PER_PAIR, legend, rows: entries.iter().map(row).collect(), notes, level: None }
}
