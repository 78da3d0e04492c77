//! The question that the paper leaves open: how to choose `d_max`, `I_max` and `n_min`.

use crate::Error;
use crate::chart::{DotChart, DotRow};
use crate::document::Document;
use crate::figure::{Figure, geometric_mean};
use crate::group::{Group, distinct};
use crate::number::rounded;
use crate::series::Series;
use crate::setup::{Demand, Limits, PAPER, SWEEP};
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub const INTRODUCTION: &str = "\
    The method of Timeryaev and Sherykhalina (2014), here called `paper`, and reknit's form of it, `sweep`, begin by \
    removing a graph's vertices one by one. Three limits can stop that early. A vertex is not removed if it has more \
    than d_max neighbours, if its removal would add more than I_max edges net, or if only n_min vertices are left. \
    The vertices that remain are the *core*, which is solved with Dijkstra's algorithm. The paper sets no limits and \
    leaves open how to choose them, so this run measures how they change the time for all shortest paths.";

const CONTENDERS: [&str; 2] = [PAPER, SWEEP];

/// The best of many settings looks better than it is, so a smaller gain is no reason to recommend one.
const WORTHWHILE_RATIO: f64 = 0.97;

pub fn add(document: &mut Document, view: &View) -> Result<(), Error> {
    let groups = &view.groups[..];
    let settings = settings(groups);
    document.heading("Each setting");
    for contender in CONTENDERS {
        document.finding(recommendation(groups, &settings, contender));
    }

    let row = |&limits: &Limits| DotRow {
        heading: match limits.named()[..] {
            [("d_max", _)] => "Largest degree of a removed vertex",
            [("I_max", _)] => "Most edges that a removal may add",
            [_] => "Vertices left in the core",
            _ => "Several limits together",
        }
        .into(),
        label: limits.label().replace(" = ", "="),
        dots: CONTENDERS.map(|name| Some((overall(groups, name, limits)?, view.methods.style(name)))).into(),
    };
    let chart = DotChart {
        quantity: "Time divided by the time without limits",
        legend: CONTENDERS.map(|name| (view.methods.label(name), view.methods.style(name))).into(),
        rows: settings.iter().map(row).collect(),
        notes: vec!["Each mark is a geometric mean over the groups of graphs. Left of 1, the limit saves time.".into()],
        level: Some(1.0),
    };
    document.chart("study", "Time with each setting of the limits", &chart)?;
    let table = document.printable_table("study", overview(view, &settings));
    document.show_in_terminal(table);
    document.heading("Each setting in each group");
    document.table("study-by-group", by_group(groups, &settings));
    Ok(())
}

/// Every setting with a limit: one limit alone in rising order, then the joint ones.
fn settings(groups: &[Group]) -> Vec<Limits> {
    let mut settings = distinct(groups.iter().flat_map(|group| &group.series).map(|series| series.setup.limits));
    settings.retain(|limits| *limits != Limits::default());
    settings.sort_by_key(|limits| (limits.named().len(), limits.d_max.is_none(), limits.i_max.is_none(), *limits));
    settings
}

fn series<'g, 'a>(group: &'g Group<'a>, contender: &str, limits: Limits) -> Option<&'g Series<'a>> {
    group.find(|setup| {
        setup.contender == contender
            && setup.limits == limits
            && setup.threads == 1
            && setup.demand == Demand::default()
    })
}

fn relative_time(group: &Group, contender: &str, limits: Limits) -> Option<Figure> {
    series(group, contender, limits)?.time_over(series(group, contender, Limits::default())?)
}

/// Returns the geometric mean of the relative times. It is marked as partial if the setting lacks a group that was
/// timed without limits.
fn overall(groups: &[Group], contender: &str, limits: Limits) -> Option<Figure> {
    let ratios: Vec<_> = groups.iter().filter_map(|group| relative_time(group, contender, limits)).collect();
    let references = groups.iter().filter_map(|group| series(group, contender, Limits::default())).count();
    let mut figure = Figure::combine(&ratios, geometric_mean)?;
    figure.partial |= ratios.len() < references;
    Some(figure)
}

