//! One table's layout means the same for links, ids, pairs, amounts, zones and points.

use std::fs;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit_formats::internal::{IdFile, PairFile, Role, VertexPairs};
use reknit_formats::{ReadError, ReadOptions};
use reknit_network::Ids;

use crate::{notes, reading, solved, solved_with};

/// What is read from a file with this text, and the notes. `columns` follows the file's name.
fn from_file<T>(
    text: impl AsRef<[u8]>,
    columns: &str,
    read: impl FnOnce(&IdFile<'_>, &ReadOptions, &mut Vec<String>) -> Result<T, ReadError>,
) -> Result<(T, String), String> {
    let (folder, mut notes) = (tempfile::tempdir().unwrap(), Vec::new());
    let path = folder.path().join("table");
    fs::write(&path, text).unwrap();
    let result = read(&IdFile::named(&format!("{}{columns}", path.display())), &ReadOptions::default(), &mut notes);
    result.map(|value| (value, notes.join("\n"))).map_err(|error| error.to_string())
}

/// The vertices 0, 1, 2 and so on, under these names in ascending order.
fn named(names: &[&str]) -> Ids {
    let quoted = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
    let rows: String = names.iter().map(|name| format!("{},{}\n", quoted(names[0]), quoted(name))).collect();
    reading(format!("from,to\n{rows}"), &ReadOptions::default()).network.ids().clone()
}

fn sources(ids: &Ids, text: impl AsRef<[u8]>, column: &str) -> Result<(Vec<u32>, String), String> {
    from_file(text, column, |file, options, notes| file.read(ids, Role::Sources, options, notes))
}

fn open_pairs<'a>(file: &IdFile<'a>, ids: &'a Ids, notes: &mut Vec<String>) -> Result<VertexPairs<'a>, ReadError> {
    match file.pairs(&ReadOptions::default(), notes)?.open(ids, notes)? {
        PairFile::Vertices(pairs) => Ok(pairs),
        PairFile::Points(_) => panic!("the ids were taken for coordinates"),
    }
}

fn pairs(ids: &Ids, text: impl AsRef<[u8]>) -> Result<([Vec<u32>; 2], String), String> {
    from_file(text, "", |file, _, notes| open_pairs(file, ids, notes)?.next_batch(usize::MAX, notes))
}

fn amounts(ids: &Ids, text: &str, columns: &str) -> Result<(Vec<f64>, String), String> {
    from_file(text, columns, |file, options, notes| file.amounts(ids, options, notes))
}

fn points(text: &str, columns: &str) -> (Vec<String>, Vec<[f64; 2]>) {
    let places = from_file(text, columns, |file, options, notes| file.points(options, notes)).unwrap().0;
    (places.labels, places.points)
}

/// A table of three rows, with a layout that is chosen at random.
fn written(names: [&str; 3], random: &mut ChaCha8Rng) -> String {
    let delimiter = *[",", ";", "\t", "|", " "].choose(random).unwrap();
    let (quotes_all, has_comma) = (random.random_bool(0.3), random.random_bool(0.5));
    let remarks = ["plain", "bus,taxi", "a;b", "x|y|z", "two words", "5\" pipe", "one\n1,2,3\n\n# two", "1|2|3,4,5"];
    let line = |cells: [&str; 7]| {
        let needs_quotes = |cell: &str| {
            quotes_all || cell.contains(delimiter) || cell.contains(['"', '\n']) || cell.is_empty() && delimiter == " "
        };
        let quoted =
            |cell: &str| if needs_quotes(cell) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.into() };
        cells.map(quoted).join(delimiter) + "\n"
    };
    let header = line(["from", "to", "km", "x", "y", "is_centroid", "remark"]);
    let mut text = ["", "# made by hand\n", "Roads of the town\n\n"].choose(random).unwrap().to_string() + &header;
    for (at, km) in ["1.5", "2.25", "4"].into_iter().enumerate() {
        let (km, x) = (if has_comma { km.replace('.', ",") } else { km.into() }, format!("{at}0"));
        text +=
            &line([names[at], names[(at + 1) % 3], &km, &x, "7", ["1", "0", "1"][at], remarks.choose(random).unwrap()]);
        text += ["", "", "\n", "% closed in winter\n", &header].choose(random).unwrap();
    }
    if random.random_bool(0.3) {
        text += &line(["Total", "", "7", "", "", "", ""]);
    }
    text.replace('\n', ["\n", "\r\n", "\r"].choose(random).unwrap())
}

