//! `reknit load` and `reknit assign`.

use std::fs;

use crate::folder::{Folder, assert_has};

/// Zones 1 to 3 hang on a road 4 - 5 by links that weigh nothing. No link leads to zone 3.
const NETWORK: &str = "<NUMBER OF ZONES> 3\n<NUMBER OF NODES> 5\n<FIRST THRU NODE> 4\n<END OF METADATA>\n\
    ~ init_node term_node capacity length free_flow_time b power speed toll link_type ;\n\
    1 4 0 1 0 0.15 4 0 0 1 ;\n4 1 0 1 0 0.15 4 0 0 1 ;\n2 5 0 1 0 0.15 4 0 0 1 ;\n5 2 0 1 0 0.15 4 0 0 1 ;\n\
    3 5 0 1 0 0.15 4 0 0 1 ;\n4 5 100 2 10 1 1 0 0 2 ;\n4 5 400 3 20 1 1 0 0 3 ;\n5 4 100 2 10 0 0 0 0 2 ;\n";
const LIST: &str = "from,to,trips\n1,1,5\n1,2,400\n1,3,7\n2,1,30\n3,1,2.5\n";
const LOADS: &str = "1,1,4,400 2,4,1,32.5 3,2,5,30 4,5,2,400 5,3,5,2.5 6,4,5,400 7,4,5,0 8,5,4,32.5";

fn folder_with(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with("net.tntp", NETWORK);
    [("list.csv", LIST)].iter().chain(files).for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
    folder
}

/// One column of a result, rounded to thousandths.
fn column(csv: &str, name: &str) -> Vec<f64> {
    let index = csv.lines().next().unwrap().split(',').position(|it| it == name).unwrap();
    let value = |line: &str| (line.split(',').nth(index).unwrap().parse::<f64>().unwrap() * 1e3).round() / 1e3;
    csv.lines().skip(1).map(value).collect()
}

