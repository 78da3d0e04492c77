//! Matrices larger than `--memory`, and runs that are stopped midway.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom, Write};
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use reknit::Graph;
use reknit_network::internal::AnyGraph;

use crate::folder::{Folder, long_road};

/// Runs with files limited to so many blocks (of 512 or 1,024 bytes), which a program meets just as it meets a full disk.
fn run_on_full_disk(folder: &Folder, arguments: &str, blocks: u32) {
    let script = format!("ulimit -f {blocks}; exec \"$0\" {arguments}");
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_reknit")]).current_dir(folder.path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("error: cannot write"));
}

/// Runs until `is_time` holds, and then sends `signal`.
pub fn stop(folder: &Folder, arguments: &str, signal: &str, is_time: impl Fn() -> bool) -> ExitStatus {
    let mut child = folder.command(arguments).stderr(Stdio::null()).spawn().unwrap();
    while !is_time() {
        assert_eq!(child.try_wait().unwrap(), None, "the run ended before it could be stopped");
        std::thread::sleep(Duration::from_millis(1));
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
    child.wait().unwrap()
}

#[test]
fn a_full_disk_spares_the_older_file_and_the_same_command_resumes() {
    const SIZE: u32 = 800;
    let folder = Folder::with("net", &long_road(SIZE));
    fs::write(folder.path("d.npy"), "old").unwrap();
    let arguments = "solve net -o d.npy --predecessors p.npy --memory 1M";
    run_on_full_disk(&folder, arguments, 2000);
    assert_eq!(folder.text("d.npy"), "old");

    assert!(folder.run(arguments).1.contains("resuming after row"));
    assert_eq!(folder.names(), ["d.npy", "d.sources.csv", "d.targets.csv", "net", "p.npy", "p.vertices.csv"]);
    let pairs = || (0..SIZE as i32).flat_map(|from| (0..SIZE as i32).map(move |to| (from, to)));
    let distances = pairs().map(|(from, to)| f64::from((from - to).abs()));
    assert!(folder.npy("d.npy", f64::from_le_bytes).1.into_iter().eq(distances));
    let predecessors = pairs().map(|(from, to)| if from == to { -9999 } else { to + (from - to).signum() });
    assert!(folder.npy("p.npy", i32::from_le_bytes).1.into_iter().eq(predecessors));
}

#[test]
fn wide_rows_are_written_in_panels_and_resumed() {
    const SIZE: u32 = 33_001;
    let folder = Folder::with("net", &long_road(SIZE));
    let sources = || (0..300).map(|row| row * 7919 % SIZE);
    fs::write(folder.path("ids"), sources().map(|id| format!("{id}\n")).collect::<String>()).unwrap();
    // The budget gives bands of 40 rows in three panels, and the limit is met in a later band.
    let arguments = "solve net --sources @ids --dtype u16 --memory 8M -o d.npy";
    run_on_full_disk(&folder, arguments, 12_000);
    assert!(folder.run(arguments).1.contains("resuming after row"));
    let expected = sources().flat_map(|from| (0..SIZE).map(move |to| from.abs_diff(to) as u16));
    assert!(folder.npy("d.npy", u16::from_le_bytes).1.into_iter().eq(expected));
}

#[test]
fn sums_are_written_in_panels_and_resumed_with_their_distances() {
    const SIZE: u32 = 9001;
    let folder = Folder::with("net", &long_road(SIZE));
    let sources = || (0..200).map(|row| row * 7919 % SIZE);
    fs::write(folder.path("ids"), sources().map(|id| format!("{id}\n")).collect::<String>()).unwrap();
    let arguments = |factor| format!("solve net --sources @ids --along x={{3}}/{factor} --memory 4M -o d.npy");
    run_on_full_disk(&folder, &arguments(2), 12_000);
    assert!(!folder.run(&arguments(4)).1.contains("resuming"));
    run_on_full_disk(&folder, &arguments(2), 12_000);
    assert!(folder.run(&arguments(2)).1.contains("resuming after row"));
    let expected = || sources().flat_map(|from| (0..SIZE).map(move |to| f64::from(from.abs_diff(to))));
    assert!(folder.npy("d.npy", f64::from_le_bytes).1.into_iter().eq(expected()));
    assert!(folder.npy("d.x.npy", f64::from_le_bytes).1.into_iter().eq(expected().map(|distance| distance / 2.0)));
}

#[test]
fn a_full_disk_leaves_no_part_of_an_omx_file() {
    let folder = Folder::with("net", &long_road(800));
    fs::write(folder.path("d.omx"), "old").unwrap();
    run_on_full_disk(&folder, "solve net -o d.omx", 100);
    assert_eq!((folder.text("d.omx"), folder.names()), ("old".into(), vec!["d.omx".into(), "net".into()]));
}

#[test]
fn rows_of_another_network_are_not_resumed() {
    let folder = Folder::with("net", &long_road(800));
    run_on_full_disk(&folder, "solve net -o d.npy --memory 1M", 2000);
    fs::write(folder.path("net"), long_road(800).replacen("0,1,1", "0,1,9", 1)).unwrap();
    assert!(!folder.run("solve net -o d.npy --memory 1M").1.contains("resuming"));
    assert_eq!(folder.npy("d.npy", f64::from_le_bytes).1[..3], [0.0, 9.0, 10.0]);
}

#[test]
fn ctrl_c_spares_the_older_file_and_leaves_no_other() {
    let folder = Folder::with("net", &long_road(8000));
    fs::write(folder.path("d.csv"), "old").unwrap();
    let status = stop(&folder, "solve net -o d.csv", "INT", || folder.path("d.csv.reknit-partial").exists());
    assert_eq!(status.code(), Some(130));
    assert_eq!(folder.text("d.csv"), "old");
    assert_eq!(folder.names(), ["d.csv", "net"]);
}

fn dijkstra(graph: &Graph<u32>, source: u32) -> Vec<u32> {
    let mut distances = vec![u32::MAX; graph.vertex_count()];
    let mut queue = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((distance, vertex))) = queue.pop() {
        if distances[vertex as usize] == u32::MAX {
            distances[vertex as usize] = distance;
            queue.extend(graph.arcs_from(vertex).iter().map(|arc| Reverse((distance + arc.weight, arc.head))));
        }
    }
    distances
}

