//! The order of a run's timings, and two binaries in turns.

use std::fs;
use std::process::Stdio;

use crate::home::Home;

#[test]
fn every_round_visits_every_graph_before_the_next_begins() {
    let home = Home::with_ring(60, "");
    home.write("other.gr", &home.read("ring.gr"));
    let rows = home.bench("ring.gr other.gr --contenders sweep,dijkstra-4ary --repeats 3");
    let visits: Vec<_> = rows.chunks(2).map(|visit| (visit[0].round.unwrap(), visit[1].graph.as_str())).collect();
    assert_eq!(visits, [0, 1, 2].map(|round| [(round, "ring.gr"), (round, "other.gr")]).concat());
    assert!(home.read("out/README.md").contains("of 12 timings were taken again"));
}

#[test]
fn the_rounds_share_a_long_dijkstra_which_stays_one_whole_timing_also_across_a_kill() {
    let home = Home::with_ring(4600, "");
    let arguments = "ring.gr --contenders dijkstra-4ary";
    let mut command = home.command(&format!("bench {arguments} --out out"));
    let mut run = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let shares = || home.read("out/.reknit-shares.csv");
    while shares().matches('\n').count() < 2 {
        assert!(run.try_wait().unwrap().is_none(), "the run ended without saving a share");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    run.kill().and_then(|()| run.wait()).unwrap();
    let saved = home.records("out/.reknit-shares.csv").remove(0);

    let rows = home.bench(arguments);
    let [row] = &rows[..] else { panic!("{rows:?}") };
    assert_eq!((row.sources_timed, row.rows_verified, row.round, row.round_seconds.len()), (4600, 4600, None, 5));
    let first = row.round_seconds[0].to_string();
    assert!([&saved["seconds"], &saved["cpu_seconds"]].contains(&&first), "the first share was timed again: {saved:?}");
    assert!(!home.path("out/.reknit-shares.csv").exists());
}

#[test]
fn a_long_dijkstra_times_out_although_each_of_its_batches_is_in_time() {
    // No machine does these 128 million steps of Dijkstra in a tenth of a second. A batch has a million of them.
    let home = Home::with_ring(64_000, "");
    let rows = home.bench("ring.gr --contenders dijkstra-4ary --sources-timed 2000 --distances-only --timeout 0.1");
    assert!(matches!(&rows[..], [row] if row.status == reknit_harness_records::Status::Timeout), "{rows:?}");
}

fn status(home: &Home, arguments: &str) -> (Option<i32>, String) {
    let output = home.command(arguments).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn a_binary_is_timed_in_turns_with_another_and_judged_as_compare_judges() {
    let home = Home::with_ring(90, "");
    let old = format!("old{}", std::env::consts::EXE_SUFFIX);
    fs::copy(env!("CARGO_BIN_EXE_reknit"), home.path(&old)).unwrap();
    // No noise reaches this threshold.
    let arguments = format!("bench ring.gr --contenders sweep,phast --against {old} --threshold 1e9 --out out");
    let (code, printed) = status(&home, &arguments);
    assert!(code == Some(0) && printed.starts_with("### No regression") && printed.contains("in turns"), "{printed}");
    assert_eq!(home.printed("compare out/old out --threshold 1e9"), printed);

    let (new, older) = (home.run_of("out"), home.run_of("out/old"));
    for run in [&new, &older] {
        let rounds =
            run.measurements.iter().filter(|row| row.contender == "sweep" && row.verified).map(|row| row.round);
        assert_eq!(rounds.collect::<std::collections::BTreeSet<_>>().len(), 10);
    }
    assert_eq!(status(&home, &arguments), (code, printed), "a finished comparison is printed again");
    assert_eq!(home.run_of("out/old"), older);
    assert!(home.ends("bench ring.gr --contenders sweep,phast --out out", false).contains("differs in --against"));
    fs::remove_dir_all(home.path("out/old")).unwrap();
    assert!(home.ends(&arguments, false).contains("only be timed in turns"));
}

#[cfg(unix)]
#[test]
fn a_program_that_is_no_suitable_reknit_is_refused_before_anything_is_timed() {
    use std::os::unix::fs::PermissionsExt;

    let home = Home::with_ring(30, "");
    home.write("unwilling", "#!/bin/sh\necho 'error: there is no contender \"phast\"' >&2; exit 1");
    fs::set_permissions(home.path("unwilling"), fs::Permissions::from_mode(0o755)).unwrap();
    for (flags, cause) in [
        ("--against ./absent", "cannot run ./absent"),
        ("--against .", "use `reknit compare`"),
        ("--against true", "version 0.2 or later"),
        ("--against unwilling", "there is no contender"),
        ("--strict", "--against"),
    ] {
        let remarks = home.ends(&format!("bench ring.gr {flags} --out out"), false);
        assert!(remarks.contains(cause) && !home.path("out").exists(), "{remarks}");
    }
}

#[test]
fn a_missing_contender_fails_only_a_strict_comparison_and_with_its_own_status() {
    let home = Home::with_ring(30, "");
    home.bench_into("ring.gr --contenders sweep,phast --repeats 3", "old");
    home.bench_into("ring.gr --contenders sweep --repeats 3", "new");
    for (flags, expected, headline) in
        [("", 0, "Cannot judge"), (" --strict", 3, "Cannot judge"), (" --strict --only sweep", 0, "No regression")]
    {
        let (code, printed) = status(&home, &format!("compare old new --threshold 1e9{flags}"));
        assert!(code == Some(expected) && printed.starts_with(&format!("### {headline}")), "{flags}: {printed}");
    }
}
