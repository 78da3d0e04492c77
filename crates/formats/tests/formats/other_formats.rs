use reknit_formats::ReadOptions;

use crate::{assert_refused, reading, solved, solved_with};

fn weight(name: &str) -> ReadOptions {
    ReadOptions { weight: Some(name.into()), ..ReadOptions::default() }
}

#[test]
fn dimacs_counts_from_one_or_zero_and_needs_no_header() {
    assert_eq!(solved("c roads\np sp 3 1\na 1 2 5\n"), "1 2 3 | 0 5 inf | inf 0 inf | inf inf 0");
    assert_eq!(solved("p sp 3 1\na 0 1 5\n"), "0 1 2 | 0 5 inf | inf 0 inf | inf inf 0");
    assert_eq!(solved("a 7 0 5\n"), "0 7 | 0 inf | 5 0");
    assert_eq!(solved("My town\r\nP SP 2 1\r\n\r\nA 1 2 5\r\n"), "1 2 | 0 5 | inf 0");
}

#[test]
fn dimacs_that_contradicts_its_header_is_refused() {
    assert_refused("p sp 2 1\na 1 2 5\na 2 1 5\n", &["too long"]);
    assert_refused("p sp 2 1\na 1 3 5\n", &["line 2", "vertex 3"]);
    assert_refused("p sp 2 1\na 0 2 5\n", &["both 0 and 2"]);
    assert_refused("p sp 2 1\na 1 2\n", &["line 2", "empty"]);
}

#[test]
fn absurd_headers_are_refused_with_the_sizes() {
    assert_refused("p sp 4000000000 1\na 1 2 5\n", &["4000000000 vertices", "500000000"]);
    assert_refused("p sp 400000000 1\na 1 2 5\n", &["400000000 vertices", "without a link"]);
    assert_refused("<NUMBER OF NODES> 4000000000\n<END OF METADATA>\n", &["4000000000 vertices"]);
    assert_refused("%%MatrixMarket matrix array real general\n4000000000 4000000000\n", &["4000000000 vertices"]);
}

#[test]
fn tntp_columns_are_found_by_name_or_by_their_usual_place() {
    for header in [
        "",
        "~ Init node Term node Capacity",
        "~\ttail\thead\tcap\tLength (mi)\tfftt(min)\t;",
        "~ Init node Term node Capacity (veh/h) Length (mi) Free Flow Time (min) ;",
        "~  From  To  Cap per lane  Length  Time in min",
    ] {
        let text = format!("<NUMBER OF NODES> 2\n<END OF METADATA>\n{header}\n\t1\t2\t900\t7\t3\t;\n");
        assert_eq!(solved(&text), "1 2 | 0 3 | inf 0");
        assert_eq!(solved_with(&text, &weight("length")), "1 2 | 0 7 | inf 0");
    }
}

#[test]
fn tntp_rows_that_are_missing_or_short_do_not_pass_in_silence() {
    assert_refused("<NUMBER OF LINKS> 2\n<END OF METADATA>\n1 2 900 7 3 ;\n", &["truncated"]);
    assert_refused("<END OF METADATA>\n1\t2\t900\t7\t\t;\n", &["line 2", "empty"]);
    let shifted = reading("<END OF METADATA>\n1 2 900 7 3 0.15 ;\n2 1 900 7 0.15 ;\n", &ReadOptions::default());
    assert!(shifted.account.notes[0].contains("line 3 has 5 values for 6 columns"));
}

#[test]
fn matrix_market_has_sparse_and_dense_forms() {
    let matrix = |rest: &str| format!("%%MatrixMarket matrix {rest}");
    assert_eq!(solved(matrix("coordinate real general\n2 2 1\n1 2 0\n")), "1 2 | 0 0 | inf 0");
    assert_eq!(solved(matrix("coordinate pattern symmetric\n% note\n2 2 1\n2 1\n")), "1 2 | 0 1 | 1 0");
    assert_eq!(solved(matrix("array integer general\n2 2\n0\n4\n0\n0\n")), "1 2 | 0 inf | 4 0");
    assert_eq!(solved(matrix("array real symmetric\n2 2\n0\n4\n0\n")), "1 2 | 0 4 | 4 0");
    assert_refused(matrix("coordinate real general\n2 3 0\n"), &["2 by 3"]);
    assert_refused(matrix("coordinate real general\n2 2 2\n1 2 3\n"), &["truncated"]);
    assert_refused(matrix("coordinate real general\n2 2 1\n0 2 3\n"), &["line 3", "index 0"]);
    assert_refused(matrix("coordinate complex general\n2 2 0\n"), &["line 1", "real"]);
}

