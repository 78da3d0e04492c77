//! `bench`, `reproduce` and `sample`.

use std::fs;
use std::path::Path;

use reknit_harness_records::{Measurement, Memory, Outputs, Run, Status};

use crate::home::Home;

fn statuses(rows: &[Measurement]) -> Vec<(&str, Status)> {
    let mut statuses: Vec<_> = rows.iter().map(|row| (row.contender.as_str(), row.status)).collect();
    statuses.sort();
    statuses
}

const ALL: &str = "paper,paper-literal,sweep,phast,fill,dijkstra-4ary,dijkstra-relaxed,dijkstra-fibonacci,\
                   dijkstra-pairing,dijkstra-priority-queue,dijkstra-keyed";

#[test]
fn every_contender_is_verified_in_every_mode() {
    for (fraction, flags, weights, outputs, memory) in [
        ("", "--threads=1", "u32", Outputs::Paths, Memory::Mapped),
        (".1", "--threads=2", "f64", Outputs::Paths, Memory::Mapped),
        ("000000000", "--distances-only", "u64", Outputs::Distances, Memory::Mapped),
        ("", "--fresh-memory", "u32", Outputs::Paths, Memory::Fresh),
    ] {
        let rows = Home::with_ring(90, fraction).bench(&format!("ring.gr --contenders {ALL} --repeats 2 {flags}"));
        assert_eq!(rows.len(), 22);
        for row in rows {
            assert!(row.probe_seconds.is_some_and(|seconds| seconds > 0.0), "{row:?}");
            assert_eq!(row.cpu_seconds.is_some_and(|seconds| seconds > 0.0), cfg!(unix), "{row:?}");
            assert!(row.verified && row.seconds.is_some_and(|seconds| seconds > 0.0), "{row:?}");
            assert_eq!((row.rows_verified, row.sources_timed), (90, 90));
            assert_eq!((row.weight_type.as_str(), row.outputs, row.matrix_memory), (weights, outputs, memory));
            assert_eq!(row.threads, if flags == "--threads=2" && !row.contender.starts_with("paper") { 2 } else { 1 });
        }
    }
}

#[test]
fn limits_reach_the_disassembly_and_samples_only_dijkstra() {
    let flags = "--contenders paper,sweep,dijkstra-4ary --repeats 1 --sources-timed 7 --n-min 80 --d-max 5 --i-max -1";
    let rows = Home::with_ring(90, "").bench(&format!("ring.gr {flags}"));
    assert_eq!(rows.len(), 3);
    for row in rows {
        let found = (row.sources_timed, row.d_max, row.i_max, row.n_min, row.core_vertices);
        let is_dijkstra = row.contender == "dijkstra-4ary";
        let due = if is_dijkstra { (7, None, None, None, None) } else { (90, Some(5), Some(-1), Some(80), Some(80)) };
        assert_eq!(found, due);
    }
}

#[test]
fn a_directed_graph_is_a_row_for_the_papers_method() {
    let home = Home::new();
    home.write("one-way.gr", "a 1 2 5\na 2 3 1\n");
    let rows = home.bench("one-way.gr --contenders paper,sweep --repeats 1");
    assert_eq!(statuses(&rows), [("paper", Status::Unsupported), ("sweep", Status::Ok)]);
}

#[test]
fn a_timeout_is_a_row_and_the_next_contender_runs() {
    let rows = Home::with_ring(2000, "").bench("ring.gr --contenders dijkstra-keyed,sweep --timeout 0.000001");
    assert_eq!(statuses(&rows), [("dijkstra-keyed", Status::Timeout), ("sweep", Status::Timeout)]);
    assert!(rows.iter().all(|row| row.seconds.is_none() && !row.verified));
}

const MANY_REPEATS: &str = "ring.gr --contenders sweep,dijkstra-4ary --repeats 40";

