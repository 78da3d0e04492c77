//! `--along`, formulas and `--centroids`. The values are worked out by hand.

use std::fs;

use crate::folder::Folder;

/// From a to b, the fastest way is by c and the shortest is direct. Of the two links from a to c, the second is faster.
const ROADS: &str = "from,to,time,km,toll,name\na,b,9,5,0,=high\na,c,5,1,0,old\na,c,3,4,1.5,new\nc,b,4,6,-0.5,ring\n";

fn rows(folder: &Folder, arguments: &str) -> String {
    folder.run(arguments).0.lines().collect::<Vec<_>>().join(" ")
}

#[test]
fn every_kind_of_table_gains_the_sums_of_the_fastest_route() {
    let folder = Folder::with("net", ROADS);
    fs::write(folder.path("pairs"), "b,a\na,b\n").unwrap();
    for (flags, expected) in [
        ("--sources a,b --targets b,a", "a,b,7,10,1 a,a,0,0,0 b,b,0,0,0 b,a,inf,inf,inf"),
        ("--sources a --within 3", "a,a,0,0,0 a,c,3,4,1.5"),
        ("--targets b --nearest 1", "a,b,7,10,1 b,b,0,0,0 c,b,4,6,-0.5"),
        ("--pairs pairs", "b,a,inf,inf,inf a,b,7,10,1"),
        ("--pairs pairs --within 7", "a,b,7,10,1"),
        ("--pairs pairs --centroids c", "b,a,inf,inf,inf a,b,9,5,0"),
        ("--zones --centroids c,a,c", "c,c,0,0,0 c,a,inf,inf,inf a,c,3,4,1.5 a,a,0,0,0"),
    ] {
        let found = rows(&folder, &format!("solve net --directed --weight time --along km,toll {flags}"));
        assert_eq!(found, format!("from,to,distance,km,toll {expected}"), "{flags}");
    }
}

#[test]
fn sums_come_together_with_the_predecessors_of_their_paths() {
    let folder = Folder::with("net", ROADS);
    let found = rows(&folder, "solve net --directed --weight time --along km --sources a --predecessors p.npy");
    assert_eq!(found, "from,to,distance,km a,a,0,0 a,b,7,10 a,c,3,4");
    assert_eq!(folder.npy("p.npy", i32::from_le_bytes).1, [-9999, 2, 0]);
    folder.run("solve net --weight time --along km --centroids a,c --sources a -o d.npy --predecessors p.npy");
    assert_eq!(folder.npy("d.km.npy", f64::from_le_bytes).1, [0.0, 5.0, 4.0]);
    assert_eq!(folder.npy("p.npy", i32::from_le_bytes).1, [-9999, 0, 0]);
}

#[test]
fn a_path_gives_its_sums_and_its_links() {
    let folder = Folder::with("net", ROADS);
    assert_eq!(
        rows(&folder, "path net b a --weight time --along toll --links"),
        "vertex,distance,toll,link b,0,0, c,4,-0.5,4 a,7,1,3"
    );
    assert_eq!(rows(&folder, "path net a b --weight km --links=name"), "vertex,distance,link a,0, b,5,'=high");
    assert_eq!(rows(&folder, "path net c b --weight km --keep name=ring --links"), "vertex,distance,link c,0, b,6,4");
}

#[test]
fn each_quantity_has_a_npy_file_of_its_own() {
    let folder = Folder::with("net", ROADS);
    folder.run("solve net --weight time --along km --along 2*km/4 --sources a --dtype u8 -o d.npy");
    assert_eq!(folder.names(), ["d.2_km_4.npy", "d.km.npy", "d.npy", "d.sources.csv", "d.targets.csv", "net"]);
    assert_eq!(folder.npy("d.npy", u8::from_le_bytes).1, [0, 7, 3]);
    assert_eq!(folder.npy("d.2_km_4.npy", f64::from_le_bytes).1, [0.0, 5.0, 2.0]);
    folder.assert_fails("solve net --weight time --along km+toll,km*toll -o e.npy", &["km*toll", "NAME="]);
    folder.assert_fails("solve net --weight time --predecessors p.omx", &[".csv or .npy"]);
    folder.assert_fails("solve net --weight time --nearest 1 -o d.omx", &["a list of pairs", "use .csv"]);
}