#[test]
fn a_table_reads_the_same_in_any_layout_and_for_any_purpose() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for names in [["1", "2", "3"], ["a", "b", "c"], ["Mill, East", "Old Town", "Port"]].repeat(100) {
        let (text, ids) = (written(names, &mut random), named(&names));
        let options = ReadOptions { weight: Some("km".into()), ..ReadOptions::default() };
        assert_eq!(
            solved_with(&text, &options),
            names.join(" ") + " | 0 1.5 3.75 | 1.5 0 2.25 | 3.75 2.25 0",
            "{text}"
        );
        assert_eq!(sources(&ids, &text, ":to").map(|it| it.0), Ok(vec![1, 2, 0]), "{text}");
        assert_eq!(pairs(&ids, &text).map(|it| it.0), Ok([vec![0, 1, 2], vec![1, 2, 0]]), "{text}");
        assert_eq!(amounts(&ids, &text, ":from,km").map(|it| it.0), Ok(vec![1.5, 2.25, 4.0]), "{text}");
        let nodes = text.replace("from", "node_id");
        let zones = from_file(&nodes, "", |file, options, notes| file.zones(&ids, options, notes));
        assert_eq!(zones.map(|it| it.0.vertices), Ok(vec![0, 2]), "{nodes}");
        let expected = (names.map(String::from).to_vec(), vec![[0.0, 7.0], [10.0, 7.0], [20.0, 7.0]]);
        assert_eq!(points(&nodes, ""), expected, "{nodes}");
    }
}

#[test]
fn a_quoted_line_break_adds_no_row_and_an_open_quote_is_refused() {
    let ids = named(&["a", "b", "c"]);
    assert_eq!(pairs(&ids, "from,to,remark\na,c,\"see\nb,a,too\"\nb,c,\n"), Ok(([vec![0, 1], vec![2, 2]], "".into())));
    assert_eq!(
        amounts(&ids, "id,\"jobs\n(2020)\",remark\na,1,\"or\nb,7,\"\n", ":jobs"),
        Ok((vec![1.0, 0.0, 0.0], "".into()))
    );
    assert_eq!(sources(&ids, "c,\"near\nb,\"\na,x\n", ":1"), Ok((vec![2, 0], "".into())));
    assert!(pairs(&ids, "from,to,remark\na,c,\"see\nb,a,too\n").unwrap_err().contains("line 2: a quote"));
}

#[test]
fn units_and_totals_are_passed_over_with_the_note_of_edge_lists() {
    let ids = named(&["1", "2", "3"]);
    for (text, noted) in [
        ("from,to,km\n1,2,5\n2,3,6\nTotal,,11\n", "line 4 seems to be a row of totals"),
        ("from,to,km\n1,2,5\nSubtotal,,5\n2,3,6\n", "line 3 seems to be a row of totals"),
        ("from;to;km\n1;2;5\n2;3;6\n;;11\n", "line 4 seems to be a row of totals"),
        ("from,to,km\n-,-,furlongs\n1,2,5\n2,3,6\n", "line 2 seems to be a row of units"),
        ("from,to,km\nid,id,km\n1,2,5\n2,3,6\n", "line 2 seems to be a row of units"),
    ] {
        let (found, of_pairs) = pairs(&ids, text).unwrap();
        let (sums, of_amounts) = amounts(&ids, text, ":from,km").unwrap();
        let (targets, of_ids) = sources(&ids, text, ":to").unwrap();
        assert_eq!((found, sums, targets), ([vec![0, 1], vec![1, 2]], vec![5.0, 6.0, 0.0], vec![1, 2]), "{text}");
        assert!([notes(text), of_pairs, of_amounts, of_ids].iter().all(|all| all.contains(noted)), "{text}");
    }
    assert!(pairs(&ids, "from,to,km\n1,2,5\n,,5\n2,3,6\n").unwrap_err().contains("line 3: an id is empty"));
}

