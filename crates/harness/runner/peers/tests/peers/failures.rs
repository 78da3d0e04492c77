//! Drivers that misbehave, played by small shell scripts.
#![cfg(unix)]

use std::time::Duration;

use reknit::Graph;
use reknit_harness_peers::{Assignment, Outcome, Repeat};

use crate::peers_of;

/// Asks for the one cell of a graph of one vertex.
fn run_with(command: &[&str], asked_rows: Option<&[u32]>, repeats: usize, timeout: Duration) -> Outcome {
    let (peers, _folder) = peers_of(&format!("[[peer]]\nname = 'mock'\npredecessors = true\ncommand = {command:?}"));
    let graph = &Graph::<u32>::directed(1, []).unwrap();
    let assignment = Assignment { graph, sources: &[0], asked_rows, repeats, timeout };
    peers.unwrap()[0].run(&assignment, &mut [7], Some(&mut [7u16])).unwrap()
}

fn run(command: &[&str], timeout: Duration) -> Outcome {
    run_with(command, None, 1, timeout)
}

/// Runs a script that has written the right rows already.
fn run_after_rows(script: &str, asked_rows: Option<&[u32]>, repeats: usize) -> Outcome {
    run_with(&["sh", "-c", &format!("cd \"$0\"; {RIGHT}; {script}")], asked_rows, repeats, Duration::from_secs(60))
}

#[track_caller]
fn assert_crashed(outcome: Outcome, cause: &str) {
    assert!(matches!(&outcome, Outcome::Crashed(reason) if reason.contains(cause)), "{cause}: {outcome:?}");
}

fn run_script(script: &str) -> Outcome {
    run(&["sh", "-c", &format!("cd \"$0\"; {script}")], Duration::from_secs(60))
}

const RIGHT: &str = r"printf '\0\0\0\0\0\0\0\0' >distances.bin; printf '\377\377\377\377' >predecessors.bin";

#[test]
fn other_lines_of_output_are_ignored() {
    let outcome = run_script(&format!(
        "{RIGHT}; echo hello; echo ready; echo seconds 2.5e-1; echo peak_bytes 9; echo version v 1"
    ));
    let repeats = vec![Repeat { preprocessing_seconds: None, seconds: 0.25, cpu_seconds: None }];
    assert_eq!(outcome, Outcome::Finished { repeats, peak_bytes: Some(9), version: Some("v 1".into()) });
}

#[test]
fn cpu_time_belongs_to_the_next_timing_and_a_peers_own_use_of_the_key_is_no_error() {
    for (lines, expected) in [
        ("echo cpu_seconds 0.5; echo seconds 1", Some(0.5)),
        ("echo cpu_seconds unknown; echo seconds 1", None),
        ("echo seconds 1; echo cpu_seconds 7", None),
    ] {
        let Outcome::Finished { repeats, .. } = run_after_rows(lines, None, 1) else { panic!("{lines}") };
        assert_eq!(repeats[0].cpu_seconds, expected, "{lines}");
    }
}

#[test]
fn an_absent_program_or_library_is_missing() {
    assert_eq!(run(&["./absent"], Duration::MAX), Outcome::Missing("./absent is not installed".into()));
    assert!(
        matches!(run(&["sh mine.sh"], Duration::MAX), Outcome::Missing(why) if why.contains("each argument apart"))
    );
    assert_eq!(run_script("echo missing no scipy; exit 1"), Outcome::Missing("no scipy".into()));
}

#[test]
fn a_driver_that_hangs_is_stopped() {
    let (command, timeout) = (["sh", "-c", "exec sleep 600"], Duration::from_millis(20));
    assert_eq!(run(&command, timeout), Outcome::Timeout("took more than 20ms".into()));
    assert!(matches!(run_with(&command, Some(&[0]), 1, timeout), Outcome::Timeout(why) if why.contains("flush")));
}

#[test]
fn arguments_reach_the_driver_without_a_shell() {
    let outcome = run(&["sh", "-c", "echo \"missing $0\"", "$HOME; *"], Duration::from_secs(60));
    assert_eq!(outcome, Outcome::Missing("$HOME; *".into()));
}

#[test]
fn a_broken_answer_is_a_crash_with_its_cause() {
    for (script, cause) in [
        ("echo seconds 1; echo out of luck >&2; exit 3", "3: out of luck"),
        ("true", "0 `seconds` lines instead of 1"),
        ("echo seconds nan", "no time in seconds"),
        ("echo seconds 1; rm distances.bin", "cannot read distances.bin"),
        ("echo seconds 1; printf 1 >>distances.bin", "9 bytes instead of 8"),
        (r"echo seconds 1; printf '\0\0\0\0\0\0\340\77' >distances.bin", "0.5 is no distance"),
        (r"echo seconds 1; printf '\0\0\1\0' >predecessors.bin", "65536 is no vertex"),
    ] {
        assert_crashed(run_after_rows(script, None, 1), cause);
    }
}

#[test]
fn preprocessing_is_reported_with_every_repeat_or_with_none() {
    let printing = |lines: &str| {
        let lines = lines.replace('P', "preprocessing_seconds").replace('S', "seconds").replace(", ", r"\n");
        run_after_rows(&format!(r"printf '{lines}\n'"), None, 2)
    };
    let repeats = [(3.0, 1.0), (0.0, 2.0)].map(|(once, seconds)| Repeat {
        preprocessing_seconds: Some(once),
        seconds,
        cpu_seconds: None,
    });
    assert!(matches!(printing("P 3, S 1, P 0, S 2"), Outcome::Finished { repeats: found, .. } if found == repeats));
    for lines in ["P 3, S 1, S 2", "S 1, P 3, S 2", "S 1, P 3, S 2, P 3", "P 1, P 2, S 1, P 3, S 2", "S 1, S 2, P 3"] {
        assert_crashed(printing(lines), "once before every `seconds` line");
    }
    assert_crashed(printing("P -1, S 1, P 1, S 2"), "\"-1\" is no time");
}

#[test]
fn the_asked_rows_come_after_ready_and_no_timing_may_follow_them() {
    let asked = |script| run_after_rows(script, Some(&[0]), 1);
    let outcome = asked("echo seconds 1; printf rea; sleep 0.02; echo dy; echo version $(cat)");
    assert!(matches!(&outcome, Outcome::Finished { version: Some(rows), .. } if rows == "0"), "{outcome:?}");
    assert_crashed(asked("echo seconds 1"), "never printed `ready`");
    assert_crashed(asked("echo ready; cat; echo seconds 1"), "after `ready`");

    // A peer that waits for the rows before it computes anything never gets them.
    let peeking =
        run_with(&["sh", "-c", "read row; echo missing told $row"], Some(&[0]), 1, Duration::from_millis(200));
    assert!(matches!(peeking, Outcome::Timeout(_)), "{peeking:?}");
}