#[test]
fn quantities_and_formulas_follow_the_table() {
    for (text, flags, expected) in [
        // A column of exactly that name wins over the formula.
        ("u,v,a,b,a-b\n1,2,9,2,4\n", "--weight a-b --along a+b", "a+b 1,2,4,11 2,1,4,11"),
        ("u,v,Free Flow,x\n1,2,3,4\n", "--weight 2*{3} --along y={FreeFlow}*x", "y 1,2,6,12 2,1,6,12"),
        (
            "u,v,time_ab,time_ba,toll_ab,toll_ba\n1,2,3,4,5,6\n",
            "--weight time+toll --along toll",
            "toll 1,2,8,5 2,1,10,6",
        ),
        ("u,v,time,toll_ab,toll_ba\n1,2,3,5,6\n", "--weight time --along toll", "toll 1,2,3,5 2,1,3,6"),
        ("u,v,t,back\n1,2,3,4\n", "--weight t --reverse-weight back --along -t", "'-t 1,2,3,-3 2,1,4,-4"),
        ("source,target,cost,reverse_cost,km\n1,2,-1,4,7\n", "--weight 2*cost --along km", "km 1,2,inf,inf 2,1,8,7"),
        (
            "a_node,b_node,direction,distance,time_ab,time_ba\n1,2,-1,50,,4\n",
            "--weight time --along distance",
            "distance_along 1,2,inf,inf 2,1,4,50",
        ),
        // The last row shows that the comma is the decimal mark.
        ("u;v;time;km\n1;2;3;1,250\n2;3;1;0,5\n", "--weight time*km --along km", "km 1,2,3.75,1.25 2,1,3.75,1.25"),
        ("u,v,time,km\n1,2,inf,\n1,2,1,2\n", "--weight time --along km", "km 1,2,1,2 2,1,1,2"),
        ("1 2 {'weight': 3, 'km': 2}\n", "--along km,links=1.0", "km,links 1,2,3,2,1 2,1,3,2,1"),
        (
            "<END OF METADATA>\n1 2 9 5 3 0 0 0 7 1 ;\n",
            "--format tntp --along length,toll",
            "length,toll 1,2,3,5,7 2,1,inf,inf,inf",
        ),
        (
            "<graphml><key id='a' for='edge' attr.name='length'/><key id='b' for='edge' attr.name='toll'><default>2</default></key>\
             <graph edgedefault='undirected'><edge source='1' target='2'><data key='a'>3</data></edge></graph></graphml>",
            "--along toll",
            "toll 1,2,3,2 2,1,3,2",
        ),
    ] {
        let folder = Folder::with("net", text);
        fs::write(folder.path("pairs"), "1,2\n2,1\n").unwrap();
        assert_eq!(rows(&folder, &format!("solve net --pairs pairs {flags}")), format!("from,to,distance,{expected}"));
    }
}

#[test]
fn a_bad_quantity_or_formula_names_its_cause() {
    let folder = Folder::with("net", "u,v,time,km,toll,kind,gap\n1,2,1,2,3,x,inf\n2,3,0,0,,y,1\n");
    for (flags, parts) in [
        ("--weight time --along toll", &["line 3", "\"toll\" is empty"][..]),
        ("--weight time --along kind", &["line 2", "\"x\", which is not a number"]),
        ("--weight time --along gap", &["line 2", "finite"]),
        ("--weight time --along km/time", &["line 3", "NaN"]),
        ("--weight time-km", &["line 2", "gives -1"]),
        ("--weight km/time", &["line 3", "gives NaN"]),
        ("--weight km/speed", &["--weight", "\"speed\"", "\"time\", \"km\""]),
        ("--weight 2*km%2", &["not a formula", "'%'"]),
        ("--weight 9", &["no column \"9\""]),
        ("--weight time --along miles", &["--along", "\"miles\"", "\"km\""]),
        ("--weight time --along km/1,5", &["decimal point"]),
        ("--weight time --along km,km", &["a name of its own"]),
        ("--weight time --along hops=1", &["links=1.0"]),
        ("--weight 2*time --reverse-weight km", &["formula"]),
        ("--weight time --centroids 1,8", &["--centroids", "\"8\""]),
    ] {
        folder.assert_fails(&format!("solve net {flags}"), parts);
    }
    Folder::with("net", "p sp 2 1\na 1 2 3\n").assert_fails("solve net --along 3", &["--along does not apply"]);
    let remarks = Folder::with("net", "u,v,km,kmh\n1,2,3,0\n").run("solve net --weight km/kmh").1;
    assert!(remarks.contains("infinite, first on line 2"), "{remarks}");
}

#[test]
fn a_table_of_nodes_gives_the_zones() {
    let folder = Folder::with("link.csv", "from_node_id,to_node_id,length\n1,2,1\n2,3,1\n1,4,5\n4,3,5\n");
    for (nodes, is_noted) in [
        ("node_id,node_type,zone_id\n1,centroid,\n2,Centroid,\n4,signal,2\n3,centroid,\n9,,\n", false),
        ("x;node_id;is_centroid\n4;1;True\n4;2;1\n1;4;0\n4;3;1\n", false),
        ("Our model\nnode_id,name,centroid\n1,\"Old\nTown\",1\n2,,1\n4,,0\n3,,1\n", false),
        ("node_id,zone_id\n1,101\n2,102\n4,\n3,103\n", true),
        ("node_id,zone_id\n1,1.0\n2,2.0\n4,2.0\n3,3.0\n", true),
    ] {
        fs::write(folder.path("node.csv"), nodes).unwrap();
        for flags in ["--nodes node.csv", "--centroids @node.csv"] {
            let (result, remarks) = folder.run(&format!("solve link.csv --zones {flags}"));
            assert!(result.starts_with("from,to,distance\n1,1,0\n1,2,1\n1,3,10\n2,1,inf\n"), "{nodes}");
            assert_eq!(remarks.contains("note: node.csv"), is_noted, "{remarks}");
        }
        assert!(folder.run("path link.csv 1 3 --nodes node.csv").1.contains("give `--centroids @node.csv`"), "{nodes}");
        assert!(folder.run("path link.csv 1 3 --centroids @node.csv").0.ends_with("\n3,10\n"), "{nodes}");
    }
    folder.assert_fails("solve link.csv --zones --nodes node.csv -o node.csv", &["the file of nodes"]);
    fs::write(folder.path("node.csv"), "node_id,zone_id\n1,7\n2,7\n").unwrap();
    folder.assert_fails("solve link.csv --zones --nodes node.csv", &["share a zone_id", "--centroids"]);
}
