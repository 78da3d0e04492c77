use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use reknit_harness_records::{Kind, Run, Skipped, Status};
use reknit_harness_report::Comparison;

use crate::made_up::{MadeUp, fail};

/// A noisy run in which `sweep` takes `factor` times its usual time on U2.
fn run(seed: u64, graphs: usize, factor: f64) -> Run {
    let random = ChaCha8Rng::seed_from_u64(seed);
    let mut made_up = MadeUp { graphs, noise: 0.1, random, ..MadeUp::new(Kind::Reproduce) };
    made_up.time("U2", "sweep", 0.5 * factor);
    made_up.time("U1", "sweep", 0.5);
    made_up.time("U1", "paper", 5.0);
    made_up.run
}

fn compare(old: &Run, new: &Run) -> Comparison {
    reknit_harness_report::compare(old, new, 0.1).unwrap()
}

fn has_row(comparison: &Comparison, verdict: &str, group: &str) -> bool {
    comparison.markdown.lines().any(|line| line.split('|').map(str::trim).skip(1).take(2).eq([verdict, group]))
}

fn headline(comparison: &Comparison) -> &str {
    comparison.markdown.lines().next().unwrap().trim_start_matches("### ")
}

#[test]
fn noise_is_no_regression_and_a_slowdown_is_one_however_few_the_timings() {
    for (graphs, slowdown) in [(1, 2.0), (3, 2.0), (10, 1.35)] {
        for seed in 1..10 {
            let old = run(0, graphs, 1.0);
            let same = compare(&old, &run(seed, graphs, 1.0));
            assert_eq!(same.regressions, 0, "{}", same.markdown);
            // A few noisy timings may leave the question open.
            assert!(
                graphs < 10 || (same.unjudged == 0 && same.markdown.contains("3 with no clear change")),
                "{}",
                same.markdown
            );
            let slower = compare(&old, &run(seed, graphs, slowdown));
            assert!(slower.regressions == 1 && has_row(&slower, "slower", "U2"), "{}", slower.markdown);
            let faster = compare(&old, &run(seed, graphs, 1.0 / slowdown));
            assert!(faster.regressions == 0 && has_row(&faster, "faster", "U2"), "{}", faster.markdown);
        }
    }
}

#[test]
fn the_threshold_decides_a_small_change() {
    let regressions =
        |threshold| reknit_harness_report::compare(&run(0, 10, 1.0), &run(0, 10, 1.05), threshold).unwrap().regressions;
    assert_eq!([0.1, 0.03].map(regressions), [0, 1]);
}

#[test]
fn a_new_failure_is_a_regression_and_a_missing_peer_is_not() {
    let old = run(0, 10, 1.0);
    for (status, regressions) in [(Status::Timeout, 1), (Status::Crash, 1), (Status::Wrong, 1), (Status::Missing, 0)] {
        for count in [1, 10] {
            let mut new = old.clone();
            new.measurements[..count].iter_mut().for_each(|row| fail(row, status));
            assert_eq!(compare(&old, &new).regressions, regressions, "{status:?}");
            assert_eq!(compare(&new, &old).regressions, 0);
        }
    }
    let mut unverified = old.clone();
    unverified.measurements[0].verified = false;
    assert_eq!(compare(&old, &unverified).regressions, 1);
}

#[test]
fn new_default_limits_do_not_hide_a_slowdown() {
    let mut new = run(1, 10, 2.0);
    new.measurements.iter_mut().for_each(|row| row.d_max = Some(64));
    assert_eq!(compare(&run(0, 10, 1.0), &new).regressions, 1);
}

#[test]
fn what_was_not_compared_or_differs_besides_the_code_is_named() {
    let mut new = run(1, 10, 1.0);
    new.measurements.retain(|row| row.contender != "paper");
    new.metadata.machine.cpu = "Other".into();
    let markdown = compare(&run(0, 10, 1.0), &new).markdown;
    assert!(markdown.contains("**CPU** differs") && markdown.contains("paper in U1"), "{markdown}");
}

#[test]
fn runs_on_different_graphs_are_refused() {
    let old = run(0, 10, 1.0);
    let (mut synthetic, mut other_arcs) = (old.clone(), old.clone());
    synthetic.metadata.synthetic = true;
    other_arcs.measurements.iter_mut().for_each(|row| row.arcs += 2);
    for new in [synthetic, other_arcs, Run::default()] {
        assert!(reknit_harness_report::compare(&old, &new, 0.1).is_err());
    }
}

