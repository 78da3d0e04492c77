//! Profiles, points and maps. The values are worked out by hand.

use std::fs;

use crate::folder::Folder;

/// A one-way square in a plane, anticlockwise from the origin, with sides of 100, and an island beside it.
fn square() -> Folder {
    let folder = Folder::with("net", "from,to,time,toll\n1,2,10,4\n2,3,10,0\n3,4,10,0\n4,1,10,0\n5,6,1,0\n6,5,1,0\n");
    let nodes = "node_id,x_coord,y_coord\n1,1000,1000\n2,1100,1000\n3,1100,1100\n4,1000,1100\n5,1020,990\n6,1080,990\n";
    fs::write(folder.path("nodes"), nodes).unwrap();
    fs::write(folder.path("points"), "id,x,y,beds\nwest,1025,991,5\n=east,1075,1003,7\ncorner,1110,1110,0\n").unwrap();
    folder
}

const SQUARE: &str = "net --directed --weight time --nodes nodes";

#[test]
fn two_points_on_a_one_way_link_obey_its_direction() {
    let folder = square();
    let (result, remarks) = folder.run(&format!("solve {SQUARE} --origins points --destinations points --along toll"));
    assert_eq!(
        result.replace('\n', " "),
        "from,to,distance,toll west,west,0,0 west,'=east,5,2 west,corner,17.5,3 '=east,west,35,2 '=east,'=east,0,0 \
         '=east,corner,12.5,1 corner,west,22.5,1 corner,'=east,27.5,3 corner,corner,0,0 "
    );
    assert!(remarks.contains("--origins: 3 of 3 snapped; median gap 9.0 units, largest 14.1 units"), "{remarks}");
}

