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
    for header in ["", "~ Init node Term node Capacity", "~\ttail\thead\tcap\tLength (mi)\tfftt(min)\t;"] {
        let text = format!("<NUMBER OF NODES> 2\n<END OF METADATA>\n{header}\n\t1\t2\t900\t7\t3\t;\n");
        assert_eq!(solved(&text), "1 2 | 0 3 | inf 0");
        assert_eq!(solved_with(&text, &weight("length")), "1 2 | 0 7 | inf 0");
    }
}

#[test]
fn tntp_rows_that_are_missing_or_short_do_not_pass_in_silence() {
    assert_refused("<NUMBER OF LINKS> 2\n<END OF METADATA>\n1 2 900 7 3 ;\n", &["cut short"]);
    assert_refused("<END OF METADATA>\n1\t2\t900\t7\t\t;\n", &["line 2", "empty"]);
    let shifted = reading("<END OF METADATA>\n1 2 900 7 3 0.15 ;\n2 1 900 7 0.15 ;\n", &ReadOptions::default());
    assert!(shifted.notes[0].contains("line 3 has 5 values for 6 columns"));
}

#[test]
fn matrix_market_has_sparse_and_dense_forms() {
    let matrix = |rest: &str| format!("%%MatrixMarket matrix {rest}");
    assert_eq!(solved(matrix("coordinate real general\n2 2 1\n1 2 0\n")), "1 2 | 0 0 | inf 0");
    assert_eq!(solved(matrix("coordinate pattern symmetric\n% note\n2 2 1\n2 1\n")), "1 2 | 0 1 | 1 0");
    assert_eq!(solved(matrix("array integer general\n2 2\n0\n4\n0\n0\n")), "1 2 | 0 inf | 4 0");
    assert_eq!(solved(matrix("array real symmetric\n2 2\n0\n4\n0\n")), "1 2 | 0 4 | 4 0");
    assert_refused(matrix("coordinate real general\n2 3 0\n"), &["2 by 3"]);
    assert_refused(matrix("coordinate real general\n2 2 2\n1 2 3\n"), &["cut short"]);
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
    assert_refused(text.replace("</graph></graphml>", ""), &["cut short"]);
    assert_refused(graphml(r#"<edge source="a" target="b"/>"#), &["line 5", "length"]);
    assert_refused(graphml("<edge source='a' target='b'>\n<data key='a'>-2</data></edge>"), &["line 6", "negative"]);
}

#[test]
fn a_graphml_weight_that_is_passed_over_is_noted() {
    let edge = r#"<edge source="a" target="b"><data key="a">4</data></edge>"#;
    let notes = |text: String, options| reading(text, &options).notes;
    let both = graphml(edge).replace("\"time\"", "\"weight\"");
    assert!(notes(both.clone(), ReadOptions::default())[0].contains("length is taken"));
    assert!(notes(both, weight("length")).is_empty() && notes(graphml(edge), ReadOptions::default()).is_empty());
}

#[test]
fn files_of_other_kinds_are_named() {
    assert_refused(b"PK\x03\x04rest", &["save the sheet as CSV"]);
    assert_refused("<?xml version='1.0'?>\n<osm version='0.6'>", &["OSM XML"]);
    assert_refused("<!DOCTYPE html>\n<html>", &["web page"]);
    assert_refused(" \n", &["empty"]);
}