#[test]
fn a_busier_machine_is_told_from_slower_code() {
    let probed = |seed, slowdown, load: f64| {
        let mut run = run(seed, 10, slowdown);
        let probe = |group: &str| Some(if group == "U2" { 1e-4 * load } else { 1e-4 });
        run.measurements.iter_mut().for_each(|row| row.probe_seconds = probe(&row.group));
        run
    };
    let old = probed(0, 1.0, 1.0);
    for (slowdown, load, verdict, expected) in [
        (1.6, 1.0, "| slower ", "1 regression"),
        (1.6, 1.6, "| not judged: busier machine ", "Cannot judge"),
        (3.0, 1.6, "| slower ", "1 regression"),
        (1.6, 0.7, "| slower ", "1 regression"),
        (0.6, 0.6, "| not judged: quieter machine ", "Cannot judge"),
        (1.0, 0.6, "| not judged: quieter machine ", "Cannot judge"),
        (1.0, 1.6, "was busier in the new run", "No regression"),
    ] {
        let found = compare(&old, &probed(1, slowdown, load));
        assert!(found.markdown.contains(verdict) && headline(&found) == expected, "{}", found.markdown);
        assert_eq!(found.unjudged, usize::from(expected == "Cannot judge"));
    }
    let (mut before, mut in_turns) = (old.clone(), probed(1, 1.6, 1.6));
    (before.metadata.binary, in_turns.metadata.against) = ("old".into(), Some("old".into()));
    assert_eq!(compare(&before, &in_turns).regressions, 1, "runs in turns meet the same load");
    let mut elsewhere = probed(1, 1.6, 1.6);
    elsewhere.metadata.build.compiler = "another".into();
    for new in [elsewhere, run(1, 10, 1.6)] {
        let found = compare(&old, &new);
        assert!(found.regressions == 1 && found.markdown.contains("cannot be compared"), "{}", found.markdown);
    }
}

#[test]
fn a_contender_that_the_new_run_lacks_cannot_be_judged_unless_it_is_left_out_on_purpose() {
    let old = run(0, 10, 1.0);
    let (mut dropped, mut not_installed, mut fewer_groups) = (old.clone(), old.clone(), old.clone());
    dropped.measurements.retain(|row| row.contender != "paper");
    not_installed
        .measurements
        .iter_mut()
        .filter(|row| row.contender == "paper")
        .for_each(|row| fail(row, Status::Missing));
    for new in [&dropped, &not_installed] {
        let only = |contenders| reknit_harness_report::compare_only(&old, new, 0.1, contenders).unwrap();
        for found in [compare(&old, new), only(&["paper"])] {
            assert_eq!((headline(&found), found.unjudged, found.regressions), ("Cannot judge", 1, 0));
        }
        assert_eq!(headline(&only(&["sweep"])), "No regression");
    }
    assert!(
        reknit_harness_report::compare_only(&old, &old, 0.1, &["swep"])
            .unwrap_err()
            .to_string()
            .contains("from sweep, paper")
    );

    let mut unfinished = old.clone();
    unfinished.metadata.finished = false;
    assert_eq!([compare(&old, &unfinished).unjudged, compare(&unfinished, &old).unjudged], [1, 0]);

    fewer_groups.measurements.retain(|row| row.group == "U1");
    fewer_groups.graphs.retain(|graph| graph.group == "U1");
    assert_eq!(headline(&compare(&old, &fewer_groups)), "No regression");
    fewer_groups.metadata.skipped.push(Skipped { group: "U2".into(), reason: String::new() });
    assert_eq!(headline(&compare(&old, &fewer_groups)), "Cannot judge");
}

#[test]
fn fill_and_a_contender_on_two_graphs_fail_a_build_only_with_a_wrong_result() {
    let with_extras = |factor: f64| {
        let mut made_up = MadeUp::new(Kind::Reproduce);
        made_up.time("U1", "sweep", 0.5);
        made_up.time("U1", "fill", 0.2 * factor);
        made_up.graphs = 2;
        made_up.time("U1", "dijkstra-keyed", 100.0 * factor);
        made_up.run
    };
    let (old, mut new) = (with_extras(1.0), with_extras(3.0));
    let found = compare(&old, &new);
    assert_eq!((headline(&found), found.unjudged), ("No regression", 0));
    assert_eq!(found.markdown.matches("slower, but not counted").count(), 2);
    let alone = reknit_harness_report::compare_only(&old, &new, 0.1, &["fill"]).unwrap();
    assert_eq!((headline(&alone), alone.unjudged, alone.regressions), ("Cannot judge", 0, 0));
    fail(new.measurements.last_mut().unwrap(), Status::Wrong);
    assert_eq!(compare(&old, &new).regressions, 1);
}

#[test]
fn timings_that_vary_too_much_to_rule_out_a_slowdown_are_not_called_fine() {
    let (old, mut new) = (run(0, 10, 1.0), run(0, 10, 1.0));
    new.measurements[0].seconds = new.measurements[0].seconds.map(|seconds| seconds * 4.0);
    let found = compare(&old, &new);
    assert!(headline(&found) == "Cannot judge" && has_row(&found, "not judged: too noisy", "U2"), "{}", found.markdown);
}

#[test]
fn waiting_for_a_core_is_no_regression() {
    for (threads, expected) in [(1, "No regression"), (2, "Cannot judge")] {
        let mut old = run(0, 10, 1.0);
        old.measurements.iter_mut().for_each(|row| (row.threads, row.cpu_seconds) = (threads, row.seconds));
        let mut new = old.clone();
        new.measurements
            .iter_mut()
            .for_each(|row| (row.descheduled, row.seconds) = (true, row.seconds.map(|it| it * 2.0)));
        assert_eq!(headline(&compare(&old, &new)), expected);
    }
}
