//! The table of the graphs' sizes and degrees, in the form of the paper's Table 1.

use reknit_harness_records::GraphRecord;

use crate::figure::mean;
use crate::published;
use crate::table::Role::Plain;
use crate::table::{Cell, Table, cells};
use crate::view::View;

pub fn table(view: &View, with_published: bool) -> Table {
    let mut table = Table::new(
        "The graphs",
        &[
            ("group", "Group", Plain),
            ("vertices", "Vertices", Plain),
            ("arcs", "Arcs", Plain),
            ("mean_degree", "mean", Plain),
            ("max_degree", "max", Plain),
            ("planar", "planar", Plain),
            ("graphs", "total", Plain),
        ],
    );
    table.share_heading(3..5, "Degree");
    table.share_heading(5..7, "Graphs");
    for group in view.groups.iter().filter(|group| !group.graphs.is_empty()) {
        let graphs = || group.graphs.iter().copied();
        let mean_of = |quantity: fn(&GraphRecord) -> f64| mean(&graphs().map(quantity).collect::<Vec<_>>());
        let published = published::graphs(&group.name)
            .filter(|_| with_published)
            .map(|row| vec![row.vertices, row.arcs, row.mean_degree, row.max_degree, row.planar, row.graphs]);
        let row = cells![
            view.group_cell(group),
            Cell::Exact(group.vertices().round()),
            Cell::Exact(mean_of(|graph| graph.arcs as f64).round()),
            Cell::Rounded(mean_of(|graph| graph.arcs as f64 / graph.vertices.max(1) as f64)),
            graphs().map(|graph| graph.max_degree).max(),
            graphs().map(|graph| graph.planar.map(usize::from)).sum::<Option<usize>>(),
            group.graphs.len(),
        ];
        table.row_with_published(row, published.unwrap_or_default());
    }
    view.explain_groups(&mut table);
    table.note("Vertices, arcs and mean degree are means over a group's graphs. A two-way road is two arcs.");
    table
}
