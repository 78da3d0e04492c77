//! Files that have several versions of a way or a node, each written in both syntaxes of OSM.

use crate::osm::{CUT_AT_THE_MIDDLE, EXPECTED, blob, by_car, field, osm, varint};

/// One version of a node on the equator, or of a way. Version numbers that are negative mark deletions.
#[derive(Clone, Copy)]
enum Entry {
    /// The id, the version, the longitude in thousandths of a degree, and the tags.
    Node(usize, isize, usize, &'static [&'static str]),
    /// The id, the version, the ascending nodes, and the tags.
    Way(usize, isize, &'static [usize], &'static [&'static str]),
}

fn as_xml(entries: &[Entry]) -> String {
    let element = |entry: &Entry| {
        let (name, id, version, rest, tags) = match *entry {
            Entry::Node(id, version, at, tags) => ("node", id, version, format!("lat='0' lon='0.00{at}'>"), tags),
            Entry::Way(id, version, nodes, tags) => {
                ("way", id, version, nodes.iter().fold(">".into(), |text, id| format!("{text}<nd ref='{id}'/>")), tags)
            }
        };
        let tags =
            tags.chunks(2).fold(String::new(), |text, tag| format!("{text}<tag k='{}' v='{}'/>", tag[0], tag[1]));
        format!("<{name} id='{id}' version='{}' visible='{}' {rest}{tags}</{name}>", version.abs(), version > 0)
    };
    osm(&entries.iter().map(element).collect::<String>())
}

/// Each entry gets a block of its own. Its nodes are plain, or dense with or without the metadata beside the versions.
fn as_pbf(entries: &[Entry], is_dense: bool, has_metadata: bool) -> Vec<u8> {
    let number = |key: usize, value: usize| [varint(key << 3), varint(value)].concat();
    let block = |entry: &Entry| {
        let (Entry::Node(_, version, _, tags) | Entry::Way(_, version, _, tags)) = *entry;
        let (version, is_visible) = (version.unsigned_abs(), usize::from(version > 0));
        let texts: Vec<_> = [""].iter().chain(tags).flat_map(|text| field(1, text.as_bytes())).collect();
        let every = |step, first: u8| (first..=tags.len() as u8).step_by(step).collect::<Vec<_>>();
        let info = field(4, &[number(1, version), number(6, is_visible)].concat());
        let common = [field(2, &every(2, 1)), field(3, &every(2, 2)), info].concat();
        let group = match *entry {
            Entry::Node(id, _, at, _) if is_dense => {
                let mut info = [field(1, &varint(version)), field(6, &varint(is_visible))].concat();
                info.extend((2..=5).filter(|_| has_metadata).flat_map(|key| field(key, &[0])));
                let longitude = varint(2 * if is_visible == 1 { 10_000 * at } else { i32::MAX as usize });
                let tags = field(10, &[every(1, 1), vec![0]].concat());
                field(
                    2,
                    &[field(1, &varint(2 * id)), field(5, &info), field(8, &[0]), field(9, &longitude), tags].concat(),
                )
            }
            Entry::Node(id, _, at, _) => {
                field(1, &[number(1, 2 * id), common, number(8, 0), number(9, 20_000 * at)].concat())
            }
            Entry::Way(id, _, nodes, _) => {
                let steps = nodes.iter().zip([0].iter().chain(nodes)).flat_map(|(id, last)| varint(2 * (id - last)));
                field(3, &[number(1, id), common, field(8, &steps.collect::<Vec<_>>())].concat())
            }
        };
        blob("OSMData", &[field(1, &texts), field(2, &group)].concat())
    };
    blob("OSMHeader", &field(4, b"HistoricalInformation")).into_iter().chain(entries.iter().flat_map(block)).collect()
}

#[test]
fn the_latest_version_counts_in_both_syntaxes() {
    use Entry::{Node, Way};
    const ROAD: &[&str] = &["highway", "primary"];
    const ONE_WAY: &[&str] = &["highway", "primary", "oneway", "yes"];
    const BOLLARD: &[&str] = &["barrier", "bollard"];
    let base = [Node(1, 1, 0, &[]), Node(3, 1, 2, &[]), Way(9, 2, &[1, 2, 3], ONE_WAY)];
    let (middle, shortcut) = (Node(2, 1, 1, &[]), Way(8, 1, &[1, 3], ROAD));
    for (changes, expected) in [
        (&[middle, Way(9, 1, &[1, 2, 3], ROAD)][..], EXPECTED),
        (&[middle, Way(9, 2, &[1, 2, 3], ONE_WAY)], EXPECTED),
        (&[middle, shortcut, Way(8, -2, &[], &[])], EXPECTED),
        (&[middle, shortcut, Way(8, 2, &[1, 3], &[])], EXPECTED),
        (&[middle, shortcut, Way(8, 2, &[1, 3], &["highway", "construction"])], EXPECTED),
        (&[middle, Way(8, -2, &[], &[]), Way(8, 3, &[1, 3], ROAD)], "1 3 | 0 222.39 | 222.39 0"),
        (&[Node(2, 1, 7, BOLLARD), Node(2, 2, 1, &[])], EXPECTED),
        (&[middle, Node(2, 2, 1, BOLLARD)], CUT_AT_THE_MIDDLE),
        (&[middle, Node(4, 1, 3, &[]), Node(4, -2, 3, &[]), Way(7, 1, &[3, 4], ROAD)], EXPECTED),
    ] {
        let mut entries = [&base, changes].concat();
        assert_eq!(by_car(as_pbf(&entries, true, false)), expected, "{}", as_xml(&entries));
        for _ in 0..2 {
            for file in [as_xml(&entries).into_bytes(), as_pbf(&entries, false, true), as_pbf(&entries, true, true)] {
                assert_eq!(by_car(file), expected, "{}", as_xml(&entries));
            }
            entries.reverse();
        }
    }
}
