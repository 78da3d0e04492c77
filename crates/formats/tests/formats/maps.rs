//! Maps in SVG, and the drawings that answers are turned into.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use reknit_formats::ReadOptions;
use reknit_formats::internal::{Better, Drawing, Measure, Scene, Sources, Totals, Unit};
use reknit_network::{Network, Point};

use crate::reading;

const NO_PATH: f64 = f64::INFINITY;
const NO_PATH_COLOUR: &str = "#f0442c";

fn network(lines: impl IntoIterator<Item = [Point; 2]>) -> Network {
    network_in(None, lines)
}

fn network_in(system: Option<&str>, lines: impl IntoIterator<Item = [Point; 2]>) -> Network {
    let lines: Vec<_> = lines.into_iter().map(|line| ("", format!("{line:?}"))).collect();
    reading(crate::layer(system, &lines), &ReadOptions { wants_map: true, ..ReadOptions::default() }).network
}

/// A street in a plane, of 100 roads with a length of 10, that runs east from (1000, 1000).
fn street() -> Vec<[Point; 2]> {
    (0..100).map(|road| [road, road + 1].map(|end| [1000.0 + 10.0 * f64::from(end), 1000.0])).collect()
}

fn scene<'a>(network: &'a Network, sources: &'a [Point], destinations: Option<&'a [Point]>) -> Scene<'a> {
    Scene { network, sources: Sources::Places(sources), destinations }
}

fn all_vertices(network: &Network) -> Scene<'_> {
    Scene { sources: Sources::Vertices(network.all().vertices().unwrap()), ..scene(network, &[], None) }
}

fn written(drawing: &Drawing, scene: &Scene<'_>) -> String {
    let mut svg = Vec::new();
    drawing.write_svg(scene, &mut svg).unwrap();
    String::from_utf8(svg).unwrap()
}

fn drawn(values: &[f64], scene: &Scene<'_>) -> String {
    written(&Drawing::of_values(values, Better::Low, None), scene)
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).and_then(|(_, rest)| rest.split_once(end)).map_or("", |(part, _)| part)
}

/// The group with this id, up to the next group that has an id.
fn layer<'a>(svg: &'a str, id: &str) -> &'a str {
    between(svg, &format!("id=\"{id}\""), " id=")
}

fn dots(svg: &str) -> Vec<Point> {
    let circles = layer(svg, "sources").lines().filter(|line| line.starts_with("<circle"));
    circles.map(|line| ["cx=\"", "cy=\""].map(|start| between(line, start, "\"").parse().unwrap())).collect()
}

/// The points of the roads' paths.
fn road_points(svg: &str) -> Vec<Point> {
    let mut points = Vec::new();
    for line in layer(svg, "roads").lines().filter(|line| line.starts_with("<path")) {
        let mut pen = [0.0; 2];
        for step in between(line, " d=\"M", "\"").split(['l', 'm']) {
            let (x, y) = step.split_once(' ').unwrap();
            pen = [pen[0] + x.parse::<f64>().unwrap(), pen[1] + y.parse::<f64>().unwrap()];
            points.push(pen);
        }
    }
    points
}

#[test]
fn the_frame_follows_the_dots_and_roads_end_at_its_edge() {
    let network = network(street());
    let svg = drawn(&[1.0, 2.0], &scene(&network, &[[1400.0, 1000.0], [1600.0, 1000.0]], None));
    let (dots, roads) = (dots(&svg), road_points(&svg));
    assert!(dots[1][0] - dots[0][0] > 6000.0, "{dots:?}");
    // Twenty roads lie between the dots, and one more fits into each margin.
    assert!((23..50).contains(&roads.len()), "{roads:?}");
    let across = roads.iter().map(|point| point[0]);
    assert_eq!((across.clone().reduce(f64::min), across.reduce(f64::max)), (Some(0.0), Some(7200.0)));
}

#[test]
fn a_far_dot_or_a_ferry_is_left_outside_and_counted() {
    let network = network(street().into_iter().chain([[[2000.0, 1000.0], [90_000.0, 5000.0]]]));
    let sources = [[1000.0, 1000.0], [1200.0, 1000.0], [1500.0, 1000.0], [90_000.0, 5000.0], [f64::NAN; 2]];
    let svg = drawn(&[1.0; 5], &scene(&network, &sources, Some(&[[1600.0, 1000.0], [-50_000.0, 0.0]])));
    assert!(svg.contains("Outside the frame: 1 origin and 1 destination."), "{svg}");
    assert!(svg.contains("Not shown for lack of coordinates: 1 origin."), "{svg}");
    assert_eq!((dots(&svg).len(), layer(&svg, "destinations").matches("<path").count()), (3, 1));

    let svg = drawn(&[1.0; 102], &all_vertices(&network));
    assert!(svg.contains("Outside the frame: 1 junction.") && svg.contains(">200 coordinate units<"), "{svg}");
}

