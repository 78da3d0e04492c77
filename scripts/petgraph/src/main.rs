//! petgraph's Dijkstra on its CSR graph as a peer: `petgraph-driver FOLDER`. See docs/contenders.md.

#![forbid(unsafe_code)]

use std::collections::HashMap;
use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Instant;

use petgraph::algo::{Measure, dijkstra};
use petgraph::csr::Csr;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: petgraph-driver FOLDER")?);
    let job = fs::read_to_string(folder.join("job.txt"))?;
    let settings: HashMap<_, _> = job.lines().filter_map(|line| line.split_once(' ')).collect();
    let (vertices, repeats) = (settings["vertices"].parse()?, settings["repeats"].parse()?);
    let lock = include_str!("../Cargo.lock");
    if let Some(version) = lock.split_once("name = \"petgraph\"").and_then(|(_, rest)| rest.split('"').nth(1)) {
        println!("version petgraph {version}");
    }
    match settings["weight_type"] {
        "u32" => run(&folder, vertices, repeats, u32::MAX, f64::from),
        "u64" => run(&folder, vertices, repeats, u64::MAX, |distance| distance as f64),
        _ => run(&folder, vertices, repeats, f64::INFINITY, |distance| distance),
    }
}

fn read_graph<W: Copy + FromStr<Err: Error + 'static>>(folder: &Path, vertices: usize) -> Result<Csr<(), W>> {
    let text = fs::read_to_string(folder.join("arcs.txt"))?;
    let words: Vec<_> = text.split_whitespace().collect();
    let parse = |[tail, head, weight]: &[&str; 3]| Ok((tail.parse()?, head.parse()?, weight.parse()?));
    let arcs: Vec<(u32, u32, W)> = words.as_chunks().0.iter().map(parse).collect::<Result<_>>()?;
    let mut graph = Csr::from_sorted_edges(&arcs).map_err(|_| "the arcs are not sorted")?;
    while graph.node_count() < vertices {
        graph.add_node(());
    }
    Ok(graph)
}

fn run<W>(folder: &Path, vertices: usize, repeats: usize, no_path: W, to_f64: fn(W) -> f64) -> Result<()>
where
    W: Measure + Copy + FromStr<Err: Error + 'static>,
{
    let graph = read_graph::<W>(folder, vertices)?;
    let sources = fs::read_to_string(folder.join("sources.txt"))?;
    let sources: Vec<u32> = sources.lines().map(|line| Ok(line.parse()?)).collect::<Result<_>>()?;
    // Not zeros, so that the pages are mapped before the timing.
    let mut distances = vec![no_path; sources.len() * vertices];
    let mut solve = |sources: &[u32]| {
        for (&source, row) in sources.iter().zip(distances.chunks_mut(vertices.max(1))) {
            row.fill(no_path);
            for (vertex, distance) in dijkstra(&graph, source, None, |arc| *arc.weight()) {
                row[vertex as usize] = distance;
            }
        }
    };

    solve(&sources[..sources.len().min(8)]);
    for _ in 0..repeats {
        let (cpu_start, start) = (cpu_seconds(), Instant::now());
        solve(&sources);
        let (seconds, cpu_seconds) = (start.elapsed().as_secs_f64().max(1e-9), cpu_seconds() - cpu_start);
        println!("cpu_seconds {cpu_seconds}\npreprocessing_seconds 0\nseconds {seconds}");
    }
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(kibibytes) = status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next()) {
        println!("peak_bytes {}", kibibytes.parse::<u64>()? * 1024);
    }

    let mut file = BufWriter::new(File::create(folder.join("distances.bin"))?);
    for distance in distances {
        file.write_all(&if distance == no_path { f64::INFINITY } else { to_f64(distance) }.to_le_bytes())?;
    }
    Ok(file.flush()?)
}

fn cpu_seconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}
