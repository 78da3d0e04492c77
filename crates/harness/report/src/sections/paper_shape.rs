//! Table 2 in the paper's own shape: a method, Dijkstra with three heaps, and the speedup over the fastest of them.

use crate::basis::Basis;
use crate::document::Document;
use crate::figure::{Figure, mean};
use crate::series::Series;
use crate::setup::{HEAP_NAMES, Rival};
use crate::table::Role::{AppendedPlain, Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

/// Adds the table for the run's subject. It has Boost's heaps if they were timed in all of the subject's groups, unless
/// the user chose one of our heaps as the baseline. Otherwise it has our heaps.
pub fn add(document: &mut Document, view: &View) -> Table {
    let variant = view.main_variant(&view.subject);
    let basis = variant.map_or(Basis::of_paper(), Basis::of);
    let wants_ours = view.choices.baseline.as_deref().is_some_and(|name| Rival::Ours.heaps().contains(&name));
    let has_boost = basis.meets_everywhere(Rival::Boost, &view.subject, &view.groups);
    let rival = if has_boost && !wants_ours { Rival::Boost } else { Rival::Ours };

    let method = view.subject_label();
    let heap =
        |at: usize| view.methods.given_label(rival.heaps()[at]).unwrap_or_else(|| format!("{} heap", HEAP_NAMES[at]));
    let (dijkstra, whose) = (rival.name(), if rival == Rival::Boost { "boost" } else { "reknit" });
    let mut title = "Mean time in seconds".to_owned();
    if basis.is_timed(rival, &view.groups) {
        title += &format!(", and speedup over {dijkstra} with its fastest heap");
    }
    let mut table = Table::new(
        &title,
        &[
            ("group", "Group", Plain),
            ("method_seconds", &method, Measured),
            ("dijkstra_4ary_seconds", &heap(0), Measured),
            ("dijkstra_relaxed_seconds", &heap(1), Measured),
            ("dijkstra_fibonacci_seconds", &heap(2), Measured),
            ("speedup", "Speedup", Measured),
            ("method", "", AppendedPlain),
            ("dijkstra", "", AppendedPlain),
        ],
    );
    table.share_heading(2..5, &format!("Time of {dijkstra}"));
    table.show_intervals_in(0..0);
    let mut speedups = Vec::new();
    for group in &view.groups {
        let own = variant.and_then(|variant| group.variant(variant));
        let [four_ary, relaxed, fibonacci] = rival.heaps().map(|heap| basis.series(group, heap)?.seconds());
        let speedup = basis.fastest(rival, group).zip(own).and_then(|(fastest, own)| fastest.time_over(own));
        speedups.push(speedup.clone());
        let (group, seconds) = (view.group_cell(group), own.and_then(Series::seconds));
        table.row(cells![group, seconds, four_ary, relaxed, fibonacci, speedup, view.subject.as_str(), whose]);
    }
    // The paper's mean is arithmetic, so this one is too.
    let speedups: Option<Vec<_>> = speedups.into_iter().collect();
    if let Some(average) = speedups.filter(|all| all.len() > 1).and_then(|all| Figure::combine(&all, mean)) {
        let empty = || Cell::Empty;
        table.summary_row(cells!["Mean", empty(), empty(), empty(), empty(), average, empty(), empty()]);
        table.note("The last row is the arithmetic mean of the speedups.");
    }
    view.explain_groups(&mut table);
    table.note(basis.in_words());
    document.printable_table("table2-paper", table)
}
