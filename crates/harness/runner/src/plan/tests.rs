use std::fs;

use super::*;

const PLAN: &str = r#"subject = "sweep"
baseline = "phast"
labels = { sweep = "Ours" }
groups = [
    "U1",
    "towns",
]
repeats = { at_most = 5 }
timeout_seconds = 60

[group.towns]
pieces = { of = ["NY"], vertices = 50, count = 3 }

[[tasks]]
contenders = ["sweep"]

[[tasks]]
threads = 2
contenders = [
    "fill",
    "phast",
]
"#;

fn open(text: &str) -> Result<Plan> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), text).unwrap();
    let plan = Plan::open(&folder.path().join("mine.toml"))?;
    plan.check_contenders(&Peers::default())?;
    Ok(plan)
}

#[test]
fn every_mistake_is_named_with_its_line() {
    for (right, wrong, line, cause) in [
        ("subject = \"sweep\"", "format_version = 2\nnew_key = 1", 1, "format 2"),
        ("subject", "subjcet", 1, "unknown key `subjcet`"),
        ("subject = \"sweep\"", "subject = \"swep\"", 1, "no contender \"swep\""),
        ("subject = \"sweep\"", "subject = \"paper\"", 1, "no task times the subject paper"),
        ("baseline = \"phast\"", "baseline = \"sweep\"", 2, "two different contenders"),
        ("baseline = \"phast\"", "baseline = phast", 2, "quoted"),
        ("{ sweep =", "{ swep =", 3, "no contender or group \"swep\""),
        ("\"Ours\"", "\" \"", 3, "is empty"),
        ("\"towns\",", "\"town\",", 6, "no group \"town\""),
        ("\"towns\",", "\"U1\",", 6, "listed twice"),
        ("at_most = 5", "at_most = 1", 8, "give the repeats"),
        ("repeats = { at_most = 5 }", "rows_verified = 0", 8, "a whole number of 1 or more"),
        ("repeats = { at_most = 5 }", "graphs = { U11 = 2 }", 8, "no group \"U11\""),
        ("= 60", "= -1", 9, "above 0"),
        ("group.towns", "group.u2", 11, "named u2 already"),
        ("group.towns", "group.\"../towns\"", 11, "cannot name a folder"),
        ("pieces =", "files = [\"a.gr\"]\npieces =", 11, "either `pieces` or `files`"),
        ("vertices = 50", "vertices = 0", 12, "a whole number of 1 or more"),
        ("vertices = 50, ", "", 12, "missing key `vertices`"),
        ("[\"NY\"]", "[]", 12, "lists no network"),
        ("[\"NY\"]", "\"NY\"", 12, "a list in square brackets"),
        ("contenders = [\"sweep\"]", "", 14, "no `contenders`"),
        ("threads = 2", "threads = 0", 18, "give the threads"),
        ("threads = 2", "sample = 100", 18, "give the sample"),
        ("threads = 2", "groups = [\"U11\"]", 18, "no group \"U11\""),
        ("threads = 2", "outputs = \"summary\"", 18, "give summaries"),
        ("threads = 2", "radius = 5", 18, "needs outputs"),
        ("threads = 2", "limits = [{ d_max = 3 }]", 18, "only paper and sweep"),
        ("threads = 2", "baseline = \"fill\"", 18, "move it above the first [table]"),
        ("    \"phast\"", "    \"fast\"", 21, "no contender \"fast\""),
    ] {
        assert!(PLAN.contains(right), "{right}");
        let message = open(&PLAN.replacen(right, wrong, 1)).unwrap_err().to_string();
        assert!(
            message.contains(&format!("mine.toml, line {line}: ")) && message.contains(cause),
            "{wrong}: {message}"
        );
    }
}

#[test]
fn a_plan_saved_on_windows_is_read_and_keeps_its_line_numbers() {
    let saved = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(open(&saved(PLAN)).unwrap().groups, ["U1", "towns"]);
    assert!(open(&saved(&PLAN.replace("\"fill\"", "\"fil\""))).unwrap_err().to_string().contains("line 20"));
}

#[test]
fn without_a_list_of_groups_a_plan_takes_its_own_in_the_files_order() {
    let text = "[group.small]\nfiles = ['NY']\n[group.large]\nfiles = ['BAY']\n[[tasks]]\ncontenders = ['sweep']";
    assert_eq!(open(text).unwrap().groups, ["small", "large"]);
    assert!(open(&text.replace("[group.", "[groups.")).unwrap_err().to_string().contains("without the s"));
    assert!(open("[[tasks]]\ncontenders = ['sweep']").unwrap_err().to_string().contains("has no groups"));
}

#[test]
fn chosen_contenders_keep_their_tasks_and_are_timed_on_every_graph() {
    let mut plan = Plan::built_in("quick").unwrap();
    let chosen = ["dijkstra-pairing", " paper-literal", "paper"].map(String::from);
    plan.select_contenders(&chosen, &mut Peers::default()).unwrap();
    let timed = plan.tasks.iter().flat_map(|task| task.contenders.iter().map(move |name| (name.as_str(), task)));
    let timed: Vec<_> = timed.map(|(name, task)| (name, task.sample.is_some(), task.graphs)).collect();
    assert_eq!(timed, [("paper", false, None), ("dijkstra-pairing", true, None), ("paper-literal", true, None)]);

    let refusal = open(PLAN).unwrap().select_contenders(&["sweep".into()], &mut Peers::default()).unwrap_err();
    assert!(refusal.to_string().contains("leaves out phast"));
}
