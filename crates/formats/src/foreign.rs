//! Recognises the formats that users may try to read as a network, but that reknit does not support.
//!
//! Each `of_` function looks at one kind of evidence. If it recognises a format, it returns a message that names the
//! format and tells the user what to do, which is usually to convert the file.

use reknit_network::settings::{DIRECTED, FORMAT_EDGES};

use crate::text::lines::words;
use crate::text::number::digits;

const PARQUET: &str = "this is a Parquet file; convert it in Python, with \
    `geopandas.read_parquet(FILE).to_file('layer.gpkg')` if it has geometries, and otherwise with \
    `pandas.read_parquet(FILE).to_csv('table.csv', index=False)`";
const OTHER_LAYER: &str =
    "this is a GIS layer in a format that reknit does not read; convert it with `ogr2ogr layer.gpkg FILE`";
const OVERPASS_JSON: &str = "this is JSON from Overpass; run the query again with `[out:xml]` in place of `[out:json]`";

/// The first bytes of unsupported binary formats, each with the advice for that format.
const MAGIC: [(&[u8], &str); 7] = [
    (b"\x89HDF\r\n", "this is an OMX or another HDF5 file, which holds matrices; give the network's links"),
    (b"\x93NUMPY", "this is a NumPy array; save the links as CSV, or use reknit's Python package"),
    (b"\xD0\xCF\x11\xE0", "this is an old Excel workbook, or a locked one; save it as .xlsx, or the sheet as CSV"),
    (b"PAR1\x15", PARQUET),
    (b"fgb\x03", OTHER_LAYER),
    (b"7z\xBC\xAF", "this is a 7z archive; unpack it"),
    (b"Rar!\x1A\x07", "this is a RAR archive; unpack it"),
];

/// The root elements of unsupported XML formats, each with the advice for that format.
const XML_ROOTS: [(&str, &str); 6] = [
    ("kml", OTHER_LAYER),
    ("featurecollection", OTHER_LAYER),
    (
        "gexf",
        "this is GEXF; in Gephi export GraphML or the edge table, or convert it with NetworkX's read_gexf and write_graphml",
    ),
    ("network", "this is a MATSim network in XML; export its links as CSV, as with read_network of matsim-tools"),
    ("osmchange", "this is an OSM change file, not a map; export the area instead"),
    ("html", "this is a web page, not a network; download the raw file"),
];

/// Recognises an unsupported binary format by `head`, the first bytes of the file.
pub fn of_binary(head: &[u8]) -> Option<&'static str> {
    let is_tar = head.get(257..).is_some_and(|rest| rest.starts_with(b"ustar")) && head[..100].contains(&0);
    let is_dbase = matches!(head, [3, _, 1..=12, 1..=31, _, _, _, 0, ..]);
    let by_start = MAGIC.iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, advice)| *advice);
    let of_shapefile =
        is_dbase.then_some("these are a shapefile's attributes; give the .shp file that lies beside them");
    by_start.or(is_tar.then_some("this is a tar archive; unpack it")).or(of_shapefile)
}

/// Recognises an unsupported format that is a zip archive, by the name of one of the files in it.
pub fn of_member(name: &str) -> Option<&'static str> {
    match name.to_lowercase().as_str() {
        "content.xml" | "xl/workbook.bin" => {
            Some("this is an .ods or .xlsb workbook; save it as .xlsx, or the sheet as CSV")
        }
        name => name.ends_with(".gdbtable").then_some(OTHER_LAYER),
    }
}

/// Recognises an unsupported XML format by the name of its root element, in lower case.
pub fn of_xml(root: &str) -> Option<String> {
    match root {
        "net" => {
            Some(format!("this is a SUMO network; export its edges as CSV with SUMO's xml2csv.py, and give {DIRECTED}"))
        }
        "edges" => {
            Some(format!("this is a SUMO file of edges; export it as CSV with SUMO's xml2csv.py, and give {DIRECTED}"))
        }
        _ => XML_ROOTS.iter().find(|(name, _)| *name == root).map(|&(_, advice)| advice.into()),
    }
}

