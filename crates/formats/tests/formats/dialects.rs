//! Random roads, written as each program writes them, against Floyd and Warshall on the roads themselves.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit_formats::internal::Direction;
use reknit_formats::{ReadOptions, read_from};

use crate::{assert_refused, notes, reading, solved, solved_with};

const SIZE: usize = 6;

/// `code` is 0 for two-way, 1 for one-way, 2 for the reverse and 3 for closed.
#[derive(Clone, Copy)]
struct Road {
    a: usize,
    b: usize,
    there: u32,
    back: u32,
    code: usize,
}

impl Road {
    fn arcs(self) -> impl Iterator<Item = (usize, usize, u32)> {
        let Self { a, b, there, back, code } = self;
        [(code < 2).then_some((a, b, there)), code.is_multiple_of(2).then_some((b, a, back))].into_iter().flatten()
    }

    fn coded(self, codes: [&str; 4]) -> String {
        format!("{},{},{},{}", self.a, self.b, codes[self.code], self.there)
    }

    /// The weights of the two ways, with `closed` for one that is not open.
    fn weights(self, closed: &str) -> [String; 2] {
        [(self.code < 2, self.there), (self.code.is_multiple_of(2), self.back)]
            .map(|(is_open, it)| if is_open { it.to_string() } else { closed.into() })
    }

    fn rows(self, row: fn(usize, usize, u32) -> String) -> String {
        self.arcs().map(|(a, b, weight)| row(a, b, weight)).collect::<Vec<_>>().join("\n")
    }
}

/// A header, the weight to ask for, how many of the codes it can write, whether each way has a weight, and a road's rows.
type Writer = (&'static str, Option<&'static str>, usize, bool, fn(Road) -> String);

const WRITERS: [Writer; 18] = [
    ("source,target,cost,reverse_cost", None, 4, true, |it| {
        format!("{},{},{}", it.a, it.b, it.weights("-1").join(","))
    }),
    ("source,target,cost,reverse_cost,length_m", Some("length_m"), 4, false, |it| {
        format!("{},{},{},{}", it.a, it.b, it.weights("-0.5").join(","), it.there)
    }),
    ("source,target,cost,reverse_cost,cost_s,reverse_cost_s", Some("cost_s"), 4, true, |it| {
        let signs = it.weights("-").map(|weight| if weight == "-" { "-1" } else { "1" });
        format!("{},{},{},{}", it.a, it.b, signs.join(","), it.weights("-7").join(","))
    }),
    ("clazz,source,target,cost,reverse_cost,km", Some("km"), 2, false, |it| {
        format!("11,{},{},{},{}", it.a, it.b, it.weights("1000000").join(","), it.there)
    }),
    ("u,v,key,oneway,length", None, 3, true, |it| it.rows(|a, b, weight| format!("{a},{b},0,False,{weight}"))),
    ("u,v,key,from,to,oneway,length", None, 2, false, |it| {
        format!("{},{},0,{}", it.a.min(it.b), it.a.max(it.b), it.coded(["False", "True", "", ""]))
    }),
    ("u,v,oneway,length", None, 4, false, |it| it.coded(["", "yes", "-1", "reversible"])),
    ("u,v,oneway,length", None, 3, false, |it| it.coded(["0.0", "1.0", "-1.0", ""])),
    ("source,target,oneway,length", None, 3, false, |it| it.coded(["B", "F", "T", ""])),
    ("source,target,oneway,length", None, 2, false, |it| it.coded(["f", "t", "", ""])),
    ("FROM_NODE,TO_NODE,ONE_WAY,Length", None, 2, false, |it| it.coded(["N", "Y", "", ""])),
    ("From_Node,To_Node,Oneway,Shape_Length", None, 4, false, |it| it.coded(["", "FT", "TF", "N"])),
    ("a_node,b_node,direction,time_ab,time_ba", Some("time"), 3, true, |it| {
        format!("{},{},{},{}", it.a, it.b, [0, 1, -1][it.code], it.weights("").join(","))
    }),
    ("ID,From ID,To ID,Dir,AB_Time,BA_Time", None, 3, true, |it| {
        format!("9,{},{},{},{},{}", it.a, it.b, [0, 1, -1][it.code], it.there, it.back)
    }),
    ("link,from_node,to_node,length,freespeed", None, 3, true, |it| {
        it.rows(|a, b, weight| format!("x,{a},{b},{weight},13.9"))
    }),
    ("Source,Target,Type,Weight", None, 2, false, |it| it.coded(["Undirected", "Directed", "", ""])),
    ("# Directed graph (each pair once): roads.txt", None, 3, true, |it| {
        it.rows(|a, b, weight| format!("{a}\t{b}\t{weight}"))
    }),
    ("% asym posweighted\n% 20 6 6", None, 3, true, |it| it.rows(|a, b, weight| format!("{a} {b} {weight}"))),
];

