//! Each source's nearest target, as GeoJSON and as a map. The values are worked out by hand.

use std::fs;

use crate::folder::{Folder, assert_has};

/// A street through the vertices 1, 2 and 3 in a plane, and an island with 4 and 5.
fn street() -> Folder {
    let folder = Folder::with("net", "from,to,time,toll\n1,2,10,4\n2,3,30,0.5\n4,5,1,0\n");
    let nodes = "node_id,x_coord,y_coord\n1,1000,1000\n2,1100,1000\n3,1200,1000\n4,1000,1100\n5,1100,1100\n";
    fs::write(folder.path("nodes"), nodes).unwrap();
    folder
}

const STREET: &str = "net --undirected --weight time --nodes nodes";

/// Nodes 1 to 3 lie on the equator, 1,112 m or 801 seconds on foot apart. A side road makes 2 a junction.
const TOWN: &str = r#"<osm>
<node id="1" lat="0" lon="30"/><node id="2" lat="0" lon="30.01"/><node id="3" lat="0" lon="30.02"/>
<node id="4" lat="0.001" lon="30.01"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/></way>
<way id="3"><nd ref="2"/><nd ref="4"/><tag k="highway" v="service"/></way>
</osm>"#;

fn properties(layer: &str) -> Vec<&str> {
    layer.lines().filter_map(|line| Some(line.split_once(r#""properties":{"#)?.1.split_once('}')?.0)).collect()
}

#[test]
fn a_map_of_the_reach_counts_the_destination_at_the_source_once() {
    let folder = street();
    fs::write(folder.path("clinics"), "id,x,y\na,1000,1000\nb,1100,1000\n").unwrap();
    // The vertices 1 and 2 each have both destinations within 15, whether those are vertices or points.
    for targets in ["--targets 1,2", "--destinations clinics"] {
        folder.run(&format!("summarize {STREET} --sources 1,2,3 {targets} --within 15 -o reach.svg"));
        let map = folder.text("reach.svg");
        assert!(map.contains(">2<") && !map.contains(">1<") && !map.contains(">3<"), "{map}");
    }
}

#[test]
fn every_source_is_a_point_with_null_where_it_reaches_nothing() {
    let folder = street();
    let flags = "--sources 4,2,1 --targets 3,1 --along toll,distance=time --nearest 1 -o n.geojson";
    let (result, remarks) = folder.run(&format!("solve {STREET} {flags}"));
    let layer = folder.text("n.geojson");
    assert_eq!(
        properties(&layer),
        [
            r#""from":4,"to":null,"distance":null,"toll":null,"distance_along":null"#,
            r#""from":2,"to":1,"distance":10,"toll":4.0,"distance_along":10.0"#,
            r#""from":1,"to":1,"distance":0,"toll":0.0,"distance_along":0.0"#,
        ]
    );
    assert_has(layer.lines().nth(1).unwrap(), &["[1000.0,1100.0]"]);
    assert_has(&remarks, &["note: 1 of 3 sources reaches no target: \"4\"\n", "wrote 3 points: n.geojson"]);
    assert_eq!(result, "");
}

#[test]
fn a_home_too_far_from_the_roads_or_the_clinics_is_still_drawn() {
    let folder = street();
    fs::write(folder.path("homes"), "id,x,y\nnear,1050,1001\nfar,1200,1001\nafloat,1100,900\n").unwrap();
    fs::write(folder.path("clinics"), "id,x,y\nwest,1000,999\n").unwrap();
    let solve = format!("solve {STREET} --origins homes --destinations clinics --max-snap 50 --within 20 --nearest 1");
    assert_has(&folder.run(&format!("{solve} -o n.geojson")).1, &["note: 2 of 3 sources reach no target within 20"]);
    assert_eq!(
        properties(&folder.text("n.geojson")),
        [
            r#""from":"near","to":"west","distance":5.0"#,
            r#""from":"far","to":null,"distance":null"#,
            r#""from":"afloat","to":null,"distance":null"#,
        ]
    );
    assert_has(&folder.run(&format!("{solve} -o n.svg")).1, &["wrote a map of 3 sources: n.svg"]);
    assert_has(
        &folder.text("n.svg"),
        &[">Distance (time)<", ">5<", ">none within 20<", ">(2 origins)<", ">destination<"],
    );
}

#[test]
fn all_vertices_colour_the_roads_in_whatever_order_they_are_listed() {
    let folder = street();
    let map = |flags: &str| {
        folder.run(&format!("solve {STREET} {flags} --nearest 1 -o n.svg"));
        folder.text("n.svg")
    };
    let roads = map("--targets 1");
    assert!(!roads.contains("<circle") && roads.contains(">(2 junctions)<"), "{roads}");
    assert_eq!(map("--targets 1 --sources 5,3,1,2,4"), roads);
    assert!(map("--targets 1 --sources 1,2,2,2,3").contains("<circle"));
    assert_has(&folder.run(&format!("solve {STREET} --nearest 1 -o n.svg")).1, &["note: every source is a target"]);
}

#[test]
fn the_legend_names_the_unit_or_else_the_formula() {
    let folder = Folder::with("town.osm", TOWN);
    for (flags, parts) in [
        ("--profile foot --within 900", &["Travel time on foot to", "(minutes)<", ">none within 15 minutes<"][..]),
        ("--profile foot --weight travel_time/60 --within 15", &["(minutes)<", ">none within 15 minutes<"]),
        ("--profile foot --weight travel_time+length", &["(travel_time+length)<"]),
        ("--weight length", &[">Distance (kilometres)<"]),
        ("--weight length --within 1500", &[">Distance (metres)<", ">none within 1,500<"]),
        ("--unweighted", &[">Distance (links)<"]),
    ] {
        folder.run(&format!("solve town.osm --sources 3,3,2 --targets 1 --nearest 1 -o n.svg {flags}"));
        assert_has(&folder.text("n.svg"), &[parts, &["© OpenStreetMap contributors"]].concat());
    }
    let folder =
        Folder::with("net", r#"{"features":[{"geometry":{"type":"LineString","coordinates":[[8.5,0],[8.501,0]]}}]}"#);
    folder.run("solve net --targets 1 --nearest 1 -o n.svg");
    assert_has(&folder.text("n.svg"), &[">Distance (metres)<"]);
}

#[test]
fn an_island_is_cut_off_on_a_map_of_mean_distances() {
    let folder = street();
    fs::write(folder.path("net"), "from,to,time\n1,2,10\n2,3,10\n3,6,10\n4,5,1\n").unwrap();
    fs::write(folder.path("nodes"), folder.text("nodes") + "6,1300,1000\n").unwrap();
    folder.run(&format!("summarize {STREET} -o s.svg"));
    assert_has(&folder.text("s.svg"), &["Mean distance to all junctions", ">cut off from", ">(2 junctions)<"]);
}

#[test]
fn what_a_map_cannot_show_is_refused_before_the_network_is_read() {
    let folder = street();
    for (flags, advice) in [
        ("--nearest 3", "the 3 nearest to a .csv"),
        ("--pairs pairs", "in place of --pairs"),
        ("--within 5", "--within the distance to a .csv"),
        ("--zones", "the matrix to a .csv, .npy or .omx"),
    ] {
        for file in ["n.svg", "n.geojson"] {
            folder.assert_fails(&format!("solve missing {flags} -o {file}"), &[file, "use --nearest 1", advice]);
        }
    }
    folder.assert_fails("solve missing --nearest 1 -o n.png", &["use .csv, .geojson or .svg"]);
    folder.assert_fails("solve net --weight time --nearest 1 -o n.svg", &["no coordinates", "--nodes"]);
}
