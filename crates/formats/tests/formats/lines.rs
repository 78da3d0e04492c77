//! Where the lines of a layer meet.

use std::collections::BTreeMap;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit_formats::ReadOptions;

use crate::{distance, layer, reading};

const METRES: Option<&str> = Some("EPSG:27700");
const NO_PATH: f64 = f64::INFINITY;

/// A layer in metres, from lines whose coordinates count from a place in London.
fn in_metres(lines: &[(&str, &[&[f64]])]) -> String {
    let position =
        |position: &&[f64]| Vec::from_iter(position.iter().zip([530_000.0, 180_000.0, 0.0]).map(|(a, b)| a + b));
    let line =
        |&(properties, line): &(_, &[_])| (properties, format!("{:?}", Vec::from_iter(line.iter().map(position))));
    layer(METRES, &Vec::from_iter(lines.iter().map(line)))
}

/// Walks on a small lattice share many vertices. They also repeat points, turn back, close loops, and climb by 10.
fn random_walks(random: &mut ChaCha8Rng) -> Vec<(bool, Vec<[i32; 3]>)> {
    let has_heights = random.random();
    let mut walk = || {
        let mut place = [random.random_range(0..4), random.random_range(0..4), 0];
        let steps = (0..random.random_range(2..7)).map(|_| {
            let [east, north] = *[[0, 1], [1, 0], [0, -1], [-1, 0], [1, 1], [0, 0]].choose(random).unwrap();
            let climbs = has_heights && [east, north] != [0, 0] && random.random_bool(0.3);
            place = [place[0] + east, place[1] + north, if climbs { 10 - place[2] } else { place[2] }];
            place
        });
        let points = steps.collect();
        (random.random_bool(0.3), points)
    };
    (0..6).map(|_| walk()).collect()
}

