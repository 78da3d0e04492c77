use reknit_harness_records::{Kind, Status};

use crate::made_up::{KINDS, MadeUp, fail};

const NAMES: [&str; 6] = [
    "=HYPERLINK(\"x\")",
    "<b>&amp;</text>",
    "a|b *c* _d_ `e`\nf\u{1}",
    r"[1]\input{x}$%#^~ --",
    "Уфа, Café 東京",
    "a name that goes on and on, far past the width of any column of any paper, and then some.gr",
];

/// Every name that a user can choose is one of `NAMES`.
fn awkward(kind: Kind) -> MadeUp {
    let mut made_up = MadeUp { graphs: 1, ..MadeUp::new(kind) };
    for name in NAMES {
        for (contender, time) in [("sweep", 0.5), ("dijkstra-4ary", 50.0), (name, 9.0)] {
            made_up.time_with(name, contender, time, |row| row.graph = name.into());
            made_up.time_with(name, contender, time, |row| row.graph = name.into());
        }
        made_up.time_with(name, "paper", 1.0, |row| {
            fail(row, Status::Crash);
            (row.graph, row.note) = (name.into(), name.into());
        });
    }
    made_up.run.graphs.iter_mut().for_each(|graph| graph.graph = graph.group.clone());
    made_up.run.metadata.machine.cpu = NAMES.concat();
    made_up
}

#[test]
fn names_stay_text_in_every_format_of_every_kind_of_report() {
    for kind in KINDS {
        let folder = awkward(kind).report(&format!("names-{kind:?}"));
        for (name, content) in &folder.files {
            match name.rsplit('.').next().unwrap() {
                "svg" => {
                    let chart = roxmltree::Document::parse(content).unwrap();
                    assert!(!chart.descendants().any(|node| node.has_tag_name("b")));
                }
                "csv" => {
                    assert!(folder.records(name).iter().flat_map(|row| row.values()).all(|at| !at.starts_with('=')))
                }
                "tex" => assert!(!content.contains(r"\input") && !content.contains("$%") && !content.contains("[1]")),
                _ => {
                    assert!(["<b>", "a|b", "*c*", " _d_", "`e`", "\u{1}"].iter().all(|raw| !content.contains(raw)));
                    assert!(content.lines().filter(|line| line.starts_with('|')).all(|line| line.ends_with(" |")));
                }
            }
        }
    }
}

#[test]
fn names_can_still_be_read() {
    let folder = awkward(Kind::Bench).report("names-read");
    folder.record("table1.csv", &[("group", NAMES[2])]);
    folder.record("table1.csv", &[("group", "'=HYPERLINK(\"x\")")]);
    let chart = roxmltree::Document::parse(&folder.files["speedup.svg"]).unwrap();
    assert!(chart.descendants().any(|node| node.text().is_some_and(|text| text.trim() == NAMES[1])));
    assert!(folder.files["table1.tex"].contains(r"{[}1{]}\textbackslash{}input\{x\}\$\%\#\textasciicircum{}"));
    assert!(folder.files["table1.md"].contains(r"a\|b \*c\* \_d\_ \`e\` f"));
}

#[test]
fn empty_runs_empty_graphs_and_times_of_zero_give_reports_without_nonsense() {
    for kind in KINDS {
        let mut made_up = MadeUp { graphs: 2, ..MadeUp::new(kind) };
        made_up.run.metadata.finished = false;
        assert!(made_up.report("empty").summary.contains("not finished"));
        for contender in ["paper", "sweep", "dijkstra-4ary"] {
            made_up.time("U0", contender, 0.0);
            made_up.time("U1", contender, 0.0)[0].seconds = Some(1e4);
        }
        for (name, content) in made_up.report("zero").files {
            let is_nonsense = |word: &str| word == "NaN" || word == "inf";
            assert!(!content.split(|at: char| !at.is_alphabetic()).any(is_nonsense), "{name} of {kind:?}");
        }
    }
}