/// The seconds that it takes to write and sync so many bytes, and to do nothing else.
fn plain_write(path: &Path, bytes: u64) -> f64 {
    let piece: Vec<_> = (0..8u32 << 20).map(|index| (index.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    let start = Instant::now();
    let mut file = File::create(path).unwrap();
    (0..bytes.div_ceil(piece.len() as u64)).for_each(|_| file.write_all(&piece).unwrap());
    file.sync_all().unwrap();
    start.elapsed().as_secs_f64()
}

#[test]
#[ignore = "writes 17 GB twice; `just prove-past-memory` runs it"]
fn more_than_two_to_the_32_cells_survive_ctrl_c_and_a_kill() {
    const ROWS: u64 = 16_384;
    let data = std::env::var("REKNIT_DATA").expect("REKNIT_DATA names the folder that has usa/");
    let file = Path::new(&data).join("usa/USA-road-d.NY.gr.gz").canonicalize().unwrap();
    let network = reknit_formats::read(&file, &Default::default()).unwrap().network;
    let Ok(AnyGraph::U32(graph)) = network.to_graph() else { panic!("the weights of NY are small integers") };
    let row_bytes = 4 * graph.vertex_count() as u64;
    assert!(ROWS * graph.vertex_count() as u64 > 1 << 32);

    let folder = Folder::with("sources", &(1..=ROWS).map(|id| format!("{id}\n")).collect::<String>());
    symlink(file, folder.path("NY")).unwrap();
    fs::write(folder.path("d.npy"), "old").unwrap();
    let arguments = "solve NY --sources @sources --dtype u32 --memory 2G -o d.npy";
    let saved_rows = || {
        let checkpoint = fs::read_to_string(folder.path("d.npy.reknit-partial.checkpoint")).unwrap_or_default();
        checkpoint.split_whitespace().last().map_or(0, |bytes| bytes.parse::<u64>().unwrap() / row_bytes)
    };
    assert_eq!(stop(&folder, arguments, "INT", || saved_rows() > 0).code(), Some(130));
    let first_stop = saved_rows();
    assert_eq!(stop(&folder, arguments, "KILL", || saved_rows() > first_stop).code(), None);
    let second_stop = saved_rows();
    assert_eq!(folder.text("d.npy"), "old");

    let start = Instant::now();
    assert!(folder.run(arguments).1.contains(&format!("resuming after row {second_stop} of")));
    let seconds = start.elapsed().as_secs_f64();
    let mut matrix = File::open(folder.path("d.npy")).unwrap();
    assert_eq!(matrix.metadata().unwrap().len(), 128 + ROWS * row_bytes);
    for row in [0, first_stop - 1, first_stop, second_stop - 1, second_stop, ROWS - 1] {
        let mut bytes = vec![0; row_bytes as usize];
        matrix.seek(SeekFrom::Start(128 + row * row_bytes)).and_then(|_| matrix.read_exact(&mut bytes)).unwrap();
        let found = bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes);
        assert!(found.eq(dijkstra(&graph, row as u32)), "row {row}");
    }
    drop(matrix);
    fs::remove_file(folder.path("d.npy")).unwrap();

    let bytes = (ROWS - second_stop) * row_bytes;
    let plain_seconds = plain_write(&folder.path("plain"), bytes);
    println!("stopped after rows {first_stop} and {second_stop} of {ROWS}; the last run wrote {bytes} bytes");
    println!("solve, reading and disassembly included: {seconds:.1} s; a plain write: {plain_seconds:.1} s");
}
