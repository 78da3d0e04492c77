//! The workloads that read and write files. The files are in memory, so no disk is measured.

use std::hint::black_box;

use reknit_formats::{Labels, ReadOptions, read_from, write_listed};
use reknit_network::{Distances, Listed, Network};

use crate::{VERTICES, Work, matrices, roads};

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
pub fn read_csv() -> Work {
    let table = table_of_links();
    Box::new(move || drop(black_box(read(&table))))
}

/// The distances from a few sources to every vertex, with a line for each pair.
pub fn write_csv() -> Work {
    const SOURCES: [u32; 4] = [0, 1000, 2000, 2999];
    let (mut cells, _) = matrices::<u32>(SOURCES.len(), VERTICES);
    reknit::Query::new(&roads(VERTICES)).sources(&SOURCES).write_distances(&mut cells).unwrap();
    let pairs: Vec<_> = SOURCES.iter().flat_map(|&source| (0..VERTICES as u32).map(move |it| (source, it))).collect();
    let (labels, mut text) = (Labels::new(read(&table_of_links()).ids()), Vec::new());
    Box::new(move || {
        text.clear();
        write_listed(&labels, Listed { pairs: &pairs, distances: Distances::U32(&cells), sums: &[] }, &mut text)
            .unwrap();
        black_box(&text);
    })
}
