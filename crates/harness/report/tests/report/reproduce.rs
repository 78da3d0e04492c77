use std::collections::BTreeSet;

use reknit_harness_records::{Kind, Run, Skipped, Status};

use crate::made_up::{Folder, MadeUp, Record, assert_near, fail, parse_records, vertices};

const GROUPS: [&str; 13] = ["U1", "U2", "U3", "U4", "U5", "U6", "U7", "U8", "U9", "U10", "U15", "U20", "R"];

const NOT_REPRODUCED: &str = "not reproduced with these heaps and this graph layout";

/// `paper` takes the given time per pair at each size, and the three heaps theirs at all sizes.
fn experiment(paper: fn(f64) -> f64, heaps: [f64; 3]) -> MadeUp {
    let mut made_up = MadeUp::new(Kind::Reproduce);
    for group in GROUPS {
        for (contender, time) in [("paper", paper(vertices(group) as f64)), ("sweep", 0.5)] {
            made_up.time_with(group, contender, time, |row| {
                row.disassembly_seconds = Some(row.vertices as f64 * time.powf(0.1) * 3e-7);
                row.assembly_seconds = row.seconds.map(|seconds| seconds * 0.9);
            });
        }
        made_up.time_with(group, "sweep", 0.3, |row| row.threads = 2);
        for (heap, time) in ["dijkstra-4ary", "dijkstra-relaxed", "dijkstra-fibonacci"].into_iter().zip(heaps) {
            made_up.time_with(group, heap, time, |row| row.sources_timed = 100);
        }
        made_up.time(group, "phast", 1.5);
        made_up.time_with(group, "fill", 0.15, |row| row.verified = false);
    }
    made_up
}

fn like_the_paper() -> MadeUp {
    experiment(|vertices| 2.0 + vertices / 2500.0, [60.0, 120.0, 150.0])
}

fn verdicts(folder: &Folder) -> Vec<String> {
    folder.records("claims.csv").into_iter().map(|record| record["verdict"].clone()).collect()
}

#[test]
fn the_tables_start_with_the_papers_columns_and_hold_the_means() {
    let folder = like_the_paper().report("reproduce");
    for (name, paper) in
        [("table1.csv", reknit_bench_data::PAPER_TABLE_1), ("table2.csv", reknit_bench_data::PAPER_TABLE_2)]
    {
        assert!(folder.files[name].starts_with(&format!("{},", paper.lines().next().unwrap())));
    }
    assert!(folder.files["table1.csv"].contains("\nU5,5000,12500,2.5,6,9,10,5000,13000,2.7,6,10,10,real\n"));
    let row = folder.record("table2.csv", &[("group", "U10"), ("published_speedup", "5.38")]);
    assert_near(&row, "paper_seconds", 0.6);
    assert_near(&row, "speedup", 10.0);
    assert_near(&row, "sweep_speedup", 120.0);
    assert_near(&row, "sweep_threaded_speedup", 200.0);
    let [low, value, high] = ["speedup_low", "speedup", "speedup_high"].map(|name| row[name].parse::<f64>().unwrap());
    assert!(9.6 < low && low < value && value < high && high < 10.4);
    let estimated: Vec<_> = row["estimated"].split(' ').collect();
    assert!(estimated.contains(&"speedup") && !estimated.contains(&"paper_seconds"));
    assert!(folder.files["table2.md"].contains('†') && folder.files["speedup.svg"].contains("estimates"));
}

#[test]
fn the_speedup_is_over_the_fastest_heap_whichever_it_is() {
    let folder = experiment(|_| 5.0, [60.0, 120.0, 40.0]).report("fastest-heap");
    assert_near(&folder.record("table2.csv", &[("group", "U2")]), "speedup", 8.0);
}

fn with_boost(mut made_up: MadeUp, heaps: [f64; 3]) -> MadeUp {
    for group in GROUPS {
        for (heap, time) in ["boost-4ary", "boost-relaxed", "boost-fibonacci"].into_iter().zip(heaps) {
            made_up.time_with(group, heap, time, |row| row.sources_timed = 100);
        }
    }
    made_up
}

