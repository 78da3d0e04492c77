//! The charts of a quantity against the graphs' size.

use reknit_harness_records::{Kind, Measurement};

use crate::Error;
use crate::basis::Basis;
use crate::chart::{Line, LineChart, Point, Style};
use crate::document::Document;
use crate::figure::Figure;
use crate::group::{Group, distinct};
use crate::methods::is_users;
use crate::setup::{FILL, FOUR_ARY, PAPER, PHAST, SWEEP, Setup};
use crate::view::View;

pub const SPEEDUP: &str = "Speedup (times as fast)";
pub const PER_PAIR: &str = "Time per pair of vertices (ns)";

/// Returns the name of a group's band, the stripe behind points that no line joins. A group on a line has no band.
///
/// A line joins only groups that differ in size alone, which means pieces of the same networks. If the run has pieces
/// of several sets of networks, the set with the most different sizes gets the line.
pub fn band(view: &View, group: &Group) -> Option<String> {
    let sizes = |networks: &String| {
        let alike = view.groups.iter().filter(|other| other.pieces_of.as_ref() == Some(networks));
        distinct(alike.map(Group::vertices)).len()
    };
    let joined = view.groups.iter().rev().filter_map(|it| it.pieces_of.as_ref()).max_by_key(|networks| sizes(networks));
    let is_joined = joined.is_some_and(|networks| group.pieces_of.as_ref() == Some(networks) && sizes(networks) > 1);
    (!is_joined).then(|| view.group_in_words(group))
}

/// One point for each group that has the figure.
pub fn line(view: &View, label: String, style: Style, figure: impl Fn(&Group) -> Option<Figure>) -> Line {
    let point = |group: &Group| {
        let vertices = group.vertices().max(1.0);
        Some(Point { group: group.name.clone(), vertices, figure: figure(group)?, band: band(view, group) })
    };
    Line { label, style, points: view.groups.iter().filter_map(point).collect() }
}

/// The variants that the charts show, with the subject's first.
///
/// A user's run shows all. The built-in experiments have too many, and show the main ones and the user's peers.
pub fn charted<'v>(view: &'v View) -> Vec<&'v Setup> {
    let shows_all = matches!(view.run.metadata.kind, Kind::Plan | Kind::Bench | Kind::Scaling);
    let is_main = |variant: &Setup| {
        let name = &variant.contender;
        let is_wanted =
            view.is_chosen(name) || is_users(name) || [PAPER, SWEEP, PHAST, FILL, FOUR_ARY].contains(&name.as_str());
        is_wanted && view.main_variant(name) == Some(variant)
    };
    view.variants.iter().filter(|variant| shows_all || is_main(variant)).collect()
}

/// A line for each charted variant, in its contender's colour.
pub fn lines(view: &View, figure: impl Fn(&Group, &Setup) -> Option<Figure>) -> Vec<Line> {
    let variants = charted(view);
    let line = |(position, &variant): (usize, &&Setup)| {
        let earlier = variants[..position].iter().filter(|other| other.contender == variant.contender).count();
        let mut style = view.methods.style(&variant.contender).variant(earlier);
        style.is_bold = view.choices.subject.as_ref() == Some(&variant.contender);
        line(view, view.label(variant), style, |group| figure(group, variant))
    };
    variants.iter().enumerate().map(line).collect()
}

/// Makes a chart of these lines. Only groups off the lines have a named band, so a note says what the lines join.
pub fn chart(view: &View, quantity: &'static str, lines: Vec<Line>) -> LineChart {
    let joins_usa = view.groups.iter().any(|group| group.is_usa_pieces && band(view, group).is_none());
    let note = (joins_usa && !view.run.metadata.synthetic)
        .then(|| "The lines join pieces of US road networks of different sizes.".to_owned());
    LineChart { title: None, quantity, lines, notes: note.into_iter().collect(), level: None }
}

/// Returns the notes that explain the labels of the charted variants.
pub fn notes_on_labels(view: &View) -> Vec<String> {
    let variants = charted(view);
    let of_fill = variants.iter().any(|variant| variant.contender == FILL).then(|| note_on_fill(view));
    of_fill.into_iter().chain(Setup::notes_on_terms(&variants)).collect()
}

pub fn note_on_fill(view: &View) -> String {
    format!("{}: the least time that the memory allows.", view.methods.label(FILL))
}

pub fn lines_of_time_per_pair(view: &View) -> Vec<Line> {
    lines(view, |group, variant| group.variant(variant)?.nanoseconds_per_pair())
}

pub fn add_time_per_pair(document: &mut Document, view: &View) -> Result<(), Error> {
    let mut chart = chart(view, PER_PAIR, lines_of_time_per_pair(view));
    chart.notes.extend(notes_on_labels(view));
    document.chart("time-per-pair", "Time per pair of vertices, by the size of the graph", &chart)
}

pub fn add_stages(document: &mut Document, view: &View, basis: Basis) -> Result<(), Error> {
    type Stage = fn(&Measurement) -> Option<f64>;
    let stages: [(&str, Stage); 3] = [
        ("assembly", |row| row.assembly_seconds),
        ("disassembly", |row| row.disassembly_seconds),
        // A core of one vertex needs no solving: its time is the clock's own, and would squash the other lines.
        ("solving the core", |row| {
            row.micro_solution_seconds.filter(|_| row.core_vertices.is_none_or(|size| size > 1))
        }),
    ];
    let mut lines = Vec::new();
    for contender in [PAPER, SWEEP] {
        for (position, (name, stage)) in stages.into_iter().enumerate() {
            let seconds = |group: &Group| basis.series(group, contender)?.mean_of(stage);
            let label = format!("{}: {name}", view.methods.label(contender));
            lines.push(line(view, label, view.methods.style(contender).variant(position), seconds));
        }
    }
    let mut chart = chart(view, "Time of the stage (seconds)", lines);
    chart.notes.push("Disassembly contracts the graph; assembly fills in the result.".into());
    document.chart("stages", "Time of each stage, by the size of the graph", &chart)
}
