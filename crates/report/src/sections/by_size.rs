//! The charts of time against size.

use reknit_records::Measurement;

use super::speedups::Basis;
use crate::Error;
use crate::chart::{Line, LineChart, Point, Style};
use crate::document::Document;
use crate::figure::Figure;
use crate::group::Group;
use crate::setup::{FILL, FOUR_ARY, PAPER, PHAST, SWEEP};

pub const PER_PAIR: &str = "Time per pair of vertices (ns)";

/// One point for each group that has the figure. Only the pieces of the USA are joined.
pub fn line(groups: &[Group], label: &str, style: Style, figure: impl Fn(&Group) -> Option<Figure>) -> Line {
    let point = |group: &Group| {
        Some(Point { vertices: group.vertices(), figure: figure(group)?, is_joined: group.is_usa_pieces() })
    };
    Line { label: label.into(), style, points: groups.iter().filter_map(point).collect() }
}

/// The size and the name of the group that stands off the lines, if there is just one.
pub fn unjoined(groups: &[Group]) -> Option<(f64, String)> {
    match groups.iter().filter(|group| !group.is_usa_pieces()).collect::<Vec<_>>()[..] {
        [group] => Some((group.vertices(), group.name.clone())),
        _ => None,
    }
}

pub fn add_time_per_pair(document: &mut Document, groups: &[Group], basis: Basis) -> Result<(), Error> {
    let contenders = [
        (FOUR_ARY, FOUR_ARY, Style::RIVAL),
        (PAPER, PAPER, Style::PAPER),
        (PHAST, PHAST, Style::PHAST),
        (SWEEP, SWEEP, Style::SWEEP),
        (FILL, "memory limit (fill)", Style::REFERENCE),
    ];
    let lines = contenders.map(|(contender, label, style)| {
        line(groups, label, style, |group| basis.series(group, contender)?.nanoseconds_per_pair())
    });
    let chart = LineChart { quantity: PER_PAIR, lines: lines.into(), unjoined: unjoined(groups), level: None };
    let has_fill = groups.iter().any(|group| basis.series(group, FILL).is_some());
    let limit = if has_fill { ", with the memory limit" } else { "" };
    document.chart("time-per-pair", &format!("Time per pair by size{limit}"), &chart)
}

pub fn add_stages(document: &mut Document, groups: &[Group], basis: Basis) -> Result<(), Error> {
    type Stage = fn(&Measurement) -> Option<f64>;
    let disassembly: Stage = |row| row.disassembly_seconds;
    let assembly: Stage = |row| row.assembly_seconds;
    // A core of one vertex needs no solving: its time is the clock's own, and would squash the other lines.
    let micro_solution: Stage =
        |row| row.micro_solution_seconds.filter(|_| row.core_vertices.is_none_or(|size| size > 1));
    let stages = [
        (PAPER, "assembly", assembly, Style::PAPER),
        (PAPER, "disassembly", disassembly, Style::PHAST),
        (SWEEP, "assembly", assembly, Style::SWEEP),
        (SWEEP, "disassembly", disassembly, Style::THREADED),
        (PAPER, "micro-solution", micro_solution, Style::RIVAL),
        (SWEEP, "micro-solution", micro_solution, Style::REFERENCE),
    ];
    let lines = stages.map(|(contender, name, stage, style)| {
        let milliseconds = |group: &Group| basis.series(group, contender)?.mean_of(|row| Some(stage(row)? * 1e3));
        line(groups, &format!("{contender}: {name}"), style, milliseconds)
    });
    let chart = LineChart { quantity: "Time (ms)", lines: lines.into(), unjoined: unjoined(groups), level: None };
    document.chart("stages", "Time by stage", &chart)
}
