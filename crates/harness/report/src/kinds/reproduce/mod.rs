//! The paper's experiment: its two tables, its claims and the charts.

mod claims;
mod differences;
mod evidence;
mod findings;
mod readings;
mod ruling;

use self::evidence::Evidence;
use crate::basis::Basis;
use crate::chart::{Line, LineChart, Point, Style};
use crate::document::Document;
use crate::figure::Figure;
use crate::group::Group;
use crate::methods::is_users;
use crate::sections::{by_size, graphs, paper_shape, speedups, subject, table2};
use crate::setup::Rival::{Boost, Ours};
use crate::setup::{PAPER, SWEEP};
use crate::view::View;
use crate::{Error, published};

pub const INTRODUCTION: &str = "\
    This run repeats the experiment of Timeryaev and Sherykhalina (2014), called *the paper* below. The task is to \
    find the shortest paths between all pairs of vertices of a road network. The paper compares its method with \
    Dijkstra's algorithm from the Boost Graph Library (*Boost's Dijkstra*), run from every vertex with each of three \
    heaps. *reknit's Dijkstra* is this project's own implementation of the same algorithm.";

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    let (basis, evidence) = (Basis::of_paper(), Evidence::of(view));
    // A run is about the paper, unless the user has made it about something else or has left the paper's method out.
    let is_about_paper = !view.has_choice() && view.subject == PAPER;
    if is_about_paper {
        findings::add(document, &evidence);
        subject::add_findings(document, view, Some(PAPER));
    } else {
        subject::add_findings(document, view, None);
        findings::add(document, &evidence);
    }

    document.heading("Speedup");
    if is_about_paper {
        document.chart("speedup", "Speedup by graph size", &speedup_chart(view, basis))?;
    } else {
        speedups::add_chart(document, view)?;
    }
    let of_subject = subject::add_table(document, view);
    let table = speedups::table(document, view);
    document.csv("speedups", table);
    document.paragraph("[speedups.csv](speedups.csv) has the same figures for every contender.");

    document.heading("The paper's claims");
    claims::add(document, &evidence);
    readings::add(document, &evidence);
    document.heading("The graphs (the paper's Table 1)");
    document.printable_table("table1", graphs::table(view, true));
    document.heading("The times (the paper's Table 2)");
    let in_papers_shape = paper_shape::add(document, view);
    let has_heaps = [Ours, Boost].into_iter().any(|rival| basis.is_timed(rival, &view.groups));
    document.show_in_terminal(if has_heaps && view.choices.baseline.is_none() { in_papers_shape } else { of_subject });
    table2::add(document, view, basis, true);
    document.inline_table(table2::heaps(view, basis));

    document.heading("Where the time goes");
    by_size::add_time_per_pair(document, view)?;
    by_size::add_stages(document, view, basis)?;

    document.heading("Differences from the paper");
    document.list(&differences::list(view.run, &view.groups));
    if !view.run.metadata.synthetic {
        document.paragraph(
            "The USA road graphs are from the 9th DIMACS Implementation Challenge (US Census TIGER/Line). \
             The cities are © OpenStreetMap contributors, under the ODbL.",
        );
    }
    Ok(())
}

/// Says what the speedup chart's methods are, since the chart is also shown without its report.
fn notes_on_methods(view: &View) -> Vec<String> {
    let methods = [(SWEEP, "this project's own algorithm"), (PAPER, "the 2014 paper's method, as measured here")];
    let timed = methods.into_iter().filter(|(name, _)| view.main_variant(name).is_some());
    let mut notes: Vec<_> = timed.map(|(name, what)| format!("{}: {what}.", view.methods.label(name))).collect();
    notes.push("Published: the figures of Timeryaev and Sherykhalina (2014).".into());
    notes
}

/// The published speedups, and ours over each rival that was timed.
fn speedup_chart(view: &View, basis: Basis) -> LineChart {
    let published_point = |group: &Group| {
        let figure = Figure::without_interval(published::times(&group.name)?.speedup);
        let vertices = published::graphs(&group.name)?.vertices;
        Some(Point { group: group.name.clone(), vertices, figure, band: by_size::band(view, group) })
    };
    let points = view.groups.iter().filter_map(published_point).collect();
    let mut lines =
        vec![Line { label: format!("Published in 2014 vs. {}", Boost.name()), style: Style::PUBLISHED, points }];

    let rivals: Vec<_> = [Boost, Ours].into_iter().filter(|&rival| basis.is_timed(rival, &view.groups)).collect();
    let peers = view.contenders().into_iter().filter(|name| is_users(name));
    for variant in [PAPER, SWEEP].into_iter().chain(peers).filter_map(|it| view.main_variant(it)) {
        let basis = Basis::of(variant);
        for (position, &rival) in rivals.iter().enumerate() {
            let label = format!("{} vs. {}", view.label(variant), rival.name());
            let style = view.methods.style(&variant.contender).variant(position);
            lines.push(by_size::line(view, label, style, |group| basis.speedup(rival, group, &variant.contender)));
        }
    }
    let title = Some("All-pairs shortest paths: speedup over Dijkstra".into());
    let mut chart = LineChart { title, level: Some(1.0), ..by_size::chart(view, by_size::SPEEDUP, lines) };
    chart.notes.splice(0..0, notes_on_methods(view));
    if !rivals.contains(&Boost) {
        let threaded = view.groups.iter().find_map(|group| basis.threaded_sweep(group));
        chart.lines.extend(threaded.map(|series| {
            let label = format!("{} vs. {}, 1 thread", view.label(&series.setup), Ours.name());
            by_size::line(view, label, view.methods.style(SWEEP).variant(2), |group| basis.threaded_speedup(group))
        }));
        chart.notes.push("The published line is over Boost's Dijkstra, which this run did not time.".into());
    }
    chart
}
