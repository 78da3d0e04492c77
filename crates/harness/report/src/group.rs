//! A run's rows, sorted into groups and series.

use reknit_harness_records::{GraphRecord, Kind, Measurement, Run};

use crate::figure::{Figure, mean};
use crate::series::Series;
use crate::setup::{Demand, Rival, Setup};

/// How `run.toml` names the networks of the groups U1, U2 and so on.
const USA: &str = "NY BAY";

/// Graphs whose times are averaged, with their series in the order of first appearance.
#[derive(Debug)]
pub struct Group<'a> {
    pub name: String,
    /// Whether it is one of U1, U2 and so on.
    pub is_usa_pieces: bool,
    /// The networks that its graphs were cut from. Groups from the same networks differ in size alone.
    pub pieces_of: Option<String>,
    pub graphs: Vec<&'a GraphRecord>,
    pub series: Vec<Series<'a>>,
}

/// The run's groups, in the order of first appearance.
pub fn groups(run: &Run) -> Vec<Group<'_>> {
    let is_ambiguous =
        |group: &str, graph: &str| run.graphs.iter().any(|other| other.graph == graph && other.group != group);
    // The graphs of a `bench` run need have nothing in common, so each becomes a group of its own.
    let name = |group: &str, graph: &str| match run.metadata.kind {
        Kind::Bench if is_ambiguous(group, graph) => format!("{group}/{graph}"),
        Kind::Bench => graph.to_owned(),
        _ => group.to_owned(),
    };
    let mut groups = Vec::new();
    for graph in &run.graphs {
        let graphs = &mut entry(&mut groups, name(&graph.group, &graph.graph)).graphs;
        if !graphs.contains(&graph) {
            graphs.push(graph);
        }
    }
    for row in &run.measurements {
        entry(&mut groups, name(&row.group, &row.graph)).add(row);
    }
    for group in groups.iter_mut().filter(|_| run.metadata.kind != Kind::Bench) {
        let has_usa_name = group.name.strip_prefix('U').is_some_and(|size| size.parse::<u32>().is_ok());
        // Folders of 0.1 and 0.2 have only built-in groups, and do not record what those were cut from.
        let is_old = run.metadata.pieces_of.is_empty() && run.metadata.kind != Kind::Plan;
        let recorded = run.metadata.pieces_of.get(&group.name).cloned();
        group.pieces_of = if is_old && has_usa_name { Some(USA.to_owned()) } else { recorded };
        group.is_usa_pieces = has_usa_name && group.pieces_of.as_deref() == Some(USA);
    }
    groups
}

fn entry<'g, 'a>(groups: &'g mut Vec<Group<'a>>, name: String) -> &'g mut Group<'a> {
    let position = groups.iter().rposition(|group| group.name == name).unwrap_or_else(|| {
        groups.push(Group { name, is_usa_pieces: false, pieces_of: None, graphs: Vec::new(), series: Vec::new() });
        groups.len() - 1
    });
    &mut groups[position]
}

/// A list of groups, each with its figure.
pub type ByGroup<'g> = [(&'g Group<'g>, Figure)];

/// Applies a formula to the groups' figures.
pub fn combined(groups: &ByGroup, formula: impl Fn(&[f64]) -> f64) -> Option<Figure> {
    Figure::combine(&groups.iter().map(|(_, figure)| figure.clone()).collect::<Vec<_>>(), formula)
}

/// The items without repeats, in the order of first appearance.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

impl<'a> Group<'a> {
    fn add(&mut self, row: &'a Measurement) {
        let setup = Setup::of(row);
        match self.series.iter_mut().find(|series| series.setup == setup) {
            Some(series) => series.rows.push(row),
            None => self.series.push(Series { setup, rows: vec![row] }),
        }
    }

    /// The mean number of vertices.
    pub fn vertices(&self) -> f64 {
        let mut counts: Vec<_> = self.graphs.iter().map(|graph| graph.vertices as f64).collect();
        if counts.is_empty() {
            counts.extend(self.series.iter().flat_map(|series| &series.rows).map(|row| row.vertices as f64));
        }
        mean(&counts)
    }

    /// The first series that fits and has a result.
    pub fn find(&self, fits: impl Fn(&Setup) -> bool) -> Option<&Series<'a>> {
        self.series.iter().find(|series| fits(&series.setup) && !series.timings().is_empty())
    }

    /// Returns the series of this variant, if it has a result.
    pub fn variant(&self, variant: &Setup) -> Option<&Series<'a>> {
        self.find(|setup| setup.variant() == *variant)
    }

    pub fn timed(&self, contender: &str, threads: usize, demand: Demand) -> Option<&Series<'a>> {
        self.find(|setup| setup.contender == contender && setup.threads == threads && setup.demand == demand)
    }

    /// Returns the fastest of a rival's three heaps. A heap that failed on a graph comes last, since its mean leaves
    /// that graph out.
    pub fn fastest_rival(&self, rival: Rival, threads: usize, demand: Demand) -> Option<&Series<'a>> {
        let timed = rival.heaps().into_iter().filter_map(|heap| self.timed(heap, threads, demand));
        let with_times = timed.filter_map(|series| Some((series, series.seconds()?)));
        let fastest = with_times.min_by(|(_, a), (_, b)| a.partial.cmp(&b.partial).then(a.value.total_cmp(&b.value)));
        fastest.map(|(series, _)| series)
    }
}
