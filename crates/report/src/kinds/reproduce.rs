//! The paper's experiment: its two tables, its claims and the charts.

use reknit_records::Run;

use super::{claims, differences};
use crate::chart::{Line, LineChart, Point, Style};
use crate::document::Document;
use crate::figure::Figure;
use crate::group::Group;
use crate::sections::speedups::{self, Basis};
use crate::sections::{by_size, graphs};
use crate::setup::{PAPER, SWEEP};
use crate::table::Role::{Measured, Plain};
use crate::table::{Cell, Table, cells};
use crate::{Error, published};

pub fn add(document: &mut Document, run: &Run, groups: &[Group]) -> Result<(), Error> {
    let basis = Basis::of_paper();
    document.paragraph(
        "Timeryaev and Sherykhalina (2014) compute all distances and predecessors of a road network by taking it \
         apart and putting it together again. `paper` is their method, and `sweep` is its vectorised form.",
    );
    document.chart("speedup", "Speedup by size", &speedup_chart(groups, basis))?;
    document.summarize(headline(groups, basis));

    document.heading("The paper's claims");
    claims::add(document, run, groups);
    document.heading("Table 1");
    document.printable_table("table1", graphs::table(groups, true));
    document.heading("Table 2");
    document.printable_table("table2", speedups::table(groups, basis, true));

    document.heading("Where the time goes");
    document
        .paragraph("`fill` only writes the two matrices, so it marks the limit that memory sets. All on one thread.");
    by_size::add_time_per_pair(document, groups, basis)?;
    by_size::add_stages(document, groups, basis)?;

    document.heading("Differences from the paper");
    document.list(&differences::list(run, groups));
    if !run.metadata.synthetic {
        document.paragraph(
            "The USA road graphs are from the 9th DIMACS Implementation Challenge (US Census TIGER/Line). \
             The cities are © OpenStreetMap contributors, under the ODbL.",
        );
    }
    Ok(())
}

fn speedup_chart(groups: &[Group], basis: Basis) -> LineChart {
    let ours = |contender, style| {
        by_size::line(groups, contender, style, |group| basis.speedup(group, basis.series(group, contender)))
    };
    let threaded = by_size::line(groups, &basis.threaded_label(groups), Style::THREADED, |group| {
        basis.speedup(group, basis.threaded_sweep(group))
    });
    let published_point = |group: &Group| {
        let figure = Figure::without_interval(published::times(&group.name)?.speedup);
        Some(Point { vertices: published::graphs(&group.name)?.vertices, figure, is_joined: group.is_usa_pieces() })
    };
    let points = groups.iter().filter_map(published_point).collect();
    let published = Line { label: "published".into(), style: Style::REFERENCE, points };
    LineChart {
        quantity: "Speedup over Dijkstra (times)",
        lines: vec![published, ours(PAPER, Style::PAPER), ours(SWEEP, Style::SWEEP), threaded],
        unjoined: by_size::unjoined(groups),
        level: Some(1.0),
    }
}

/// As much of Table 2 as fits a terminal.
fn headline(groups: &[Group], basis: Basis) -> Table {
    let mut table = Table::new(
        "Speedup over the fastest Dijkstra on one thread",
        &[
            ("group", "Group", Plain),
            ("dijkstra_seconds", "Dijkstra (s)", Measured),
            ("published", "published", Plain),
            ("paper", PAPER, Measured),
            ("sweep", SWEEP, Measured),
            ("sweep_threaded", &basis.threaded_label(groups), Measured),
        ],
    );
    for group in groups {
        table.row(cells![
            group.name.as_str(),
            group.fastest_rival(basis.threads, basis.job).and_then(|rival| rival.seconds()),
            published::times(&group.name).map(|row| Cell::Exact(row.speedup)),
            basis.speedup(group, basis.series(group, PAPER)),
            basis.speedup(group, basis.series(group, SWEEP)),
            basis.speedup(group, basis.threaded_sweep(group)),
        ]);
    }
    table
}
