use reknit_records::{Kind, Skipped, Status};

use crate::made_up::{Folder, MadeUp, assert_near, fail, vertices};

const GROUPS: [&str; 6] = ["U1", "U2", "U5", "U10", "U20", "R"];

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
        [("table1.csv", include_str!("../../paper/table1.csv")), ("table2.csv", include_str!("../../paper/table2.csv"))]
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

#[test]
fn each_verdict_follows_the_measurements() {
    assert_eq!(verdicts(&like_the_paper().report("agrees")), ["holds", "holds, and is exceeded", "holds", "holds"]);

    let mut contrary = experiment(|vertices| 40.0 - vertices / 1000.0, [60.0, 150.0, 120.0]);
    fail(&mut contrary.run.measurements[0], Status::Wrong);
    assert_eq!(verdicts(&contrary.report("disagrees")), ["does not hold"; 4]);

    let mut level = experiment(|_| 10.0, [52.4, 52.4, 120.0]);
    level.run.measurements[0].verified = false;
    assert_eq!(verdicts(&level.report("level")), ["inconclusive", "not ruled out", "inconclusive", "inconclusive"]);

    let mut one_size = like_the_paper();
    one_size.run.measurements.retain(|row| row.group == "U1" && row.contender != "dijkstra-relaxed");
    one_size.run.measurements[0].rows_verified = 10;
    let expected = ["holds on the rows checked", "holds, and is exceeded", "not tested", "not tested"];
    assert_eq!(verdicts(&one_size.report("one-size")), expected);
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
