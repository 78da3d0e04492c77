//! Table 2: a few columns for a reader, and every figure for a program.

use super::speedups::Basis;
use crate::document::Document;
use crate::figure::{Figure, mean};
use crate::group::Group;
use crate::published;
use crate::series::Series;
use crate::setup::Rival::{Boost, Ours};
use crate::setup::{PAPER, SWEEP};
use crate::table::Role::{Appended, Measured, Plain};
use crate::table::{Cell, Table, cells};

pub fn add(document: &mut Document, groups: &[Group], basis: Basis, with_published: bool) {
    let csv = every_figure(groups, basis, with_published);
    document.printable_extract("table2", for_readers(groups, basis, with_published), csv);
}

fn for_readers(groups: &[Group], basis: Basis, with_published: bool) -> Table {
    let headings = [
        "Group",
        "Seconds: paper",
        "Seconds: sweep",
        "Seconds: Boost",
        "Seconds: our Dijkstra",
        "Speedup of paper: published",
        "Speedup of paper: over Boost",
        "Speedup of paper: over ours",
        "Speedup of sweep: over Boost",
        "Speedup of sweep: over ours",
    ];
    let heap_note = heap_note(groups, basis);
    let title = if heap_note.is_some() { "Mean time, and speedup over the fastest Dijkstra" } else { "Mean time" };
    let mut table = Table::for_readers(title, &headings);
    let published = |group: &Group| published::times(&group.name).filter(|_| with_published).map(|row| row.speedup);
    let ratios = [(PAPER, Boost), (PAPER, Ours), (SWEEP, Boost), (SWEEP, Ours)];
    let speedups = ratios.map(|(contender, rival)| -> Vec<_> {
        groups.iter().map(|group| basis.speedup(rival, group, contender)).collect()
    });
    let bare = |figure: Option<Figure>| Cell::from(figure.map(Figure::value_alone));
    for (row, group) in groups.iter().enumerate() {
        let (paper, sweep) = (basis.series(group, PAPER), basis.series(group, SWEEP));
        let timed = [paper, sweep, basis.fastest(Boost, group), basis.fastest(Ours, group)];
        let mut cells = vec![Cell::from(group.name.as_str())];
        cells.extend(timed.map(|series| bare(series.and_then(Series::seconds))));
        cells.push(published(group).map(Cell::Exact).into());
        cells.extend(speedups.iter().map(|column| bare(column[row].clone())));
        table.row(cells);
    }
    if with_published && groups.len() > 1 {
        // A mean is given only where no group lacks its figure, so that the means can be compared.
        let published: Option<Vec<_>> = groups.iter().map(published).collect();
        let mut cells = vec![Cell::from("Mean"), Cell::Empty, Cell::Empty, Cell::Empty, Cell::Empty];
        cells.push(published.map(|column| Cell::Rounded(mean(&column))).into());
        let average =
            |column: Vec<Option<Figure>>| Figure::combine(&column.into_iter().collect::<Option<Vec<_>>>()?, mean);
        cells.extend(speedups.map(|column| bare(average(column))));
        table.row(cells);
    }
    table.note(match basis.threads {
        1 => "All on one thread.".into(),
        threads => format!("Times are for {threads} threads."),
    });
    if let Some(note) = heap_note {
        table.note(note);
    }
    if with_published {
        table.note("The published speedup is over Boost.");
    }
    table.note("table2.csv has each heap's time and the 95% intervals.");
    table
}

/// Names the paper's heaps that were timed, if any was.
fn heap_note(groups: &[Group], basis: Basis) -> Option<String> {
    let is_timed = |heap: &&str| groups.iter().any(|group| basis.series(group, heap).is_some());
    let heaps = ["4-ary", "relaxed", "Fibonacci"].into_iter().zip(Ours.heaps().into_iter().zip(Boost.heaps()));
    let timed: Vec<_> =
        heaps.filter(|(_, (ours, boost))| [*ours, *boost].iter().any(is_timed)).map(|it| it.0).collect();
    Some(match timed.split_last()? {
        (only, []) => format!("A Dijkstra's time is that of the {only} heap."),
        (last, others) => {
            format!("A Dijkstra's time is that of the fastest of the {} and {last} heaps.", others.join(", "))
        }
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
        let published = published::times(&group.name).filter(|_| with_published).map(|row| {
            let (relaxed, fibonacci) = (row.dijkstra_relaxed_seconds, row.dijkstra_fibonacci_seconds);
            vec![row.paper_seconds, row.dijkstra_4ary_seconds, relaxed, fibonacci, row.speedup]
        });
        table.row_with_published(row, published.unwrap_or_default());
    }
    table
}

/// The seconds behind the speedups, beside the paper's own.
pub fn heaps(groups: &[Group], basis: Basis) -> Table {
    let mut headings = ["Group", "paper: published", "paper: here"].map(String::from).to_vec();
    for heap in ["4-ary", "Relaxed", "Fibonacci"] {
        headings.extend(["published", "Boost", "ours"].map(|whose| format!("{heap}: {whose}")));
    }
    let mut table = Table::for_readers("Seconds with each heap", &headings);
    for group in groups {
        let seconds = |contender| basis.series(group, contender).and_then(Series::seconds).map(Figure::value_alone);
        let times = published::times(&group.name);
        let of_heaps =
            times.map(|row| [row.dijkstra_4ary_seconds, row.dijkstra_relaxed_seconds, row.dijkstra_fibonacci_seconds]);
        let mut row =
            cells![group.name.as_str(), times.map(|row| Cell::Exact(row.paper_seconds)), seconds(PAPER)].to_vec();
        for (heap, (boost, ours)) in Boost.heaps().into_iter().zip(Ours.heaps()).enumerate() {
            row.extend(cells![of_heaps.map(|times| Cell::Exact(times[heap])), seconds(boost), seconds(ours)]);
        }
        table.row(row);
    }
    table
}
