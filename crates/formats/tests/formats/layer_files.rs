//! The files that hold layers. GDAL wrote the fixtures, from one synthetic town of three streets.

use std::io::{Cursor, Read};

use reknit_formats::{ReadOptions, read, read_from};

use crate::{assert_refused, distance, solved};

const GEOPACKAGE: &[u8] = include_bytes!("../packed/town.gpkg");
const SHAPEFILE: &[u8] = include_bytes!("../packed/roads-shapefile.zip");
/// Mühlweg runs 600 from 1 through 3 to 2, Bridge Street one-way 400 from 3 to 4, and Ring 500 from 4 to 2.
const DISTANCES: &str = "1 2 3 4 | 0 600 300 700 | 600 0 300 500 | 300 300 0 400 | 1100 500 800 0";
const STREETS: [(&str, &str); 3] = [("no", "0 0, 300 0, 600 0"), ("yes", "300 0, 300 400"), ("no", "300 400, 600 0")];

/// The distances of the shapefile on disk, after `change` has had each of its files. An empty file is left out.
fn unpacked(change: impl Fn(&str, &mut Vec<u8>), options: &ReadOptions) -> Result<(Vec<f64>, String), String> {
    let (folder, mut archive) = (tempfile::tempdir().unwrap(), zip::ZipArchive::new(Cursor::new(SHAPEFILE)).unwrap());
    for extension in ["shp", "shx", "dbf", "prj", "cpg"] {
        let (name, mut bytes) = (format!("roads.{extension}"), Vec::new());
        archive.by_name(&name).unwrap().read_to_end(&mut bytes).unwrap();
        change(extension, &mut bytes);
        if !bytes.is_empty() {
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
    }
    let reading = read(folder.path().join("roads.shp"), options).map_err(|error| error.to_string())?;
    Ok((reading.network.question().distances().unwrap().to_vec(), reading.account.notes.join("\n")))
}

fn without(missing: &str) -> impl Fn(&str, &mut Vec<u8>) {
    move |extension, bytes| bytes.retain(|_| extension != missing)
}

#[test]
fn every_format_gives_the_same_network() {
    let table = |cell: &dyn Fn(&str) -> String| {
        STREETS
            .iter()
            .fold("oneway,geometry\n".to_owned(), |text, (oneway, line)| format!("{text}{oneway},\"{}\"\n", cell(line)))
    };
    let binary = |line: &str| {
        let numbers: Vec<f64> = line.split([',', ' ']).filter_map(|number| number.parse().ok()).collect();
        let coordinates: String = numbers.iter().map(|number| format!("{:016X}", number.to_bits())).collect();
        format!("0000000002{:08X}{coordinates}", numbers.len() / 2)
    };
    let sequence = |separator: &str| -> String {
        let feature = |(oneway, line): &(&str, &str)| {
            let geometry =
                format!(r#"{{"type":"LineString","coordinates":[[{}]]}}"#, line.replace(", ", "],[").replace(' ', ","));
            format!(r#"{separator}{{"type":"Feature","properties":{{"oneway":"{oneway}"}},"geometry":{geometry}}}"#)
                + "\n"
        };
        STREETS.iter().map(feature).collect()
    };
    let texts = [
        table(&|line| format!("LINESTRING ({line})")),
        table(&|line| format!("SRID=27700;MULTILINESTRING(({line}))")),
        table(&binary),
        sequence(""),
        sequence("\x1E"),
    ];
    for bytes in texts.iter().map(String::as_bytes).chain([GEOPACKAGE, SHAPEFILE]) {
        assert_eq!(solved(bytes), DISTANCES, "{}", String::from_utf8_lossy(&bytes[..200.min(bytes.len())]));
    }
}

#[test]
fn a_shapefiles_other_files_are_read_if_they_are_there() {
    let plain = ReadOptions::default();
    let whole = unpacked(without(""), &plain).unwrap();
    assert_eq!((&whole.0[12..], &*whole.1), (&[1100.0, 500.0, 800.0, 0.0][..], ""));
    assert_eq!(unpacked(without("shx"), &plain).unwrap(), whole);
    let (distances, notes) = unpacked(without("dbf"), &plain).unwrap();
    assert!(distances[12] == 700.0 && notes.contains("no .dbf"), "{notes}");
    // The name is in the code page that the .cpg file gives.
    assert_eq!(distance(SHAPEFILE, &[("keep", "name=Mühlweg")], [1, 2]), (600.0, String::new()));
}

#[test]
fn a_deleted_row_takes_its_own_shape_with_it() {
    let delete_bridge_street = |extension: &str, bytes: &mut Vec<u8>| {
        let start = bytes.windows(6).position(|it| it == b"Bridge").filter(|_| extension == "dbf");
        start.into_iter().for_each(|start| bytes[start - 1] = b'*');
    };
    let (distances, _) = unpacked(delete_bridge_street, &ReadOptions::default()).unwrap();
    assert_eq!(distances, [0.0, 600.0, 1100.0, 600.0, 0.0, 500.0, 1100.0, 500.0, 0.0]);
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for length in (1..GEOPACKAGE.len()).step_by(97) {
        assert!(read_from(&GEOPACKAGE[..length], "town.gpkg", &ReadOptions::default()).is_err(), "{length}");
    }
    // The table's last byte only marks its end.
    for (cut, whole) in [("shp", 380), ("shx", 124), ("dbf", 666)] {
        for length in 1..whole {
            let shorten = |extension: &str, bytes: &mut Vec<u8>| {
                bytes.truncate(if extension == cut { length } else { usize::MAX })
            };
            assert!(unpacked(shorten, &ReadOptions::default()).is_err(), "{cut} of {length} bytes");
        }
    }
}

#[test]
fn a_geometry_that_is_no_line_is_refused_or_noted() {
    let table = |second: &str| format!("name,WKT\na,\"LINESTRING (500 0, 600 0)\"\nb,\"{second}\"\n");
    assert_refused(table("LINESTRING (600 0, 700"), &["line 3", "well-known text"]);
    assert_refused(table("LINESTRING (600 0)"), &["line 3", "two points"]);
    // This is a MultiPoint whose only member claims an SRID, and has no room for it.
    assert_refused(table(&format!("0104000000010000000101000020{}", "00".repeat(16))), &["line 3", "well-known"]);
    for other in ["", "POINT (5 5)", "LINESTRING EMPTY"] {
        assert!(distance(table(other), &[], [1, 2]).1.contains("1 feature without a line"), "{other}");
    }
}
