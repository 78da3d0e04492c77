//! One file for each kind of run.

mod bench;
mod estimates;
mod peers;
mod plan;
mod reproduce;
mod scaling;
mod study;
mod targets;

use reknit_harness_records::Kind;

use crate::Error;
use crate::document::Document;
use crate::sections::{failures, provenance, speedups, steadiness, subject, timings};
use crate::view::View;

type Body = fn(&mut Document, &View) -> Result<(), Error>;

pub fn report(view: &View) -> Result<Document, Error> {
    let kind = view.run.metadata.kind;
    let (title, add_body): (_, Body) = match kind {
        Kind::Reproduce => ("The paper's experiment", reproduce::add),
        Kind::Bench => ("Benchmark", bench::add),
        Kind::Plan => ("Experiment", plan::add),
        Kind::Peers => ("Other libraries", peers::add),
        Kind::Study => ("Choosing d_max, I_max and n_min", study::add),
        Kind::Estimates => ("The error of sampled timings", estimates::add),
        Kind::Scaling => ("Scaling", scaling::add),
        Kind::Targets => ("Speed targets", targets::add),
    };
    let mut document = Document::new(title, view.run.metadata.synthetic);
    failures::add_warnings(&mut document, view);
    add_body(&mut document, view)?;
    // The studies answer questions of their own, and have a subject only if the user names one.
    if view.has_choice() && !matches!(kind, Kind::Reproduce | Kind::Bench | Kind::Plan) {
        document.heading("Against the baseline");
        subject::add_findings(&mut document, view, None);
        speedups::add_chart(&mut document, view)?;
        let table = subject::add_table(&mut document, view);
        document.show_in_terminal(table);
        let table = speedups::table(&mut document, view);
        document.csv("speedups", table);
    }
    failures::add_table(&mut document, view);
    steadiness::add(&mut document, view);
    provenance::add(&mut document, view);
    timings::add(&mut document, view);
    Ok(document)
}
