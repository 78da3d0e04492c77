//! OSM in both syntaxes, on one road along the equator with a node every 0.001 degrees.

use reknit_formats::internal::Format;
use reknit_formats::{ReadOptions, read_from};

use crate::{assert_refused, reading, solved, solved_with};

/// A thousandth of a degree is 6,371,009 m × π / 180,000.
pub const EXPECTED: &str = "1 3 | 0 222.39 | inf 0";
const NODES: &str = "<node id='1' lat='0' lon='0'/><node id='2' lat='0' lon='0.001'><tag k='a' v='b'/></node><node id='3' lat='0' lon='0.002'/>";
const WAY: &str =
    "<way id='9'><nd ref='1'/><nd ref='2'/><nd ref='3'/><tag k='highway' v='primary'/><tag k='oneway' v='yes'/></way>";
pub const CUT_AT_THE_MIDDLE: &str = "-1 1 2 3 | 0 inf inf 111.195 | inf 0 111.195 inf | inf inf 0 inf | inf inf inf 0";

pub fn by_car(bytes: impl AsRef<[u8]>) -> String {
    let (profile, weight) = (Some("car".parse().unwrap()), Some("length".into()));
    solved_with(bytes, &ReadOptions { profile, weight, ..ReadOptions::default() })
}

pub fn osm(content: &str) -> String {
    format!("<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6'>{content}</osm>")
}

#[test]
fn xml_is_read_in_any_order_and_with_places_on_its_ways() {
    let deleted = WAY.replace("id='9'", "action='delete'").replace("yes", "no");
    let with_places = (1..=3).fold(WAY.to_owned(), |way, id| {
        way.replace(&format!("ref='{id}'"), &format!("ref='{id}' lat='0' lon='0.00{}'", id - 1))
    });
    for content in [
        format!("{NODES}{WAY}{deleted}"),
        format!("{WAY}{NODES}<relation><tag k='oneway' v='no'/></relation>"),
        with_places,
    ] {
        assert_eq!(solved(osm(&content)), EXPECTED, "{content}");
    }
    let version = |number, way: &str| way.replace("id='9'", &format!("id='9' version='{number}'"));
    assert_eq!(solved(osm(&format!("{NODES}{}{}", version(2, WAY), version(1, &WAY.replace("yes", "no"))))), EXPECTED);
    assert_refused(osm(WAY), &["not their nodes"]);
    assert_refused(osm(&format!("{NODES}{WAY}")).replace("</osm>", ""), &["truncated"]);
    assert_refused(
        osm(&format!("{NODES}{WAY}<remark> runtime error: Query timed out </remark>")),
        &["truncated", "timed out"],
    );
    assert_refused(osm(&NODES.replace("lat='0'", "lat='north'")), &["line 2", "north"]);
}

#[test]
fn a_reversible_road_is_no_link_and_keep_takes_tags() {
    assert_eq!(solved(osm(&format!("{NODES}{}", WAY.replace("yes", "reversible")))), "1 3 | 0 inf | inf 0");
    let lane = "<way><nd ref='3'/><nd ref='1'/><tag k='highway' v='residential'/></way>";
    let options = ReadOptions { keep: vec!["highway=primary".parse().unwrap()], ..ReadOptions::default() };
    assert_eq!(solved_with(osm(&format!("{NODES}{WAY}{lane}")), &options), EXPECTED);
}

#[test]
fn a_bare_copy_from_overpass_undoes_nothing() {
    let bare_way = "<way id='9'><nd ref='1'/><nd ref='2'/><nd ref='3'/></way>";
    let only_tags = "<way id='9'><center lat='0' lon='0'/><tag k='highway' v='primary'/></way>";
    let only_places = "<way id='9'><nd lat='0' lon='0'/><nd lat='0' lon='1'/><tag k='highway' v='primary'/></way>";
    for copy in [bare_way, only_tags, only_places] {
        assert_eq!(solved(osm(&format!("{NODES}{copy}{WAY}"))), EXPECTED, "{copy}");
        assert_eq!(solved(osm(&format!("{NODES}{WAY}{copy}"))), EXPECTED, "{copy}");
    }
    let (bollard, bare) = ("<node id='2'><tag k='barrier' v='bollard'/></node>", "<node id='2' lat='0' lon='0.001'/>");
    for nodes in [format!("{bollard}{NODES}{bare}"), format!("{NODES}{bare}{bollard}")] {
        assert_eq!(by_car(osm(&format!("{nodes}{WAY}"))), CUT_AT_THE_MIDDLE);
    }
}

