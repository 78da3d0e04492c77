//! Files that belong to others, found through `REKNIT_FORMATS` and `REKNIT_DATA`.

use std::fs;
use std::path::PathBuf;

use reknit_formats::internal::{Direction, read_city};
use reknit_formats::{ReadOptions, read};

fn folder(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set")).into()
}

#[test]
#[ignore = "needs REKNIT_FORMATS"]
fn every_public_network_gives_scipys_figures() {
    let folder = folder("REKNIT_FORMATS");
    let table = fs::read_to_string(folder.join("expected.csv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1) {
        let [file, pairs, sum, max] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let network = read(folder.join(file), &ReadOptions::default()).unwrap().network;
        let summaries = network.question().summaries(None).unwrap();
        let (size, pairs) = (network.vertex_count() as u64, pairs.parse::<u64>().unwrap());
        assert_eq!(summaries.iter().map(|summary| summary.reachable).sum::<u64>(), pairs, "{file}");
        assert_eq!(network.connectivity().pairs_without_path, size * (size - 1) - pairs, "{file}");

        let found_sum: f64 = summaries.iter().map(|summary| summary.total.to_f64()).sum();
        let found_max = summaries.iter().map(|summary| summary.eccentricity.to_f64()).fold(0.0, f64::max);
        for (found, expected) in [(found_sum, sum), (found_max, max)] {
            // The table has twelve digits.
            assert!((found / expected.parse::<f64>().unwrap() - 1.0).abs() < 1e-11, "{file}: {found}, not {expected}");
        }
    }
}

#[test]
#[ignore = "needs REKNIT_DATA"]
fn every_city_has_the_listed_largest_component() {
    let folder = folder("REKNIT_DATA");
    let table = fs::read_to_string(folder.join("sources.csv")).unwrap();
    let cities: Vec<Vec<_>> =
        table.lines().filter(|row| row.starts_with("cities/")).map(|row| row.split(',').collect()).collect();
    assert_eq!(cities.len(), 50);
    for city in cities {
        let graph = read_city(&folder.join(city[0])).unwrap();
        assert_eq!(graph.vertex_count().to_string(), city[4], "{}", city[0]);
        assert!(graph.is_symmetric());
    }
}

#[test]
#[ignore = "needs REKNIT_FORMATS"]
fn an_extract_has_one_way_streets_and_is_refused_when_cut_short() {
    let folder = folder("REKNIT_FORMATS");
    let path = folder.join("andorra.osm.pbf");
    let arcs =
        |direction| read(&path, &ReadOptions { direction, ..ReadOptions::default() }).unwrap().network.arc_count();
    assert!(arcs(None) < arcs(Some(Direction::Undirected)));
    let bytes = fs::read(&path).unwrap();
    for length in [bytes.len() / 2, bytes.len() - 10] {
        crate::assert_refused(&bytes[..length], &["truncated"]);
    }
}
