//! `run` and `graphs`, and the choices of `report`.

use std::collections::BTreeSet;
use std::fs;

use sha2::{Digest, Sha256};

use crate::home::Home;

const PLAN: &str = r#"subject = "phast"
baseline = "dijkstra-4ary"
labels = { phast = "My method", towns = "Three towns" }
groups = ["pieces", "towns"]
repeats = 2

[group.pieces]
pieces = { of = ["../ring.gr"], vertices = 40, count = 3, first_seed = 7 }

[group.towns]
files = ["towns/*", "towns/b.gr"]

[[tasks]]
contenders = ["sweep", "phast", "dijkstra-4ary"]
"#;

/// A plan in a folder whose name looks like a pattern, so that its paths are neither the caller's nor patterns.
const PATH: &str = "my[1]/plan.toml";

fn with_plan(plan: &str) -> Home {
    let home = Home::with_ring(200, "");
    fs::create_dir_all(home.path("my[1]/towns")).unwrap();
    home.write("my[1]/towns/a.csv", "from,to,length\nx,y,3\ny,z,4\n");
    home.write("my[1]/towns/b.gr", "a 1 2 5\na 2 3 1\n");
    home.write("my[1]/towns/b.csv", "1,2,9\n");
    home.write("my[1]/towns/.hidden", "no graph");
    home.write(PATH, plan);
    home
}

#[test]
fn a_plan_times_its_own_groups_and_reports_on_its_subject() {
    let home = with_plan(PLAN);
    assert!(home.printed(&format!("run {PATH} --out out")).contains("My method"));
    let run = home.run_of("out");
    let graphs: Vec<_> = run.graphs.iter().map(|it| (it.graph.as_str(), it.vertices)).collect();
    let due = [("ring-7", 40), ("ring-8", 40), ("ring-9", 40), ("a", 3), ("towns-b.csv", 2), ("towns-b.gr", 3)];
    assert_eq!(graphs, due);
    assert!(run.measurements.len() == 6 * 3 * 2 && run.measurements.iter().all(|row| row.verified));

    let total = |contender: &str| -> f64 {
        let rows = run.measurements.iter().filter(|row| row.group == "towns" && row.contender == contender);
        rows.map(|row| row.seconds.unwrap()).sum()
    };
    let records = home.records("out/speedups.csv");
    let row = records.iter().find(|row| row["group"] == "towns" && row["contender"] == "phast").unwrap();
    assert_eq!((records.len(), row["graph"].as_str(), row["baseline"].as_str()), (6, "towns", "dijkstra-4ary"));
    let speedup: f64 = row["speedup"].parse().unwrap();
    assert!((speedup * total("phast") / total("dijkstra-4ary") - 1.0).abs() < 1e-5);
    assert!(["My method", "Three towns"].iter().all(|label| home.read("out/speedup.svg").contains(label)));
}

#[test]
fn labels_subject_and_baseline_change_the_report_and_no_timing() {
    let home = with_plan(PLAN);
    home.ends(&format!("run {PATH} --out out"), true);
    let (timings, chart) = (home.read("out/measurements.csv"), home.read("out/speedup.svg"));
    assert!(home.printed("report out --subject sweep --baseline phast --label sweep=A=B").contains("A=B"));
    assert!(home.records("out/subject.csv").iter().all(|row| row["subject"] == "sweep" && row["baseline"] == "phast"));
    home.ends("report out", true);
    assert_eq!(home.read("out/speedup.svg"), chart);
    assert!(home.ends("report out --subject paper", false).contains("no contender \"paper\""));
    assert!(home.ends("report out --label sweep", false).contains("a name and its label"));

    home.write(PATH, &PLAN.replace("My method", "Renamed"));
    assert!(home.ends(&format!("run {PATH} --out out"), true).contains("finished already"));
    assert!(home.read("out/speedup.svg").contains("Renamed") && home.read("out/measurements.csv") == timings);
    home.write("my[1]/towns/b.gr", "a 1 2 6\na 2 3 1\n");
    assert!(home.ends(&format!("run {PATH} --out out"), false).contains("another plan"));
}

#[test]
fn a_mistake_in_a_groups_files_names_the_line_and_makes_no_folder() {
    for (right, wrong, line, cause) in [
        ("towns/*", "villages/*", 11, "no file matches"),
        ("towns/*", "towns", 11, "is a folder"),
        ("../ring.gr", "ring.gr", 8, "no file matches"),
        ("vertices = 40", "vertices = 201", 8, "has 200"),
        ("\"towns/b.gr\"]", "\"plan.toml\"]", 10, "plan.toml"),
        ("\"towns/b.gr\"]", "]\nreader_flags = [\"--wieght\"]", 10, "reader_flags: unexpected argument"),
        ("repeats = 2", "peers = \"absent.toml\"", 5, "absent.toml"),
    ] {
        let home = with_plan(&PLAN.replace(right, wrong));
        let remarks = home.ends(&format!("run {PATH} --out out"), false);
        assert!(remarks.contains(&format!("plan.toml, line {line}: ")) && remarks.contains(cause), "{remarks}");
        assert!(!home.path("out").exists());
    }
}

