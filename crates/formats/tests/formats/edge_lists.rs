use std::io::Write;

use reknit_formats::ReadOptions;
use reknit_formats::internal::{DecimalMark, Direction};

use crate::{assert_refused, notes, reading, solved, solved_with};

const CLEAN: &str = "from,to,weight\n1,2,1.5\n2,3,4\n";
const EXPECTED: &str = "1 2 3 | 0 1.5 5.5 | 1.5 0 4 | 5.5 4 0";

#[test]
fn tables_as_people_save_them_equal_the_clean_one() {
    for text in [
        CLEAN,
        "1,2,1.5\n2,3,4",
        "\u{FEFF}from,to,weight\n1,2,1.5\n\u{FEFF}from,to,weight\n2,3,4\n",
        "1 2 1.5\n  2   3\t4 \n",
        "1\t2 1.5\n2\t3 4\n",
        "1 2 1,5\n2 3 4\n",
        "1|2|1.5\r2|3|4\r",
        "\u{FEFF}From;To;Weight\r\n1;2;1,5\r\n\r\n;;\r\n2;3;4\r\n",
        "sep=;\nfrom;to;Length (km)\n1;2;1,5\n2;3;4\n",
        "Distances from depot to shop\n\nSOURCE\tTARGET\tcost\n1\t2\t1.5\n2\t3\t4\n",
        "Roads of 2024,,\nu,v,length_m\n1,2,15e-1\n2,3,4.0\n",
        "Road network\n1 2 1.5\n2 3 4\n",
        "# Links from A to B\n# FromNodeId ToNodeId Weight\n1 2 1.5\n2 3 4 # the ring road\n",
        "\"from\", \"to\", \"name\", \"weight\"\n1, 2, \"A, \"\"B\"\"\nC\", \"1,5\"\n2, 3, 5\" pipe, 4\n",
        ",weight,to,from,\n0,1.5,2.0,1.0,\n1,4,3,2,\n",
        "von;nach;Länge\n1;2;1,5\n2;3;4\n",
        "1.000000e+00 2.000000e+00 1.500000e+00\n2.000000e+00 3.000000e+00 4.000000e+00\n",
        "```\nfrom,to,weight\n1,2,１.５\n2,3,4\n```\n",
    ] {
        assert_eq!(solved(text), EXPECTED, "{text:?}");
    }
}

#[test]
fn utf16_and_gzip_equal_the_clean_file() {
    for mark in ["\u{FEFF}", ""] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<_> = format!("{mark}{CLEAN}").encode_utf16().flat_map(order).collect();
            assert_eq!(solved(&bytes), EXPECTED);
            let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            packer.write_all(&bytes).unwrap();
            let packed = packer.finish().unwrap();
            assert_eq!(solved(&packed), EXPECTED);
            assert_refused(&packed[..packed.len() - 9], &["truncated"]);
        }
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_asked_for() {
    for (encoding, text) in
        [(encoding_rs::WINDOWS_1252, "Köln,Düsseldorf,4\n"), (encoding_rs::WINDOWS_1251, "Москва,Нижний Новгород,4\n")]
    {
        let bytes = encoding.encode(text).0;
        assert_eq!(solved(&bytes), solved(text));
        assert!(reading(&bytes, &ReadOptions::default()).account.notes[0].contains("--encoding"));
    }
    let japanese = encoding_rs::SHIFT_JIS.encode("東京えき,大阪えき,4\n").0;
    assert_refused(&japanese, &["--encoding"]);
    let options = ReadOptions { encoding: Some("cp932".into()), ..ReadOptions::default() };
    assert_eq!(solved_with(&japanese, &options), "大阪えき 東京えき | 0 4 | 4 0");
    assert_eq!(solved(b"Gu\xEB S\xC3\xA4f\xC3\xA4,x,1\n"), "Guë Säfä x | 0 1 | 1 0");
}