#[test]
fn distances_are_those_of_the_graph_of_all_points_and_segments() {
    for seed in 0..1500 {
        let walks = random_walks(&mut ChaCha8Rng::seed_from_u64(seed));
        let mut nodes = BTreeMap::new();
        walks.iter().flat_map(|walk| &walk.1).for_each(|point| _ = nodes.insert(point, 0));
        nodes.values_mut().zip(0..).for_each(|(node, number)| *node = number);
        let mut expected = vec![vec![NO_PATH; nodes.len()]; nodes.len()];
        (0..nodes.len()).for_each(|node| expected[node][node] = 0.0);
        for (is_one_way, walk) in &walks {
            for [a, b] in walk.array_windows() {
                let length = 100.0 * f64::from(a[0] - b[0]).hypot(f64::from(a[1] - b[1]));
                [(a, b), (b, a)]
                    .iter()
                    .take(2 - usize::from(*is_one_way))
                    .for_each(|(a, b)| expected[nodes[a]][nodes[b]] = length);
            }
        }
        for (via, from) in (0..nodes.len()).flat_map(|via| (0..nodes.len()).map(move |from| (via, from))) {
            (0..nodes.len())
                .for_each(|to| expected[from][to] = expected[from][to].min(expected[from][via] + expected[via][to]));
        }

        let line = |(is_one_way, walk): &(bool, Vec<[i32; 3]>)| {
            let points = walk.iter().map(|[x, y, height]| [530_000 + 100 * x, 180_000 + 100 * y, *height]);
            (format!(r#""oneway":{is_one_way}"#), format!("{:?}", Vec::from_iter(points)))
        };
        let text = layer(METRES, &Vec::from_iter(walks.iter().map(line)));
        let network = reading(&text, &ReadOptions::default()).network;
        let found = network.question().distances().unwrap();
        // A line's first link starts at its first point.
        let start =
            |line: u32| network.links().unwrap().find(|link| link.number == line).map(|link| link.from as usize);
        let starts =
            Vec::from_iter(walks.iter().zip(0..).filter_map(|(walk, line)| Some((nodes[&walk.1[0]], start(line)?))));
        for (&(from, source), &(to, target)) in starts.iter().flat_map(|from| starts.iter().map(move |to| (from, to))) {
            let (found, expected) = (found.row(source)[target], expected[from][to]);
            assert!(
                found == expected || (found - expected).abs() < 1e-6,
                "seed {seed}: {found}, not {expected}\n{text}"
            );
        }
    }
}

#[test]
fn the_ends_of_lines_keep_their_numbers_and_a_cut_line_shares_its_weight_by_length() {
    let cross = in_metres(&[
        (r#""time":8"#, &[&[0.0, 0.0], &[100.0, 0.0], &[400.0, 0.0]]),
        (r#""time":20"#, &[&[100.0, -50.0], &[100.0, 0.0], &[100.0, 50.0]]),
    ]);
    let times = [2, 3, 4, 5].map(|to| distance(&cross, &[("weight", "time")], [1, to]).0);
    assert_eq!(times, [8.0, 12.0, 12.0, 2.0]);
}

#[test]
fn ends_on_the_two_sides_of_a_rounding_step_meet() {
    let lines = [("", "[[8.0,50.0],[8.010000049,50.0]]"), ("", "[[8.010000051,50.0],[8.02,50.0]]")];
    let network = reading(layer(None, &lines), &ReadOptions::default()).network;
    assert!(network.vertex_count() == 3 && network.question().distances().unwrap().iter().all(|it| it.is_finite()));
}

#[test]
fn a_loose_end_gets_a_note_whose_advice_joins_it() {
    // The second line stops short of the first one's end, or of its middle.
    for (x, gap, advice, joined) in [(100.0, 0.001, "0.01", 150.0), (40.0, 0.0, "0.01", 90.0), (40.0, 0.75, "1", 90.0)]
    {
        let text = in_metres(&[("", &[&[0.0, 0.0], &[100.0, 0.0]]), ("", &[&[x, 50.0 + gap], &[x, gap]])]);
        let (apart, notes) = distance(&text, &[], [1, 3]);
        assert!(
            apart == NO_PATH && notes.contains("not joined") && notes.contains(&format!("`--join {advice}`")),
            "{notes}"
        );
        let (found, notes) = distance(&text, &[("join", advice)], [1, 3]);
        assert!((found - joined).abs() < 1e-6 && notes.is_empty(), "{found} {notes}");
        assert_eq!(distance(&text, &[("join", "0")], [1, 3]), (NO_PATH, String::new()));
    }
}

#[test]
fn lines_that_cross_without_a_shared_vertex_are_noted() {
    let text = in_metres(&[("", &[&[0.0, 0.0], &[100.0, 0.0]]), ("", &[&[50.0, -50.0], &[50.0, 50.0]])]);
    assert!(distance(text, &[], [1, 3]).1.contains("cross without a shared vertex"));
}

#[test]
fn an_overpass_is_no_junction() {
    // Two streets of two lines each end at (100, 0), where the second is on level 1.
    let split = |from: &str, to: &str| {
        let levels = |first, last| format!(r#""{from}":{first},"{to}":{last}"#);
        in_metres(&[
            (&levels(0, 0), &[&[0.0, 0.0], &[100.0, 0.0]]),
            (&levels(0, 1), &[&[100.0, -50.0], &[100.0, 0.0]]),
            (&levels(0, 0), &[&[100.0, 0.0], &[200.0, 0.0]]),
            (&levels(1, 0), &[&[100.0, 0.0], &[100.0, 50.0]]),
        ])
    };
    let whole = |below: &str, above: &str, height: f64| {
        in_metres(&[
            (below, &[&[0.0, 0.0, 20.0], &[100.0, 0.0, 20.0], &[200.0, 0.0, 20.0]]),
            (above, &[&[100.0, -50.0, 20.0], &[100.0, 0.0, height], &[100.0, 50.0, 20.0]]),
        ])
    };
    for text in [
        split("F_ZLEV", "T_ZLEV"),
        split("from_level", "to_level"),
        whole("", "", 26.0),
        whole("", r#""layer":1"#, 20.0),
    ] {
        let (apart, notes) = distance(&text, &[], [1, 3]);
        assert!(apart == NO_PATH && notes.contains("kept apart") && notes.contains("`--levels none`"), "{notes}{text}");
        assert_eq!(distance(&text, &[("levels", "none")], [1, 3]).0, 150.0);
    }
    assert_eq!(distance(split("a", "b"), &[("levels", "a,b")], [1, 3]).0, NO_PATH);
    assert_eq!(distance(whole("", "", 20.3), &[], [1, 3]).0, 150.0);
}

#[test]
fn a_bridge_leads_on_to_the_roads_at_its_ends() {
    let text = in_metres(&[
        (r#""layer":0"#, &[&[0.0, 0.0], &[100.0, 0.0]]),
        (r#""layer":1"#, &[&[100.0, 0.0], &[130.0, 0.0]]),
        (r#""layer":0"#, &[&[130.0, -50.0], &[130.0, 0.0], &[130.0, 50.0]]),
    ]);
    assert_eq!(distance(text, &[], [1, 5]), (180.0, String::new()));
}

#[test]
fn lines_that_were_cut_at_the_antimeridian_are_whole() {
    // A hundredth of a degree is 1,111.95 m on the equator.
    let in_two = layer(None, &[("", "[[179.99,0],[180,0]]"), ("", "[[-179.99,0],[-180,0]]")]);
    let in_parts = layer(None, &[("", "[[[179.99,0],[180,0]],[[-180,0],[-179.99,0]]]")]);
    for (text, far_end) in [(in_two, 3), (in_parts, 4), (layer(None, &[("", "[[179.99,0],[180.01,0]]")]), 2)] {
        assert_eq!(distance(&text, &[], [1, far_end]).0.round(), 2224.0, "{text}");
    }
}

#[test]
fn a_crescent_drawn_against_its_street_raises_no_doubt_about_directions() {
    let mut lines = Vec::from_iter((0..20).map(|x| ("", format!("[[{},0],[{},0]]", 100 * x, 100 * x + 100))));
    lines.push(("", "[[200,0],[150,50],[100,0]]".into()));
    assert_eq!(distance(layer(METRES, &lines), &[], [1, 21]), (2000.0, String::new()));
}

#[test]
fn osms_tags_in_one_column_are_not_passed_over_in_silence() {
    let text = in_metres(&[(r#""other_tags":"\"oneway\"=>\"yes\"""#, &[&[0.0, 0.0], &[100.0, 0.0]])]);
    assert!(distance(text, &[], [2, 1]).1.contains("one-way rules"));
}

#[test]
fn a_bridge_that_shares_a_vertex_with_the_road_below_gets_a_note_whose_advice_works() {
    for (column, no, yes) in [("bridge", "F", "T"), ("tunnel", "", "yes")] {
        let text = in_metres(&[
            (&format!(r#""{column}":"{no}""#), &[&[0.0, 0.0], &[100.0, 0.0], &[200.0, 0.0]]),
            (&format!(r#""{column}":"{yes}""#), &[&[100.0, -50.0], &[100.0, 0.0], &[100.0, 50.0]]),
        ]);
        let (joined, notes) = distance(&text, &[], [1, 3]);
        assert!(joined == 150.0 && notes.contains(&format!("`--levels {column}`")), "{notes}");
        assert_eq!(distance(&text, &[("levels", column)], [1, 3]).0, NO_PATH);
        assert_eq!(distance(&text, &[("levels", "none")], [1, 3]), (150.0, String::new()));
    }
}

#[test]
fn a_ring_that_misses_its_own_start_and_junctions_that_miss_each_other_are_gaps_too() {
    let ring = in_metres(&[("", &[&[0.0, 0.0], &[100.0, 0.0], &[100.0, 100.0], &[0.0, 0.25]])]);
    let forks = [[0.0, -50.0, 9.0], [0.0, -50.0, -9.0], [0.25, 50.0, 9.0], [0.25, 50.0, -9.0]]
        .map(|[a, x, y]| [[a, 0.0], [x, y]]);
    let forks = forks.each_ref().map(|[a, b]| [&a[..], &b[..]]);
    for (text, other_side) in [(ring, 2), (in_metres(&forks.each_ref().map(|line| ("", &line[..]))), 4)] {
        let (apart, notes) = distance(&text, &[], [1, other_side]);
        assert!(apart > 300.0 && notes.contains("`--join 0.5`"), "{notes}");
        let count = |options: ReadOptions| reading(&text, &options).network.vertex_count();
        assert_eq!(count(ReadOptions::default().with("join", "0.5").unwrap()), count(ReadOptions::default()) - 1);
    }
}

#[test]
fn a_column_of_lengths_that_a_formula_takes_is_checked_against_the_lines() {
    let street =
        |length: f64| in_metres(&[(&format!(r#""LENGTH":{length},"kmh":30"#), &[&[0.0, 0.0], &[1000.0, 0.0]])]);
    let (minutes, notes) = distance(street(1.0), &[("weight", "length*60/kmh")], [1, 2]);
    assert!(minutes == 2.0 && notes.contains("it is 1, and the line measures 1000 metres; line_length"), "{notes}");
    assert_eq!(distance(street(1.0), &[("weight", "line_length/kmh*0.06")], [1, 2]), (2.0, String::new()));
    assert_eq!(distance(street(1020.0), &[("weight", "length/kmh")], [1, 2]), (34.0, String::new()));
}

#[test]
fn steps_and_rivers_among_the_roads_get_a_note_whose_advice_works() {
    let text = in_metres(&[
        (r#""highway":"residential""#, &[&[0.0, 0.0], &[0.0, 100.0], &[100.0, 100.0], &[100.0, 0.0]]),
        (r#""highway":"steps""#, &[&[0.0, 0.0], &[100.0, 0.0]]),
        (r#""waterway":"river""#, &[&[0.0, 0.0], &[50.0, -9.0], &[100.0, 0.0]]),
    ]);
    assert!(distance(&text, &[], [1, 2]).1.contains("`--drop highway=,steps`"));
    assert_eq!(distance(&text, &[("drop", "highway=,steps")], [1, 2]), (300.0, String::new()));
}
