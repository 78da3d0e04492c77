//! What a layer's coordinate system does to its lengths. A hundredth of a degree of latitude is 1,111.95 m.

use crate::{distance, layer};

fn length(system: &str, line: &str, flags: &[(&str, &str)]) -> (f64, String) {
    let (length, notes) = distance(layer(Some(system), &[(r#""kmh":60"#, line)]), flags, [1, 2]);
    (length.round(), notes)
}

#[test]
fn every_geographic_system_counts_in_degrees() {
    let wkt = r#"GEOGCS["GCS_GDA_1994",DATUM["D_GDA_1994",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;
    // These are Australia's two, Japan's, Brazil's, Canada's and China's.
    let codes = [
        "EPSG:4283",
        "urn:ogc:def:crs:EPSG::7844",
        "urn:ogc:def:crs:EPSG:6.6:6668",
        "epsg:4674",
        "EPSG:4617",
        "EPSG:4490",
    ];
    for system in codes.into_iter().chain([wkt, "urn:ogc:def:crs:OGC:1.3:CRS84"]) {
        assert_eq!(length(system, "[[20,10],[20,10.01]]", &[]), (1112.0, String::new()), "{system}");
    }
}

#[test]
fn mercators_lengths_are_measured_on_the_ground_under_any_weight() {
    // At 60° north, Mercator's projection doubles lengths.
    let line = "[[1000000,8399738],[1002000,8399738]]";
    for (system, flags) in [
        ("EPSG:3857", &[][..]),
        ("ESRI:102100", &[("weight", "length")]),
        ("EPSG:900913", &[("weight", "60*length/kmh")]),
    ] {
        let (found, notes) = length(system, line, flags);
        assert!(found == 999.0 && notes.contains("Mercator") && notes.contains("2.00"), "{found} {notes}");
    }
}

#[test]
fn a_unit_other_than_metres_is_noted_wherever_the_length_is_used() {
    let line = "[[990000,200000],[991000,200000]]";
    for flags in [&[][..], &[("weight", "60*length/kmh")], &[("weight", "kmh"), ("along", "length")]] {
        assert!(length("EPSG:2263", line, flags).1.contains("US survey feet"), "{flags:?}");
    }
    assert_eq!(length("EPSG:2263", line, &[("weight", "kmh")]), (60.0, String::new()));
}

#[test]
fn a_system_that_is_unknown_or_does_not_fit_the_coordinates_is_noted() {
    assert!(length("EPSG:99999", "[[5000,0],[6000,0]]", &[]).1.contains("unknown"));
    let (line, advice) = ("[[20.5,10.5],[20.5,10.51]]", [("coordinates", "degrees")]);
    assert!(length("EPSG:27700", line, &[]).1.contains("look like degrees"));
    assert_eq!(length("EPSG:27700", line, &advice), (1112.0, String::new()));
}

#[test]
fn coordinates_without_a_system_that_may_be_mercators_are_noted() {
    let text = layer(None, &[("", "[[1000000,8399738],[1002000,8399738]]")]);
    assert!(distance(&text, &[], [1, 2]).1.contains("Mercator"));
    assert_eq!(distance(&text, &[("coordinates", "plane")], [1, 2]), (2000.0, String::new()));
}