#[test]
fn ids_stay_as_they_are_written() {
    assert_eq!(solved("u,v,3\n"), "u v | 0 3 | 3 0");
    assert_eq!(solved("a b 1\nc a 2\n"), "a b c | 0 1 2 | 1 0 3 | 2 3 0");
    assert_eq!(solved("a,b\nb,c\n"), "a b c | 0 1 2 | 1 0 1 | 2 1 0");
    assert_eq!(solved("Stop 1,Stop 2,5\n"), "Stop 1 Stop 2 | 0 5 | 5 0");
    assert_eq!(solved("#1,#2,5\n"), "#1 #2 | 0 5 | 5 0");
    assert_eq!(solved("010,9,1\n"), "9 010 | 0 1 | 1 0");
    assert_eq!(solved("-3,1e+05,1\n"), "-3 100000 | 0 1 | 1 0");
    assert_eq!(solved("e\u{301},x,1\n\u{E9},x,2\n"), "x é | 0 1 | 1 0");
}

#[test]
fn a_first_row_that_may_be_a_header_gets_a_note() {
    assert!(reading("home,work\na,b\n", &ReadOptions::default()).account.notes[0].contains("--skip-lines 1"));
    assert_eq!(
        solved_with("home,work\na,b\n", &ReadOptions { skip_lines: 1, ..Default::default() }),
        "a b | 0 1 | 1 0"
    );
}

#[test]
fn other_weights_or_a_flag_settle_the_decimal_mark() {
    assert_eq!(solved("1\t2\t1,500\n1\t2\t2000,5\n"), "1 2 | 0 1.5 | 1.5 0");
    assert_eq!(solved("1\t2\t1,500\n1\t2\t2000.5\n"), "1 2 | 0 1500 | 1500 0");
    assert_eq!(solved("1;2;1.500\n1;2;2.000,5\n"), "1 2 | 0 1500 | 1500 0");
    assert_eq!(solved("1;2;1,500\n"), "1 2 | 0 1.5 | 1.5 0");
    assert_refused("1\t2\t1,500\n", &["line 1", "--decimal"]);
    assert_refused("1;2;1.500\n", &["line 1", "--decimal"]);
    assert_refused("1;2;1.5\n2;3;2,5\n", &["line 2", "line 1"]);
    let options = ReadOptions { decimal: Some(DecimalMark::Point), ..ReadOptions::default() };
    assert_eq!(solved_with("1\t2\t1,500\n", &options), "1 2 | 0 1500 | 1500 0");
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = "id,x,y,length,time\n7,1,2,10,3\n";
    assert_refused(text, &["--columns"]);
    assert_refused("from,to,length,time\n1,2,10,3\n", &["--weight", "\"length\", \"time\""]);
    assert_refused("1 2 10 3\n", &["--weight 3"]);
    for (from, to, weight) in [("x", "Y", "Time"), ("2", "3", "5")] {
        let columns = Some((from.into(), to.into()));
        let options = ReadOptions { columns, weight: Some(weight.into()), ..ReadOptions::default() };
        assert_eq!(solved_with(text, &options), "1 2 | 0 3 | 3 0");
    }
}

#[test]
fn links_are_two_way_unless_the_format_or_a_flag_says_otherwise() {
    let gmns = "link_id,from_node_id,to_node_id,directed,length,free_speed\n1,1,2,,3,50\n2,2,3,FALSE,4,50\n";
    assert_eq!(solved(gmns), "1 2 3 | 0 3 7 | inf 0 4 | inf 4 0");
    let with = |direction| ReadOptions { direction: Some(direction), ..ReadOptions::default() };
    assert_eq!(solved_with(gmns, &with(Direction::Undirected)), "1 2 3 | 0 3 7 | 3 0 4 | 7 4 0");
    assert_eq!(solved_with("1,2,3\n", &with(Direction::Directed)), "1 2 | 0 3 | inf 0");
}

