//! Intervals and times of runs on a busy machine.

use reknit_harness_records::Kind;

use crate::made_up::{MadeUp, Record};

/// Times a contender on U1 in as many rounds as there are factors.
fn time_in_rounds(made_up: &mut MadeUp, contender: &str, nanoseconds: f64, factors: &[f64]) {
    for (round, factor) in factors.iter().enumerate() {
        made_up.time_with("U1", contender, nanoseconds * factor, |row| (row.repeat, row.round) = (round, Some(round)));
    }
}

fn speedup(made_up: &MadeUp, name: &str) -> Record {
    made_up.report(name).record("speedups.csv", &[("contender", "sweep")])
}

fn interval(row: &Record) -> Option<(f64, f64)> {
    row["speedup_low"].parse().ok().zip(row["speedup_high"].parse().ok())
}

const UNEVEN: [f64; 5] = [1.0, 1.5, 0.9, 0.7, 0.9];

#[test]
fn rounds_that_differ_widen_the_interval_unless_they_slow_both_sides_alike() {
    for graphs in [1, 10] {
        let width = |of_sweep: &[f64]| {
            let mut made_up = MadeUp { graphs, noise: 0.0, ..MadeUp::new(Kind::Plan) };
            time_in_rounds(&mut made_up, "sweep", 1.0, of_sweep);
            time_in_rounds(&mut made_up, "dijkstra-4ary", 50.0, &UNEVEN);
            interval(&speedup(&made_up, "rounds")).map(|(low, high)| high / low).unwrap()
        };
        assert!(width(&UNEVEN) < 1.001 && width(&[1.0; 5]) > 1.5, "{graphs} graphs");
    }
}

#[test]
fn a_timing_whose_sources_the_rounds_shared_has_the_spread_of_its_shares() {
    let mut whole = MadeUp { noise: 0.0, ..MadeUp::new(Kind::Plan) };
    let mut shared = MadeUp { noise: 0.0, ..MadeUp::new(Kind::Plan) };
    time_in_rounds(&mut whole, "dijkstra-4ary", 50.0, &UNEVEN);
    shared.time_with("U1", "dijkstra-4ary", 50.0, |row| row.round_seconds = UNEVEN.map(|factor| 0.05 * factor).into());
    [&mut whole, &mut shared].into_iter().for_each(|made_up| time_in_rounds(made_up, "sweep", 1.0, &[1.0; 5]));
    assert_eq!(speedup(&shared, "shared"), speedup(&whole, "whole"));
}

#[test]
fn neither_two_graphs_nor_two_timings_of_one_graph_give_an_interval() {
    for (graphs, rounds, has_interval) in [(2, 5, false), (1, 2, false), (1, 3, true), (3, 1, true)] {
        let mut made_up = MadeUp { graphs, ..MadeUp::new(Kind::Plan) };
        time_in_rounds(&mut made_up, "sweep", 1.0, &UNEVEN[..rounds]);
        time_in_rounds(&mut made_up, "dijkstra-4ary", 50.0, &UNEVEN[..rounds]);
        assert_eq!(interval(&speedup(&made_up, "few")).is_some(), has_interval, "{graphs} graphs, {rounds} rounds");
    }
}

#[test]
fn cpu_time_stands_in_for_a_timing_that_waited_and_the_report_counts_the_retakes() {
    let mut made_up = MadeUp { noise: 0.0, ..MadeUp::new(Kind::Plan) };
    for (contender, threads, nanoseconds) in [("sweep", 1, 2.0), ("phast", 2, 2.0), ("dijkstra-4ary", 1, 50.0)] {
        made_up.time_with("U1", contender, nanoseconds, |row| {
            (row.threads, row.cpu_seconds) = (threads, row.seconds.map(|seconds| seconds / 2.0));
            row.descheduled = contender != "dijkstra-4ary";
            row.retakes = Some(if contender == "sweep" { 2 } else { 0 });
        });
    }
    let folder = made_up.report("waited");
    for (contender, seconds) in [("sweep", "0.001"), ("phast, 2 threads", "0.002"), ("dijkstra-4ary", "0.05")] {
        folder.record("timings.csv", &[("contender", contender), ("seconds", seconds)]);
    }
    for text in [
        "10 of 30 timings were taken again",
        "20 of the 30 final timings still waited",
        "look too slow: PHAST, 2 threads.",
    ] {
        assert!(folder.summary.contains(text), "{}", folder.summary);
    }
}