#[test]
fn a_single_dot_lies_in_the_middle_of_some_roads() {
    let network = network(street());
    let svg = drawn(&[1.0], &scene(&network, &[[1500.0, 1000.0]], None));
    assert_eq!(dots(&svg), [[3600.0, 3600.0]]);
    assert!((8..24).contains(&road_points(&svg).len()), "{svg}");
}

#[test]
fn the_scale_bar_is_as_long_as_it_says() {
    // At 60° north, a degree of longitude is half of the equator's 111,195 m.
    let cases = [
        ([[10.0, 60.0], [10.5, 60.0]], None, 27_799.0, "5 km", 5000.0),
        ([[1000.0, 0.0], [4000.0, 0.0]], None, 3000.0, "500 coordinate units", 500.0),
        ([[990_000.0, 200_000.0], [993_000.0, 200_000.0]], Some("EPSG:2263"), 914.4, "200 m", 200.0),
    ];
    for (ends, system, apart, label, length) in cases {
        let network = network_in(system, [ends]);
        let svg = drawn(&[1.0, 2.0], &scene(&network, &ends, None));
        let pixels: f64 = between(layer(&svg, "scale"), "v7h", "v").parse().unwrap();
        let dots = dots(&svg);
        let shown = apart * pixels * 10.0 / (dots[1][0] - dots[0][0]);
        assert!(svg.contains(&format!(">{label}<")) && (shown / length - 1.0).abs() < 0.002, "{shown} {svg}");
    }
}

#[test]
fn destinations_are_marked_unless_they_would_hide_the_values() {
    let network = network(street());
    let ends = [[1000.0, 1000.0], [2000.0, 1000.0]];
    let many: Vec<_> = (1..1000).map(|step| [1000.0 + f64::from(step), 1000.0]).collect();
    for (destinations, markers) in [(Some(&many[..3]), 3), (None, 0), (Some(&ends), 0), (Some(&many), 0)] {
        let svg = drawn(&[1.0, 2.0], &scene(&network, &ends, destinations));
        assert_eq!(layer(&svg, "destinations").matches("<path").count(), markers);
        assert_eq!(svg.contains(">destination<"), markers > 0);
        assert_eq!(svg.contains("The 999 destinations are too many to mark."), destinations == Some(&many));
    }
}

#[test]
fn a_road_to_a_vertex_without_a_path_has_no_path() {
    let network = network(street().into_iter().take(1));
    for values in [[0.0, NO_PATH], [NO_PATH, f64::NAN]] {
        let svg = drawn(&values, &all_vertices(&network));
        assert_eq!(between(layer(&svg, "roads"), "<path stroke=\"", "\""), NO_PATH_COLOUR);
        assert!(svg.contains(">no path<") && svg.contains(">(1 junction)<"), "{svg}");
        assert_eq!(svg.contains(">no value<"), values[1].is_nan());
    }
}

#[test]
fn a_title_is_whole_and_has_only_characters_that_xml_allows() {
    let network = network(street());
    let titled = |title: &str| {
        written(&Drawing::of_values(&[1.0; 101], Better::Low, None).titled(Some(title)), &all_vertices(&network))
    };
    let svg = titled(&('\0'..' ').chain("\u{FFFE}\u{FFFF}a<b & 東".chars()).collect::<String>());
    // This is the production `Char` of XML 1.0.
    assert!(svg.chars().all(|it| matches!(it, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)), "{svg:?}");
    assert_eq!(svg.matches("a&lt;b &amp; 東").count(), 2);

    // Each of these characters is 21 pixels wide, on a page of about 1,000.
    let svg = titled(&"東".repeat(200));
    let mut lines = svg.lines().filter(|line| line.starts_with("<text") && line.contains('東'));
    let lengths: Vec<_> = lines.clone().map(|line| line.matches('東').count()).collect();
    assert!(lengths.iter().sum::<usize>() == 200 && lengths.iter().all(|&length| length < 47), "{lengths:?}");
    let last_baseline: f64 = between(lines.next_back().unwrap(), " y=\"", "\"").parse().unwrap();
    assert!(last_baseline < between(layer(&svg, "map"), "translate(20 ", ")").parse().unwrap());
}

