//! What the summary says, and each piece of advice, followed.

use crate::folder::Folder;

/// The rows and the notes of `solve` on the file `net`.
fn solve(folder: &Folder, flags: &[String]) -> (String, Vec<String>) {
    let output = folder.command("solve net").args(flags).output().unwrap();
    let [rows, remarks] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{flags:?}: {remarks}");
    (rows, remarks.lines().filter_map(|line| line.strip_prefix("note: ")).map(str::to_owned).collect())
}

const NAMED_NODES: &str = r#"<graphml><key id="n" for="node" attr.name="name"/><graph><node id="n0"><data key="n">a&amp;b</data></node>
    <node id="n1"><data key="n">c</data></node><edge source="n0" target="n1"/></graph></graphml>"#;
const UNDIRECTED_OSMNX: &str = r#"<graphml><key id="f" attr.name="from"/><key id="t" attr.name="to"/><key id="o" attr.name="oneway"/>
    <key id="l" attr.name="length"/><graph edgedefault="undirected"><edge source="1" target="2"><data key="f">2</data>
    <data key="t">1</data><data key="o">True</data><data key="l">4</data></edge></graph></graphml>"#;

/// A file, the flags that it is first read with, and for each piece of advice in its one note, a row that must result.
const ADVICE: [(&str, &str, &[&str]); 30] = [
    ("from,to,km\n1,2,3\n2,1,30\n", "", &["2,1,30", "2,1,3"]),
    ("from,to,km\n1,2,1\n2,1,1\n2,3,1\n3,2,1\n3,4,1\n", "", &["4,3,inf", "4,3,1"]),
    ("u,v,key,length\n1,2,0,5\n", "", &["2,1,inf", "2,1,5"]),
    ("u,v,oneway,time\n1,2,no,3\n2,1,no,9\n", "", &["2,1,9"]),
    ("u,v,oneway,time\n1,2,no,3\n2,3,yes,9\n", "--directed", &["2,1,inf"]),
    ("u,v,oneway,km\n1,2,T,3\n2,3,F,4\n", "", &["3,2,inf", "3,2,4"]),
    ("u,v,oneway,km\n1,2,N,3\n2,3,,4\n", "", &["1,2,inf", "1,2,3"]),
    ("from,to,direction,km\n1,2,0,3\n2,3,1,4\n", "", &["3,2,inf", "2,1,inf", "3,2,4"]),
    ("from,to,km,car backward\n1,2,3,Forbidden\n2,3,4,Allowed\n", "", &["3,1,inf"]),
    ("from,to,km,two_way\n1,2,3,yes\n2,3,4,no\n", "", &["2,1,3"]),
    ("from,to,km,bidirectional\n1,2,3,1\n2,3,4,0\n", "", &["3,2,inf"]),
    ("from,to,time,time_back\n1,2,3,7\n", "--weight time", &["2,1,7"]),
    ("a_node,b_node,time_ab,time_ba\n1,2,3,7\n", "--weight time_ab", &["2,1,7"]),
    ("u,v,key,length,travel_time\n1,2,0,5,1\n2,1,0,5,1\n", "", &["1,2,5", "1,2,1"]),
    ("from_node_id,to_node_id,length,allowed_uses\n1,2,1,walk\n1,2,5,\"bike, auto\"\n", "", &["1,2,5"]),
    ("from_node_id,to_node_id,length,allowed_uses\n1,2,1,ALL\n1,2,5,auto\n", "--keep allowed_uses=auto", &["1,2,1"]),
    ("a_node,b_node,direction,distance,modes\n1,2,0,1,bw\n1,2,0,5,bcw\n", "", &["1,2,5"]),
    ("from,to,start,end,km\n1,2,7,8,5\n", "--weight km", &["1,2,5", "7,8,5"]),
    ("von,nach,km\n1,2,5\n", "", &["1,2,5"]),
    ("0,1,2\n1,3,5\n3,0,5\n", "", &["0,1,10", "0,1,2"]),
    ("5 4\n1 2\n2 3\n3 4\n1 5\n", "", &["5,4,4", "5,4,1"]),
    ("home,work\na,b\nb,c\n", "", &["a,c,2", "home,work,1"]),
    ("0 0 1 0.5\n1 0 2 0.25\n", "--weight 4", &["1,2,0.75", "0,1,0.25"]),
    ("Roads\n\nfrom,to,km\n1,2,5\n", "", &["1,2,5"]),
    (",a,b,c\na,0,1,9\nb,,0,2\nc,,,0\n", "", &["c,a,3", "c,a,inf"]),
    ("0,4,9\n4,0,3\n9,3,0\n", "--undirected", &["0,4,3", "1,3,7"]),
    ("from,to,km,closed\n1,2,1,yes\n1,2,4,no\n", "", &["1,2,4"]),
    ("from,to,km,access\n1,2,1,private\n1,2,4,\n", "", &["1,2,4"]),
    ("from,to,km,flow\n1,2,1,TF\n2,3,4,FT\n", "", &["1,2,inf"]),
    (NAMED_NODES, "", &["a&b,c,1"]),
];