#[test]
fn loading_accounts_for_every_trip_and_keeps_those_within_a_zone_off_its_connectors() {
    let folder = folder_with(&[]);
    let (flows, remarks) = folder.run("load net.tntp --trips list.csv");
    assert_eq!(flows.replace('\n', " "), format!("link,from,to,flow {LOADS} "));
    let account = "of 444.5 trips, 432.5 are loaded, 5 stay within their zone and 7 have no path";
    assert_has(&remarks, &[account, r#"note: 7 of 444.5 trips have no path, and are not loaded; they start at "1""#]);
    assert_eq!(column(&folder.run("load net.tntp --zones").0, "flow"), [1.0, 2.0, 1.0, 2.0, 2.0, 1.0, 0.0, 2.0]);
    assert_eq!(
        column(&folder.run("load net.tntp --zones --within 9").0, "flow"),
        [0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0]
    );
    assert_has(
        &folder.run("load net.tntp --trips list.csv --sources 2,3").1,
        &["412 of its 444.5 trips were left out"],
    );
}

#[test]
fn trips_are_read_in_every_form_of_text() {
    for (text, note) in [
        (
            "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 444.5\n\nOrigin 1\n1 : 5; 2:400 ;\n3 : 7; ~ x\nOrigin\t2\n1 : 30\nOrigin 3\n1 : 2.500;\n",
            "",
        ),
        ("<TOTAL OD FLOW> 500\nOrigin 1\n2 : 400;\nOrigin 2\n1 : 30;\nOrigin 3\n1 : 2.5;\n", "may be truncated"),
        ("1 2 400\n2 1 30\n3 1 2.5\n1 1 9\n", ""),
        ("1,2,400\n2,1,30\n3,1,2.5\n", "read as origin, destination and amount"),
        ("volume;d_zone_id;o_zone_id\n400;2;1\n30;1;2\n2,5;1;3\n", ""),
        ("orig_taz,dest_taz,total\n1,2,150\n2,1,30\n3,1,2.5\n1,2,250\nTotal,,432.5\n", "added up"),
        ("home,work,people\n1,2,400\n2,1,30\n3,1,2.5\n", "go from column \"home\" to column \"work\""),
        ("trips,a,b\n400,1,2\n30,2,1\n2.5,3,1\n", "go from column \"a\" to column \"b\""),
        (",origin,destination,km,trips\n0,1,2,4,400\n1,2,1,4,30\n2,3,1,4,2.5\n", "taken from column \"trips\""),
        (",1,2,3\n1,5,400,7\n2,30,,\n3,2.5,-,0\n", ""),
        (
            "Morning peak\n\nzone\t2\t1\tTotal\n3\t0\t2.5\t2.5\n1\t400\tNA\t400\n2\t0\t30\t30\nTotal\t400\t32.5\t432.5\n",
            "missing values",
        ),
        ("to/from,1,2,3\n1,5,30,2.5\n2,400,0,0\n3,7,0,0\n", "from column to row"),
        ("\"X1\" \"X2\" \"X3\"\n\"1\" 5 400 7\n\"2\" 30 0 0\n\"3\" 2.5 0 0\n", ""),
        ("0,1,2,3\n1,5,400,7\n2,30,0,0\n3,2.5,0,0\n", ""),
    ] {
        let folder = folder_with(&[("trips", text)]);
        assert_eq!(folder.rows("load net.tntp --trips trips"), LOADS, "{text}");
        let remarks = folder.run("load net.tntp --trips trips").1;
        assert!(remarks.contains(note) && remarks.contains("note: trips:") != note.is_empty(), "{text}\n{remarks}");
    }
    let folder = folder_with(&[("road", "1,2,1\n2,3,1\n3,4,1\n"), ("bare", "9 0 0 1\n0 9 0 0\n0 0 9 0\n0 0 2 9\n")]);
    assert_eq!(folder.rows("load road --trips bare"), "1,1,2,1 1,2,1,0 2,2,3,1 2,3,2,0 3,3,4,1 3,4,3,2");
}

#[test]
fn what_could_mean_two_things_is_noted_with_the_way_to_choose() {
    let road = "from,to,minutes,capacity,capacity_ba\n1,2,1,100,50\n";
    let folder = folder_with(&[("road", road), ("survey", "person,o_zone,d_zone\n101,1,2\n102,1,2\n")]);
    let remarks = folder.run("assign road --weight minutes --trips survey").1;
    assert_has(&remarks, &["of 203 trips", "FILE:FROM,TO if each row is one trip", "read as vertex ids"]);
    assert_has(&remarks, &["column \"capacity_ba\" is not used"]);
    assert!(!remarks.contains("free-flow time"));
    assert_eq!(folder.rows("load road --weight minutes --trips survey:o_zone,d_zone"), "1,1,2,2 1,2,1,0");
    // BPR gives 1 + 0.15 * 10^4.
    let remarks = folder.run("assign road --weight minutes --trips survey --capacity 20.3").1;
    assert_has(&remarks, &["note: the trips take 1501 times their free-flow time"]);
}

#[test]
fn skims_serve_as_trips_so_omx_is_read_as_it_is_written() {
    let folder = folder_with(&[("road", "from,to,km,toll\na,b,2,0\nb,c,3,-1\n")]);
    folder.run("solve road --weight km --sources c,a --along toll -o trips.omx");
    assert_eq!(folder.rows("load road --weight km --trips trips.omx:km"), "1,a,b,7 1,b,a,5 2,b,c,5 2,c,b,8");
    folder.assert_fails("load road --weight km --trips trips.omx", &["FILE:MATRIX", "\"km\", \"toll\""]);
    folder.assert_fails("load road --weight km --trips trips.omx:toll", &["row c and column a", "negative"]);
    folder.assert_fails("load net.tntp --trips trips.omx:km", &["lookup \"sources\"", "no zone \"c\""]);
    let whole = fs::read(folder.path("trips.omx")).unwrap();
    fs::write(folder.path("cut.omx"), &whole[..whole.len() / 2]).unwrap();
    folder.assert_fails("load road --weight km --trips cut.omx:km", &["cut.omx"]);
}

#[test]
fn bad_trips_are_refused_with_their_line() {
    for (text, parts) in [
        ("from,to,trips\n1,2,3\n1,9,3\n", ["line 3", "no zone \"9\""]),
        ("from,to,trips\n1,2,3\n4,2,3\n", ["line 3", "only a vertex"]),
        ("from,to,trips\n1,2,-3\n", ["line 2", "negative"]),
        ("from,to,trips\n1,2,3\n2,1,\n", ["line 3", "empty"]),
        ("from,to,trips\n1,2,inf\n", ["line 2", "finite"]),
        ("from,to,trips\n1,2,\"1,500\"\n", ["line 2", "ambiguous"]),
        ("from;to;trips\n1;2;1.500\n", ["--decimal", "the network's file too"]),
        ("from,to,trips\n1,2,3\n1,,3\n", ["line 3", "id is empty"]),
        ("from,to,cars,vans\n1,2,3,4\n", ["FILE:AMOUNT", "\"cars\", \"vans\""]),
        ("Origin 1\n2 : 3;\nOrigin 7\n", ["line 3", "no zone \"7\""]),
        ("Origin 1\n2 : 3; 3 : -1;\n", ["line 2", "negative"]),
        ("Origin 1\n2 : 3; 3\n", ["line 2", "ZONE : AMOUNT"]),
        (",1,2,9\n1,0,1,1\n2,0,0,0\n", ["line 1", "no zone \"9\""]),
        (",1,2,3\n1,0,1,1\n2,0,0\n", ["line 3", "2 amounts"]),
        (",1,2,3\n1,0,1,1\n1,0,0,0\n", ["line 3", "two rows"]),
        (",1,2,3\n1,0,#DIV/0!,1\n", ["line 2", "#DIV/0!"]),
        (NETWORK, ["trips", "Origin"]),
    ] {
        folder_with(&[("trips", text)]).assert_fails("load net.tntp --trips trips -o flows.csv", &parts);
    }
}

/// The two roads take 10 + x / 10 and 20 + x / 20, so 400 trips split evenly at 30.
#[test]
fn the_equilibrium_shares_parallel_links_and_fixed_costs_move_it() {
    let folder = folder_with(&[]);
    let (flows, remarks) = folder.run("assign net.tntp --trips list.csv --gap 1e-9");
    assert!(flows.starts_with("link,from,to,flow,time\n") && !remarks.contains("merged"));
    assert_has(&remarks, &["iteration 1: gap", "equilibrium after", "5 stay within their zone and 7 have no path"]);
    assert_eq!(column(&flows, "flow"), [400.0, 32.5, 30.0, 400.0, 2.5, 200.0, 200.0, 32.5]);
    assert_eq!(column(&flows, "time"), [0.0, 0.0, 0.0, 0.0, 0.0, 30.0, 30.0, 10.0]);
    let flows = folder.run("assign net.tntp --trips list.csv --fixed-cost 3*length --skims s.omx --along length").0;
    assert_eq!(
        (&column(&flows, "flow")[5..7], &column(&flows, "time")[5..7]),
        (&[220.0, 180.0][..], &[32.0, 29.0][..])
    );
    assert!(folder.path("s.omx").is_file());
    // A bare number is a constant, and one in braces is a column.
    let time =
        |capacity| column(&folder.run(&format!("assign net.tntp --trips list.csv --capacity {capacity}")).0, "time")[5];
    assert_eq!([time("4"), time("{3}")], [680.0, 30.0]);
}

#[test]
fn classes_have_their_own_equivalents_costs_and_links() {
    let classes = "[[class]]\nname = 'car'\ntrips = 'two.csv:cars'\nfixed_cost = 0\n\n\
                   [[class]]\nname = '=truck'\ntrips = 'two.csv:trucks'\npce = 2.5\ndrop = ['link_type=3']\n";
    let folder = folder_with(&[]);
    fs::create_dir(folder.path("model")).unwrap();
    fs::write(folder.path("model/two.csv"), "from,to,cars,trucks\n1,2,300,40\n").unwrap();
    fs::write(folder.path("model/classes.toml"), classes).unwrap();
    let flows = folder.run("assign net.tntp --classes model/classes.toml --fixed-cost 99*length --gap 1e-9").0;
    let on_roads = ["flow", "flow_car", "flow_=truck"].map(|name| column(&flows, name)[5..7].to_vec());
    assert_eq!(on_roads, [[200.0, 200.0], [100.0, 200.0], [40.0, 0.0]]);
    for (old, new, parts) in [
        ("pce", "pcu", ["line 9", "pcu"]),
        ("=truck", "car", ["\"car\"", "twice"]),
        ("drop = ['link_type=3", "keep = ['link_type=8", ["=truck", "no link has \"8\""]),
    ] {
        fs::write(folder.path("model/classes.toml"), classes.replace(old, new)).unwrap();
        folder.assert_fails("assign net.tntp --classes model/classes.toml", &parts);
    }
}

#[test]
fn each_direction_has_its_own_capacity_and_zone_ids_find_their_nodes() {
    let links = "link_id,a_node,b_node,direction,time,capacity_ab,capacity_ba,lanes\nx7,1,2,0,10,100,50,2\ny8,3,2,-1,10,,25,1\n";
    let nodes = "node_id,zone_id,x_coord,y_coord\n1,3,500,500\n2,,600,500\n3,1,600,600\n";
    let folder =
        folder_with(&[("link.csv", links), ("node.csv", nodes), ("od.csv", "from,to,trips\n1,3,100\n2,1,100\n")]);
    let options = "--weight time --alpha 1 --beta 1 --links=link_id";
    let (flows, remarks) = folder.run(&format!("assign link.csv --trips od.csv {options}"));
    assert_eq!(flows, "link,from,to,flow,time\nx7,1,2,100,20\nx7,2,1,100,30\ny8,2,3,100,50\n");
    assert_has(&remarks, &["`--capacity 'capacity * lanes'`"]);

    fs::write(folder.path("od.csv"), "o_zone_id,d_zone_id,volume\n3,1,100\n").unwrap();
    let zoned = format!("assign link.csv --nodes node.csv --zones --trips od.csv {options}");
    assert_has(&folder.run(&format!("{zoned} -o f.geojson")).1, &["read as zone_ids"]);
    let back = r#"{"link":"x7","from":2,"to":1,"flow":0.0,"time":10.0},"geometry":{"coordinates":[[600.0,500.0],[500.0,500.0]]"#;
    assert_has(&folder.text("f.geojson"), &[back, r#""from":2,"to":3,"flow":100.0,"time":50.0"#]);
    folder.run(&format!("{zoned} -o f.svg"));
    assert_has(&folder.text("f.svg"), &["Flow over capacity", r##"stroke="#7a0d20" stroke-width="140""##]);
}

#[test]
fn a_line_that_is_cut_keeps_its_whole_capacity_and_shares_its_cost() {
    let lines = "geometry,time,capacity,toll\n\"LINESTRING (500 500, 600 500, 900 500)\",8,100,4\n\"LINESTRING (600 500, 600 600)\",1,9,0\n";
    let folder = folder_with(&[("lines.csv", lines), ("od.csv", "from,to,trips\n1,2,100\n")]);
    let (flows, remarks) =
        folder.run("assign lines.csv --weight time --trips od.csv --alpha 1 --beta 1 --fixed-cost toll");
    assert_eq!(column(&flows, "time"), [4.0, 2.0, 12.0, 6.0, 1.0, 1.0]);
    assert_has(&remarks, &["objective 1600"]);
}

#[test]
fn bad_links_and_outputs_are_refused_before_any_work() {
    let folder = folder_with(&[("zero.tntp", &NETWORK.replace("400 3", "0 3")), ("road", "1,2,5\n2,3,5\n")]);
    folder.assert_fails(
        "assign zero.tntp --trips list.csv",
        &["zero.tntp, line 12", "from \"4\" to \"5\" has the capacity 0"],
    );
    folder.assert_fails("assign road --trips list.csv", &["--capacity", "capacity"]);
    for (flags, part) in [
        ("--alpha -1", "line 11"),
        ("--delay conical --alpha b", "alpha above 1"),
        ("--fixed-cost 1/toll", "line 6"),
        ("--along length", "--skims"),
        ("--skims s.csv", ".omx"),
        ("--skims nowhere/s.omx", "cannot write"),
        ("-o list.csv", "the file of trips"),
        ("-o f.svg", "no coordinates"),
    ] {
        folder.assert_fails(&format!("assign net.tntp --trips list.csv {flags}"), &[part]);
    }
}

/// A ladder of two-way roads, on which Frank-Wolfe never reaches a gap of 0.
fn ladder() -> Folder {
    let roads = (0..40).map(|at| format!("{at},{},{}\n{at},{},{}\n", at + 1, 3 + at % 5, at + 2, 7 + at % 3));
    let trips = (0..40).map(|at| format!("{at},{},{}\n", (at * 7 + 3) % 41, 50 + at));
    folder_with(&[("ladder", &roads.collect::<String>()), ("od", &trips.collect::<String>())])
}

#[test]
fn stopping_short_writes_the_flows_and_says_so() {
    let folder = ladder();
    let output =
        folder.command("assign ladder --trips od --capacity 99 --beta 7.5 --gap 1e-300 -q -o f.csv").output().unwrap();
    assert_has(&String::from_utf8(output.stderr).unwrap(), &["warning: after 10000 iterations"]);
    assert_eq!((output.status.code(), folder.text("f.csv").lines().count()), (Some(3), 161));
    let (flows, remarks) = folder.run("assign ladder --trips od --capacity 99 --iterations 1");
    assert_has(&remarks, &["warning: after 1 iteration the relative gap"]);
    assert!(column(&flows, "flow").iter().all(|flow| flow.fract() == 0.0));
}

#[cfg(unix)]
#[test]
fn an_interruption_leaves_older_files_whole() {
    let folder = ladder();
    ["f.csv", "s.omx"].into_iter().for_each(|name| fs::write(folder.path(name), "old").unwrap());
    let names = folder.names();
    let endless =
        "assign ladder --trips od --capacity 99 --beta 7.5 --gap 0 --iterations 999999999 -o f.csv --skims s.omx";
    let status = crate::past_memory::stop(&folder, endless, "INT", || folder.path("f.csv.reknit-partial").exists());
    assert_eq!((status.code(), folder.names()), (Some(130), names));
    assert_eq!([folder.text("f.csv"), folder.text("s.omx")], ["old"; 2]);
}
