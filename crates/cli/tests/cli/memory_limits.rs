//! Files that would not fit under `ulimit -v`.

use std::fs;
use std::io::Write;
use std::process::Command;

use crate::folder::{Folder, long_road};

/// The exit code and standard error of a run within 1 GB of address space.
fn limited(folder: &Folder, arguments: &str) -> (Option<i32>, String) {
    within(folder, 1000, arguments)
}

fn within(folder: &Folder, megabytes: u64, arguments: &str) -> (Option<i32>, String) {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit -v {megabytes}000 && exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_reknit")]);
    let output = shell.current_dir(folder.path("")).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

/// A gzip of `start`, and then 52 million times `again`.
fn bomb(start: &str, again: &str) -> Vec<u8> {
    let packed = |text: &str| {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(text.as_bytes()).unwrap();
        packer.finish().unwrap()
    };
    [packed(start), packed(&again.repeat(52_000)).repeat(1000)].concat()
}

#[test]
fn a_small_file_of_very_many_links_or_tags_is_refused_before_memory_runs_out() {
    let folder = Folder::with("net", "");
    for (start, again, cause) in [
        ("from,to,km\n", "1,2,3\n", "of memory"),
        ("from\tto\tkm\n", "1\t2\t1.234\n", "of memory"),
        ("u,v,oneway,km\n", "1,2,T,3\n", "of memory"),
        ("", "a 1 2 3\n", "of memory"),
        ("<graphml><graph>", "<node id='1'/>", "of memory"),
        ("<graphml><graph>", "<a>", "limit of 256"),
        ("<osm>", "<a>", "limit of 256"),
    ] {
        fs::write(folder.path("net"), bomb(start, again)).unwrap();
        let (code, remarks) = limited(&folder, "solve net");
        assert!(code == Some(1) && remarks.contains(cause), "{again}: {code:?} {remarks}");
    }
}

#[test]
fn a_memory_beyond_the_limit_is_cut_down_to_it() {
    let folder = Folder::with("net", &long_road(3));
    assert_eq!(limited(&folder, "solve net --memory 100G").0, Some(0));
}

/// Which allocation fails depends on the limit, so many limits are tried, from one that barely loads the program.
#[test]
fn sums_along_paths_end_with_an_error_and_no_stray_file_under_any_limit() {
    let rows: String =
        (0..120_000).map(|link| format!("{},{},{},2\n", link / 2, link / 2 + 1 + link % 2 * 6, 1 + link % 9)).collect();
    let folder = Folder::with("net", &format!("from,to,time,km\n{rows}"));
    fs::write(folder.path("some"), (0..60).map(|id| format!("{}\n", id * 900)).collect::<String>()).unwrap();
    let least = (10..1000).step_by(10).find(|&megabytes| within(&folder, megabytes, "--version").0 == Some(0)).unwrap();
    for flags in ["--nearest 3 -o result.csv", "-o result.npy"] {
        let command = format!("solve net --weight time --along km --targets @some --threads 2 {flags}");
        let (mut limit, mut failures) = (least + 5, 0);
        while let (code, remarks) = within(&folder, limit, &command)
            && code != Some(0)
        {
            assert!(
                code == Some(1) && remarks.lines().last().unwrap().starts_with("error: "),
                "{limit} MB: {code:?} {remarks}"
            );
            let names = Vec::from_iter(fs::read_dir(folder.path("")).unwrap().map(|file| file.unwrap().file_name()));
            // Finished rows are kept for the same command to go on from, as after a full disk, and the user is told so.
            let is_clean = names.iter().all(|name| !name.to_string_lossy().contains("partial"));
            assert!(is_clean || remarks.contains("the rows so far are kept in"), "{limit} MB: {names:?} {remarks}");
            names
                .iter()
                .filter(|name| name.to_string_lossy().contains("partial"))
                .for_each(|it| fs::remove_file(folder.path("").join(it)).unwrap());
            (limit, failures) = (limit + 7, failures + 1);
            assert!(limit < 1000, "{remarks}");
        }
        assert!(failures > 2, "{failures} limits were too low");
    }
}
