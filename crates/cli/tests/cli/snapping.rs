//! Which road a point is snapped to, and what is said about it. The distances are those that `tests/cases` means.

use std::fs;
use std::path::Path;

use crate::folder::{Folder, assert_has};

/// The distance from `from` to `to`, to the nearest 10, and the notes.
fn solved(case: &str, flags: &str, [from, to]: [&str; 2]) -> (f64, String) {
    let file = |extension| Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/cases/{case}.{extension}"));
    let folder = Folder::with("net", &fs::read_to_string(file("osm")).unwrap());
    fs::copy(file("csv"), folder.path("p")).unwrap();
    let (result, notes) =
        folder.run(&format!("solve net --weight length --origins p --destinations p --quiet {flags}"));
    let distance = result.lines().find_map(|row| row.strip_prefix(&format!("{from},{to},"))).unwrap();
    ((distance.parse::<f64>().unwrap() / 10.0).round() * 10.0, notes)
}

#[test]
fn a_point_leaves_a_tunnel_a_motorway_or_a_ferry_for_an_ordinary_road() {
    for (kind, profile, metres) in [("tunnel", "car", 400.0), ("motorway", "car", 500.0), ("ferry", "foot", 200.0)] {
        let solve =
            |rule| solved(&format!("snap-{kind}"), &format!("--profile {profile} --snap {rule}"), ["home", "shop"]);
        let (distance, notes) = solve("nearby");
        assert_eq!(distance, metres);
        assert_has(&notes, &[&format!("from a {kind} to an ordinary road"), "\"home\""]);
        assert!(solve("largest").0 > metres);
    }
}

#[test]
fn a_point_stays_on_its_own_component_and_is_named() {
    let (distance, notes) = solved("island-to-shore", "--profile car", ["islander", "clinic"]);
    assert_eq!(distance, f64::INFINITY);
    assert_has(&notes, &["no road joins", "\"islander\"", "`--snap largest`"]);
    assert!(solved("island-to-shore", "--profile car --snap largest", ["islander", "clinic"]).0.is_finite());
    assert_eq!(solved("two-towns", "--profile car", ["home", "clinic"]).0, 700.0);
}

#[test]
fn a_point_beside_a_road_is_never_called_far_from_every_road() {
    let (distance, notes) = solved("two-towns", "--profile car --snap largest --max-snap 100", ["home", "clinic"]);
    assert_eq!(distance, f64::INFINITY);
    assert!(notes.contains("beside a separate component") && !notes.contains("every road"), "{notes}");
}

#[test]
fn a_point_beside_a_scrap_of_road_goes_to_the_main_network_if_that_is_close() {
    let lines = ["1000 1000, 2000 1000", "2000 1000, 3000 1000", "1500 1060, 1520 1060", "2500 1600, 2520 1600"];
    let folder = Folder::with(
        "net",
        &lines.iter().fold("geometry\n".to_owned(), |text, it| format!("{text}\"LINESTRING ({it})\"\n")),
    );
    fs::write(folder.path("p"), "id,x,y\ncar park,1510,1065\nfarm,2510,1605\n").unwrap();
    let (result, notes) = folder.run("solve net --origins p --targets 1 --quiet");
    assert_eq!(result, "from,to,distance\ncar park,1,510\nfarm,1,inf\n");
    assert_has(&notes, &["better connected one: \"car park\" (65 units)", "separate component: \"farm\""]);
}

#[test]
fn osm_links_carry_their_ways_and_can_be_dropped_by_them() {
    let folder = Folder::with(
        "net",
        r#"<osm><node id="1" lat="0" lon="30"/><node id="2" lat="0" lon="30.01"/><node id="3" lat="0.01" lon="30.005"/>
        <way id="70"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="name" v="=Old, Bridge"/></way>
        <way id="80"><nd ref="1"/><nd ref="3"/><nd ref="2"/><tag k="highway" v="primary"/></way></osm>"#,
    );
    let path = |flags: &str| folder.run(&format!("path net 1 2 --weight length {flags}"));
    assert_eq!(path("--links").0, "vertex,distance,link,way,name\n1,0,,,\n2,1111.951,1,70,\"'=Old, Bridge\"\n");
    assert!(path("--links=way --drop way=70").0.ends_with(",80\n"));
    assert_has(&path("--links=nmae").1, &["note: --links: no link has a value in \"nmae\""]);
}
