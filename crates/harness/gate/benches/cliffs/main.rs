//! Times questions that could fall off a cliff beside their plain twins, and fails if one is too much slower.
//!
//! Each figure is the least CPU time of several turns on one thread. The points are synthetic, and so are the star and
//! the line. NY is read from `REKNIT_DATA`, and Philadelphia from `REKNIT_FORMATS`.

mod places;
mod sums;
mod timing;

use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use reknit_formats::{ReadOptions, read, read_from};
use reknit_network::{Error, Network, Point, Side};

use self::places::{between, scattered, snapped};
use self::timing::compare;

/// Work in proportion takes 10 times as long at ten times the size, and quadratic work 100 times. Caches lie between.
const IN_PROPORTION: f64 = 25.0;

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

fn folder_in(variable: &str) -> Result<PathBuf> {
    Ok(std::env::var_os(variable).with_context(|| format!("set {variable} to the folder of the public files"))?.into())
}

fn main() -> Result<()> {
    let folder = folder_in("REKNIT_DATA")?.join("usa");
    let philadelphia = folder_in("REKNIT_FORMATS")?.join("Philadelphia_net.tntp");
    let options =
        ReadOptions::default().with("nodes", &folder.join("USA-road-d.NY.co.gz").to_string_lossy())?.with_map();
    let (ny, random) =
        (&read(folder.join("USA-road-d.NY.gr.gz"), &options)?.network, &mut ChaCha8Rng::seed_from_u64(1));
    ny.prepare();
    println!("| Question | Awkward (ms) | Plain (ms) | Ratio | Limit |\n| --- | --: | --: | --: | --: |");
    let mut passed = sums::on_philadelphia(&philadelphia, random)? & sums::on_ny(ny, &options, random)?;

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