#[test]
fn damaged_rows_are_refused_with_their_line() {
    for (text, parts) in [
        ("from,to,weight\n1,2,1,5\n", ["line 2", "4 cells"]),
        ("from,to,weight,name\n1,2,1,\"Elm\n2,3,1,Oak\n", ["line 2", "quote"]),
        ("from,to,weight,name\n1,2,1,\"Elm\n2,3,1,\"Oak\n", ["line 2", "quote"]),
        ("1,2,\n2,3,4\n", ["line 1", "empty"]),
        ("a,b,\nb,c,4\n", ["line 1", "empty"]),
        ("1,2,\n", ["line 1", "empty"]),
        ("a,b,nan\nb,c,4\n", ["line 1", "nan"]),
        ("a,b,far\nb,c,4\n", ["line 1", "far"]),
        ("1 2 3\n\n2 3\n", ["line 3", "missing"]),
        ("1,2,1e999\n", ["line 1", "1e999"]),
        ("1,2,3\n2,NA,4\n", ["line 2", "missing value"]),
        ("1,1.23457E+11,3\n", ["line 1", "lost digits"]),
        ("from,to,weight\n1,\u{1B}[32m2,3\n", ["line 2", "control character"]),
        ("from,to,weight\n1,#2,3\n#2,4,5\n", ["line 3", "comment"]),
        ("target,weight\nMill,3\nGate,4\n", ["no columns", "--columns"]),
    ] {
        assert_refused(text, &parts);
    }
    assert_refused("x".repeat((16 << 20) + 1).replacen('x', "1,2,3\n\nx", 1), &["line 3", "16 MiB"]);
}

#[test]
fn a_header_in_another_script_is_read_like_the_names_below_it() {
    let text = "от;до;км\nМосква;Тверь;1,5\nТверь;Клин;2,5\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let options = ReadOptions { weight: Some("км".into()), ..ReadOptions::default() };
    for bytes in [text.as_bytes(), &encoding_rs::WINDOWS_1251.encode(text).0, &utf16] {
        assert_eq!(solved_with(bytes, &options), "Клин Москва Тверь | 0 4 2.5 | 4 0 1.5 | 2.5 1.5 0");
    }
}

#[test]
fn a_guessed_weight_is_noted() {
    assert!(notes("from,to,lanes\n1,2,3\n2,3,4\n").contains("\"lanes\" is the only column"));
    assert_eq!(solved("from,to,max_weight,Weight_Limit,LengthMeters\n1,2,40,7,3\n"), "1 2 | 0 3 | 3 0");
}

#[test]
fn rows_that_are_no_links_are_passed_over_with_a_note() {
    for (text, noted) in [
        ("from,to,km\n1,2,1.5\n2,3,4\nTotal,,5.5\n", "line 4 seems to be a row of totals"),
        ("from,to,km\n1,2,1.5\nSubtotal,1 link,1.5\n2,3,4\n", "line 3 seems to be a row of totals"),
        ("from;to;km\n1;2;1,5\n2;3;4\n;;5,5\n", "line 4 seems to be a row of totals"),
        ("id,from,to,km\n7,1,2,1.5\n8,2,3,4\nTotal,3,5,5.5\n", "line 4 seems to be a row of totals"),
        ("from to km\n1 2 1.5\n2 3 4\nSum 5.5\n", "line 4 seems to be a row of totals"),
        ("from,to,length\nid,id,km\n1,2,1.5\n2,3,4\n", "line 2 seems to be a row of units"),
        ("from,to,length\n-,-,furlongs\n1,2,1.5\n2,3,4\n", "line 2 seems to be a row of units"),
        (",0,1,2\n0,1,2,1.5\n1,2,3,4\n", "were read as a link's ends"),
    ] {
        assert!(solved(text) == EXPECTED && notes(text).contains(noted), "{text}: {}", notes(text));
    }
    assert_refused("from,to,km\n1,2,1\n,,1\n2,3,4\n", &["line 3", "empty"]);
    assert_eq!(solved("from,to,km\nShell,Total,1\nTotal,Shell,1\n"), "Shell Total | 0 1 | 1 0");
}

