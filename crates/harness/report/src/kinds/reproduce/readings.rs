//! The paper's method under two readings of its recursive removal.

use super::claims;
use super::evidence::Evidence;
use crate::basis::Basis;
use crate::document::Document;
use crate::published;
use crate::series::Series;
use crate::setup::{PAPER, PAPER_LITERAL};
use crate::table::Role::{AppendedPlain, Measured, Plain};
use crate::table::{Cell, Table, cells};

/// Adds nothing unless the run has the literal reading.
pub fn add(document: &mut Document, evidence: &Evidence) {
    if evidence.checks(PAPER_LITERAL).is_none() {
        return;
    }
    document.heading("Two readings of the paper");
    document.paragraph(
        "The paper removes the vertices of lowest degree first. After each removal, it moves straight to each \
         neighbour whose degree has dropped. Our reading (`paper`) adds a condition: while it removes the vertices of \
         degree d, it moves straight to a neighbour only if that neighbour's degree is now at most d. The paper does \
         not state this condition, so the literal reading (`paper-literal`) omits it. That reading can remove vertices \
         while they still have many neighbours, and each such neighbour adds work to the assembly.",
    );
    document.table("claims-literal", claims::under_the_literal_reading(evidence));
    document.printable_table("readings", table(evidence));
}

fn table(evidence: &Evidence) -> Table {
    let (view, rival, basis) = (evidence.view, evidence.rival, Basis::of_paper());
    let mut table = Table::new(
        "The paper's method under our reading of its order of removal, and under the literal one",
        &[
            ("group", "Group", Plain),
            ("paper_seconds", "our reading", Measured),
            ("paper_literal_seconds", "literal reading", Measured),
            ("speedup", "our reading", Measured),
            ("literal_speedup", "literal reading", Measured),
            ("published_speedup", "Published speedup vs. Boost", Plain),
            ("rival", "", AppendedPlain),
        ],
    );
    table.share_heading(1..3, "Seconds");
    table.share_heading(3..5, &format!("Speedup vs. {}", rival.name()));
    table.show_intervals_in(3..5);
    let readings = [PAPER, PAPER_LITERAL];
    for group in &evidence.groups {
        let [capped, literal] = readings.map(|method| basis.series(group, method).and_then(Series::seconds));
        let [speedup, literal_speedup] = readings.map(|method| basis.speedup(rival, group, method));
        let published = published::times(&group.name).map(|row| Cell::Exact(row.speedup));
        let fastest = basis.fastest(rival, group).map(|series| view.name(&series.setup));
        table.row(cells![view.group_cell(group), capped, literal, speedup, literal_speedup, published, fastest]);
    }
    if evidence.groups.len() > 1 {
        let [capped, literal] = readings.map(|method| evidence.mean_speedup(rival, method));
        table.summary_row(cells!["Mean", Cell::Empty, Cell::Empty, capped, literal, Cell::Empty, Cell::Empty]);
        table.note("The last row is the arithmetic mean of the speedups.");
    }
    view.explain_groups(&mut table);
    table.note(basis.in_words());
    table
}
