//! The subject, the baseline and the labels.

use reknit_harness_records::{Choices, Kind, Outputs};

use crate::made_up::{Folder, KINDS, MadeUp, assert_near};

/// The user's peer `mine` is 4 times as fast as Dijkstra on U1 and 16 times on U4, and `sweep` is 100 times on both.
fn race(kind: Kind) -> MadeUp {
    let mut made_up = MadeUp::new(kind);
    for (group, mine) in [("U1", 10.0), ("U4", 2.5)] {
        for (contender, time) in [("paper", 8.0), ("sweep", 0.4), ("mine", mine), ("dijkstra-4ary", 40.0)] {
            made_up.time(group, contender, time);
        }
    }
    made_up
}

fn choices(subject: &str, baseline: &str, labels: &[(&str, &str)]) -> Choices {
    let named = |name: &str| Some(name.to_owned()).filter(|name| !name.is_empty());
    let labels = labels.iter().map(|&(name, label)| (name.to_owned(), label.to_owned())).collect();
    Choices { subject: named(subject), baseline: named(baseline), labels }
}

#[test]
fn a_users_peer_shows_in_the_terminal_the_tables_and_the_charts_without_being_chosen() {
    for kind in [Kind::Plan, Kind::Reproduce] {
        let folder = race(kind).report("unchosen");
        assert!(folder.summary.contains("mine is 8.0") || folder.summary.contains("mine is 7.9"), "{}", folder.summary);
        assert_near(&folder.record("speedups.csv", &[("group", "U4"), ("contender", "mine")]), "speedup", 16.0);
        assert!(["speedup.svg", "time-per-pair.svg"].iter().all(|chart| folder.files[*chart].contains("mine")));
    }
}

#[test]
fn a_peer_that_is_the_baseline_by_default_is_told_how_to_get_a_speedup() {
    let mut made_up = race(Kind::Plan);
    made_up.run.measurements.retain(|row| ["mine", "sweep"].contains(&row.contender.as_str()));
    let summary = made_up.report("slowest").summary;
    assert!(summary.contains("no speedup for mine, because it is itself the baseline"), "{summary}");
}

#[test]
fn any_contender_can_be_the_subject_or_the_baseline_of_any_kind_of_run() {
    for kind in KINDS.into_iter().filter(|&kind| kind != Kind::Bench) {
        let path = race(kind).report("chosen").path;
        let folder = Folder::report_with(path, choices("sweep", "mine", &[("sweep", "Ours"), ("mine", "Theirs")]));
        let row = folder.record("subject.csv", &[("group", "U4"), ("subject", "sweep"), ("baseline", "mine")]);
        assert_near(&row, "speedup", 6.25);
        assert_near(&row, "baseline_seconds", 0.04);
        let [low, high] = ["speedup_low", "speedup_high"].map(|name| row[name].parse::<f64>().unwrap());
        assert!(5.9 < low && low < high && high < 6.6, "{row:?}");
        assert_near(&folder.record("speedup-points.csv", &[("series", "Ours"), ("vertices", "1000")]), "value", 25.0);
        assert!(folder.files["speedup.svg"].contains("Speedup over Theirs") && folder.summary.contains("Ours is 12."));
        assert!(folder.files["macros.tex"].contains(r"\newcommand{\reknitSpeedup}{12."), "{kind:?}");
    }
}

#[test]
fn later_choices_go_before_the_plans_and_taking_the_other_role_swaps_the_two() {
    let mut made_up = race(Kind::Plan);
    made_up.run.metadata.report = choices("mine", "sweep", &[("mine", "Planned"), ("sweep", "Kept")]);
    let planned = made_up.report("swapped");
    assert!(planned.summary.contains("Planned takes 12."), "{}", planned.summary);
    let folder = Folder::report_with(planned.path, choices("sweep", "", &[("mine", "Later")]));
    assert!(folder.files["subject.md"].contains("Kept against Later"));

    for (wrong, cause) in [
        (choices("phast", "", &[]), "no contender \"phast\""),
        (choices("mine", "mine", &[]), "two different"),
        (choices("", "", &[("min", "x")]), "\"min\" to label"),
    ] {
        assert!(
            reknit_harness_report::write_with(&folder.path, wrong).unwrap_err().to_string().contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn contenders_with_other_outputs_are_never_compared() {
    let mut made_up = race(Kind::Plan);
    made_up.run.metadata.report = choices("mine", "sweep", &[]);
    let of_mine = made_up.run.measurements.iter_mut().filter(|row| row.contender == "mine");
    of_mine.for_each(|row| row.outputs = Outputs::Distances);
    assert!(made_up.report("outputs").summary.contains("no baseline was timed with the same outputs"));
    made_up.time_with("U1", "sweep", 0.2, |row| row.outputs = Outputs::Distances);
    assert_near(&made_up.report("outputs").record("subject.csv", &[("group", "U1")]), "speedup", 0.02);
}

#[test]
fn a_contender_keeps_its_colour_in_every_chart_whoever_is_the_subject() {
    let path = race(Kind::Reproduce).report("colours").path;
    let mut pairs = std::collections::BTreeSet::new();
    for subject in ["", "mine", "sweep"] {
        let folder = Folder::report_with(path.clone(), choices(subject, "", &[("paper", "paper"), ("sweep", "sweep")]));
        let plots = folder.files.iter().filter(|(name, _)| name.ends_with("-plot.tex"));
        for entry in plots.flat_map(|(_, text)| text.lines()).filter(|line| line.starts_with(r"\addlegendimage")) {
            let (colour, label) = (entry.split(['{', '}']).nth(2).unwrap(), entry.rsplit('{').next().unwrap());
            pairs.insert((label.split([' ', ':', '}']).next().unwrap().to_owned(), colour.to_owned()));
        }
    }
    let (names, colours): (Vec<_>, std::collections::BTreeSet<_>) = pairs.into_iter().unzip();
    assert_eq!(names, ["Dijkstra", "Published", "mine", "paper", "sweep"]);
    assert_eq!(colours.len(), 5);
}