#[test]
fn exported_graphs_are_those_that_a_run_times_and_replace_no_other_file() {
    let plan = PLAN.replace(r#"["towns/*", "towns/b.gr"]"#, "['towns/a.csv']\nreader_flags = ['--weight', 'minutes']");
    let home = with_plan(&plan);
    home.write("my[1]/towns/a.csv", "from,to,length,minutes\nx,y,3,0.5\ny,z,4,1.25\n");
    for (run, graphs) in [(&*format!("run {PATH}"), PATH), ("reproduce --preset smoke --contenders sweep", "smoke")] {
        let _ = ["out", "graphs"].map(|folder| fs::remove_dir_all(home.path(folder)));
        home.ends(&format!("{run} --out out"), true);
        home.ends(&format!("graphs {graphs} --out graphs"), true);
        assert_eq!(home.read("graphs/graphs.csv"), home.read("out/graphs.csv"));
        for graph in home.run_of("out").graphs {
            let text = home.read(&format!("graphs/{}/{}.gr", graph.group, graph.graph));
            assert_eq!(graph.sha256, Some(format!("{:x}", Sha256::digest(&text))));
            assert!(graph.graph != "a" || text == "p sp 3 4\na 1 2 0.5\na 2 1 0.5\na 2 3 1.25\na 3 2 1.25\n", "{text}");
        }
    }
    // Reading an exported graph gives the same graph again.
    home.bench_into("graphs/R/synthetic-0.gr --contenders sweep --repeats 1", "again");
    assert_eq!(home.run_of("again").graphs[0].sha256, home.run_of("out").graphs[4].sha256);

    home.ends("graphs smoke --out graphs", true);
    home.write("graphs/U1/synthetic-100.gr", "mine");
    assert!(home.ends("graphs smoke --out graphs", false).contains("exists with other content"));
    assert!(home.ends("graphs --groups U1 --out out", false).contains("graphs.csv exists"));
    assert!(home.read("graphs/U1/synthetic-100.gr") == "mine" && !home.path("out/U1").exists());
}

#[test]
fn a_copy_of_a_preset_runs_as_the_preset_does_and_a_seed_gives_other_graphs() {
    let home = Home::new();
    home.write("copy.toml", include_str!("../../../../bench-data/plans/smoke.toml"));
    let flags = "--groups U1 --contenders paper,dijkstra-4ary";
    home.ends(&format!("reproduce --preset smoke {flags} --out preset"), true);
    home.ends(&format!("run copy.toml {flags} --out copy"), true);
    home.ends(&format!("reproduce --preset smoke {flags} --seed 1 --out other"), true);
    let [preset, copy, other] = ["preset", "copy", "other"].map(|folder| home.run_of(folder));
    assert_eq!((&preset.metadata.plan, &preset.graphs), (&copy.metadata.plan, &copy.graphs));
    let contenders: BTreeSet<_> = preset.measurements.iter().map(|row| row.contender.as_str()).collect();
    assert_eq!(contenders, ["paper", "dijkstra-4ary"].into());
    assert!(other.graphs.len() == 2 && other.graphs.iter().all(|graph| graph.vertices == 1000));
    assert!(other.graphs.iter().all(|graph| preset.graphs.iter().all(|usual| usual.sha256 != graph.sha256)));
}

#[test]
fn a_users_files_are_never_mixed_with_synthetic_graphs() {
    let home = with_plan(&PLAN.replace("[\"pieces\"", "[\"U1\""));
    let remarks = home.ends(&format!("run {PATH} --out out"), true);
    assert!(remarks.contains("U1 is skipped") && remarks.contains("--data DIR"), "{remarks}");
    assert!(!home.run_of("out").metadata.synthetic);
}

#[test]
fn stand_ins_can_be_of_any_size() {
    let group = |size| format!("[group.n{size}]\npieces = {{ of = ['NY'], vertices = {size}, count = 2 }}\n");
    let home = with_plan(&([1, 2, 3, 5, 17].map(group).concat() + "[[tasks]]\ncontenders = ['sweep']"));
    home.ends(&format!("graphs {PATH} --out out"), true);
    assert!(home.records("out/graphs.csv").iter().all(|row| row["group"] == format!("n{}", row["vertices"])));
}

/// A peer for a graph of 100 vertices without arcs. It reports fixed times, and logs what it was told to write.
#[cfg(unix)]
const MOCK: &str = r#"
for repeat in $(seq $(sed -n 's/^repeats //p' "$2/job.txt")); do
    if [ "$1" != silent ]; then echo preprocessing_seconds 3; fi
    echo seconds 0.5
done
if grep -qx 'rows asked' "$2/job.txt"; then echo ready; cat > "$2/rows"; else cp "$2/sources.txt" "$2/rows"; fi
echo $(cat "$2/rows") >> "$1.log"
for row in $(cat "$2/rows"); do
    for column in $(seq 0 99); do
        if [ $column = $row ]; then printf '\0\0\0\0\0\0\0\0'; else printf '\0\0\0\0\0\0\360\177'; fi
    done
done > "$2/distances.bin"
"#;

#[cfg(unix)]
#[test]
fn a_peers_preprocessing_counts_once_and_a_peer_that_reports_none_is_marked() {
    let home = Home::new();
    let peers = [("prepared", ""), ("silent", ""), ("whole", "sample = false"), ("asked", "rows = 'asked'")];
    let peer = |(name, more)| format!("[[peer]]\nname = '{name}'\ncommand = ['sh', 'mock.sh', '{name}']\n{more}\n");
    home.write("peers.toml", &peers.map(peer).concat());
    home.write("mock.sh", MOCK);
    home.write("islands.gr", "p sp 100 0\n");
    let task = "contenders = ['prepared', 'silent', 'whole', 'asked', 'sweep']\nsample = { sources = 10 }";
    let head = "peers = 'peers.toml'\nbaseline = 'sweep'\nrepeats = 2\nrows_verified = 12";
    home.write("plan.toml", &format!("{head}\n[group.g]\nfiles = ['islands.gr']\n[[tasks]]\n{task}"));
    let printed = home.printed("run plan.toml --out out");

    let rows = home.run_of("out").measurements;
    assert!(
        rows.iter().all(|row| row.verified && row.outputs == reknit_harness_records::Outputs::Distances),
        "{rows:?}"
    );
    for (name, seconds, sources) in
        [("prepared", 8.0, 10), ("silent", 5.0, 10), ("whole", 3.5, 100), ("asked", 3.5, 100)]
    {
        let row = rows.iter().find(|row| row.contender == name).unwrap();
        assert_eq!((row.seconds, row.sources_timed), (Some(seconds), sources), "{name}");
        let line = printed.lines().find(|line| line.starts_with("g ") && line.contains(name)).unwrap();
        assert_eq!(line.contains('§'), name == "silent", "{printed}");
    }
    assert!(home.read("out/speedup.svg").contains("silent §") && !home.read("out/speedup.svg").contains("prepared §"));
    let noted = home.records("out/speedups.csv").into_iter().filter(|row| row["note"].contains("no preprocessing"));
    assert_eq!(noted.map(|row| row["label"].clone()).collect::<Vec<_>>(), ["silent"]);

    home.ends("run plan.toml --contenders asked,sweep --out again", true);
    let log = home.read("asked.log");
    // Each run starts the peer once for each of its two repeats, and once more for each retake.
    let starts: Vec<_> = log.lines().collect();
    assert!(starts.len() >= 4 && starts.iter().all(|rows| rows.split(' ').count() == 12), "{log}");
    assert!(!starts[1..].contains(&starts[0]), "the rows must not be foreseeable: {log}");
}

#[cfg(unix)]
#[test]
fn the_summary_warns_of_impossible_times_of_a_peer_without_results_and_of_copies_of_a_graph() {
    let home = Home::new();
    let peer = |name, script| format!("[[peer]]\nname = '{name}'\ncommand = ['sh', '{script}', '{name}']\n");
    let absent = "[[peer]]\nname = 'absent'\ncommand = ['honest.sh']";
    home.write("peers.toml", &(peer("silent", "honest.sh") + &peer("days", "days.sh") + absent));
    home.write("honest.sh", &MOCK.replace("0.5", "1e-9"));
    home.write("days.sh", &MOCK.replace("0.5", "86400"));
    ["a.gr", "b.gr"].into_iter().for_each(|name| home.write(name, "p sp 100 0\n"));
    let groups = "[group.one]\nfiles = ['a.gr']\n[group.copies]\nfiles = ['*.gr']";
    home.write("plan.toml", &format!("peers = 'peers.toml'\nrepeats = 1\n{groups}\n[[tasks]]\nall_peers = true"));
    let printed = home.printed("run plan.toml --out out");
    let warnings: Vec<_> =
        printed.lines().filter(|line| line.starts_with('!') && !line.contains("debug build")).collect();
    let [absent, days, copies] = warnings[..] else { panic!("{printed}") };
    assert!(absent.contains("absent has no result") && absent.contains("write ./honest.sh"), "{absent}");
    assert!(days.contains("times of days cannot be right") && copies.contains("copies holds the same graph"));
}