#[test]
fn a_killed_run_resumes_and_loses_nothing() {
    let home = Home::with_ring(500, "");
    let mut run = home.start(MANY_REPEATS);
    run.kill().and_then(|()| run.wait()).unwrap();
    let before = Run::read(&home.path("out")).unwrap().measurements;

    let rows = home.bench(MANY_REPEATS);
    assert!(rows.starts_with(&before));
    for contender in ["sweep", "dijkstra-4ary"] {
        assert!(rows.iter().filter(|row| row.contender == contender).map(|row| row.repeat).eq(0..40));
    }
    assert!(home.ends("bench ring.gr --out out", false).contains("another plan"));
    home.write("ring.gr", &home.read("ring.gr").replacen("a 1 2 1", "a 1 2 2", 1));
    assert!(home.ends(&format!("bench {MANY_REPEATS} --out out"), false).contains("another plan"));
    assert_eq!(Run::read(&home.path("out")).unwrap().measurements, rows);
}

#[cfg(target_os = "linux")]
#[test]
fn a_crash_is_a_row_and_the_other_contender_goes_on() {
    let home = Home::with_ring(500, "");
    let mut run = home.start(MANY_REPEATS);
    let parent = format!("\nPPid:\t{}\n", run.id());
    let mut processes = fs::read_dir("/proc").unwrap().map(Result::unwrap);
    let worker = processes.find(|it| fs::read_to_string(it.path().join("status")).is_ok_and(|it| it.contains(&parent)));
    let worker = worker.unwrap().file_name().into_string().unwrap();
    assert!(std::process::Command::new("sh").arg("-c").arg(format!("kill -KILL {worker}")).status().unwrap().success());
    assert!(run.wait().unwrap().success());

    let rows = Run::read(&home.path("out")).unwrap().measurements;
    let [crash] = rows.iter().filter(|row| row.status != Status::Ok).collect::<Vec<_>>()[..] else {
        panic!("{rows:?}")
    };
    assert!(crash.status == Status::Crash && crash.note.contains("SIGKILL"));
    assert_eq!(rows.iter().filter(|row| row.contender != crash.contender).count(), 40);
}

#[cfg(unix)]
#[test]
fn a_wrong_result_fails_the_run_also_when_it_is_resumed() {
    let home = Home::with_ring(30, "");
    let zeros = r#"head -c 7200 /dev/zero > "$0/distances.bin"; echo seconds 0.5"#;
    let peer = |name, command| format!("[[peer]]\nname = '{name}'\ncommand = {command}\npredecessors = false\n");
    home.write(
        "peers.toml",
        &(peer("zeros", format!("['sh', '-c', '{zeros}']")) + &peer("absent", "['./absent']".into())),
    );
    for _ in 0..2 {
        let remarks =
            home.ends("bench ring.gr --peers peers.toml --contenders zeros,absent,sweep --repeats 1 --out out", false);
        assert!(remarks.contains("zeros gave a wrong result"), "{remarks}");
    }
    let rows = Run::read(&home.path("out")).unwrap().measurements;
    assert_eq!(statuses(&rows), [("absent", Status::Missing), ("sweep", Status::Ok), ("zeros", Status::Wrong)]);
}

#[test]
fn a_graph_whose_matrices_fit_no_memory_is_skipped_with_the_reason() {
    let home = Home::with_ring(30, "");
    home.write("huge.gr", "p sp 2000000 2\na 1 2 1\na 2 1 1\n");
    assert_eq!(home.bench("huge.gr ring.gr --contenders sweep --repeats 1").len(), 1);
    let skipped = Run::read(&home.path("out")).unwrap().metadata.skipped;
    assert!(skipped.len() == 1 && skipped[0].group == "huge.gr");
    assert!(home.read("out/README.md").contains("of memory"));
    // More memory may be free the next time.
    let again = home.ends("bench huge.gr ring.gr --contenders sweep --repeats 1 --out out", true);
    assert!(again.contains("is resumed") && again.contains("huge.gr is skipped"), "{again}");
    assert_eq!(Run::read(&home.path("out")).unwrap().measurements.len(), 1);
}

#[test]
fn mistakes_are_named_before_any_folder_is_made() {
    let home = Home::with_ring(30, "");
    for (arguments, cause) in [
        ("bench ring.gr --contenders swep", "no contender \"swep\""),
        ("bench ring.gr ring.gr", "given twice"),
        ("bench ring.gr --timeout 0", "above 0"),
        ("reproduce --groups U1,U11", "no group \"U11\""),
        ("reproduce --groups U1 --data .", "lacks usa/"),
    ] {
        assert!(home.ends(&format!("{arguments} --out out"), false).contains(cause), "{arguments}");
        assert!(!home.path("out").exists());
    }
}