/// Recognises an unsupported text format. `lines` are the first lines that are not blank, in lower case, and `are_all`
/// says that the file has no further lines.
pub fn of_text(lines: &[Vec<u8>], are_all: bool, extension: Option<&str>) -> Option<String> {
    let any_starts = |start: &[u8]| lines.iter().any(|line| line.starts_with(start));
    let first_words: Vec<_> = lines.iter().take(10).flat_map(|line| words(line).take(10)).collect();
    let is_gml = first_words.windows(2).any(|pair| matches!(pair, [b"graph", b"["] | [b"graph[", _]));
    let is_json =
        extension == Some("json") || lines.first().is_some_and(|line| line.starts_with(b"{\"") || line == b"{");
    let mentions = |text: &[u8]| lines.iter().any(|line| memchr::memmem::find(line, text).is_some());
    let advice = match () {
        () if any_starts(b"<!doctype html") || any_starts(b"<html") => return of_xml("html"),
        () if any_starts(b"version https://git-lfs") => {
            "this is a Git LFS pointer, not the network; fetch the file with `git lfs pull`"
        }
        () if any_starts(b"*vertices") => {
            "this is a Pajek network; convert it to GraphML, as with NetworkX's read_pajek and write_graphml"
        }
        () if is_gml => "this is GML; convert it to GraphML, as with NetworkX's read_gml and write_graphml",
        () if is_json && mentions(b"\"elements\"") => OVERPASS_JSON,
        () if is_json => "this JSON file does not look like GeoJSON; save the links as GeoJSON, CSV or GraphML",
        () if is_metis(lines, are_all, matches!(extension, Some("graph" | "metis"))) => {
            return Some(format!(
                "this is a METIS graph, with a line for each vertex; \
                 write a row for each link instead, or give {FORMAT_EDGES:#} if the file already has a row for each \
                 link"
            ));
        }
        () => return None,
    };
    Some(advice.into())
}

/// Returns whether the lines look like a METIS graph.
///
/// A METIS file has a line of counts, and then a line for each vertex that lists its neighbours. If every vertex has
/// two neighbours, that looks like an edge list. The difference is that in METIS each neighbour of a vertex lists that
/// vertex in turn.
fn is_metis(lines: &[Vec<u8>], are_all: bool, has_its_extension: bool) -> bool {
    let numbers = |line: &Vec<u8>| words(line).map(digits).collect::<Option<Vec<u64>>>();
    let rows: Option<Vec<_>> = lines.iter().filter(|line| !line.starts_with(b"%")).map(numbers).collect();
    let Some((counts, rows)) = rows.as_deref().and_then(<[_]>::split_first) else { return false };
    let &[vertices, edges, ref rest @ ..] = &counts[..] else { return false };
    // The third number is a format code. Its last digit announces edge weights, and the digit before that announces
    // vertex weights.
    let format_code = rest.first().copied().unwrap_or(0);
    let skipped = if format_code / 10 % 10 == 1 { rest.get(1).copied().unwrap_or(1) } else { 0 };
    let neighbours = |row: &[u64]| {
        row.iter().copied().skip(skipped as usize).step_by(1 + usize::from(format_code % 10 == 1)).collect::<Vec<_>>()
    };
    let lists: Vec<_> = rows.iter().map(|row| neighbours(row)).collect();
    let arcs = || lists.iter().zip(1u64..).flat_map(|(list, vertex)| list.iter().map(move |&other| (vertex, other)));
    let has_counts = !are_all || lists.len() as u64 == vertices && arcs().count() as u64 == edges.saturating_mul(2);
    let mut seen = arcs().filter(|&(_, other)| other <= lists.len() as u64).peekable();
    let is_mutual = seen.peek().is_some()
        && seen.all(|(vertex, other)| other > 0 && other != vertex && lists[other as usize - 1].contains(&vertex));
    let is_ragged = rows.iter().any(|row| row.len() != rows[0].len());
    rest.len() <= 2 && (has_counts && is_mutual || has_its_extension && is_ragged)
}