#[test]
fn an_overpass_download_that_lacks_a_part_is_refused_with_the_right_query() {
    for content in [
        "<nd lat='0' lon='0'/><nd lat='0' lon='1'/><nd/><tag k='highway' v='primary'/>",
        "<center lat='0' lon='0'/><nd ref='1'/><nd ref='2'/><tag k='highway' v='primary'/>",
        "<tag k='highway' v='primary'/>",
        "<nd ref='1'/><nd ref='2'/>",
    ] {
        assert_refused(osm(&format!("<way id='8'>{content}</way>")), &["Overpass", "`(._;>;); out body;`"]);
    }
    let house = "<way id='8'><nd lat='0' lon='0'/><nd lat='0' lon='1'/><tag k='building' v='yes'/></way>";
    assert_eq!(solved(osm(&format!("{NODES}{house}{WAY}"))), EXPECTED);
    assert_refused(osm(&format!("{NODES}{WAY}{}", house.replace("building' v='yes", "highway' v='road"))), &["no ids"]);
}

#[test]
fn a_road_ends_where_overpass_clipped_it() {
    let clipped = WAY.replace("<nd ref='3'/>", "<nd ref='3'/><nd/><nd/><nd ref='4' lat='1' lon='1'/>");
    assert_eq!(solved(osm(&format!("{NODES}{clipped}"))), EXPECTED);
    assert!(crate::notes(osm(&format!("{NODES}{clipped}"))).contains("2 nodes of roads lie outside"));
}

pub fn varint(value: usize) -> Vec<u8> {
    if value < 128 { vec![value as u8] } else { [vec![value as u8 | 128], varint(value >> 7)].concat() }
}

/// A protobuf field that has a length.
pub fn field(number: usize, bytes: &[u8]) -> Vec<u8> {
    [&varint(number << 3 | 2), &varint(bytes.len()), bytes].concat()
}

pub fn blob(kind: &str, block: &[u8]) -> Vec<u8> {
    framed(kind, &field(1, block))
}

fn framed(kind: &str, blob: &[u8]) -> Vec<u8> {
    let header = [field(1, kind.as_bytes()), vec![3 << 3], varint(blob.len())].concat();
    [&(header.len() as u32).to_be_bytes()[..], &header, blob].concat()
}

/// A block of `count` times the road, with its nodes' places on it. Differences are stored doubled.
fn ways(count: usize) -> Vec<u8> {
    let texts = ["", "highway", "primary", "oneway", "yes"].map(|text| field(1, text.as_bytes())).concat();
    let longitudes = [0, 20_000, 20_000].map(varint).concat();
    let way = [
        vec![1 << 3, 9],
        field(2, &[1, 3]),
        field(3, &[2, 4]),
        field(8, &[2, 2, 2]),
        field(9, &[0; 3]),
        field(10, &longitudes),
    ];
    blob("OSMData", &[field(1, &texts), field(2, &field(3, &way.concat()).repeat(count))].concat())
}

#[test]
fn a_pbf_with_places_on_its_ways_is_read_and_refused_wherever_it_is_cut() {
    let whole = [blob("OSMHeader", &field(4, b"LocationsOnWays")), ways(1)].concat();
    assert_eq!(solved(&whole), EXPECTED);
    let longer = [whole.clone(), ways(1)].concat();
    for length in (16..longer.len()).filter(|&length| length != whole.len()) {
        assert_refused(&longer[..length], &["truncated"]);
    }
    let between_blocks = [whole, ways(8000)].concat();
    assert_refused(&between_blocks, &["truncated", "--format osm"]);
    let stated = ReadOptions { format: Some(Format::OsmPbf), ..ReadOptions::default() };
    assert_eq!(reading(&between_blocks, &stated).network.vertex_count(), 2);
    assert!(read_from(&longer[..longer.len() - 1], "input", &stated).is_err());
}

#[test]
fn a_pbf_with_another_compression_is_refused_with_advice() {
    for (number, name) in [(4, "lzma"), (6, "lz4"), (7, "zstd")] {
        let (size, data) = ([vec![2 << 3], varint(300)].concat(), field(number, b"data"));
        let in_the_header = framed("OSMHeader", &[&size[..], &data].concat());
        let in_the_data = [blob("OSMHeader", &[]), framed("OSMData", &[&data[..], &size].concat())].concat();
        for file in [in_the_header, in_the_data] {
            assert_refused(file, &[&format!("compressed with {name}"), "`osmium cat FILE -o NEW.osm.pbf`"]);
        }
    }
    assert_refused(framed("OSMHeader", &[2 << 3, 1]), &["damaged"]);
}