#[test]
fn without_data_a_run_is_synthetic_and_says_so_everywhere() {
    let home = Home::new();
    let remarks = home.ends("reproduce --preset smoke --groups u1", true);
    assert!([remarks.lines().next(), remarks.lines().last()].iter().all(|line| line.unwrap().contains("SYNTHETIC")));
    let folder = Path::new("reports/local/smoke-synthetic");
    for file in ["README.md", "table1.csv", "table2.csv", "speedup.svg"] {
        assert!(home.read(folder.join(file).to_str().unwrap()).to_lowercase().contains("synthetic"), "{file}");
    }
    let run = Run::read(&home.path("").join(folder)).unwrap();
    assert_eq!(home.read("reports/local/smoke-synthetic/claims.csv").matches(",no verdict,").count(), 3);
    assert!(run.metadata.synthetic && run.graphs.len() == 2 && run.measurements.iter().all(|row| row.verified));
}

#[test]
#[ignore = "needs REKNIT_DATA"]
fn public_files_without_the_cities_give_a_real_run_that_says_what_is_missing() {
    let home = Home::new();
    fs::create_dir(home.path("usa")).unwrap();
    for file in ["usa/USA-road-d.NY.gr.gz", "usa/USA-road-d.BAY.gr.gz"] {
        fs::copy(Path::new(&std::env::var_os("REKNIT_DATA").expect("REKNIT_DATA")).join(file), home.path(file))
            .unwrap();
    }
    assert!(home.ends("reproduce --preset smoke --groups U1,R --data . --out out", true).contains("R is skipped"));
    let run = Run::read(&home.path("out")).unwrap();
    assert!(!run.metadata.synthetic && run.graphs.iter().map(|graph| &graph.graph).eq(["NY-100", "BAY-101"]));
    assert!(home.read("out/README.md").contains("Group R was skipped: the data folder lacks cities/"));
}

#[test]
fn reproduce_takes_peers_into_a_folder_of_its_own() {
    let home = Home::new();
    home.write("peers.toml", "[[peer]]\nname = 'boost-4ary'\ncommand = ['./absent']\n");
    home.ends("reproduce --preset smoke --groups U1 --peers peers.toml", true);
    let rows = Run::read(&home.path("reports/local/smoke-peers-synthetic")).unwrap().measurements;
    assert_eq!(statuses(&rows).iter().filter(|&&row| row == ("boost-4ary", Status::Missing)).count(), 2);
}

#[test]
fn a_sampled_piece_can_be_timed_and_never_replaces_its_source() {
    let home = Home::with_ring(200, "");
    home.ends("sample ring.gr --vertices 50 --seed 3 -o piece.gr", true);
    assert_eq!(home.bench("piece.gr --contenders paper --repeats 1")[0].vertices, 50);
    assert!(home.ends("sample ring.gr --vertices 201 -o piece.gr", false).contains("has 200"));
    assert!(home.read("piece.gr").contains("p sp 50 "));
    assert!(
        home.command("sample ring.gr --vertices 50 --seed 3 -o -").output().unwrap().stdout
            == home.read("piece.gr").as_bytes()
    );
    assert!(home.ends("sample ring.gr --vertices 5 -o ./ring.gr", false).contains("own file"));
}

#[cfg(unix)]
#[test]
fn an_edited_peer_does_not_inherit_its_old_results() {
    let home = Home::with_ring(30, "");
    home.write("peers.toml", "[[peer]]\nname = 'mine'\ncommand = ['sh', 'mine.sh']\n");
    let arguments = "bench ring.gr --peers peers.toml --contenders mine,sweep --repeats 1 --out out";
    home.write("mine.sh", "exit 1");
    home.ends(arguments, true);
    home.write("mine.sh", "exit 2");
    assert!(home.ends(arguments, false).contains("another plan"));
}
