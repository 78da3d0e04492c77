//! What goes into a paper or on to a terminal.

use reknit_harness_records::Kind;

use crate::made_up::{KINDS, MadeUp};

/// Times of very different sizes, some of them estimates, on graphs that differ widely.
fn varied(kind: Kind) -> MadeUp {
    let mut made_up = MadeUp { graphs: 3, noise: 0.8, ..MadeUp::new(kind) };
    for group in ["U1", "U5", "U20", "R"] {
        made_up.time(group, "paper", 7.0);
        made_up.time(group, "sweep", 0.5);
        made_up.time_with(group, "dijkstra-4ary", 50.0, |row| row.sources_timed = 1000);
    }
    made_up
}

#[test]
fn decimal_points_line_up_whatever_marks_follow_them() {
    let folder = varied(Kind::Reproduce).report("aligned");
    let rows: Vec<_> = folder
        .summary
        .lines()
        .filter(|line| ["U1 ", "U5 ", "U20 ", "R "].iter().any(|it| line.starts_with(it)))
        .collect();
    let first_points = |line: &&str| line.chars().enumerate().filter(|it| it.1 == '.').take(2).collect::<Vec<_>>();
    assert!(
        rows.len() == 4 && rows.iter().all(|row| first_points(row) == first_points(&rows[0])),
        "{}",
        folder.summary
    );

    // In LaTeX the cells are flush right, so each must take the same room from its point on. `\rlap` takes none.
    let dagger = r"\ensuremath{{}^\dagger}";
    let tabular =
        folder.files["table2-paper-tabular.tex"].replace(&format!(r"\rlap{{{dagger}}}"), "").replace(dagger, "†");
    let cells =
        tabular.lines().filter(|line| line.starts_with(['U', 'R'])).map(|line| line.split(" & ").nth(2).unwrap());
    let room = |cell: &str| cell.replace(r"\hphantom{", "").replace('}', "").split_once('.').unwrap().1.chars().count();
    assert_eq!(cells.map(room).collect::<Vec<_>>(), [5; 4], "{tabular}");
}

#[test]
fn every_table_has_a_bare_tabular_and_none_names_a_file() {
    for kind in KINDS {
        let files = varied(kind).report("bare").files;
        for name in files.keys().filter_map(|name| name.strip_suffix(".md")).filter(|&name| name != "README") {
            let (float, bare) = (&files[&format!("{name}.tex")], &files[&format!("{name}-tabular.tex")]);
            let first = bare.lines().find(|line| !line.starts_with('%')).unwrap();
            assert!(
                first.starts_with(r"\begin{tabular}") && !bare.contains(r"\caption") && float.contains(r"\caption")
            );
            assert!([".csv", ".md", ".toml"].iter().all(|extension| !float.contains(extension)), "{float}");
        }
    }
}

#[test]
fn a_plot_has_exactly_the_points_of_its_csv_and_its_axis_holds_every_interval() {
    let mut checked = 0;
    for kind in KINDS {
        let folder = varied(kind).report("points");
        for name in folder.files.keys().filter_map(|name| name.strip_suffix(".svg")) {
            let (plot, points) =
                (&folder.files[&format!("{name}-plot.tex")], folder.records(&format!("{name}-points.csv")));
            assert_eq!(plot.matches("only marks").count(), points.len(), "{name}");
            for point in points {
                let (axis, coordinate) = match point.get("vertices") {
                    Some(vertices) => ('y', format!("{{({vertices},{})}}", point["value"])),
                    None => ('x', format!("{{({},", point["value"])),
                };
                let limit = |end| plot.split(&format!("{axis}{end}=")).nth(1)?.split(',').next()?.parse::<f64>().ok();
                assert!(plot.contains(&coordinate), "{coordinate} in {name}");
                if let (Ok(low), Ok(high)) = (point["value_low"].parse::<f64>(), point["value_high"].parse::<f64>()) {
                    assert!(limit("min").unwrap() < low && high < limit("max").unwrap(), "{point:?} in {name}");
                    checked += usize::from(high / low > 10.0);
                }
            }
        }
    }
    assert!(checked > 0, "no interval was wide enough to test the axes");
}

#[test]
fn every_readme_opens_with_what_was_measured_and_its_findings_and_no_terminal_gets_markdown() {
    for kind in KINDS {
        let folder = varied(kind).report("opening");
        let sections: Vec<_> = folder.files["README.md"].split("\n## ").collect();
        assert!(sections[0].contains("his run ") && sections[1].starts_with("Summary\n\n- "), "{sections:?}");
        assert_eq!(sections[1].contains('†'), sections[1].contains("† Uses an estimated time"), "{}", sections[1]);
        assert!(["**", "|", "`", "no verdict"].iter().all(|mark| !folder.summary.contains(mark)), "{}", folder.summary);
    }
}
