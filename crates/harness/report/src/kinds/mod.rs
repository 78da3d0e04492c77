//! Puts a report together. Each kind of run has a module that adds its own sections to the shared ones.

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
use crate::sections::{failures, introduction, provenance, speedups, steadiness, subject, timings};
use crate::view::View;

type Body = fn(&mut Document, &View) -> Result<(), Error>;

pub fn report(view: &View) -> Result<Document, Error> {
    let kind = view.run.metadata.kind;
    let (title, what_was_measured, add_body): (_, _, Body) = match kind {
        Kind::Reproduce => ("The paper's experiment", reproduce::INTRODUCTION, reproduce::add),
        Kind::Bench => ("Benchmark", bench::INTRODUCTION, bench::add),
        Kind::Plan => ("Experiment", plan::INTRODUCTION, plan::add),
        Kind::Peers => ("reknit against other libraries", peers::INTRODUCTION, peers::add),
        Kind::Study => ("Choosing the limits d_max, I_max and n_min", study::INTRODUCTION, study::add),
        Kind::Estimates => ("The error of sampled timings", estimates::INTRODUCTION, estimates::add),
        Kind::Scaling => ("How the time grows with the size of the graph", scaling::INTRODUCTION, scaling::add),
        Kind::Targets => ("Speed targets", targets::INTRODUCTION, targets::add),
    };
    let mut document = Document::new(title, view.run.metadata.synthetic);
    document.introduce(what_was_measured);
    introduction::add_groups(&mut document, view);
    failures::add_warnings(&mut document, view);
    introduction::add_contenders(&mut document, view);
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