fn recommendation(groups: &[Group], settings: &[Limits], contender: &str) -> String {
    let mut by_time: Vec<_> = settings.iter().filter_map(|&at| Some((at, overall(groups, contender, at)?))).collect();
    by_time.retain(|(_, ratio)| !ratio.partial);
    by_time.sort_by(|a, b| a.1.value.total_cmp(&b.1.value));
    let (Some((best, best_ratio)), Some((worst, worst_ratio))) = (by_time.first(), by_time.last()) else {
        return format!(
            "For the contender {contender}, no setting can be judged: none was timed in all groups that were also \
             timed without limits."
        );
    };
    let pays = |ratio: &Figure| ratio.value < WORTHWHILE_RATIO && ratio.is_above(1.0) == Some(false);
    let advice = match by_time.iter().find(|(_, ratio)| pays(ratio)) {
        Some((limits, ratio)) => format!(
            "For the contender {contender}, set {}. It then takes {} times as long as without limits.",
            limits.label(),
            ratio.with_interval()
        ),
        None if best_ratio.interval().is_none() => format!(
            "For the contender {contender}, this run cannot recommend a setting, since a group has too few graphs or \
             timings for a confidence interval. With the best setting, {}, the contender takes {} times as long as \
             without limits.",
            best.label(),
            best_ratio.marked()
        ),
        None => format!(
            "For the contender {contender}, set no limits. We recommend a setting only if it saves over {:.0}% of the \
             time and its whole confidence interval shows a saving, and none does. With the best, {}, the contender \
             takes {} times as long as without limits.",
            (1.0 - WORTHWHILE_RATIO) * 100.0,
            best.label(),
            best_ratio.with_interval()
        ),
    };
    let warning = (worst_ratio.is_above(1.0) == Some(true)).then(|| {
        format!(
            " With the worst setting tried, {}, it takes {} times as long.",
            worst.label(),
            rounded(worst_ratio.value)
        )
    });
    advice + &warning.unwrap_or_default()
}

fn overview(view: &View, settings: &[Limits]) -> Table {
    let (groups, [paper, sweep]) = (&view.groups, CONTENDERS.map(|name| view.methods.label(name)));
    let columns = [("limits", "Limits", Plain), (PAPER, &paper, Measured), (SWEEP, &sweep, Measured)];
    let mut table = Table::new("Time with each setting, divided by the time without limits", &columns);
    for &limits in settings {
        table.row(cells![limits.label(), overall(groups, PAPER, limits), overall(groups, SWEEP, limits)]);
    }
    table.note("Each figure is a geometric mean over the groups of graphs. Below 1, the limit saves time.");
    table
}

fn by_group(groups: &[Group], settings: &[Limits]) -> Table {
    let mut table = Table::new(
        "Time with each setting of the limits",
        &[
            ("group", "Group", Plain),
            ("contender", "Contender", Plain),
            ("d_max", "d_max", Plain),
            ("i_max", "I_max", Plain),
            ("n_min", "n_min", Plain),
            ("core_vertices", "Vertices in the core", Plain),
            ("seconds", "Seconds", Measured),
            ("relative_time", "Time divided by the time without limits", Measured),
        ],
    );
    for group in groups {
        for contender in CONTENDERS {
            for &limits in [Limits::default()].iter().chain(settings) {
                let Some(series) = series(group, contender, limits) else { continue };
                let core = series.mean_of(|row| row.core_vertices.map(|count| count as f64));
                table.row(cells![
                    group.name.as_str(),
                    contender,
                    limits.d_max,
                    limits.i_max.map(|limit| Cell::Exact(limit as f64)),
                    limits.n_min,
                    core.map(|core| Cell::Exact(core.value.round())),
                    series.seconds(),
                    relative_time(group, contender, limits).filter(|_| limits != Limits::default()),
                ]);
            }
        }
    }
    table.note("An empty cell means that the limit is not set. The core's size is a mean over the group's graphs.");
    table
}
