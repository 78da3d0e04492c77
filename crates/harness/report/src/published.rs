//! The paper's two tables, and the one figure that reports take from our own published run.

use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::DeserializeOwned;

/// The mean speedup that the paper's text gives.
pub const CLAIMED_SPEEDUP: f64 = 5.24;

#[derive(Debug, Deserialize)]
pub struct Graphs {
    pub group: String,
    pub vertices: f64,
    pub arcs: f64,
    pub mean_degree: f64,
    pub max_degree: f64,
    pub planar: f64,
    pub graphs: f64,
}

#[derive(Debug, Deserialize)]
pub struct Times {
    pub group: String,
    pub paper_seconds: f64,
    pub dijkstra_4ary_seconds: f64,
    pub dijkstra_relaxed_seconds: f64,
    pub dijkstra_fibonacci_seconds: f64,
    pub speedup: f64,
}

pub static TABLE_1: LazyLock<Vec<Graphs>> = LazyLock::new(|| parse(reknit_bench_data::PAPER_TABLE_1));
pub static TABLE_2: LazyLock<Vec<Times>> = LazyLock::new(|| parse(reknit_bench_data::PAPER_TABLE_2));

/// How many times as long as our Dijkstra Boost's took in a published run.
#[derive(Debug, Deserialize)]
pub struct BoostFactor {
    pub boost_time_over_ours: f64,
    /// The run's folder in the repository.
    pub report: String,
}

pub static BOOST_FACTOR: LazyLock<BoostFactor> = LazyLock::new(|| parse(reknit_bench_data::BOOST_FACTOR).remove(0));

pub fn graphs(group: &str) -> Option<&'static Graphs> {
    TABLE_1.iter().find(|row| row.group == group)
}

pub fn times(group: &str) -> Option<&'static Times> {
    TABLE_2.iter().find(|row| row.group == group)
}

fn parse<R: DeserializeOwned>(text: &str) -> Vec<R> {
    let rows = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().expect("the embedded table is well formed")
}
