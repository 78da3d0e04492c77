//! The files and columns that scripts may rely on.

use std::fs;

use reknit_harness_records::Kind;

use crate::made_up::{KINDS, MadeUp};

fn files_and_columns(kind: Kind) -> String {
    let mut made_up = MadeUp { graphs: 2, ..MadeUp::new(kind) };
    for group in ["U1", "R", "U10", "U20"] {
        for contender in ["paper", "paper-literal", "sweep", "phast", "dijkstra-4ary", "boost-4ary"] {
            made_up.time(group, contender, 1.0);
        }
    }
    let folder = made_up.report(&format!("surface-{kind:?}"));
    let mut names: Vec<_> = fs::read_dir(&folder.path).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    let line = |name: &str| {
        let text = fs::read_to_string(folder.path.join(name)).unwrap();
        let columns = if name.ends_with(".csv") { text.lines().next().unwrap() } else { "" };
        format!("{kind:?} {name} {columns}").trim_end().to_owned() + "\n"
    };
    names.iter().map(|name| line(name.to_str().unwrap())).collect()
}

#[test]
fn files_and_columns_are_the_listed_ones() {
    let offered = KINDS.map(files_and_columns).concat();
    let listed = include_str!("../../../../../surface/run-folder.txt");
    assert!(offered == listed, "surface/run-folder.txt may gain names and never lose one; offered are\n{offered}");
}
