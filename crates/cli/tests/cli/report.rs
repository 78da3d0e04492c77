//! `report` and `compare`, on the smallest run folders.

use std::{fs, io};

use crate::folder::Folder;

const METADATA: &str = r#"
format_version = 1
kind = "bench"
synthetic = false
finished = true
plan = ""
binary = ""
build = { version = "", commit = "", compiler = "", flags = "" }
machine = { cpu = "", instruction_set = "", max_threads = 1, os = "" }
"#;

/// The runs `fast`, in which `sweep` takes a second, and `slow`, in which it takes two.
fn two_runs() -> Folder {
    let folder = Folder::with("notes.txt", "");
    for (name, seconds) in [("fast", 1), ("slow", 2)] {
        let measurements = format!(
            "group,graph,vertices,arcs,contender,threads,repeat,seconds,sources_timed,verified,status,outputs,\
             matrix_memory,weight_type,sources,targets,rows_verified,note\n\
             roads,roads,9,20,sweep,1,0,{seconds},9,true,ok,paths,mapped,u32,9,9,9,\n"
        );
        fs::create_dir(folder.path(name)).unwrap();
        fs::write(folder.path(name).join("run.toml"), METADATA).unwrap();
        fs::write(folder.path(name).join("measurements.csv"), measurements).unwrap();
    }
    folder
}

#[test]
fn report_writes_into_a_runs_folder_and_into_no_other() {
    let folder = two_runs();
    assert!(folder.run("report slow").0.contains("2.00"));
    assert!(folder.text("slow/speedups.csv").contains("\nroads,sweep,2,"));
    folder.assert_fails("report .", &["not a run's folder"]);
    folder.assert_fails("compare fast notes.txt", &["notes.txt", "not a run's folder"]);
}

#[test]
fn compare_fails_on_a_regression_only() {
    let folder = two_runs();
    for arguments in ["compare fast fast", "compare slow fast", "compare fast slow --threshold 150"] {
        assert!(folder.run(arguments).0.starts_with("### No regression"));
    }
    let output = folder.command("compare fast slow").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stdout).unwrap().contains("+100.0%"));
}

#[test]
fn a_closed_pipe_does_not_hide_a_regression() {
    let (folder, (reader, writer)) = (two_runs(), io::pipe().unwrap());
    drop(reader);
    assert_eq!(folder.command("compare fast slow").stdout(writer).output().unwrap().status.code(), Some(1));
}
