//! All the workloads that criterion times and gungraun counts: those of the engine, and a reader and a writer.
//!
//! This crate is internal to reknit: its interface may change in any release.

#![forbid(unsafe_code)]

use std::hint::black_box;

use reknit_formats::internal::{Labels, write_listed};
use reknit_formats::{ReadOptions, read_from};
use reknit_harness_workloads::{VERTICES, Work, Workload, roads};
use reknit_network::internal::Distances;
use reknit_network::{Listed, Network};

pub fn workloads() -> Vec<Workload> {
    // The files are in memory, so no disk is measured.
    let of_files: [Workload; 2] = [("read-csv", read_csv), ("write-csv", write_csv)];
    reknit_harness_workloads::WORKLOADS.into_iter().chain(of_files).collect()
}

fn table_of_links() -> String {
    let graph = roads(VERTICES);
    let links = graph.arcs().filter(|(tail, head, _)| tail < head);
    let rows: String = links.map(|(tail, head, length)| format!("{tail},{head},{length}\n")).collect();
    format!("from,to,length\n{rows}")
}

fn read(table: &str) -> Network {
    read_from(table.as_bytes(), "roads.csv", &ReadOptions::default()).unwrap().network
}

/// From the bytes of a table of links to the network.
fn read_csv() -> Work {
    let table = table_of_links();
    Box::new(move || drop(black_box(read(&table))))
}

/// A line for each pair of a few sources and every vertex. The distances are made up, with up to five digits.
fn write_csv() -> Work {
    let pairs: Vec<_> =
        [0u32, 1000, 2000, 2999].iter().flat_map(|&source| (0..VERTICES as u32).map(move |it| (source, it))).collect();
    let cells: Vec<u32> = pairs.iter().map(|(source, target)| source.abs_diff(*target) * 31).collect();
    let network = read(&table_of_links());
    let (labels, mut text) = ([network.all(); 2].map(Labels::of), Vec::new());
    Box::new(move || {
        text.clear();
        write_listed(&labels, Listed::new(&pairs, Distances::U32(&cells), &[]), &mut text).unwrap();
        black_box(&text);
    })
}