#[test]
fn a_vertex_is_never_taken_for_a_comment_or_for_totals() {
    let ids = named(&["\"A\" Street", "#1", "Total", "km"]);
    assert_eq!(sources(&ids, "\"A\" Street\n# shut\n#1\nTotal\n", ""), Ok((vec![0, 1, 2], "".into())));
    assert_eq!(amounts(&ids, "id,jobs\nkm,1\n#1,2\nTotal,3\n", ""), Ok((vec![0.0, 2.0, 3.0, 1.0], "".into())));
    assert_eq!(points("id,x,y\nShell,1,2\nTotal,3,4\n", "").0, ["Shell", "Total"]);
    assert_eq!(points("id,x,y\na,1,2\nb,3,4\nTotal,4,5\n", "").0, ["a", "b", "Total"]);
    assert_eq!(points("id,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "").0, ["a", "b"]);
}

#[test]
fn bars_and_commas_are_told_apart_whichever_lies_inside_the_cells() {
    for text in [
        "g|h|length|uses\n1|2|1.5|bus,taxi\n2|3|4|bus,tram\n",
        "g|h|length|uses\n1|2|1.5|bus;taxi\n2|3|4|bus;tram\n",
        "1|2|1,5\n2|3|4,0\n",
        "Roads, 2024\n1|2|1,5\n2|3|4,0\n",
        "g,h,length,ways\n1,2,1.5,7|8|9|10|11\n2,3,4,7|8|9|10|11\n",
    ] {
        assert_eq!(solved(text), "1 2 3 | 0 1.5 5.5 | 1.5 0 4 | 5.5 4 0", "{text}");
    }
    assert_eq!(solved("Ely, MN|Reno, NV|5\n"), "Ely, MN Reno, NV | 0 5 | 5 0");
    assert_eq!(solved("MN|Ely,NV|Reno,5\n"), "MN|Ely NV|Reno | 0 5 | 5 0");
    assert!(notes("1|2,1|3,5\n").contains("two characters could separate the cells"));
    assert_eq!(solved("|a|b\na|0|1,5\nb|2,5|0\n"), "a b | 0 1.5 | 2.5 0");
    assert_eq!(amounts(&named(&["1", "5"]), "1|2,5\n5|0,5\n", "").unwrap().0, [2.5, 0.5]);
    assert_eq!(points("1,5|2,5\n", "").1, [[1.5, 2.5]]);
    assert_eq!(points("id|lon (deg, E)|lat (deg, N)\na|1,5|2,5\n", "").1, [[1.5, 2.5]]);
}

#[test]
fn pairs_have_the_headers_and_row_names_of_edge_lists() {
    let ids = named(&["1", "2", "3"]);
    for text in ["# to,from\n3,2\n1,3\n", "\"from\" \"to\"\n\"1\" 2 3\n\"2\" 3 1\n", "\t2\t3\n\t3\t1\n"] {
        assert_eq!(pairs(&ids, text).map(|it| it.0), Ok([vec![1, 2], vec![2, 0]]), "{text}");
    }
}

#[test]
fn a_title_is_neither_a_header_nor_a_row() {
    let ids = named(&["1", "2", "2024"]);
    for text in ["Trips from home to work\n\n1\t2\n", "Trips of 2024\n1, 2\n", "Trips\n# to,from\n2,1\n"] {
        let (found, noted) = pairs(&ids, text).unwrap();
        assert!(found == [[0], [1]] && noted.contains("skipped as a title"), "{text}");
    }
    assert_eq!(points("Clinics\n# id,y,x,remark\na,1,2,\n", "").1, [[2.0, 1.0]]);
    assert_eq!(sources(&ids, "2\tMill\n1\t\n", ":1"), Ok((vec![1, 0], "".into())));
}

#[test]
fn a_row_is_never_taken_for_a_title_or_a_header() {
    let ids = named(&["2", "5", "7"]);
    assert_eq!(sources(&ids, "\t5, mill\n\t7,\n", ":1"), Ok((vec![1, 2], "".into())));
    for text in ["id easting northing remark\na 1 2 x\nb 3 4 \"\"\n", "# id x y remark\na 1 2 x\nb 3 4 \"\"\n"] {
        assert_eq!(points(text, "").1, [[1.0, 2.0], [3.0, 4.0]], "{text}");
    }
    for text in ["a,1,2,x\nb,3,4,\n", "Old Town 1 2\nPort 3 4\n"] {
        let without_header = from_file(text, "", |file, options, notes| file.points(options, notes));
        assert!(without_header.is_err_and(|error| error.contains("write FILE:X,Y")), "{text}");
    }
    assert_eq!(points("#id;x;y;remark\n\t#5;1;2;\"two\nlines\"\n", "").1, [[1.0, 2.0]]);
    assert_eq!(points("# id|x|y|remark\n|m|m|\na|1|2|x\n", ":1,2,3").1, [[1.0, 2.0]]);
}

#[test]
fn commas_inside_the_cells_do_not_outweigh_spaces() {
    let as_r_writes = "Roads, 2024\n\n\"g\" \"h\" \"km\"\n\"Old Town\" \"Ely, MN\" 2\n\"Port\" \"Ely, MN\" 1\n";
    assert_eq!(solved(as_r_writes), "Ely, MN Old Town Port | 0 2 1 | 2 0 3 | 1 3 0");
    assert_eq!(amounts(&named(&["2", "5", "7"]), "7 2 1,2\n5 1,5 x\n", ":1,2").unwrap().0, [0.0, 1.5, 2.0]);
}

#[test]
fn a_list_of_names_needs_no_quotes() {
    let ids = named(&["Ely", "Ely, MN", "Old Town"]);
    for text in
        ["Old Town\nEly\nEly, MN\n", "sep=,\nid\nOld Town\nEly\nEly, MN\n", "\tOld Town\t\n\tEly\t\n\tEly, MN\t\n"]
    {
        assert_eq!(sources(&ids, text, ""), Ok((vec![2, 0, 1], "".into())), "{text}");
    }
}

#[test]
fn a_row_that_is_too_wide_is_never_read_in_silence() {
    let ids = named(&["1", "2", "3"]);
    assert!(pairs(&ids, "1,2\n".repeat(300) + "1,2,3\n").unwrap_err().contains("line 301: the row has more cells"));
    assert!(pairs(&ids, "name,from,to\nx,1,2\nGate,3,1,2\n").unwrap().1.contains("line 3 has more cells"));
    assert!(sources(&ids, "1,".repeat(100_002), "").unwrap_err().contains("limit of 100000"));
}

#[test]
fn long_files_keep_every_name_whole_and_come_in_batches() {
    let ids = named(&["Düsseldorf", "Köln"]);
    let text = "Köln;Düsseldorf\n".repeat(80_000);
    for bytes in [text.as_bytes(), &encoding_rs::WINDOWS_1252.encode(&text).0] {
        let batches = from_file(bytes, "", |file, _, notes| {
            let mut pairs = open_pairs(file, &ids, notes)?;
            (0..3).map(|_| pairs.next_batch(50_000, notes)).collect::<Result<Vec<_>, _>>()
        });
        assert!(batches.unwrap().0 == [50_000, 30_000, 0].map(|count| [vec![1; count], vec![0; count]]));
    }
    assert!(sources(&ids, ["Düsseldorf"; 99_000].join(","), "").unwrap().0 == [0; 99_000]);
}