fn floyd_warshall(roads: &[Road]) -> Vec<f64> {
    let mut distances: Vec<_> =
        (0..SIZE * SIZE).map(|cell| if cell % (SIZE + 1) == 0 { 0.0 } else { f64::INFINITY }).collect();
    for (a, b, weight) in roads.iter().flat_map(|road| road.arcs()) {
        distances[a * SIZE + b] = distances[a * SIZE + b].min(weight.into());
    }
    for (via, cell) in (0..SIZE).flat_map(|via| (0..SIZE * SIZE).map(move |cell| (via, cell))) {
        distances[cell] =
            distances[cell].min(distances[cell / SIZE * SIZE + via] + distances[via * SIZE + cell % SIZE]);
    }
    distances
}

#[test]
fn every_dialect_gives_the_roads_that_were_written() {
    for seed in 0..40 {
        for (header, weight, codes, has_two_weights, write) in WRITERS {
            let mut random = ChaCha8Rng::seed_from_u64(seed);
            // Every vertex and every code occurs, among loops, parallel roads and weights of 0.
            let road = |index: usize| {
                let (there, back) = (random.random_range(0..9), random.random_range(0..9));
                let back = if has_two_weights { back } else { there };
                Road {
                    a: index % SIZE,
                    b: random.random_range(0..SIZE),
                    there,
                    back,
                    code: (index + seed as usize) % codes,
                }
            };
            let roads: Vec<_> = (0..SIZE + seed as usize % 8).map(road).collect();
            let text = roads.iter().fold(header.to_owned(), |text, &road| text + "\n" + &write(road));
            let network =
                reading(&text, &ReadOptions { weight: weight.map(Into::into), ..ReadOptions::default() }).network;
            let mut found = vec![0.0; SIZE * SIZE];
            found.copy_from_slice(&network.question().distances().unwrap());
            assert_eq!(found, floyd_warshall(&roads), "{text}");
        }
    }
}

fn with(edit: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    edit(&mut options);
    options
}

#[test]
fn flags_give_direction_to_a_table_of_no_dialect() {
    let oneway = with(|options| options.oneway = Some("flow".into()));
    assert_eq!(solved_with("from,to,flow,km\n1,2,-1,3\n2,3,,4\n", &oneway), "1 2 3 | 0 inf inf | 3 0 4 | 7 4 0");
    let error = read_from(&b"from,to,flow,km\n1,2,north,3\n"[..], "input", &oneway).err().unwrap().to_string();
    assert!(error.contains("line 2") && error.contains("north"), "{error}");
    let reverse = with(|options| options.reverse_weight = Some("down".into()));
    assert_eq!(solved_with("from,to,up,down\n1,2,9,3\n2,3,4,-1\n", &reverse), "1 2 3 | 0 9 13 | 3 0 4 | inf inf 0");
    let undirected = with(|options| options.direction = Some(Direction::Undirected));
    assert_eq!(
        solved_with("source,target,cost,reverse_cost\n1,2,-1,3\n2,3,-1,-1\n", &undirected),
        "1 2 3 | 0 3 inf | 3 0 inf | inf inf 0"
    );
}

#[test]
fn a_closed_link_that_two_way_reading_opens_is_noted() {
    let undirected = with(|options| options.direction = Some(Direction::Undirected));
    let notes = |table| reading(table, &undirected).account.notes.join("\n");
    assert!(notes("from,to,oneway,length\n1,2,FT,1\n2,3,N,1\n").contains("closes, first on line 3"));
    assert!(!notes("from,to,oneway,length\n1,2,FT,1\n2,3,TF,1\n").contains("closes"));
}

#[test]
fn a_list_with_another_separator_is_noted() {
    let options = ReadOptions::default().with("keep", "kind=car").unwrap();
    let notes =
        |cell| reading(format!("from,to,kind,length\n1,2,car,1\n2,3,{cell},1\n"), &options).account.notes.concat();
    assert!(["car/bus", "bus + Car"].map(notes).iter().all(|notes| notes.contains("was read as one value")));
    assert!(["bus/tram", "car|bus", "cart"].map(notes).iter().all(|notes| !notes.contains("one value")));
}

#[test]
fn odd_directions_are_noted_or_refused() {
    assert!(notes("u,v,oneway,km\n1,2,yes,1\n2,3,sometimes,1\n").contains("\"sometimes\" on line 3"));
    let one_typo = "Source,Target,Type\n1,2,Directed\n2,3,Drected\n";
    assert!(notes(one_typo).contains("Drected") && solved(one_typo) == "1 2 3 | 0 1 2 | inf 0 1 | inf 1 0");
    assert_eq!(solved("ID;Dir;From;To\n7;-1,00E+00;1;2\n"), "1 2 | 0 inf | 1 0");
    assert!(notes("from,to,direction,km\n1,2,NB,1\n2,3,SB,1\n").contains("\"direction\" is not used"));
    assert!(notes("source,target,cost,reverse_cost\n1,2,1,\n").contains("treated as closed"));
    assert_refused("a_node,b_node,direction,time_ab,time_ba\n1,2,0,1,\n", &["line 2", "empty"]);
    assert_eq!(solved("u,v,oneway,junction,length\n1,2,,roundabout,1\n"), "1 2 | 0 1 | inf 0");
}

