//! The TOML files that users keep. `tests/format-1` has one of each kind, and a new format gets a new folder beside it.

use std::fs;

use reknit_harness_records::{Memory, Outputs, Run, Status};

use crate::folder::{Folder, long_road};

fn folder_with(roads: &str) -> Folder {
    let folder = Folder::with("roads.csv", roads);
    for name in ["plan.toml", "peers.toml", "classes.toml"] {
        fs::copy(format!("{}/tests/format-1/{name}", env!("CARGO_MANIFEST_DIR")), folder.path(name)).unwrap();
    }
    folder
}

#[test]
fn a_plan_and_a_peers_file_of_format_1_still_mean_the_same() {
    let folder = folder_with(&format!("from,to,minutes\n{}", long_road(40)));
    folder.run("run plan.toml --offline --out results");
    let run = Run::read(&folder.path("results")).unwrap();
    let mut timed: Vec<_> = (run.measurements.iter())
        .map(|row| (&*row.group, &*row.contender, row.vertices, row.sources, row.sources_timed, row.status))
        .collect();
    timed.sort_unstable();
    let expected = [
        ("cut", "dijkstra-4ary", 20, 20, 4, Status::Ok),
        ("cut", "mine", 20, 20, 20, Status::Missing),
        ("cut", "sweep", 20, 20, 20, Status::Ok),
        ("whole", "dijkstra-4ary", 40, 40, 4, Status::Ok),
        ("whole", "dijkstra-4ary", 40, 40, 16, Status::Ok),
        ("whole", "mine", 40, 40, 40, Status::Missing),
        ("whole", "sweep", 40, 5, 5, Status::Ok),
        ("whole", "sweep", 40, 40, 40, Status::Ok),
    ];
    assert_eq!(timed, expected);

    let row_with = |outputs| run.measurements.iter().find(|row| row.outputs == outputs).unwrap();
    let row = row_with(Outputs::Distances);
    assert_eq!((row.threads, row.matrix_memory, row.rows_verified), (2, Memory::Fresh, 2));
    assert_eq!((row.d_max, row.i_max, row.n_min), (Some(4), Some(1), Some(2)));
    assert_eq!(row_with(Outputs::Mass).radius, Some(7));
    assert!(folder.text("results/README.md").contains("Our method"));
}

#[test]
fn a_classes_file_of_format_1_still_means_the_same() {
    // With tolls, the cars' cheapest link is the lane, which they may not use. The trucks may not use the street.
    let roads = "from,to,minutes,toll,kind\na,b,1,9,motorway\na,b,3,0,lane\na,b,5,0,street\n";
    let folder = folder_with(roads);
    fs::write(folder.path("trips.csv"), "from,to,trips\na,b,10\n").unwrap();
    let rows =
        folder.rows("assign roads.csv --directed --weight minutes --capacity 1 --alpha 0 --classes classes.toml");
    assert_eq!(rows, "1,a,b,25,1,0,10 2,a,b,0,3,0,0 3,a,b,10,5,10,0");
}
