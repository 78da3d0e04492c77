//! Times questions that could fall off a cliff beside their plain twins, and fails if one is too much slower.
//!
//! Each figure is the least CPU time of several turns on one thread. The points are synthetic, and so are the star and
//! the line. NY is read from `REKNIT_DATA`.

use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit_formats::{ReadOptions, read, read_from};
use reknit_network::{Error, Network, Point, Question, Side};
use rustix::time::{ClockId, clock_gettime};

const TURNS: usize = 3;
/// Short work is repeated until it has taken this long.
const LEAST_SECONDS: f64 = 0.2;
/// Work in proportion takes 10 times as long at ten times the size, and quadratic work 100 times. Caches lie between.
const IN_PROPORTION: f64 = 25.0;

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// Prints a row of the table, and tells whether the `awkward` work is within `limit` times the `plain`.
fn compare(name: &str, limit: f64, awkward: &dyn Fn(), plain: &dyn Fn()) -> bool {
    let mut least = [f64::INFINITY; 2];
    for _ in 0..TURNS {
        for (least, work) in least.iter_mut().zip([awkward, plain]) {
            let (start, mut repeats) = (cpu_seconds(), 0.0);
            while cpu_seconds() - start < LEAST_SECONDS {
                work();
                repeats += 1.0;
            }
            *least = least.min((cpu_seconds() - start) / repeats);
        }
    }
    let ratio = least[0] / least[1];
    println!("| {name} | {:.2} | {:.2} | {ratio:.2} | {limit} |", 1e3 * least[0], 1e3 * least[1]);
    ratio <= limit
}

/// Random vertices, and a point within about 50 m of each.
fn scattered(network: &Network, random: &mut ChaCha8Rng, count: usize) -> Result<(Side, Vec<Point>)> {
    let vertices: Vec<_> = (0..count).map(|_| random.random_range(0..network.vertex_count() as u32)).collect();
    let side = network.select_vertices(&vertices)?;
    let points =
        network.places_of(&side)?.into_iter().map(|place| place.map(|it| it + random.random_range(-5e-4..5e-4)));
    Ok((side, points.collect()))
}

fn snapped(network: &Network, points: &[Point]) -> Side {
    network.snap(points.iter().enumerate().map(|(label, &point)| (label.to_string(), point)), f64::INFINITY).unwrap()
}

fn between<'a>(network: &'a Network, sources: &'a Side, targets: &'a Side) -> Question<'a> {
    network.question().sources(sources).targets(targets).threads(1)
}

fn nearest(network: &Network, homes: &[Point], targets: Option<&Side>) {
    let homes = snapped(network, homes);
    between(network, &homes, targets.unwrap_or(&homes)).for_each_nearest(3, |_| Ok::<(), Error>(())).unwrap();
}

fn from_text(text: &str, name: &str) -> Result<Network> {
    Ok(read_from(text.as_bytes(), name, &ReadOptions::default().with_map())?.network)
}

/// Leaves around one hub, and with `has_rim` a ring through the leaves.
fn star(leaves: usize, has_rim: bool) -> Result<Network> {
    let rim = |leaf: usize| if has_rim { format!("{leaf},{},3\n", leaf % leaves + 1) } else { String::new() };
    let rows: String = (1..=leaves).map(|leaf| format!("0,{leaf},{}\n{}", 1 + leaf % 7, rim(leaf))).collect();
    from_text(&format!("from,to,length\n{rows}"), "star.csv")
}

/// One zigzag line, and ten points beside each of its bends.
fn zigzag(bends: usize) -> Result<(Network, Vec<Point>)> {
    let line: Vec<Point> = (0..bends).map(|bend| [8.0 + bend as f64 * 1e-4, 47.0 + (bend % 2) as f64 * 1e-4]).collect();
    let text = format!(r#"{{"features":[{{"geometry":{{"type":"LineString","coordinates":{line:?}}}}}]}}"#);
    let points = line.iter().flat_map(|&[x, y]| (0..10).map(move |step| [x + f64::from(step) * 1e-5, y]));
    Ok((from_text(&text, "line.geojson")?, points.collect()))
}

fn main() -> Result<()> {
    let folder =
        PathBuf::from(std::env::var_os("REKNIT_DATA").context("set REKNIT_DATA to the benchmark's data")?).join("usa");
    let options =
        ReadOptions::default().with("nodes", &folder.join("USA-road-d.NY.co.gz").to_string_lossy())?.with_map();
    let (ny, random) =
        (&read(folder.join("USA-road-d.NY.gr.gz"), &options)?.network, &mut ChaCha8Rng::seed_from_u64(1));
    ny.prepare();
    println!("| Question | Awkward (ms) | Plain (ms) | Ratio | Limit |\n| --- | --: | --: | --: | --: |");
    let mut passed = true;

    let ((_, homes), clinics) = (scattered(ny, random, 50_000)?, snapped(ny, &scattered(ny, random, 100)?.1));
    let crowded: Vec<_> = (0..homes.len()).map(|home| homes[home % 10]).collect();
    for (targets, which) in [(Some(&clinics), "of 100 clinics"), (None, "homes")] {
        let name = format!("The nearest 3 {which} for 50,000 homes in 10 places vs. scattered homes");
        passed &= compare(&name, 1.5, &|| nearest(ny, &crowded, targets), &|| nearest(ny, &homes, targets));
    }

    for (count, limit) in [(10, 4.0), (1_000_000, 2.0)] {
        let ((sources, origins), (targets, destinations)) =
            (scattered(ny, random, count)?, scattered(ny, random, count)?);
        let (origins, destinations) = (snapped(ny, &origins), snapped(ny, &destinations));
        let ask = |sources, targets| match count {
            10 => drop(black_box(between(ny, sources, targets).distances().unwrap())),
            _ => between(ny, sources, targets).for_each_pair(|_| Ok::<(), Error>(())).unwrap(),
        };
        let name = if count == 10 { "10 by 10 points vs. vertices" } else { "A million pairs of points vs. vertices" };
        passed &= compare(name, limit, &|| ask(&origins, &destinations), &|| ask(&sources, &targets));
    }

    for (shape, has_rim) in [("star", false), ("wheel", true)] {
        let prepare = |network: &Network| network.with_centroids(&network.zones()).unwrap().prepare();
        let (large, small) = (star(200_000, has_rim)?, star(20_000, has_rim)?);
        let name = format!("Preparing a {shape} of 200,000 spokes vs. 20,000");
        passed &= compare(&name, IN_PROPORTION, &|| prepare(&large), &|| prepare(&small));
    }
    let (large, small) = (zigzag(20_000)?, zigzag(2000)?);
    let snap = |(network, points): &(Network, Vec<Point>)| drop(black_box(snapped(network, points)));
    let name = "Snapping 200,000 points to a line of 20,000 bends vs. a tenth of both";
    passed &= compare(name, IN_PROPORTION, &|| snap(&large), &|| snap(&small));
    ensure!(passed, "a ratio is beyond its limit");
    Ok(())
}