#[test]
fn keep_takes_a_cell_that_is_or_lists_a_value() {
    let keep = |filters: &[&str]| with(|options| options.keep = filters.iter().map(|it| it.parse().unwrap()).collect());
    let text = "from,to,km,uses,class\n1,2,1,autobus,1\n1,2,2,\"['Auto', 'bike']\",2.0\n1,2,3,walk;auto,3\n1,2,4,,3\n";
    for (filters, distance) in
        [(&["uses=auto"][..], 2), (&["uses=auto", "class=3"], 3), (&["class=3,2"], 2), (&["uses="], 4)]
    {
        assert_eq!(solved_with(text, &keep(filters)), format!("1 2 | 0 {distance} | {distance} 0"));
    }
    assert!(reading(text, &keep(&["uses=auto,tram"])).account.notes[0].contains("no link has \"tram\""));
    for (filters, cause) in
        [(&["uses=car"][..], "\"walk\""), (&["use=auto"], "\"class\""), (&["uses=bike", "class=1"], "every --keep")]
    {
        let error = read_from(text.as_bytes(), "input", &keep(filters)).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_arc_remembers_its_link_also_where_a_parallel_one_lost() {
    let text = "u,v,oneway,km,name\n1,2,B,9,ring\n1,2,T,4,lane\n2,3,F,1,first\n2,3,F,1,second\n";
    let reading = reading(text, &with(|options| options.carried = vec!["name".into()]));
    let name = |tail, head| {
        let [from, to] = [tail, head].map(|vertex| reading.network.select_vertices(&[vertex]).unwrap());
        let route = reading.network.question().sources(&from).targets(&to).routes().unwrap().pop().flatten()?;
        route.steps()[1].link.map(|link| reading.network.origins().label(link, 0))
    };
    assert_eq!([name(0, 1), name(1, 0), name(1, 2), name(2, 1)], [Some("ring"), Some("lane"), Some("first"), None]);
}

#[test]
fn a_comment_gives_the_direction_only_where_it_says_so() {
    for (comment, back) in
        [("# Directed: False", "5"), ("# directed=true", "inf"), ("# Directed by the council", "5"), ("% sym", "5")]
    {
        assert_eq!(solved(format!("{comment}\n1 2 5\n")), format!("1 2 | 0 5 | {back} 0"), "{comment}");
    }
}

#[test]
fn a_way_that_another_quantity_closes_is_noted() {
    let text = "from,to,length,FT_Minutes,TF_Minutes\n1,2,7,5,-1\n";
    assert!(solved(text) == "1 2 | 0 7 | 7 0" && notes(text).contains("\"TF_Minutes\" is not used"));
    assert!(!notes(text.replace("-1", "6")).contains("not used"));
    assert_eq!(solved("source,target,osmid,from,to,oneway,length\n1,2,9,2,1,True,4\n"), "1 2 | 0 inf | 4 0");
}

#[test]
fn equal_cells_are_noted_if_they_contradict_the_dialect() {
    for (column, cell, is_noted) in [
        ("two_way", "yes", true),
        ("bidirectional", "1", true),
        ("direction", "both", true),
        ("is_directed", "false", true),
        ("reversed", "true", true),
        ("two_way", "no", false),
        ("is_directed", "true", false),
        ("reversed", "false", false),
        ("two_way", "", false),
    ] {
        let text = format!("from_node_id,to_node_id,length,{column}\n1,2,4,{cell}\n2,3,5,{cell}\n");
        assert_eq!(notes(&text).contains(&format!("{column:?} is not used")), is_noted, "{text}");
    }
}

#[test]
fn options_are_set_by_the_names_of_the_flags() {
    let options = [("weight", "b"), ("directed", ""), ("centroids", "2")];
    let options =
        options.into_iter().try_fold(ReadOptions::default(), |all, (name, value)| all.with(name, value)).unwrap();
    assert_eq!(solved_with("u,v,a,b\n1,2,9,4\n2,3,9,5\n", &options), "1 2 3 | 0 4 inf | inf 0 5 | inf inf 0");
    for (name, value, cause) in
        [("colour", "red", "no option"), ("directed", "false", "no value"), ("skip-lines", "-1", "0 or more")]
    {
        let error = ReadOptions::default().with(name, value).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
