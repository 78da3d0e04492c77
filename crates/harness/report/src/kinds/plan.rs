//! A user's own plan: contenders against a baseline, on groups of graphs.

use crate::Error;
use crate::document::Document;
use crate::sections::{by_size, graphs, paper_shape, speedups, subject};
use crate::view::View;

pub const INTRODUCTION: &str = "\
    This run measures how long several methods take to find the shortest paths between many pairs of vertices. The \
    methods are described below the summary.";

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    subject::add_findings(document, view, None);
    document.heading("Speedup");
    speedups::add_chart(document, view)?;
    subject::add_table(document, view);
    let table = speedups::table(document, view);
    let table = document.printable_table("speedups", table);
    document.show_in_terminal(table);

    document.heading("Time");
    by_size::add_time_per_pair(document, view)?;
    paper_shape::add(document, view);
    document.heading("The graphs");
    document.printable_table("table1", graphs::table(view, false));
    Ok(())
}
