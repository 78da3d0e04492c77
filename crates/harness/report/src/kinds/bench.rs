//! The report of `reknit bench`: a user's own graphs, each reported separately.

use crate::Error;
use crate::basis::Basis;
use crate::chart::{DotChart, DotRow};
use crate::document::Document;
use crate::sections::{by_size, graphs, paper_shape, speedups, subject, table2};
use crate::view::View;

pub const INTRODUCTION: &str = "\
    This run measures how long several methods take to find the shortest paths between all pairs of vertices. Each \
    graph is reported on its own, and the methods are described below the summary.";

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    subject::add_findings(document, view, None);
    document.heading("Speedup");
    let table = speedups::table(document, view);
    let table = document.printable_table("speedups", table);
    document.show_in_terminal(table);
    // The graphs need have nothing in common, so they go on an axis of size only for a user who asks about a subject.
    if view.choices.subject.is_some() {
        speedups::add_chart(document, view)?;
    } else {
        document.chart("speedup", "Each contender's speedup", &chart(view))?;
    }
    subject::add_table(document, view);

    let setups = view.variants.iter().map(|setup| (setup.demand, setup.threads));
    let basis = setups.min().map_or(Basis::of_paper(), |(demand, threads)| Basis { threads, demand });
    document.heading("In the form of the paper's tables");
    document.paragraph(
        "These tables have the form of Tables 1 and 2 in Timeryaev and Sherykhalina (2014), the paper on which reknit \
         is based. Each group here is a single graph.",
    );
    document.printable_table("table1", graphs::table(view, false));
    paper_shape::add(document, view);
    table2::add(document, view, basis, false);
    by_size::add_time_per_pair(document, view)?;
    by_size::add_stages(document, view, basis)
}

fn chart(view: &View) -> DotChart {
    let mut rows = Vec::new();
    for group in &view.groups {
        let first = rows.len();
        for series in &group.series {
            let Some((speedup, baseline)) = view.speedup(group, series) else { continue };
            rows.push(DotRow {
                heading: format!("{}, over {}", view.group_label(group), view.label(&baseline.setup)),
                label: view.label(&series.setup),
                dots: vec![Some((speedup, view.methods.style(&series.setup.contender)))],
            });
        }
        rows[first..].sort_by(|a, b| a.heading.cmp(&b.heading));
    }
    DotChart { quantity: by_size::SPEEDUP, rows, level: Some(1.0), ..DotChart::default() }
}
