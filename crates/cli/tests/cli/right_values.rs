//! Kinds of fault that users have reported against other tools.

use crate::folder::Folder;

const ZONED: &str = "<NUMBER OF ZONES> 3\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 4\n\
    <END OF METADATA>\n1 2 0 0 1 ;\n2 3 0 0 1 ;\n1 4 0 0 5 ;\n4 3 0 0 5 ;\n";

/// The rows that a command prints for a network, between spaces and without the header.
fn rows(network: &str, arguments: &str) -> String {
    Folder::with("net", network).run(arguments).0.lines().skip(1).collect::<Vec<_>>().join(" ")
}

#[test]
fn parallel_edges_keep_the_lighter_one() {
    for network in ["1,2,3\n1,2,8\n", "1,2,8\n1,2,3\n"] {
        let (result, remarks) = Folder::with("net", network).run("solve net");
        assert_eq!(result, "from,to,distance\n1,1,0\n1,2,3\n2,1,3\n2,2,0\n");
        assert!(remarks.contains("2 vertices, 2 arcs, undirected") && remarks.contains("1 parallel edge merged"));
    }
}

#[test]
fn a_loop_changes_neither_the_diagonal_nor_its_predecessor() {
    let folder = Folder::with("net", "1,1,7\n1,2,2\n");
    assert!(folder.run("solve net --directed --predecessors p.csv").0.contains("\n1,1,0\n1,2,2\n"));
    assert_eq!(folder.text("p.csv"), "from,to,predecessor\n1,1,\n1,2,1\n2,1,\n2,2,\n");
}

#[test]
fn predecessors_form_trees_across_zero_weights() {
    let folder = Folder::with("net", "1,2,1\n2,3,0\n3,4,0\n4,2,0\n");
    folder.run("solve net --predecessors p.npy");
    let (_, predecessors) = folder.npy("p.npy", i32::from_le_bytes);
    assert_eq!(predecessors.len(), 16);
    for (source, row) in predecessors.chunks(4).enumerate() {
        assert_eq!(row[source], -9999);
        for target in 0..4 {
            let back = std::iter::successors(Some(target), |&vertex| usize::try_from(row[vertex]).ok());
            assert!(back.take(4).any(|vertex| vertex == source), "{row:?}");
        }
    }
}

#[test]
fn sums_beyond_32_bits_do_not_wrap() {
    let network = "1,2,2000000000\n2,3,2000000000\n3,4,2000000000\n";
    assert_eq!(rows(network, "solve net --directed --sources 1 --targets 4"), "1,4,6000000000");
}

#[test]
fn no_path_is_inf() {
    let folder = Folder::with("net", "1,2,1.5\n3,4,1\n");
    let (result, remarks) = folder.run("solve net --sources 1 --targets 3,2");
    assert_eq!(result, "from,to,distance\n1,3,inf\n1,2,1.5\n");
    assert!(remarks.contains("1 of 2 targets outside the network's largest connected part"), "{remarks}");
    folder.assert_fails("path net 1 3", &["no path from 1 to 3"]);
}

#[test]
fn sparse_ids_stay_the_users_own() {
    let summary = rows("10,500,2\n500,9000000000,3\n", "summarize net");
    assert_eq!(summary, "10,2,7,5 500,2,5,3 9000000000,2,8,5");
}

#[test]
fn a_path_may_lead_through_vertex_zero() {
    assert_eq!(Folder::with("net", "1,0,1\n0,2,1\n").run("path net 1 2").0, "vertex,distance\n1,0\n0,1\n2,2\n");
}

#[test]
fn zones_are_not_passed_through() {
    let expected = "1,1,0 1,2,1 1,3,10 2,1,inf 2,2,0 2,3,1 3,1,inf 3,2,inf 3,3,0";
    assert_eq!(rows(ZONED, "solve net --zones"), expected);
    assert_eq!(rows(ZONED, "path net 1 3"), "1,0 4,5 3,10");
    Folder::with("net", "1,2,3\n").assert_fails("solve net --zones", &["TNTP"]);
}

#[test]
fn a_bad_weight_is_an_error_that_names_its_line() {
    for weight in ["-1", "nan", ""] {
        let folder = Folder::with("net.csv", &format!("from,to,weight\n1,2,3\n2,3,{weight}\n"));
        folder.assert_fails("solve net.csv -o d.csv", &["net.csv, line 3", weight]);
    }
}

#[test]
fn a_dtype_that_would_change_a_distance_is_refused_before_anything_is_written() {
    for (network, dtype, cause) in [
        ("1,2,200\n2,3,56\n", "u8", "256"),
        ("1,2,2147483648\n", "i32", "2147483648"),
        ("1,2,16777217\n", "f32", "16777217"),
        ("1,2,9007199254740993\n", "f64", "9007199254740993"),
        ("1,2,1\n3,4,1\n", "u32", "no path"),
        ("1,2,1.5\n", "i64", "fractions"),
    ] {
        Folder::with("net", network).assert_fails(&format!("solve net -o d.npy --dtype {dtype}"), &[dtype, cause]);
    }
    assert_eq!(rows("1,2,9007199254740993\n", "solve net --sources 1 --targets 2"), "1,2,9007199254740993");
}

#[test]
fn a_dtype_is_judged_by_the_pairs_that_are_asked_for() {
    let folder = Folder::with("net", "1,2,255\n2,3,900\n8,9,1\n");
    folder.run("solve net -o d.npy --dtype uint8 --sources 2,1 --targets 1,2,1");
    assert_eq!(folder.npy("d.npy", u8::from_le_bytes).1, [255, 0, 255, 0, 255, 0]);
}

#[test]
fn an_unknown_source_is_named() {
    let folder = Folder::with("net", "1,2,3\n");
    folder.assert_fails("solve net --sources 1,77", &["--sources", "77"]);
    std::fs::write(folder.path("ids"), "id\n1\n77\n").unwrap();
    folder.assert_fails("solve net --targets @ids", &["ids, line 3", "77"]);
}

#[test]
fn a_file_with_fewer_arcs_than_its_header_is_cut_short() {
    Folder::with("net.gr", "p sp 3 2\na 1 2 1\n").assert_fails("solve net.gr", &["truncated"]);
}

#[test]
fn info_knows_that_the_complete_graph_on_five_vertices_is_not_planar() {
    let edges: String = (1..=5).flat_map(|a| (1..a).map(move |b| format!("{a} {b}\n"))).collect();
    let info = Folder::with("net", &edges).run("info net").0;
    assert!(info.starts_with("vertices: 5\narcs: 20\nmean degree: 4.00\nmax degree: 4\nplanar: no\n"), "{info}");
}
