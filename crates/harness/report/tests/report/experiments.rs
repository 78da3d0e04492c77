use reknit_harness_records::{Kind, Measurement, Memory, Outputs, Status};

use crate::made_up::{MadeUp, assert_near, fail};

#[test]
fn peers_meet_only_runs_with_their_outputs_and_a_missing_one_has_its_row() {
    let mut made_up = MadeUp::new(Kind::Peers);
    for (group, scale) in [("U1", 1.0), ("U10", 1.2), ("U20", 1.4)] {
        let paths = [
            ("sweep", 0.5),
            ("dijkstra-4ary", 50.0),
            ("boost-4ary", 60.0),
            ("dijkstra-relaxed", 195.0),
            ("boost-relaxed", 150.0),
            ("dijkstra-fibonacci", 180.0),
        ];
        for (contender, time) in paths {
            made_up.time(group, contender, time * scale);
        }
        made_up.time_with(group, "boost-fibonacci", 1.0, |row| fail(row, Status::Missing));
        for (contender, time) in [("sweep", 0.25), ("igraph", 100.0)] {
            made_up.time_with(group, contender, time * scale, |row| row.outputs = Outputs::Distances);
        }
    }
    let folder = made_up.report("peers");
    let row = |contender| folder.record("peers.csv", &[("contender", contender)]);
    assert_near(&row("igraph"), "time_over_sweep", 400.0);
    assert_near(&row("igraph"), "nanoseconds_per_pair_U10", 120.0);
    assert_near(&row("boost-4ary"), "time_over_sweep", 120.0);
    assert_eq!(row("boost-fibonacci")["outcome"], "missing");
    let heaps = ["dijkstra-4ary", "dijkstra-relaxed", "dijkstra-fibonacci"];
    let verdicts = heaps.map(|heap| folder.record("heaps.csv", &[("group", "U10"), ("contender", heap)]));
    assert_eq!(verdicts.map(|row| row["verdict"].clone()), ["met", "missed", "not measured"]);
}

#[test]
fn the_study_recommends_only_a_limit_that_pays_in_all_groups_together() {
    let mut made_up = MadeUp::new(Kind::Study);
    for group in ["U2", "U10"] {
        let settings = [
            (None, None, 1, 1.0),
            (Some(2), None, 1, 6.0),
            (Some(8), None, 1, 0.8),
            (None, Some(-1), 1, 3.0),
            (None, None, 100, 0.9),
            (Some(8), Some(4), 100, 0.95),
        ];
        for (d_max, i_max, n_min, factor) in settings {
            for (contender, time) in [("paper", 5.0 * factor), ("sweep", 0.5 * f64::max(factor, 1.0))] {
                made_up.time_with(group, contender, time, |row| {
                    (row.d_max, row.i_max, row.n_min) = (d_max, i_max, Some(n_min));
                });
            }
        }
    }
    made_up.time_with("U2", "paper", 0.1, |row| row.d_max = Some(16));
    let summary = made_up.report("study").summary;
    assert!(
        summary.contains("For the contender paper, set d_max = 8.")
            && summary.contains("worst setting tried, d_max = 2")
    );
    assert!(summary.contains("For the contender sweep, set no limits."), "{summary}");
}

#[test]
fn an_estimates_error_is_against_the_full_timing_of_the_same_graph() {
    let mut made_up = MadeUp { noise: 0.0, ..MadeUp::new(Kind::Estimates) };
    for (group, estimate) in [("U1", 55.0), ("U5", 49.0)] {
        made_up.time(group, "dijkstra-4ary", 50.0);
        made_up.time_with(group, "dijkstra-4ary", estimate, |row| row.sources_timed = 32);
    }
    let folder = made_up.report("estimates");
    folder.record("estimates.csv", &[("group", "U5"), ("error_percent", "-2"), ("sources_timed", "32")]);
    assert!(folder.summary.contains("off by 6.0% on average, and by +10.0% at worst"), "{}", folder.summary);
}

