//! Where this run's set-up departs from the paper's.

use reknit_harness_records::{Run, Status};

use crate::basis::Basis;
use crate::escape::markdown;
use crate::group::{Group, distinct};
use crate::number::{counted, exact};
use crate::published;
use crate::setup::{Limits, PAPER, Rival, Setup};

/// Returns the differences as items of a Markdown list. Some hold for every run, and others come from its records.
pub fn list(run: &Run, groups: &[Group]) -> Vec<String> {
    let (machine, build) = (&run.metadata.machine, &run.metadata.build);
    let mut items = vec![format!(
        "This run used the processor {} and the compiler {}. The paper used a Core 2 Duo E8400 with Windows 7 and \
         Visual Studio 2010, so its seconds cannot be compared with this run's. Only speedups over Boost's Dijkstra \
         can.",
        markdown(&machine.cpu),
        markdown(&build.compiler)
    )];
    items.extend(graphs(run, groups));
    let rivals = if Basis::of_paper().is_timed(Rival::Boost, groups) {
        "The paper used Boost 1.54. The list of contenders gives this run's version."
    } else {
        "The paper compared its method with the Dijkstra of Boost 1.54. This run has no timings of Boost's Dijkstra."
    };
    items.extend(
        [
            rivals,
            "`paper` removes vertices in order of degree. While it removes those of degree d, it moves straight to a \
             neighbour only if that neighbour's degree is now at most d. The paper states no such condition. The \
             contender `paper-literal`, which the full preset times, omits this condition.",
            "The paper does not say which Fibonacci heap or which graph representation it used. Here reknit's Dijkstra \
             and Boost's search a compressed sparse row (CSR) graph, and Boost's Fibonacci heap is the one in \
             `boost/pending/`.",
            "A timing starts with the graph in memory, includes the disassembly, and ends with the finished matrices \
             of distances and predecessors. Their memory is allocated and touched beforehand. The paper does not \
             mention threads, so its claims are judged on one thread.",
            "The paper timed only its own method, and Dijkstra with the 4-ary, relaxed and Fibonacci heaps. Any other \
             contender is our addition.",
        ]
        .map(String::from),
    );
    if run.measurements.iter().any(|row| row.weight_type.starts_with('u')) {
        items.push(
            "This run has integer weights. The paper defines its weights as real numbers, and does not say which type \
             it timed."
                .into(),
        );
    }
    items.extend(shortcuts(run));
    items.push(
        "The paper disagrees with itself about the speedup. At the smallest size, its text says 8 and its Table 2 says \
         10.2. At the largest size, the text says 2.5 and the table 2.95. On average, the text says 5.24 and the table \
         5.89. Our tables and charts use Table 2, and claim 2 uses the text's 5.24."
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
                "Each graph of a U group is cut from the DIMACS road network of New York or of the San Francisco Bay \
                 Area, by a breadth-first search from a random vertex. The paper does not say from which graphs it cut \
                 its pieces, or how."
                    .into(),
            );
        }
        if groups.iter().any(|group| group.name == "R") {
            items.push("Group R comes from OpenStreetMap, since the paper's own cities were never published.".into());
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
        items.push(format!("This run leaves out these groups of the paper: {}.", absent.join(", ")));
    }
    if !smaller.is_empty() {
        items.push(format!("This run has fewer graphs than the paper in {}.", smaller.join(", ")));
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
            "For Dijkstra with the paper's three heaps, {} of {} are estimates, each scaled up from at least {}. The \
             figures that use them are marked †.",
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
