//! What `solve` writes, and what it leaves alone.

use std::fs::{self, File};
use std::io::Read;
use std::process::Stdio;

use crate::folder::{Folder, long_road};

#[test]
fn npy_files_have_their_ids_beside_them() {
    let folder = Folder::with("net", "b,a,2\nc,d,1\n");
    folder.run("solve net -o d.npy --predecessors p.npy --sources b --targets d,a,b");
    let header = |code| format!("{{'descr': '{code}', 'fortran_order': False, 'shape': (1, 3), }}");
    assert_eq!(folder.npy("d.npy", f64::from_le_bytes), (header("<f8"), vec![f64::INFINITY, 2.0, 0.0]));
    assert_eq!(folder.npy("p.npy", i32::from_le_bytes), (header("<i4"), vec![-9999, 1, -9999]));
    assert_eq!(folder.names(), ["d.npy", "d.sources.csv", "d.targets.csv", "net", "p.npy", "p.vertices.csv"]);
    let ids = ["d.sources.csv", "d.targets.csv", "p.vertices.csv"].map(|name| folder.text(name));
    assert_eq!(ids, ["vertex\nb\n", "vertex\nd\na\nb\n", "vertex\na\nb\nc\nd\n"]);
}

#[test]
fn ids_do_not_become_formulas_and_can_be_given_back() {
    let folder = Folder::with("net", "from,to,weight\n=A1,-5,1\n-5,\"@x,\"\"y\"\"\",2\n");
    assert_eq!(folder.run("path net =A1 -5").0, "vertex,distance\n'=A1,0\n-5,1\n");
    folder.run("solve net -o d.npy");
    assert_eq!(folder.text("d.sources.csv"), "vertex\n-5\n'=A1\n\"'@x,\"\"y\"\"\"\n");
    assert_eq!(folder.run("solve net --sources @d.sources.csv").0, folder.run("solve net").0);
}

#[test]
fn a_network_comes_from_standard_input() {
    let folder = Folder::with("net", "p sp 2 1\na 1 2 5\n");
    let output = folder.command("path - 1 2").stdin(File::open(folder.path("net")).unwrap()).output().unwrap();
    assert_eq!(output.stdout, b"vertex,distance\n1,0\n2,5\n");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with("net", &long_road(1000));
    let mut child = folder.command("solve net").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    assert!(String::from_utf8(output.stderr).unwrap().ends_with("as nothing says otherwise\n"));
}

#[test]
fn unusable_outputs_are_refused_and_older_files_stay() {
    let folder = Folder::with("net.csv", "1,2,3\n");
    fs::write(folder.path("d.csv"), "old").unwrap();
    folder.assert_fails("solve net.csv -o ./net.csv", &["the network's own file"]);
    folder.assert_fails("solve net.csv -o d.xlsx", &[".csv, .npy or .omx"]);
    folder.assert_fails("solve net.csv -o d.csv --predecessors ./d.csv", &["d.csv"]);
    folder.assert_fails("solve net.csv -o d.csv --predecessors absent/p.csv", &["absent/p.csv"]);
    folder.assert_fails("solve net.csv -o d.csv --memory 3", &["--memory"]);
    assert_eq!(folder.text("d.csv"), "old");
}

#[test]
fn a_result_that_has_no_room_is_refused_with_the_sizes() {
    let folder = Folder::with("net.gr", "p sp 4000000 1\na 1 2 1\n");
    folder.assert_fails("solve net.gr -o d.npy", &["128.0 TB", "free"]);
    folder.assert_fails("solve net.gr", &["TB", "memory", "disk"]);
}

#[test]
fn a_list_of_ids_is_not_overwritten_by_the_result() {
    let folder = Folder::with("roads.csv", "1,2,5\n");
    std::fs::write(folder.path("shops.csv"), "1\n").unwrap();
    folder.assert_fails("solve roads.csv --targets @shops.csv -o shops.csv", &["the file of ids"]);
    assert_eq!(folder.text("shops.csv"), "1\n");

    folder.run("solve roads.csv --sources 2 -o d.npy");
    folder.assert_fails("solve roads.csv --targets @d.sources.csv -o d.npy", &["the file of ids"]);
    folder.run("solve roads.csv --sources @d.sources.csv -o d.npy");
    assert_eq!(folder.text("d.sources.csv"), "vertex\n2\n");
}

#[test]
fn a_second_column_is_not_taken_for_ids() {
    let folder = Folder::with("net", &long_road(9));
    fs::write(folder.path("ids"), "1,5\n2,7\n").unwrap();
    folder.assert_fails("solve net --sources @ids", &["ids, line 1", "2 columns"]);
    fs::write(folder.path("ids"), "id,demand\n1,5\n").unwrap();
    assert_eq!(folder.run("solve net --sources @ids --targets 0").0, "from,to,distance\n1,0,1\n");
    fs::write(folder.path("ids"), "1,5\n").unwrap();
    assert_eq!(folder.run("solve net --sources @ids --targets 0").0, "from,to,distance\n1,0,1\n5,0,5\n");
}

#[test]
fn a_closed_pipe_that_costs_a_file_is_an_error() {
    let folder = Folder::with("net", &long_road(1000));
    for arguments in ["solve net --predecessors p.npy", "solve net -o d.npy --predecessors -"] {
        let mut child = folder.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(String::from_utf8(output.stderr).unwrap().ends_with("no file was written\n"));
        assert_eq!((output.status.code(), folder.names()), (Some(1), vec!["net".to_owned()]));
    }
}

#[test]
fn a_problem_line_makes_a_file_dimacs_whatever_its_name() {
    let folder = Folder::with("roads.csv", "p sp 3 2\na 1 2 4\na 2 3 1\n");
    assert_eq!(folder.run("path roads.csv 1 3").0, "vertex,distance\n1,0\n2,4\n3,5\n");
}

#[test]
fn the_memory_that_an_error_asks_for_is_enough() {
    let folder = Folder::with("roads.csv", &long_road(300));
    for rest in ["-o d.npy", "--sources 1,2 -o d.csv", "-o d.npy --predecessors p.npy"] {
        let output = folder.command(&format!("solve roads.csv --memory 4K {rest}")).output().unwrap();
        let remarks = String::from_utf8(output.stderr).unwrap();
        let advised = remarks.trim().split_once("--memory of more than ").unwrap().1.replace(' ', "");
        folder.run(&format!("solve roads.csv --memory {advised} {rest}"));
    }
}
