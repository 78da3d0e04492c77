//! `tests/cases`: small files as real programs write them, each with a distance that its user means.

use std::path::Path;
use std::process::Command;

#[test]
fn every_case_gives_the_distance_that_is_meant_or_says_why_not() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let cases: Vec<[String; 7]> =
        csv::Reader::from_path(folder.join("expected.csv")).unwrap().deserialize().map(Result::unwrap).collect();
    assert_eq!(cases.len(), 74);
    for [file, flags, from, to, distance, demand, cause] in cases {
        let mut solve = Command::new(env!("CARGO_BIN_EXE_reknit"));
        let output = solve.current_dir(&folder).args(["solve", &file]).args(flags.split_whitespace()).output().unwrap();
        let [rows, remarks] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let (meant, start) = (distance.parse::<f64>().unwrap(), format!("{from},{to},"));
        let found = rows.lines().find_map(|row| row.strip_prefix(&start)?.parse::<f64>().ok());
        // The coordinates in the maps are rounded, and so are the distances that they are meant to give.
        let is_on_a_map = flags.contains("--origins") || file.ends_with(".osm") || file.ends_with(".geojson");
        let tolerance = if is_on_a_map { 0.001 } else { 0.0 };
        let is_meant = |found: f64| found == meant || (found / meant - 1.0).abs() <= tolerance;
        let is_right = output.status.success() && found.is_some_and(is_meant);
        let mut told = remarks.lines().filter(|line| line.starts_with("note: ") || line.starts_with("error: "));
        let is_told = demand == "told" && told.any(|line| line.replace(&file, "").contains(&cause));
        assert!(is_right || is_told, "{file} {flags}: {from} to {to} is not {distance}\n{remarks}{rows}");
    }
}