#[test]
fn what_r_and_networkx_write_equals_the_clean_table() {
    for text in [
        "\"from\" \"to\" \"dist\"\n\"1\" 1 2 1.5\n\"7\" 2 3 4\n",
        "from\tto\tdist\n1\t1\t2\t1.5\n2\t2\t3\t4\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2,1.5\n\"2\",2,3,4\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1 2 1.5\n\"2\" 2 3 4\n",
        "1 2 {'weight': 1.5}\n2 3 {'weight': 4}\n",
        "# by NetworkX\n1,2,{'name': \"O'Neil, St: N\", 'ids': [1, 2], 'length': np.float64(1.5)}\n2,3,{'length': 4}\n",
        "1,2,1.5,\n2,3,4,\n",
    ] {
        assert_eq!(solved(text), EXPECTED, "{text:?}");
    }
    assert_eq!(solved("a b {}\n"), "a b | 0 1 | 1 0");
    assert_refused("1 2 {'weight': 3}\n2 3 {}\n", &["line 2", "empty"]);
    assert_refused(format!("{}2 3 {{'weight': 3}}\n", "1 2 {}\n".repeat(300)), &["line 301", "weight"]);
}

#[test]
fn a_row_that_holds_the_columns_numbers_or_names_is_still_a_link() {
    let by_number =
        |from: &str, to: &str| ReadOptions { columns: Some((from.into(), to.into())), ..ReadOptions::default() };
    assert_eq!(solved_with("9,1,2\n4,2,3\n", &by_number("2", "3")), "1 2 3 | 0 9 13 | 9 0 4 | 13 4 0");
    assert_eq!(solved_with("1.5,a,b\n4,2,3\n", &by_number("2", "3")).split(" | ").next(), Some("2 3 a b"));
    let options = ReadOptions { weight: Some("3".into()), ..ReadOptions::default() };
    assert_eq!(solved_with("t,u,1,0\nu,v,2,0\n", &options), "t u v | 0 1 3 | 1 0 2 | 3 2 0");
}

#[test]
fn only_ids_that_have_lost_digits_are_called_rounded() {
    for (id, is_noted) in
        [("1.186065186e+10", true), ("1.23457e+11", true), ("1.2e+07", false), ("1e+05", false), ("1.20e+02", false)]
    {
        assert_eq!(notes(format!("from,to,km\n5,{id},1\n")).contains("rounded"), is_noted, "{id}");
    }
}

#[test]
fn rows_that_look_one_way_are_noted_unless_a_direction_is_given() {
    let is_noted = |rows: &str, direction| {
        let options = ReadOptions { direction, ..ReadOptions::default() };
        reading(format!("from,to,weight\n{rows}"), &options).account.notes.concat().contains("give `--directed`")
    };
    for uneven in ["a,b,3\nb,a,30\n", "1,2,0.5\n2,3,1\n2,1,0.25\n"] {
        assert!(is_noted(uneven, None));
        assert!(!is_noted(uneven, Some(Direction::Undirected)) && !is_noted(uneven, Some(Direction::Directed)));
    }
    assert!(!is_noted("a,b,3\na,b,9\nb,a,3\nc,b,1\n", None));
}

#[test]
fn an_id_that_may_stand_for_no_vertex_joins_no_rows_in_silence() {
    for missing in ["#N/A", "\\N"] {
        assert_refused(format!("from,to,km\na,b,5\nc,{missing},1\n"), &["line 3", "missing value"]);
    }
    for text in ["from,to,km\nc,NA,1\nd,NA,1\n", "from,to,km\n3,-1,1\n4,-1,1\n"] {
        assert!(notes(text).contains("stands for a missing id"), "{text}");
    }
    assert_eq!(notes("from,to,km\n-2,-1,1\n"), "");
    assert!(notes("4 3 1\n1 2 5\n2 4 6\n1 3 7\n").contains("counts"));
    assert_eq!(solved("from,to,km\na,b,5\nTotal,-,5\nAll,All,5\n"), "a b | 0 5 | 5 0");
}