#[test]
fn any_places_and_values_give_a_map_of_finite_numbers() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let odd = [f64::NAN, NO_PATH, -NO_PATH, f64::MAX, f64::MIN, 9e149, -9e149, 5e-324, 0.0, 1e-200, 1000.0, 90.0, 0.5];
    let networks = [street(), vec![[[179.5, 89.5], [-179.5, 90.0]]], vec![[[-9e149, 0.0], [9e149, 1.0]]]].map(network);
    for _ in 0..3000 {
        let (network, count) = (networks.choose(&mut random).unwrap(), random.random_range(0..6));
        let mut pick = || *odd.choose(&mut random).unwrap();
        let places: Vec<_> = (0..2 * count).map(|_| [pick(), pick()]).collect();
        let values: Vec<_> = (0..count).map(|_| pick()).collect();
        let scene = scene(network, &places[..count], Some(&places[count..]));
        let svg = drawn(&values, &scene);
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{places:?} {values:?} {svg}");
    }
    let too_few = Drawing::of_values(&[1.0], Better::Low, None).write_svg(&all_vertices(&networks[0]), Vec::new());
    assert_eq!(too_few.unwrap_err().to_string(), "a map has 101 sources and 1 value");
}

#[test]
fn distances_are_drawn_in_the_unit_that_suits_them() {
    for (name, radius, distance, heading, shown, no_path) in [
        (Some("seconds"), Some(900.0), 600.0, "Travel time (minutes)", 10.0, "none within 15 minutes"),
        (Some("seconds"), Some(1000.0), 60.0, "Travel time (seconds)", 60.0, "none within 1,000 seconds"),
        (Some("metres"), Some(7500.0), 4500.0, "Distance (kilometres)", 4.5, "none within 7.5 kilometres"),
        (Some("toll"), Some(1.0), 0.5, "Distance (toll)", 0.5, "none within 1"),
        (None, None, 4500.0, "Distance", 4500.0, "no path"),
    ] {
        let drawing =
            Drawing::of_nearest(&[distance, NO_PATH], &Measure { unit: Unit::named(name), radius, traveller: None });
        assert_eq!((&*drawing.heading, &*drawing.no_path_label), (heading, no_path));
        assert_eq!((drawing.values, drawing.better), (vec![shown, NO_PATH], Better::Low));
    }
}

#[test]
fn a_source_on_an_island_is_cut_off_however_small_its_mean() {
    let network = network(street());
    let totals = Totals {
        reachable: &[10, 10, 5, 4, 0],
        total: &[80.0, 90.0, 30.0, 4.0, 0.0],
        is_target: &[true; 5],
        mass: None,
        decay: None,
    };
    let drawing = Drawing::of_summary(totals, &Measure::default(), &scene(&network, &[[0.0; 2]; 5], None));
    assert_eq!(drawing.values, [8.0, 9.0, 6.0, NO_PATH, NO_PATH]);
    assert_eq!(drawing.no_path_label, "cut off from the main network");
}

#[test]
fn a_source_that_is_the_destination_is_not_cut_off_from_it() {
    let network = network(street());
    let places = [[1000.0, 1000.0], [1010.0, 1000.0], [1020.0, 1000.0]];
    let scene = scene(&network, &places, Some(&places[..1]));
    let totals = Totals {
        reachable: &[0, 1, 0],
        total: &[0.0, 10.0, 0.0],
        is_target: &[true, false, false],
        mass: None,
        decay: None,
    };
    let within = Measure { unit: Unit::Seconds, radius: Some(15.0), traveller: None };
    assert_eq!(Drawing::of_summary(totals, &Measure::default(), &scene).values, [0.0, 10.0, NO_PATH]);
    assert_eq!(Drawing::of_summary(totals, &within, &scene).values, [1.0, 1.0, NO_PATH]);

    let drawing =
        Drawing::of_summary(Totals { mass: Some(&[7.0, 2.5, 0.0]), decay: Some(0.1), ..totals }, &within, &scene);
    assert_eq!((drawing.values, drawing.better), (vec![7.0, 2.5, NO_PATH], Better::High));
    assert_eq!(drawing.title, "Mass within 15 seconds, discounted by travel time");
    assert!(drawing.heading.ends_with("exp(−0.1 × seconds)"), "{}", drawing.heading);
}