/// `paper` is 2 to 3 times as fast as our Dijkstra, more so on large graphs, and the Fibonacci heap beats the relaxed.
fn contrary() -> MadeUp {
    experiment(|vertices| 30.0 - vertices / 2000.0, [60.0, 150.0, 120.0])
}

#[test]
fn with_boost_each_verdict_follows_boosts_timings() {
    let agrees = with_boost(like_the_paper(), [120.0, 200.0, 250.0]).report("agrees");
    assert_eq!(verdicts(&agrees), ["holds", "holds, and is exceeded", "holds", "holds"]);
    assert!(agrees.files["README.md"].contains("reknit's Dijkstra takes 0.50"));
    assert!(
        agrees.summary.contains("so its claim holds") && !agrees.summary.contains("would be"),
        "{}",
        agrees.summary
    );

    let slow_boost = with_boost(contrary(), [300.0, 400.0, 500.0]).report("slow-boost");
    assert_eq!(verdicts(&slow_boost), ["holds", "holds, and is exceeded", "does not hold", "holds"]);

    let mut disagrees = with_boost(contrary(), [70.0, 150.0, 120.0]);
    fail(&mut disagrees.run.measurements[0], Status::Wrong);
    assert_eq!(
        verdicts(&disagrees.report("disagrees")),
        ["does not hold", "does not hold", "does not hold", NOT_REPRODUCED]
    );

    let mut level = with_boost(experiment(|_| 10.0, [30.0, 60.0, 90.0]), [52.5, 52.5, 120.0]);
    level.run.measurements[0].verified = false;
    assert_eq!(verdicts(&level.report("level")), ["inconclusive", "not ruled out", "inconclusive", "inconclusive"]);

    level
        .run
        .measurements
        .iter_mut()
        .filter(|row| row.contender == "boost-relaxed")
        .for_each(|row| fail(row, Status::Missing));
    assert_eq!(verdicts(&level.report("no-relaxed-heap"))[3], "not tested");
}

#[test]
fn a_verdict_that_one_group_carries_names_that_group() {
    // Without U1, the speedup is 5 at every size. U1's 12 makes it fall with size, and lifts the mean over 5.24.
    let cached = experiment(|vertices| if vertices == 1000.0 { 10.0 } else { 24.0 }, [60.0, 120.0, 150.0]);
    let mut cached = with_boost(cached, [120.0, 200.0, 200.0]);
    let in_u7 =
        cached.run.measurements.iter_mut().filter(|row| row.group == "U7" && row.contender == "boost-fibonacci");
    in_u7.for_each(|row| row.seconds = row.seconds.map(|seconds| seconds * 2.0));
    let folder = cached.report("carried");
    assert_eq!(verdicts(&folder), ["holds", "depends on U1", "depends on U1", "depends on U7"]);
    assert!(folder.records("claims.csv")[1]["evidence"].contains("U1: without that group, the mean is 5.0"));
    assert!(folder.summary.contains("cannot settle. This finding relies on group U1"), "{}", folder.summary);
}

#[test]
fn each_reading_of_the_paper_gets_its_own_verdicts() {
    let mut made_up = with_boost(like_the_paper(), [120.0, 200.0, 250.0]);
    assert!(!made_up.report("one-reading").files.contains_key("readings.csv"));
    for group in GROUPS {
        made_up.time(group, "paper-literal", 40.0 - vertices(group) as f64 / 2000.0);
    }
    let folder = made_up.report("readings");
    assert_eq!(verdicts(&folder), ["holds", "holds, and is exceeded", "holds", "holds"]);
    let literal = folder.records("claims-literal.csv").into_iter().map(|record| record["verdict"].clone());
    assert_eq!(literal.collect::<Vec<_>>(), ["holds", "does not hold", "does not hold"]);
    assert_near(&folder.record("readings.csv", &[("group", "U20")]), "literal_speedup", 4.0);
    assert!(folder.summary.contains("so its claim holds") && folder.summary.contains("so its claim does not hold"));
}

