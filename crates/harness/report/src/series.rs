//! A series: the timings of one set-up (a contender with its settings) on the graphs of one group.

use std::collections::BTreeMap;

use reknit_harness_records::{Measurement, Status};

use crate::figure::{Figure, mean};
use crate::methods::is_users;
use crate::rounds;
use crate::setup::Setup;

/// A clock's reading of zero counts as one tick, so that ratios and logarithms exist.
const SMALLEST_READING: f64 = 1e-9;

/// A graph's name, vertices and arcs. Between two runs, a name alone may stand for different graphs.
pub type GraphKey<'a> = (&'a str, usize, usize);

#[derive(Clone, Debug)]
pub struct Series<'a> {
    pub setup: Setup,
    pub rows: Vec<&'a Measurement>,
}

pub fn graph_key(row: &Measurement) -> GraphKey<'_> {
    (&row.graph, row.vertices, row.arcs)
}

/// Whether the contender timed out, crashed or was wrong. A missing peer or an unsupported graph is no failure.
pub fn has_failed(row: &Measurement) -> bool {
    matches!(row.status, Status::Timeout | Status::Crash | Status::Wrong)
}

/// Whether the row scales up the whole time of a peer that may have preprocessing. The known contenders have none.
pub fn is_scaled_whole(row: &Measurement) -> bool {
    row.is_estimate() && row.preprocessing_seconds.is_none() && is_users(&row.contender)
}

impl<'a> Series<'a> {
    pub fn filtered(&self, keep: impl Fn(&Measurement) -> bool) -> Self {
        Self { setup: self.setup.clone(), rows: self.rows.iter().copied().filter(|row| keep(row)).collect() }
    }

    /// Returns each graph's successful timings. If a graph has a timing of all sources, its estimates are left out.
    pub fn timings(&self) -> BTreeMap<GraphKey<'a>, Vec<&'a Measurement>> {
        let mut timings = BTreeMap::<_, Vec<_>>::new();
        for &row in self.rows.iter().filter(|row| row.status == Status::Ok) {
            timings.entry(graph_key(row)).or_default().push(row);
        }
        for repeats in timings.values_mut() {
            if repeats.iter().any(|row| !row.is_estimate()) {
                repeats.retain(|row| !row.is_estimate());
            }
        }
        timings
    }

    /// The mean over the graphs of each graph's mean. Its interval covers the spread between the graphs, and that
    /// between the rounds. A single graph has only the latter.
    pub fn mean_of(&self, quantity: impl Fn(&Measurement) -> Option<f64>) -> Option<Figure> {
        let timings = self.timings();
        let reading = |row: &&'a Measurement| Some((*row, quantity(row)?.max(SMALLEST_READING)));
        let readings = timings.values().map(|repeats| repeats.iter().filter_map(reading).collect::<Vec<_>>());
        let readings: Vec<_> = readings.filter(|of_graph| !of_graph.is_empty()).collect();
        let means: Vec<_> =
            readings.iter().map(|it| mean(&it.iter().map(|(_, value)| *value).collect::<Vec<_>>())).collect();
        let between_rounds = rounds::spread(&readings);
        let mut figure = match means[..] {
            [] => return None,
            [only] => Figure::spread_like(only, &between_rounds),
            _ => {
                // Arcs stay out of the pairing, so that a graph pairs with its one-way variant.
                let graphs: String = timings.keys().map(|(name, vertices, _)| format!("{name} {vertices} ")).collect();
                Figure::mean(&means, &graphs).widened_by(&between_rounds)
            }
        };
        figure.estimated = timings.values().flatten().any(|row| row.is_estimate());
        figure.scaled_whole = timings.values().flatten().any(|row| is_scaled_whole(row));
        figure.partial = self.rows.iter().any(|row| has_failed(row));
        Some(figure)
    }

    pub fn seconds(&self) -> Option<Figure> {
        self.mean_of(|row| row.seconds)
    }

    pub fn preprocessing_seconds(&self) -> Option<Figure> {
        let figure = self.mean_of(|row| row.preprocessing_seconds.filter(|&seconds| seconds > 0.0))?;
        // Preprocessing is always measured in full, even if only a sample of the sources is timed.
        Some(figure.measured())
    }

    pub fn nanoseconds_per_pair(&self) -> Option<Figure> {
        self.mean_of(|row| Some(row.seconds? * 1e9 / (row.sources as f64 * row.targets as f64).max(1.0)))
    }

    /// Both series, cut down to the graphs on which both have a result.
    pub fn on_shared_graphs<'b>(&self, other: &Series<'b>) -> (Self, Series<'b>) {
        let (ours, theirs) = (self.timings(), other.timings());
        let is_shared = |row: &Measurement| {
            has_failed(row) || (ours.contains_key(&graph_key(row)) && theirs.contains_key(&graph_key(row)))
        };
        (self.filtered(is_shared), other.filtered(is_shared))
    }

    /// This mean time divided by the other's, on the graphs that they share.
    pub fn time_over(&self, other: &Series) -> Option<Figure> {
        let (ours, theirs) = self.on_shared_graphs(other);
        Some(ours.seconds()?.over(theirs.seconds()?))
    }

    /// Whether a wait for a core would be part of its times. CPU time can stand in only for a timing on one thread.
    pub fn may_include_waits(&self) -> bool {
        self.setup.threads > 1 || self.timings().values().flatten().any(|row| row.cpu_seconds.is_none())
    }

    pub fn peak_megabytes(&self) -> Option<f64> {
        self.rows.iter().filter_map(|row| row.peak_bytes).max().map(|bytes| bytes as f64 / 1e6)
    }

    pub fn outcome(&self) -> String {
        outcome(self.rows.iter().copied())
    }
}

/// Returns the outcome that all the rows share, such as `verified`, or else each outcome with its count.
pub fn outcome<'a>(rows: impl Iterator<Item = &'a Measurement>) -> String {
    let mut counts = BTreeMap::<_, usize>::new();
    for row in rows {
        let name = match (row.status, row.verified) {
            (Status::Ok, true) => "verified",
            (Status::Ok, false) => "not verified",
            (status, _) => status.name(),
        };
        *counts.entry(name).or_default() += 1;
    }
    let describe = |(name, count): (&&str, &usize)| match counts.len() {
        1 => name.to_string(),
        _ => format!("{count} {name}"),
    };
    counts.iter().map(describe).collect::<Vec<_>>().join(", ")
}
