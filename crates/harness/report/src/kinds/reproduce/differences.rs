//! Where this run's set-up departs from the paper's.

use reknit_harness_records::{Run, Status};

use crate::basis::Basis;
use crate::escape::markdown;
use crate::group::{Group, distinct};
use crate::number::{counted, exact};
use crate::published;
use crate::setup::{Limits, PAPER, Rival, Setup};

/// Items of a Markdown list: those that hold for every run, and those that this run's records show.
pub fn list(run: &Run, groups: &[Group]) -> Vec<String> {
    let (machine, build) = (&run.metadata.machine, &run.metadata.build);
    let mut items = vec![format!(
        "The machine is {} with {}. The paper's was a Core 2 Duo E8400 with Windows 7 and Visual Studio 2010, \
         so ratios can be compared and seconds cannot.",
        markdown(&machine.cpu),
        markdown(&build.compiler)
    )];
    items.extend(graphs(run, groups));
    let rivals = if Basis::of_paper().is_timed(Rival::Boost, groups) {
        "The paper raced Boost 1.54. This run has a later Boost, named below, and also our own Dijkstra in Rust."
    } else {
        "The rivals are our own Dijkstra and heaps in Rust. The paper's were those of Boost 1.54, which are slower."
    };
    items.extend(
        [
            rivals,
            "In `paper`, the disassembly removes a neighbour at once only if its degree has dropped to the current level \
             or below. The paper states no such cap. The contender `paper-literal`, which the full preset times, has none.",
            "The paper does not name its Fibonacci heap or its graph layout. Here every Dijkstra searches a compressed \
             sparse row (CSR) graph, and Boost's Fibonacci heap is the one in `boost/pending/`.",
            "A timing runs from the graph in memory to both finished matrices, with the disassembly, into memory that \
             is already mapped. The paper does not mention threads; we take one.",
            "`sweep`, `phast`, `fill` and the heaps other than the 4-ary, relaxed and Fibonacci ones are not in the paper.",
        ]
        .map(String::from),
    );
    if run.measurements.iter().any(|row| row.weight_type.starts_with('u')) {
        items.push(
            "We time integer weights. The paper defines its weights as real numbers, and does not say which type it timed."
                .into(),
        );
    }
    items.extend(shortcuts(run));
    items.push(
        "The paper disagrees with itself: its text gives speedups of 8 and 2.5 at the smallest and largest size and \
         5.24 on average, and its Table 2 gives 10.2, 2.95 and 5.89. The published figures here are the table's."
            .into(),
    );
    items
}

fn graphs(run: &Run, groups: &[Group]) -> Vec<String> {
    let mut items = Vec::new();
    if run.metadata.synthetic {
        items.push("All graphs are synthetic: they are generated to match Table 1, and are not real roads.".into());
    } else {
        if groups.iter().any(|group| group.is_usa_pieces) {
            items.push(
                "The U groups are seeded breadth-first pieces of the DIMACS graphs NY and BAY. \
                 The paper does not say from which graphs it cut its pieces, or how."
                    .into(),
            );
        }
        if groups.iter().any(|group| group.name == "R") {
            items.push("Group R is Russian cities from OpenStreetMap. The paper's cities were never published.".into());
        }
    }

    let (mut absent, mut smaller) = (Vec::new(), Vec::new());
    for row in published::TABLE_1.iter() {
        match groups.iter().find(|group| group.name == row.group).map(|group| group.graphs.len()) {
            None => absent.push(row.group.clone()),
            Some(count) if (count as f64) < row.graphs => {
                smaller.push(format!("{} ({count} of {})", row.group, row.graphs))
            }
            Some(_) => {}
        }
    }
    if !absent.is_empty() {
        items.push(format!("This run leaves out {}.", absent.join(", ")));
    }
    if !smaller.is_empty() {
        items.push(format!("It has fewer graphs than the paper in {}.", smaller.join(", ")));
    }
    items
}

/// What the preset does to save time, and any limit that the paper did not set.
fn shortcuts(run: &Run) -> Vec<String> {
    let mut items = Vec::new();
    let results = || run.measurements.iter().filter(|row| row.status == Status::Ok);
    let of_heaps =
        || results().filter(|row| [Rival::Ours, Rival::Boost].iter().any(|it| it.heaps().contains(&&*row.contender)));
    if let Some(fewest) = of_heaps().filter(|row| row.is_estimate()).map(|row| row.sources_timed).min() {
        items.push(format!(
            "{} of {} of the paper's three heaps are estimates, scaled up from {} or more. They are marked †.",
            exact(of_heaps().filter(|row| row.is_estimate()).count() as f64),
            counted(of_heaps().count(), "timing"),
            counted(fewest, "sampled source"),
        ));
    }
    let limits = distinct(results().filter(|row| row.contender == PAPER).map(|row| Setup::of(row).limits));
    let set = limits.into_iter().filter(|limits| *limits != Limits::default());
    items.extend(set.map(|limits| format!("`paper` ran with {}. The paper set no limits.", limits.label())));
    items
}