#[test]
fn without_boost_a_speedup_is_confirmed_and_nothing_is_refuted() {
    assert_eq!(verdicts(&like_the_paper().report("ours")), ["holds", "holds, and is exceeded", "holds", "no verdict"]);
    let mut not_installed = with_boost(contrary(), [70.0; 3]);
    let of_boost = not_installed.run.measurements.iter_mut().filter(|row| row.contender.starts_with("boost"));
    of_boost.for_each(|row| fail(row, Status::Missing));
    for folder in [contrary().report("harder-rival"), not_installed.report("boost-missing")] {
        assert_eq!(verdicts(&folder), ["holds", "no verdict", "no verdict", "no verdict"]);
        assert!(
            folder.files["README.md"].contains("cannot refute one")
                && folder.files["claims.csv"].contains("Dijkstra averages 2.")
        );
    }
}

#[test]
fn a_run_that_is_not_the_papers_experiment_gives_no_verdict_on_speed() {
    type Edit = fn(&mut Run);
    let edits: [(Edit, &str); 5] = [
        (|run| run.metadata.synthetic = true, "graphs are synthetic"),
        (|run| run.metadata.preset = Some("smoke".into()), "smoke preset"),
        (|run| run.metadata.build.flags = "debug profile".into(), "debug build"),
        (|run| run.metadata.finished = false, "not finished"),
        (|run| run.measurements.retain(|row| row.group != "R"), "12 of the paper's 13 groups"),
    ];
    for (edit, reason) in edits {
        for mut made_up in [like_the_paper(), with_boost(contrary(), [70.0, 150.0, 120.0])] {
            edit(&mut made_up.run);
            made_up.run.measurements[0].rows_verified = 10;
            let folder = made_up.report("unfit");
            assert_eq!(verdicts(&folder), ["holds on the rows checked", "no verdict", "no verdict", "no verdict"]);
            assert!(folder.summary.contains(reason), "{}", folder.summary);
        }
    }
}

#[test]
fn table_2_and_the_chart_show_both_rivals_and_the_csv_keeps_its_columns() {
    let both = with_boost(like_the_paper(), [120.0; 3]).report("both");
    let released = include_str!("../../../../../surface/released/run-folder.txt");
    let released = released.lines().find_map(|line| line.strip_prefix("Reproduce table2.csv ")).unwrap();
    let header = both.files["table2.csv"].lines().next().unwrap();
    assert!(format!("{header},").starts_with(&format!("{released},")), "{header}");
    let row = both.record("table2.csv", &[("group", "U10")]);
    assert_near(&row, "speedup", 10.0);
    assert_near(&row, "speedup_over_boost", 20.0);
    assert_near(&row, "sweep_speedup_over_phast", 3.0);
    assert!(both.summary.contains("times as fast as PHAST") && both.files["table2.md"].contains("vs. PHAST"));
    let heading = both.files["table2.md"].lines().find(|line| line.starts_with("| Group")).unwrap();
    let headings: BTreeSet<_> = heading.split('|').map(str::trim).filter(|cell| !cell.is_empty()).collect();
    assert!(headings.len() == 11 && headings.contains("Paper's method, speedup: vs. Boost"), "{heading}");
    assert!(both.files["table2.tex"].contains(r"\multicolumn{3}{c@{\enspace}}{Paper's method, speedup}"));
    assert!(
        both.files["speedup.svg"].contains("method vs. Boost")
            && both.files["speedup.svg"].contains("method vs. reknit")
    );
}

#[test]
fn table_2_has_the_papers_shape_over_boost_if_that_ran_and_else_over_our_heaps() {
    for (made_up, whose, speedup) in
        [(like_the_paper(), "reknit", 10.0), (with_boost(like_the_paper(), [120.0; 3]), "boost", 20.0)]
    {
        let folder = made_up.report("shape");
        let row = folder.record("table2-paper.csv", &[("group", "U10"), ("method", "paper"), ("dijkstra", whose)]);
        assert_near(&row, "method_seconds", 0.6);
        assert_near(&row, "dijkstra_relaxed_seconds", 12.0);
        assert_near(&row, "speedup", speedup);
        let heading = folder.files["table2-paper.md"].lines().find(|line| line.starts_with("| Group")).unwrap();
        assert_eq!(heading.matches(" | ").count(), 5, "{heading}");
    }
}