#[test]
fn following_a_note_gives_what_it_promises_and_ends_the_note() {
    for (text, flags, promised) in ADVICE {
        let (folder, flags) = (Folder::with("net", text), shlex::split(flags).unwrap());
        let (_, notes) = solve(&folder, &flags);
        let [note] = &notes[..] else { panic!("{text}: {notes:?}") };
        let advice: Vec<_> = note.split('`').skip(1).step_by(2).map(|advice| shlex::split(advice).unwrap()).collect();
        assert_eq!(advice.len(), promised.len(), "{note}");
        for (advice, promised) in advice.into_iter().zip(promised) {
            // Advice takes the place of the same flag.
            let kept = if flags.first() == advice.first() { &[][..] } else { &flags[..] };
            let (rows, notes) = solve(&folder, &[kept, &advice].concat());
            assert!(
                rows.lines().any(|row| row == *promised) && notes.is_empty(),
                "{text}{advice:?}\n{notes:?}\n{rows}"
            );
        }
    }
}

#[test]
fn an_undirected_osmnx_graph_is_told_how_to_get_its_one_way_streets_back() {
    let folder = Folder::with("net", UNDIRECTED_OSMNX);
    let note = solve(&folder, &[]).1.concat();
    let advice: Vec<_> = note.split('`').skip(1).step_by(2).flat_map(|advice| shlex::split(advice).unwrap()).collect();
    assert_eq!(solve(&folder, &advice), ("from,to,distance\n1,1,0\n1,2,inf\n2,1,4\n2,2,0\n".into(), Vec::new()));
}

#[test]
fn the_summary_names_the_ends_the_weight_and_the_direction() {
    let folder = Folder::with("net", "OBJECTID,From_Node,To_Node,Oneway,Shape_Length\n1,1,2,FT,100\n2,2,3,N,7\n");
    let remarks = folder.run("solve net").1;
    for line in [
        r#"ends: from column "From_Node" to column "To_Node""#,
        r#"weight: column "Shape_Length""#,
        r#"direction: column "Oneway", in the codes "arcgis""#,
        "1 closed link dropped",
    ] {
        assert!(remarks.lines().any(|own| own == line), "{remarks}");
    }
    assert!(!remarks.contains("note:"), "{remarks}");
}

#[test]
fn a_file_given_to_the_wrong_flag_is_shown_the_right_one() {
    let folder = Folder::with("net", "from,to,km\n1,2,5\n");
    std::fs::write(folder.path("homes.csv"), "id,lon,lat\nAda,52.29,54.90\n").unwrap();
    folder.assert_fails("solve net --sources homes.csv", &["--sources", "write @homes.csv"]);
    folder.assert_fails("solve net --centroids homes.csv", &["--centroids", "write @homes.csv"]);
    folder.assert_fails("solve net --sources @homes.csv", &["no vertex \"Ada\"", "--origins"]);
    folder.run("solve net -o skims.omx");
    folder.assert_fails("solve skims.omx", &["OMX", "give the network's links"]);
}

#[test]
fn a_weight_from_a_column_of_ids_is_noted() {
    let folder = Folder::with("net", "from,to,km\n1,2,5\n");
    for (weight, is_noted) in [("1", true), ("km*to", true), ("3", false)] {
        assert_eq!(folder.run(&format!("solve net --weight {weight}")).1.contains("holds the links' ends"), is_noted);
    }
}
