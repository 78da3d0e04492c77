//! An analyst's steps on a GeoPackage. The values are worked out by hand.
//!
//! GDAL wrote the synthetic town in metres of the British grid. Mühlweg runs 600 east from vertex 1, through 3 to 2. Bridge
//! Street runs one-way 400 north from 3 to 4 at twice the speed, and Ring 500 from there to 2. Ada lives 100 along Mühlweg,
//! Bo 500, and the clinic lies 300 up Bridge Street.

use std::fs;

use crate::folder::{Folder, assert_has};

const PLACES: &str = "town.gpkg --part roads --origins town.gpkg:homes --destinations town.gpkg:clinics";

fn town() -> Folder {
    let folder = Folder::with("empty", "");
    fs::write(folder.path("town.gpkg"), include_bytes!("../../../formats/tests/packed/town.gpkg")).unwrap();
    folder
}

#[test]
fn one_command_maps_the_minutes_to_the_nearest_clinic() {
    let (folder, solve) = (town(), format!("solve {PLACES} --weight minutes=length/kmh*0.06 --nearest 1"));
    assert_has(&folder.run(&format!("{solve} -o map.svg")).1, &["2 of 2 snapped; median gap 10.0 m"]);
    assert_has(&folder.text("map.svg"), &["Travel time to the nearest destination", "(minutes)<", ">0.7<", " m<"]);
    folder.run(&format!("{solve} -o homes.geojson"));
    assert_has(&folder.text("homes.geojson"), &["EPSG::27700", r#""from":"Ada","to":"north","distance":0.7"#]);
}

#[test]
fn a_layer_is_chosen_by_its_name_or_else_by_its_geometries() {
    let folder = town();
    assert_has(&folder.run("info town.gpkg").1, &["note: the layer \"roads\" was read", "--part"]);
    folder.assert_fails("solve town.gpkg --origins town.gpkg", &["\"homes\", \"clinics\"", "FILE:NAME"]);
    folder.assert_fails("solve town.gpkg --part rivers", &["no layer \"rivers\"", "\"roads\""]);
    folder.assert_fails("solve town.gpkg --part homes", &["no lines", "--origins"]);
    folder.assert_fails("solve town.gpkg --origins town.gpkg:roads", &["feature 1", "not a point"]);
    assert_eq!(folder.rows("solve town.gpkg --origins town.gpkg:homes:people --targets 1"), "2,1,100 5,1,500");
}

#[test]
fn edits_in_a_write_ahead_log_are_not_passed_over_in_silence() {
    let folder = town();
    fs::write(folder.path("town.gpkg-wal"), "edits").unwrap();
    assert_has(&folder.run("info town.gpkg").1, &["note: edits that are still in town.gpkg-wal"]);
}

#[test]
fn dropping_a_street_closes_it_and_a_name_that_no_link_has_is_noted() {
    let folder = town();
    let solve = |drop: &str| {
        let output =
            folder.command("solve town.gpkg --part roads --sources 1 --targets 4 -q").arg(drop).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert_eq!(solve("--drop=name=bridge street"), "from,to,distance\n1,4,1100\n");
    assert_has(&solve("--drop=name=Bridge"), &["1,4,700\n", "note: --drop: no link has \"Bridge\"", "\"Ring\""]);
    folder.assert_fails("solve town.gpkg --drop street=Ring", &["--drop", "\"street\""]);
}

#[test]
fn the_parts_of_a_line_keep_its_number_and_its_cells() {
    let folder = town();
    assert_eq!(folder.rows("path town.gpkg 1 2 --links"), "1,0, 3,300,1 2,600,1");
    assert_eq!(folder.rows("path town.gpkg 1 4 --links=name"), "1,0, 3,300,Mühlweg 4,700,Bridge Street");
}

#[test]
fn decay_weighs_each_amount_by_its_distance() {
    let (folder, summarize) = (town(), format!("summarize {PLACES} --mass town.gpkg:clinics:beds"));
    let mass =
        |flags: &str| folder.rows(&format!("{summarize} {flags}")).rsplit(',').next().unwrap().parse::<f64>().unwrap();
    assert!((mass("--decay 0.002") - 40.0 / std::f64::consts::E).abs() < 1e-9);
    assert_eq!([mass("--decay 0"), mass("--decay 0.002 --within 499")], [40.0, 0.0]);
    folder.assert_fails(&format!("{summarize} --decay inf"), &["rate of decay"]);
}

#[test]
fn quiet_leaves_only_the_notes() {
    let folder = town();
    assert_eq!(folder.run(&format!("solve {PLACES} --quiet -o d.csv")), (String::new(), String::new()));
    assert!(folder.run("solve town.gpkg --quiet").1.lines().map(|line| line.starts_with("note: ")).eq([true]));
}

#[test]
fn predecessors_that_trace_no_path_are_noted() {
    let folder = town();
    for (flags, is_noted) in [("--centroids 1,2 --zones", true), ("--targets 1,4", true), ("--sources 1,2", false)] {
        let remarks = folder.run(&format!("solve town.gpkg {flags} -o d.csv --predecessors p.csv")).1;
        assert_eq!(remarks.contains("note: no path can be traced"), is_noted, "{flags}: {remarks}");
    }
}

#[test]
fn amounts_in_the_destinations_own_file_stay_with_their_rows() {
    let folder = town();
    for (table, destinations) in [
        ("id,code,x,y,beds\n1,2,530100,180000,3\n2,1,530500,180000,10\n", "p:code"),
        ("x,y,beds\n530100,180000,3\n530500,180000,10\n", "p"),
        ("name;e;n;beds\nGP;530100;180000;3,0\nGP;530500;180000;10\n", "p:e,n"),
    ] {
        fs::write(folder.path("p"), table).unwrap();
        let summarize =
            format!("summarize town.gpkg --sources 1 --destinations {destinations} --mass p:beds --within 200");
        assert_eq!(folder.rows(&summarize), "1,1,100,100,3");
    }
}
