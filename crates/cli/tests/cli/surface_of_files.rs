//! The columns of the commands' tables, and the keys of the TOML files, that users may rely on.

use std::fs;

use crate::folder::Folder;

const ROADS: &str = "from,to,minutes,km,capacity\na,b,3,2,9\nb,c,4,5,9\n";
const OSM: &str = r#"<osm><node id="1" lon="8" lat="50"/><node id="2" lon="8.01" lat="50"/>
<way id="7"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>"#;

const TABLES: [&str; 10] = [
    "solve roads.csv --weight minutes",
    "solve roads.csv --weight minutes --nearest 1 --along km",
    "path roads.csv a c --weight minutes --along km --links",
    "path roads.osm 1 2 --links",
    "summarize roads.csv --weight minutes",
    "summarize roads.csv --weight minutes --mass jobs.csv",
    "load roads.csv --weight minutes",
    "load roads.osm --links",
    "assign roads.csv --weight minutes --trips trips.csv",
    "assign roads.csv --weight minutes --classes classes.toml",
];

/// Each kind of TOML table, with the text that opens it, and the command that reads it from `unknown.toml`.
const TOML_TABLES: [(&str, &str, &str); 9] = [
    ("plan", "", RUN),
    ("plan, [group.NAME]", "[group.a]", RUN),
    ("plan, pieces", "[group.a.pieces]", RUN),
    ("plan, [[tasks]]", "[[tasks]]", RUN),
    ("plan, limits", "[[tasks]]\n[[tasks.limits]]", RUN),
    ("peers file", "", BENCH),
    ("peers file, [[peer]]", "[[peer]]", BENCH),
    ("classes file", "", ASSIGN),
    ("classes file, [[class]]", "[[class]]", ASSIGN),
];
const RUN: &str = "run unknown.toml --offline";
const BENCH: &str = "bench roads.osm --peers unknown.toml --out results";
const ASSIGN: &str = "assign roads.csv --weight minutes --classes unknown.toml";

/// The keys that a table accepts. The error about an unknown key lists them.
fn keys(folder: &Folder, opening: &str, command: &str) -> Vec<String> {
    fs::write(folder.path("unknown.toml"), format!("{opening}\nunknown = 1\n")).unwrap();
    let error = String::from_utf8(folder.command(command).output().unwrap().stderr).unwrap();
    let (_, choices) = error.split_once("`unknown`").unwrap_or_else(|| panic!("{error}"));
    // Only built-in groups may have these two, so they are no promise to users.
    let is_offered = |key: &&str| !["variant", "stand_in"].contains(key);
    choices.split('`').skip(1).step_by(2).filter(is_offered).map(String::from).collect()
}

#[test]
fn columns_and_keys_are_the_listed_ones() {
    let folder = Folder::with("roads.csv", ROADS);
    for (name, text) in [
        ("roads.osm", OSM),
        ("jobs.csv", "node,jobs\nb,1\n"),
        ("trips.csv", "from,to,trips\na,c,1\n"),
        ("classes.toml", "[[class]]\nname = 'car'\ntrips = 'trips.csv'\n"),
    ] {
        fs::write(folder.path(name), text).unwrap();
    }
    let mut offered = String::new();
    for command in TABLES {
        offered += &format!("{command} > out.csv {}\n", folder.run(command).0.lines().next().unwrap());
    }
    for (table, opening, command) in TOML_TABLES {
        offered.extend(keys(&folder, opening, command).iter().map(|key| format!("{table}: {key}\n")));
    }
    let listed = include_str!("../../../../surface/columns-and-keys.txt");
    assert!(
        offered == listed,
        "surface/columns-and-keys.txt may gain lines and never lose one; offered are\n{offered}"
    );
}
