//! Questions with sums along their paths, each beside the same question without.

use std::fmt::Write;
use std::hint::black_box;
use std::path::Path;

use anyhow::Result;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use reknit_formats::{ReadOptions, read, read_from};
use reknit_network::{Error, Network, Point};

use crate::places::{between, scattered, snapped};
use crate::timing::compare;

/// The first vertex of a chain of links that weigh nothing. NY's vertices with neighbouring ids lie close together.
const CHAIN_START: u32 = 100_000;

fn prepared(network: Network) -> Network {
    network.prepare();
    network
}

pub fn on_philadelphia(path: &Path, random: &mut ChaCha8Rng) -> Result<bool> {
    let plain = prepared(read(path, &ReadOptions::default())?.network);
    let summed = prepared(read(path, &ReadOptions::default().with("along", "length,toll")?)?.network);
    let ends =
        [(); 2].map(|()| Vec::from_iter((0..30_000).map(|_| random.random_range(0..plain.vertex_count() as u32))));
    let ask = |network: &Network| {
        let [sources, targets] = ends.each_ref().map(|vertices| network.select_vertices(vertices).unwrap());
        between(network, &sources, &targets).for_each_pair(|_| Ok::<(), Error>(())).unwrap();
    };
    Ok(compare("30,000 pairs on Philadelphia with two sums vs. none", 3.0, &|| ask(&summed), &|| ask(&plain)))
}

/// NY with a synthetic toll on each link, and with so many vertices joined by links that have a toll and no weight.
fn tolled(ny: &Network, options: &ReadOptions, chain: u32) -> Result<Network> {
    let mut text = String::from("from,to,length,toll\n");
    for link in ny.links()? {
        writeln!(text, "{},{},{},{}", link.from + 1, link.to + 1, link.weight, 1 + link.number % 7)?;
    }
    for id in CHAIN_START + 1..CHAIN_START + chain {
        writeln!(text, "{0},{id},0,1\n{id},{0},0,1", id - 1)?;
    }
    let options = options.clone().with("weight", "length")?.with("along", "toll")?.with("directed", "")?;
    Ok(prepared(read_from(text.as_bytes(), "tolled.csv", &options)?.network))
}

/// `options` give NY its map.
pub fn on_ny(ny: &Network, options: &ReadOptions, random: &mut ChaCha8Rng) -> Result<bool> {
    let (summed, mut passed) = (tolled(ny, options, 0)?, true);
    let (homes, clinics) = (scattered(ny, random, 50_000)?.1, scattered(ny, random, 100)?.1);
    let sides = |network: &Network| [&homes, &clinics].map(|points: &Vec<Point>| snapped(network, points));
    let nearest = |network: &Network, [homes, clinics]: &[_; 2], memory: Option<u64>| {
        let question = between(network, homes, clinics);
        let question = memory.map_or(question, |bytes| question.memory(bytes));
        question.for_each_nearest(3, |_| Ok::<(), Error>(())).unwrap();
    };
    let (of_summed, of_plain) = (sides(&summed), sides(ny));
    for (memory, words) in [(None, ""), (Some(20_000_000), ", in 20 MB")] {
        let name = format!("The nearest 3 of 100 clinics for 50,000 homes with a sum vs. none{words}");
        passed &= compare(&name, 3.0, &|| nearest(&summed, &of_summed, memory), &|| nearest(ny, &of_plain, memory));
    }

    let short = tolled(ny, options, 16)?;
    let of_short = sides(&short);
    for length in [17, 5000] {
        let long = tolled(ny, options, length)?;
        let (of_long, name) =
            (sides(&long), format!("The same with a sum, and a chain of weight zero of {length} vertices vs. 16"));
        passed &= compare(&name, 2.0, &|| nearest(&long, &of_long, None), &|| nearest(&short, &of_short, None));
    }

    let ends = [(); 50].map(|()| [(); 2].map(|()| random.random_range(0..ny.vertex_count() as u32)));
    let one_by_one = |network: &Network| {
        for pair in ends {
            let [source, target] = pair.map(|vertex| network.select_vertices(&[vertex]).unwrap());
            black_box(between(network, &source, &target).skims().unwrap());
        }
    };
    Ok(passed
        & compare("50 skims of one pair each on NY with a sum vs. none", 3.0, &|| one_by_one(&summed), &|| {
            one_by_one(ny)
        }))
}
