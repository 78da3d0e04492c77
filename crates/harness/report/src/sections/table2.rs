//! The paper's Table 2 of times and speedups, extended by `sweep`. Readers get a few columns, and the CSV has all.

use crate::basis::Basis;
use crate::document::Document;
use crate::figure::{Figure, mean};
use crate::group::Group;
use crate::number::listed;
use crate::published;
use crate::series::Series;
use crate::setup::Rival::{Boost, Ours};
use crate::setup::{HEAP_NAMES, PAPER, PHAST, SWEEP};
use crate::table::Role::{Appended, AppendedLater, Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub fn add(document: &mut Document, view: &View, basis: Basis, with_published: bool) {
    let csv = every_figure(&view.groups, basis, with_published);
    document.printable_extract("table2", for_readers(view, basis, with_published), csv);
}

fn for_readers(view: &View, basis: Basis, with_published: bool) -> Table {
    let groups = &view.groups;
    let [paper, sweep] = [PAPER, SWEEP].map(|contender| view.methods.label(contender));
    let (over_boost, over_ours) = ("vs. Boost", "vs. reknit's Dijkstra");
    let headings = [
        "Group",
        &paper,
        &sweep,
        "Boost's Dijkstra",
        "reknit's Dijkstra",
        "published, vs. Boost",
        over_boost,
        over_ours,
        over_boost,
        over_ours,
        "vs. PHAST",
    ];
    let heap_note = heap_note(groups, basis);
    let title = if heap_note.is_some() { "Mean time, and speedup over the fastest Dijkstra" } else { "Mean time" };
    let mut table = Table::for_readers(title, &headings);
    table.share_heading(1..5, "Seconds");
    table.share_heading(5..8, &format!("{paper}, speedup"));
    table.share_heading(8..11, &format!("{sweep}, speedup"));
    table.show_intervals_in(0..0);
    let published = |group: &Group| published::times(&group.name).filter(|_| with_published).map(|row| row.speedup);
    let ratios = [(PAPER, Boost), (PAPER, Ours), (SWEEP, Boost), (SWEEP, Ours)];
    let mut speedups = Vec::from(ratios.map(|(contender, rival)| -> Vec<_> {
        groups.iter().map(|group| basis.speedup(rival, group, contender)).collect()
    }));
    let over_phast: Vec<_> = groups.iter().map(|group| basis.sweep_over_phast(group)).collect();
    if over_phast.iter().any(Option::is_some) {
        table.note("PHAST builds a contraction hierarchy, and then scans it once for each source.");
    }
    speedups.push(over_phast);
    for (row, group) in groups.iter().enumerate() {
        let (paper, sweep) = (basis.series(group, PAPER), basis.series(group, SWEEP));
        let timed = [paper, sweep, basis.fastest(Boost, group), basis.fastest(Ours, group)];
        let mut cells = vec![view.group_cell(group)];
        cells.extend(timed.map(|series| Cell::from(series.and_then(Series::seconds))));
        cells.push(published(group).map(Cell::Exact).into());
        cells.extend(speedups.iter().map(|column| Cell::from(column[row].clone())));
        table.row(cells);
    }
    if with_published && groups.len() > 1 {
        // A mean is given only where no group lacks its figure, so that the means can be compared.
        let published: Option<Vec<_>> = groups.iter().map(published).collect();
        let mut cells = vec![Cell::from("Mean"), Cell::Empty, Cell::Empty, Cell::Empty, Cell::Empty];
        cells.push(published.map(|column| Cell::Rounded(mean(&column))).into());
        let average =
            |column: Vec<Option<Figure>>| Figure::combine(&column.into_iter().collect::<Option<Vec<_>>>()?, mean);
        cells.extend(speedups.into_iter().map(|column| Cell::from(average(column))));
        table.summary_row(cells);
        table.note("The last row is the arithmetic mean of the speedups.");
    }
    view.explain_groups(&mut table);
    table.note(basis.in_words());
    if let Some(note) = heap_note {
        table.note(note);
    }
    if with_published && !basis.is_timed(Boost, groups) {
        table.note(
            "The published speedup is over Boost's Dijkstra, which this run did not time. It cannot be compared with a \
             speedup over reknit's Dijkstra.",
        );
    }
    table
}

/// Names the paper's heaps that were timed, if any was.
fn heap_note(groups: &[Group], basis: Basis) -> Option<String> {
    let is_timed = |heap: &&str| groups.iter().any(|group| basis.series(group, heap).is_some());
    let heaps = HEAP_NAMES.into_iter().zip(Ours.heaps().into_iter().zip(Boost.heaps()));
    let timed: Vec<_> =
        heaps.filter(|(_, (ours, boost))| [*ours, *boost].iter().any(is_timed)).map(|it| it.0).collect();
    Some(match timed[..] {
        [] => return None,
        [only] => format!("A Dijkstra's time is that of the {only} heap."),
        _ => format!("A Dijkstra's time is that of the fastest of the {} heaps.", listed(&timed)),
    })
}

fn every_figure(groups: &[Group], basis: Basis, with_published: bool) -> Table {
    let of_every_run = [
        "paper_seconds",
        "dijkstra_4ary_seconds",
        "dijkstra_relaxed_seconds",
        "dijkstra_fibonacci_seconds",
        "speedup",
        "sweep_seconds",
        "sweep_speedup",
        "sweep_threaded_seconds",
        "sweep_threaded_speedup",
    ];
    let of_boost = [
        "boost_4ary_seconds",
        "boost_relaxed_seconds",
        "boost_fibonacci_seconds",
        "speedup_over_boost",
        "sweep_speedup_over_boost",
    ];
    let has_boost = basis.is_timed(Boost, groups);
    let mut columns = vec![("group", "", Plain)];
    columns.extend(of_every_run.map(|name| (name, "", Measured)));
    columns.extend(of_boost.into_iter().filter(|_| has_boost).map(|name| (name, "", Appended)));
    let has_phast = groups.iter().any(|group| basis.series(group, PHAST).is_some());
    let of_phast = ["phast_seconds", "sweep_speedup_over_phast"];
    columns.extend(of_phast.into_iter().filter(|_| has_phast).map(|name| (name, "", AppendedLater)));
    let mut table = Table::new("Table 2", &columns);
    for group in groups {
        let seconds = |contender| Cell::from(basis.series(group, contender).and_then(Series::seconds));
        let mut row = vec![Cell::from(group.name.as_str()), seconds(PAPER)];
        row.extend(Ours.heaps().map(seconds));
        row.extend(cells![
            basis.speedup(Ours, group, PAPER),
            seconds(SWEEP),
            basis.speedup(Ours, group, SWEEP),
            basis.threaded_sweep(group).and_then(Series::seconds),
            basis.threaded_speedup(group),
        ]);
        if has_boost {
            row.extend(Boost.heaps().map(seconds));
            row.extend(cells![basis.speedup(Boost, group, PAPER), basis.speedup(Boost, group, SWEEP)]);
        }
        if has_phast {
            row.extend(cells![seconds(PHAST), basis.sweep_over_phast(group)]);
        }
        let published = published::times(&group.name).filter(|_| with_published).map(|row| {
            let (relaxed, fibonacci) = (row.dijkstra_relaxed_seconds, row.dijkstra_fibonacci_seconds);
            vec![row.paper_seconds, row.dijkstra_4ary_seconds, relaxed, fibonacci, row.speedup]
        });
        table.row_with_published(row, published.unwrap_or_default());
    }
    table
}

/// Returns the table of each heap's seconds, beside those that the paper published.
pub fn heaps(view: &View, basis: Basis) -> Table {
    let mut headings = vec!["Group", "published", "this run"];
    headings.extend(["published", "Boost's Dijkstra", "reknit's Dijkstra"].repeat(3));
    let mut table = Table::for_readers("Seconds in this run, beside those that the paper published", &headings);
    table.share_heading(1..3, &view.methods.label(PAPER));
    for (first, heap) in [3, 6, 9].into_iter().zip(HEAP_NAMES) {
        table.share_heading(first..first + 3, &format!("{heap} heap"));
    }
    table.show_intervals_in(0..0);
    for group in &view.groups {
        let seconds = |contender| basis.series(group, contender).and_then(Series::seconds);
        let times = published::times(&group.name);
        let of_heaps =
            times.map(|row| [row.dijkstra_4ary_seconds, row.dijkstra_relaxed_seconds, row.dijkstra_fibonacci_seconds]);
        let mut row =
            cells![view.group_cell(group), times.map(|row| Cell::Exact(row.paper_seconds)), seconds(PAPER)].to_vec();
        for (heap, (boost, ours)) in Boost.heaps().into_iter().zip(Ours.heaps()).enumerate() {
            row.extend(cells![of_heaps.map(|times| Cell::Exact(times[heap])), seconds(boost), seconds(ours)]);
        }
        table.row(row);
    }
    table
}