fn graphml(edges: &str) -> String {
    format!(
        r#"<?xml version="1.0"?>
<graphml><key id="a" for="edge" attr.name="length" attr.type="double"/><key id="n" for="node" attr.name="length"/>
<key id="b" for="edge" attr.name="length" attr.type="long"/><key id="t" attr.name="time"><default>9</default></key>
<graph edgedefault="directed"><node id="z"><data key="n">1</data></node>
{edges}
</graph></graphml>"#
    )
}

#[test]
fn graphml_has_directions_defaults_and_several_keys_for_one_name() {
    let text = graphml(
        r#"<edge source="A&amp;B" target="c"><data key="a"> 1&#46;5 </data><data key="t">2</data></edge>
        <edge source="c" target="z" directed="false"><data key="b"><![CDATA[4]]></data></edge>"#,
    );
    assert_eq!(solved(&text), "A&B c z | 0 1.5 5.5 | inf 0 4 | inf 4 0");
    assert_eq!(solved_with(&text, &weight("time")), "A&B c z | 0 2 11 | inf 0 9 | inf 9 0");
    assert_refused(text.replace("</graph></graphml>", ""), &["truncated"]);
    assert_refused(graphml(r#"<edge source="a" target="b"/>"#), &["line 5", "length"]);
    assert_refused(graphml("<edge source='a' target='b'>\n<data key='a'>-2</data></edge>"), &["line 6", "negative"]);
}

#[test]
fn a_graphml_weight_that_is_passed_over_is_noted() {
    let edge = r#"<edge source="a" target="b"><data key="a">4</data></edge>"#;
    let notes = |text: String, options| reading(text, &options).account.notes;
    let both = graphml(edge).replace("\"time\"", "\"weight\"");
    assert!(notes(both.clone(), ReadOptions::default())[0].contains("\"length\" was taken"));
    assert!(
        notes(both, weight("length")).is_empty()
            && notes(graphml(edge).replace("\"time\"", "\"lanes\""), ReadOptions::default()).is_empty()
    );
}

#[test]
fn files_of_other_kinds_are_named() {
    for (start, name, way_on) in [
        (&b"Creator \"igraph\"\ngraph\n[\n node [ id 0 ]\n"[..], "GML", "GraphML"),
        (b"<?xml version='1.0'?>\n<gexf><graph/></gexf>", "GEXF", "GraphML"),
        (b"*Vertices 2\n1 \"a\"\n*Arcs\n1 2 3\n", "Pajek", "GraphML"),
        (b"% roads\n3 2\n2\n1 3\n2\n", "METIS", "a row for each link"),
        (b"3 2 001\n2 7\n1 7 3 4\n2 4\n", "METIS", "a row for each link"),
        (b"<?xml version='1.0'?>\n<!DOCTYPE network SYSTEM 'network_v2.dtd'>\n<network>", "MATSim", "CSV"),
        (b"<?xml version='1.0'?>\n<!-- <configuration/> -->\n<net version='1.9'>", "SUMO", "CSV"),
        (b"<?xml version='1.0'?>\n<kml>", "GIS layer", "ogr2ogr"),
        (b"PAR1\x15\x04", "Parquet", "to_csv"),
        (b"\0\0\x27\x0A\0\0\0\0", "shapefile", "truncated"),
        (b"SQLite format 3\0", "GeoPackage", "truncated"),
    ] {
        assert_refused(start, &[name, way_on]);
    }
    assert_refused("<!DOCTYPE html>\n<html>", &["web page"]);
    assert_refused(" \n", &["empty"]);
}

#[test]
fn a_square_matrix_is_read_with_or_without_its_ids() {
    let expected = "a b c d | 0 4 7 9 | 4 0 3 5 | 7 3 0 2 | 9 5 2 0";
    for text in [
        ",a,b,c,d\na,0,4,9,\nb,4,0,3,\nc,9,3,0,2\nd,,,2,0\n",
        "Minutes\nzone;a;b;c;d\nd;NA;NA;2,0;0\nc;9;3;0;2\nb;4;0;3;inf\na;0;4;9;-\n",
        "\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 4 9 0\n\"b\" 4 0 3 0\n\"c\" 9 3 0 2\n\"d\" 0 0 2 0\n",
        "a,b,c,d\n0,4,9,0\n4,0,3,0\n9,3,0,2\n0,0,2,0\n",
        ",a,b,c,d,\na,0,4,9,,\nb,4,0,3,,\nc,9,3,0,2,\nd,,,2,0,\n",
        "from,a,b,c,d,All\na,,4,9,,13\nb,4,,3,,7\nc,9,3,,2,14\nd,,,2,,2\nAll,13,7,14,2,36\n",
        ",a,b,c,d\na,,,,\nb,4,,,\nc,9,3,,\nd,,,2,\n",
    ] {
        assert_eq!(solved(text), expected, "{text}");
    }
    assert_eq!(solved("0 4 9 0\n4 0 3 0\n9 3 0 2\n0 0 2 0\n"), expected.replace("a b c d", "1 2 3 4"));
    assert_eq!(solved("to\\from,1,2\n1,,7\n2,5,\n"), "1 2 | 0 5 | 7 0");
    let of_r = "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,5,0\n\"2\",5,0,4\n\"3\",0,4,0\n";
    assert_eq!(solved(of_r), "1 2 3 | 0 5 9 | 5 0 4 | 9 4 0");
    assert!(crate::notes("A,B,C\n0,5,9\n5,0,4\n9,4,0\n").contains("--format matrix"));
    let with_zero = ",a,b,c\na,,0,\nb,5,,2\nc,,,\n";
    assert_eq!(solved(with_zero), "a b c | 0 0 2 | 5 0 2 | inf inf 0");
    assert!(crate::notes(with_zero).contains("weight 0"));
    assert_refused(",a,b\na,0,#DIV/0!\nb,1,0\n", &["line 2", "#DIV/0!"]);
    assert_refused(",a,b\na,0,-1\nb,1,0\n", &["line 2", "negative"]);
}

#[test]
fn a_graphml_key_that_is_not_declared_is_read_or_noted() {
    let file = |edges: &str| format!("<graphml><graph>{edges}</graph></graphml>");
    let weighted = "<edge source='1' target='2'><data key='weight'>7</data></edge>";
    assert_eq!(solved(file(weighted)), "1 2 | 0 7 | 7 0");
    assert!(crate::notes(file(&format!("<edge source='1' target='2'/>{weighted}"))).contains("is not read"));
}

#[test]
fn an_xml_files_declared_encoding_is_applied_once() {
    let text = "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><edge source='Уфа' target='b'/></graph></graphml>";
    assert_eq!(solved(encoding_rs::WINDOWS_1251.encode(text).0), "b Уфа | 0 1 | 1 0");
    let utf16: Vec<_> = format!("\u{FEFF}{}", text.replace("windows-1251", "UTF-16"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(solved(utf16), "b Уфа | 0 1 | 1 0");
}

/// With a cell for every property of the layer, these features would take 10 GB.
#[test]
fn each_feature_may_have_a_property_of_its_own() {
    let feature = |number: u32| {
        let (geometry, end) = (r#""geometry":{"type":"LineString","coordinates""#, number % 2 + 501);
        format!(r#"{{"properties":{{"p{number}":1,"w":{}}},{geometry}:[[500,0],[{end},0]]}}}}"#, 50_001 - number)
    };
    let layer = format!(r#"{{"features":[{}]}}"#, Vec::from_iter((0..50_000).map(feature)).join(","));
    let options = ReadOptions { weight: Some("w".into()), ..ReadOptions::default() };
    assert_eq!(solved_with(layer, &options), "1 2 3 | 0 3 2 | 3 0 5 | 2 5 0");
}

#[test]
fn a_table_of_nodes_gives_the_zones_that_paths_do_not_pass_through() {
    let folder = tempfile::tempdir().unwrap();
    let nodes = folder.path().join("node.csv");
    std::fs::write(&nodes, "node_id,node_type\n1,\n2,centroid\n3,\n").unwrap();
    let (links, options) = ("1,2,1\n2,3,1\n1,3,5\n", ReadOptions::default().with_zones());
    assert!(reknit_formats::read_from(links.as_bytes(), "links", &options).is_err());
    let options = options.with("nodes", nodes.to_str().unwrap()).unwrap();
    assert_eq!(solved_with(links, &options), "1 2 3 | 0 1 5 | 1 0 1 | 5 1 0");
}