#[test]
fn without_boost_the_summary_estimates_the_speedup_over_boost_and_orders_our_heaps() {
    let summary = experiment(|_| 20.0, [60.0, 150.0, 120.0]).report("estimate").summary;
    let estimate: f64 = summary.split("would be about ").nth(1).unwrap().split(". ").next().unwrap().parse().unwrap();
    assert!((estimate - 3.0 * boost_factor().0).abs() < 0.1, "{summary}");
    assert!(
        ["is an estimate", "just reproduce-boost", "are 4-ary, Fibonacci, relaxed"]
            .iter()
            .all(|it| summary.contains(it))
    );
}

/// The factor, and the report that it is from.
fn boost_factor() -> (f64, String) {
    csv::Reader::from_reader(reknit_bench_data::BOOST_FACTOR.as_bytes()).deserialize().next().unwrap().unwrap()
}

#[test]
fn the_factor_over_boost_is_that_of_the_published_report() {
    let (factor, report) = boost_factor();
    let table = format!("{}/../../../{report}/table2.csv", env!("CARGO_MANIFEST_DIR"));
    let rows = parse_records(&std::fs::read_to_string(table).unwrap());
    let logarithm = |row: &Record, column: &str| row[column].parse::<f64>().unwrap().ln();
    let sum: f64 =
        rows.iter().map(|it| logarithm(it, "boost_4ary_seconds") - logarithm(it, "dijkstra_4ary_seconds")).sum();
    let measured = (sum / rows.len() as f64).exp();
    assert!((factor - measured).abs() <= 0.005, "write {measured:.2} into bench-data/boost-factor.csv");
}

#[test]
fn the_report_says_how_steady_the_machine_was() {
    let mut made_up = like_the_paper();
    assert!(made_up.report("steadiness").files["README.md"].contains("did not record how much other load"));
    for (every, finding) in [(50, "was steady: 21 of the 1,040 final"), (4, "not steady: 260 of the 1,040 final")] {
        for (index, row) in made_up.run.measurements.iter_mut().enumerate() {
            row.probe_seconds = Some(if index % every == 0 { 1.6e-4 } else { 1e-4 });
        }
        assert!(made_up.report("steadiness").summary.contains(finding), "{finding}");
    }
}

#[test]
fn repeats_do_not_give_a_graph_more_weight_and_full_timings_displace_estimates() {
    let mut made_up = MadeUp { graphs: 2, noise: 0.0, ..MadeUp::new(Kind::Reproduce) };
    made_up.time("U1", "paper", 1000.0)[1].seconds = Some(3.0);
    made_up.graphs = 1;
    made_up.time("U1", "paper", 1000.0);
    made_up.time_with("U1", "paper", 9000.0, |row| row.sources_timed = 10);
    made_up.report("weights").record("table2.csv", &[("paper_seconds", "2"), ("estimated", "")]);
}

#[test]
fn a_ratio_leaves_a_failed_graph_out_of_both_means_and_says_so() {
    let mut made_up = MadeUp { graphs: 3, noise: 0.0, ..MadeUp::new(Kind::Reproduce) };
    made_up.time("U1", "paper", 5.0)[2].seconds = Some(100.0);
    fail(&mut made_up.time("U1", "dijkstra-4ary", 50.0)[2], Status::Timeout);
    made_up.run.metadata.skipped.push(Skipped { group: "U20".into(), reason: "it needs 2.4 GB".into() });
    let folder = made_up.report("failed");
    folder.record("table2.csv", &[("speedup", "10"), ("partial", "dijkstra_4ary_seconds speedup")]);
    for text in [&folder.files["README.md"], &folder.summary] {
        assert!(text.contains("1 timing timed out") && text.contains("U20 was skipped: it needs 2.4 GB"));
    }
}

#[test]
fn every_file_of_a_synthetic_run_says_so_and_no_file_of_a_real_one() {
    let mut made_up = like_the_paper();
    for synthetic in [false, true] {
        made_up.run.metadata.synthetic = synthetic;
        let folder = made_up.report("stamped");
        for (name, content) in folder.files.iter().chain([(&"summary".into(), &folder.summary)]) {
            assert_eq!(content.to_lowercase().contains("synthetic"), synthetic, "{name}");
        }
    }
}

#[test]
fn a_report_is_rebuilt_byte_for_byte_in_any_folder() {
    let first = like_the_paper().report("first");
    assert!(Folder::report(first.path.clone()).files == first.files);
    assert!(like_the_paper().report("second").files == first.files);
}