#[test]
fn points_serve_every_question_and_output() {
    let folder = square();
    let run = |command: &str, flags: &str| folder.rows(&format!("{command} {SQUARE} {flags}"));
    assert_eq!(run("solve", "--sources 4,2 --destinations points --nearest 1"), "4,west,12.5 2,corner,10");
    assert_eq!(run("solve", "--origins points --within 2.5"), "'=east,2,2.5 corner,3,0");
    assert_eq!(
        run("summarize", "--origins points --destinations points --within 25 --mass points:beds"),
        "west,2,22.5,17.5,12 '=east,1,12.5,12.5,7 corner,1,22.5,22.5,5"
    );
    run("solve", "--origins points --targets 1 -o d.npy");
    assert_eq!(folder.npy("d.npy", f64::from_le_bytes).1, [37.5, 32.5, 20.0]);
    assert_eq!(folder.text("d.sources.csv"), "vertex\nwest\n'=east\ncorner\n");

    run("summarize", "--origins points --targets 1 -o s.geojson");
    let feature = r#"{"vertex":"=east","reachable":1,"total":32.5,"eccentricity":32.5},"geometry":{"coordinates":[1075.0,1003.0]"#;
    assert!(folder.text("s.geojson").contains(feature), "{}", folder.text("s.geojson"));
    run("summarize", "--origins points --targets 1 -o s.svg");
    let map = folder.text("s.svg");
    let frame = map.split_once(r#"id="legend""#).unwrap().0;
    assert_eq!(frame.matches("<circle").count(), 3, "{map}");
    assert!(map.contains(">Mean distance (time)<") && !map.contains("OpenStreetMap"), "{map}");
    folder.assert_fails(&format!("solve {SQUARE} --origins points -o points"), &["the file of points"]);
}

#[test]
fn a_path_between_points_lists_its_junctions_or_is_a_line() {
    let folder = square();
    let path = format!("path {SQUARE} 1075,1003 1025,1101");
    assert_eq!(folder.rows(&format!("{path} --links")), r#""1075,1003",0, 2,2.5,1 3,12.5,2 "1025,1101",20,3"#);
    folder.run(&format!("{path} --along toll -o route.geojson"));
    let line = r#""distance":20.0,"toll":1.0},"geometry":{"coordinates":[[1075.0,1000.0],[1100.0,1000.0],[1100.0,1100.0],[1025.0,1100.0]]"#;
    assert!(folder.text("route.geojson").contains(line), "{}", folder.text("route.geojson"));
    folder.assert_fails("path net 1 2 --weight time -o route.geojson", &["no coordinates", "--nodes"]);
}

#[test]
fn a_point_past_the_limit_has_no_paths_and_is_named() {
    let (result, remarks) = square().run(&format!("solve {SQUARE} --origins points --targets 1 --max-snap 10"));
    assert!(result.ends_with("\ncorner,1,inf\n") && remarks.contains("\"corner\" (14 units)"), "{result}{remarks}");
}

#[test]
fn tables_of_points_are_read_as_people_write_them() {
    let folder = square();
    for (text, columns, label, is_noted) in [
        ("Clinics of 2024\n\nID;Y;X\n# open\na;1000;1025,0\n;;\n", "", "a", true),
        ("\u{FEFF}name\tEasting (m)\tNorthing (m)\n\tm\tm\na\t1025\t1000\n", "", "a", true),
        ("note,id,x,y\r\n\"two\nlines, here\",007,1025,1000\r\nnote,id,x,y\r\n", "", "007", false),
        ("id,x,y\n#1,1025,1000\n", "", "#1", false),
        ("x,y\n1025,1e3\n", "", "1", false),
        (",x,y\n0,1025,1000\n", "", "0", true),
        ("7 1025 1000\n", "", "7", true),
        ("1025,1000\n", ":1,2", "1", false),
        ("site,e,n,x,y\na,1025,1000,0,0\n", ":site,e,n", "a", false),
        ("id,geometry\na,POINT (1025 1000)\n", "", "a", false),
        ("name,x,y\nshop,1025,1000\nshop,1025,1000\n", "", "1", true),
        (r#"{"features":[{"id":"a","geometry":{"type":"Point","coordinates":[1025,1000,3]}}]}"#, "", "a", false),
    ] {
        fs::write(folder.path("p"), text).unwrap();
        let (result, remarks) = folder.run(&format!("solve {SQUARE} --origins p{columns} --targets 2"));
        assert_eq!(result.lines().nth(1), Some(&*format!("{label},2,7.5")), "{text}");
        assert_eq!(remarks.contains("note: p: "), is_noted, "{text}\n{remarks}");
    }
    for (text, parts) in [
        ("id,x,y\na,1025,1000\nb,,1000\n", &["line 3", "\"x\" has no value"][..]),
        ("id,x,y\na,1025,5,1000,5\n", &["line 2", "more cells"]),
        ("id,x,y\na,1025,1000\na,1026,1000\n", &["line 3", "\"a\" is repeated"]),
        ("id,x,y\na,1025,north\n", &["line 2", "\"north\""]),
        ("id,street\na,High Street\n", &["lon and lat", "\"street\""]),
        ("GEOID\tINTPTLAT\tINTPTLONG\n7\t1000\t1025\n", &["lon and lat", "\"INTPTLAT\""]),
        ("id,x,y\n", &["no points"]),
        ("id,lon,lat\na,8.5,47.4\n", &["longitude and latitude", "plane"]),
        ("id,x,y\na,8.5,47.4\n", &["look like degrees"]),
        (r#"{"features":[{"geometry":{"type":"Polygon"}}]}"#, &["feature 1", "Polygon"]),
    ] {
        fs::write(folder.path("p"), text).unwrap();
        folder.assert_fails(&format!("solve {SQUARE} --origins p"), parts);
    }
}

/// Nodes 1 to 4 lie on the equator, a hundredth of a degree (1,111.95 m) apart, and 3 is a bollard. From 2, a private
/// road and a ferry of half an hour lead to 4.
const TOWN: &str = r#"<osm>
<node id="1" lat="0" lon="30"/><node id="2" lat="0" lon="30.01"/><node id="4" lat="0" lon="30.03"/>
<node id="3" lat="0" lon="30.02"><tag k="barrier" v="bollard"/></node><node id="5" lat="0.01" lon="30.02"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><tag k="highway" v="residential"/>
  <tag k="maxspeed:forward" v="36"/><tag k="maxspeed:backward" v="RU:living_street"/></way>
<way id="2"><nd ref="2"/><nd ref="4"/><tag k="highway" v="primary"/><tag k="access" v="private"/></way>
<way id="3"><nd ref="2"/><nd ref="5"/><nd ref="4"/><tag k="route" v="ferry"/><tag k="motorcar" v="yes"/><tag k="duration" v="0:30"/></way>
</osm>"#;

#[test]
fn a_profile_gives_a_travellers_seconds() {
    let folder = Folder::with("town.osm", TOWN);
    let seconds = |profile: &str, ends: &str| {
        let result = folder.run(&format!("path town.osm {ends} --profile {profile}")).0;
        result.lines().last().unwrap().rsplit(',').next().unwrap().parse::<f64>().unwrap().round()
    };
    assert_eq!([seconds("car", "1 2"), seconds("car", "2 1"), seconds("car", "2 4")], [111.0, 200.0, 1800.0]);
    assert_eq!([seconds("bike", "1 4"), seconds("foot", "1 4")], [801.0, 2402.0]);
    // Both sides of the bollard can be reached, and the way between them is by the ferry.
    assert_eq!(seconds("car", "30.019,-0.0001 30.021,-0.0001"), (180.1f64 + 1800.0 + 180.1).round());

    let remarks = folder.run("solve town.osm --profile car").1;
    assert!(
        remarks.contains("assumed on 0% of") && remarks.contains("turn restrictions") && !remarks.contains("note:"),
        "{remarks}"
    );
    assert!(folder.run("solve town.osm").1.contains("`--profile car`"));
    assert!(!folder.run("solve town.osm --weight length").1.contains("note:"));
    folder.run("summarize town.osm --profile foot --within 900 -o map.svg");
    assert!(
        ["© OpenStreetMap contributors", "Junctions within 15 minutes on foot"]
            .iter()
            .all(|text| folder.text("map.svg").contains(text))
    );
    folder.assert_fails("solve town.osm --weight travel_time/60", &["travel_time needs a profile", "--profile car"]);
    square().assert_fails("solve net --profile car", &["--profile does not apply"]);
}

#[test]
fn coordinates_of_another_kind_are_refused() {
    let folder = Folder::with("town.osm", TOWN);
    for (row, cause) in [("0.001,30.005", "swapped"), ("3340000,120", "projected")] {
        fs::write(folder.path("p"), format!("id,x,y\na,{row}\n")).unwrap();
        folder.assert_fails("solve town.osm --origins p --max-snap inf", &["--origins", cause]);
    }
    fs::write(folder.path("p"), "id,lon,lat\na,30.005,0\nb,30.006,0\nc,0,30.007\n").unwrap();
    assert!(folder.run("solve town.osm --origins p").1.contains("with their coordinates swapped"));
}

#[test]
fn a_layer_of_lines_is_joined_where_lines_share_a_vertex() {
    let line = |properties: &str, kind: &str, coordinates: &str| {
        format!(
            r#"{{"properties":{{{properties}}},"geometry":{{"type":"{kind}LineString","coordinates":{coordinates}}}}}"#
        )
    };
    let lines = [
        line(r#""oneway":true,"kmh":50"#, "", "[[500,500],[500,530],[540,530]]"),
        line(r#""oneway":null,"kmh":10"#, "Multi", "[[[540,530],[520,515]],[[520,515],[500,500.0000001]]]"),
        line(r#""kmh":10"#, "", "[[500,530],[400,530]]"),
    ];
    let folder = Folder::with("net", &format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, lines.join(",")));
    let (result, _) = folder.run("solve net --weight length/kmh --along length --sources 1 --targets 2,3");
    assert_eq!(result, "from,to,distance,length\n1,2,1.4,70\n1,3,0.6,30\n");
    assert!(folder.rows("path net 510,531 499,520 --weight length/kmh").contains(" 2,0.6000000000000001 1,5.59999"));
    folder.assert_fails("solve net --weight length-100", &["feature 1", "gives -30"]);
}

#[test]
fn a_layers_own_ids_and_dialect_count_where_they_match_its_lines() {
    let layer = |ids: [(u8, u8); 2], second: &str| {
        let line = |(from, to), coordinates: &str| {
            format!(
                r#"{{"properties":{{"from_node_id":{from},"to_node_id":{to}}},"geometry":{{"type":"LineString","coordinates":{coordinates}}}}}"#
            )
        };
        let lines = [line(ids[0], "[[500,0],[505,0],[510,0]]"), line(ids[1], second)];
        Folder::with("net", &format!(r#"{{"features":[{}]}}"#, lines.join(",")))
    };
    // The second line is drawn against its ids.
    let folder = layer([(3, 1), (1, 2)], "[[600,0],[510,0]]");
    assert_eq!(folder.rows("solve net --sources 1"), "1,1,0 1,2,90 1,3,inf");
    folder.run("path net 3 2 -o line.geojson");
    assert!(folder.text("line.geojson").contains("[[500.0,0.0],[505.0,0.0],[510.0,0.0],[600.0,0.0]]"));

    let folder = layer([(0, 0), (0, 7)], "[[505,-9],[505,0],[505,9]]");
    let remarks = folder.run("solve net").1;
    assert!(remarks.contains("`--columns from_node_id,to_node_id`") && remarks.contains("5 vertices"), "{remarks}");
    assert_eq!(folder.rows("solve net --columns from_node_id,to_node_id --sources 0"), "0,0,0 0,7,18");
}

#[test]
fn coordinates_come_from_graphml_dimacs_and_tntp() {
    let graphml = "<graphml><key id='x' for='node' attr.name='x'/><key id='y' for='node' attr.name='y'/>\
        <key id='l' for='edge' attr.name='length'/><key id='g' for='edge' attr.name='geometry'/><graph edgedefault='undirected'>\
        <node id='1'><data key='x'>500</data><data key='y'>0</data></node><node id='2'><data key='x'>600</data><data key='y'>0</data></node>\
        <edge source='1' target='2'><data key='l'>8</data><data key='g'>LINESTRING (600 0, 600 50, 500 50, 500 0)</data></edge></graph></graphml>";
    let tntp = "<END OF METADATA>\n1 2 0 0 8 0 0 0 0 1 ;\n2 1 0 0 8 0 0 0 0 1 ;\n";
    for (network, nodes, point) in [
        (graphml, "", "501,50"),
        (
            "p sp 2 2\na 1 2 8\na 2 1 8\n",
            "c New York\np aux sp co 2\nv 1 -74000000 41000000\nv 2 -73000000 41000000\n",
            "-73.7450,41",
        ),
        (tntp, "Node\tX\tY\t;\n1\t500\t0\t;\n2\t600\t0\t;\n", "525.5,3"),
        (tntp, "1 500 0\n2 600 0\n", "525.5,3"),
        (
            "u,v,w,geometry\n1,2,8,\"LINESTRING (500 0, 500 50, 600 50, 600 0)\"\n",
            "id,x,y\n1,500,0\n2,600,0\n",
            "501,50",
        ),
    ] {
        let folder = Folder::with("net", network);
        fs::write(folder.path("nodes"), nodes).unwrap();
        let found = folder.rows(&format!("path net {point} 2{}", if nodes.is_empty() { "" } else { " --nodes nodes" }));
        let distance: f64 = found.rsplit(',').next().unwrap().parse().unwrap();
        assert!((distance - 5.96).abs() < 1e-9, "{network}: {found}");
    }
}