#[test]
fn scaling_says_how_flat_the_time_per_pair_is() {
    let mut made_up = MadeUp { noise: 0.0, ..MadeUp::new(Kind::Scaling) };
    for (group, time) in [("U1", 0.3), ("U10", 0.2), ("U100", 0.25), ("NY", 0.4)] {
        made_up.time_with(group, "dijkstra-4ary", 300.0 * time, |row| row.sources_timed = 32);
        made_up.time_with(group, "sweep", time, |row| row.outputs = Outputs::Summary);
    }
    let summary = made_up.report("scaling").summary;
    assert!(summary.contains("lowest at 10,000 vertices (0.200 ns) and highest at 264,346 vertices (0.400 ns)"));
    assert!(summary.contains("a factor of 2.00"));
}

#[test]
fn each_target_is_judged_by_its_own_bounds() {
    let mut made_up = MadeUp::new(Kind::Targets);
    for (group, boost) in [("U10", 130.0), ("U15", 80.0), ("U20", 60.0)] {
        made_up.time_with(group, "sweep", 0.5, |row| (row.peak_bytes, row.matrix_bytes) = (Some(5), Some(100)));
        made_up.time(group, "boost-4ary", boost);
    }
    made_up.time("U1", "sweep", 1.0);
    made_up.time("U1", "dijkstra-4ary", 60.0);
    made_up.time("U10-f64", "sweep", 1.1);
    for (contender, time) in [("sweep", 0.4), ("fill", 0.3)] {
        made_up.time_with("U20", contender, time, |row| row.threads = 2);
        made_up.time_with("U20", contender, time.powi(3), |row| row.matrix_memory = Memory::Fresh);
    }
    made_up.graphs = 1;
    made_up
        .time_with("NY", "sweep", 0.2, |row| (row.outputs, row.peak_bytes) = (Outputs::Summary, Some(2_100_000_000)));
    made_up.time("NY", "boost-4ary", 90.0);
    let submatrix = |row: &mut Measurement| (row.sources, row.targets) = (5000, 5000);
    made_up.time_with("NY", "sweep", 1.0, submatrix);
    made_up.time_with("NY", "dijkstra-4ary", 90.0, submatrix);

    let records = made_up.report("targets").records("targets.csv");
    for (target, group, verdict) in [
        ("Speedup over boost-4ary", "U10", "aim met"),
        ("Speedup over boost-4ary", "U15", "met"),
        ("Speedup over boost-4ary", "U20", "missed"),
        ("Speedup over dijkstra-4ary, for want of Boost", "U1", "within noise"),
        ("Speedup over phast", "R", "not measured"),
        ("Time over plain", "U10-f64", "met"),
        ("Two threads: time over fill's", "U20", "met"),
        ("Fresh memory", "U20", "missed"),
        ("Peak memory", "U20", "met"),
        ("Summary: speedup", "NY", "met"),
        ("Summary: peak", "NY", "missed"),
        ("5,000 × 5,000", "NY", "missed"),
    ] {
        let record = records.iter().find(|record| record["target"].starts_with(target) && record["group"] == group);
        assert!(record.unwrap()["verdict"].ends_with(verdict), "{record:?}");
    }
}

#[test]
fn table_2_of_a_bench_names_only_the_heaps_that_ran() {
    for (rivals, note) in [
        (&["phast"][..], None),
        (&["dijkstra-4ary"], Some("is that of the 4-ary heap.")),
        (&["dijkstra-4ary", "dijkstra-fibonacci"], Some("the fastest of the 4-ary and Fibonacci heaps.")),
    ] {
        let mut made_up = MadeUp::new(Kind::Bench);
        for contender in rivals.iter().chain(&["sweep"]) {
            made_up.time("U1", contender, 1.0);
        }
        let table = &made_up.report("heaps").files["table2.md"];
        assert!(note.map_or(!table.contains("Dijkstra"), |note| table.contains(note)), "{table}");
    }
}
