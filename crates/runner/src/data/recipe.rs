//! How each graph of a group is made, from the real data or without it.

use anyhow::{Context, Result};
use reknit::Graph;
use reknit_network::AnyGraph;
use reknit_sampler::{Shape, connected_piece, road_like, with_one_way_streets, with_real_weights, with_zero_weights};
use reknit_timing::Subject;

use super::groups::{Catalogue, Definition, Origin, Variant};
use super::manifest::Entry;

pub(super) struct Recipe<'a> {
    name: String,
    pub source: &'a Entry,
    /// The size and seed of the piece, unless the graph is all of the source.
    piece: Option<(usize, u64)>,
    variant: Option<Variant>,
    stand_in: Shape,
}

pub(super) fn recipes<'a>(group: &Definition, catalogue: &Catalogue, manifest: &'a [Entry]) -> Result<Vec<Recipe<'a>>> {
    let file_of = |name: &str| {
        let network = catalogue.networks.iter().find(|network| network.name == name);
        let entry = network.and_then(|network| manifest.iter().find(|entry| entry.file == network.file));
        entry.with_context(|| format!("the network {name} is not in the manifest"))
    };
    let recipe = |index: usize, name: String, source: &'a Entry, piece: Option<(usize, u64)>, variant| {
        let stand_in = Shape {
            vertices: group.stand_in.vertices.or(piece.map(|(size, _)| size)).unwrap_or(source.vertices),
            mean_degree: group.stand_in.mean_degree,
            max_degree: group.stand_in.max_degree,
            planar: group.stand_in.planar_graphs.is_none_or(|count| index < count),
        };
        Recipe { name, source, piece, variant, stand_in }
    };
    match &group.graphs {
        &Origin::Pieces { vertices, first_seed, count, variant } => (0..count)
            .zip(catalogue.networks.iter().cycle())
            .map(|(index, network)| {
                let seed = first_seed + index as u64;
                let name = format!("{}-{seed}", network.name);
                Ok(recipe(index, name, file_of(&network.name)?, Some((vertices, seed)), variant))
            })
            .collect(),
        Origin::Cities { folder } => Ok(manifest
            .iter()
            .filter_map(|entry| Some((entry.file.strip_prefix(folder)?.trim_end_matches(".osm.pbf"), entry)))
            .enumerate()
            .map(|(index, (city, entry))| recipe(index, city.to_owned(), entry, None, None))
            .collect()),
        Origin::Whole { network } => Ok(vec![recipe(0, network.clone(), file_of(network)?, None, None)]),
    }
}

impl Recipe<'_> {
    pub fn real(&self, source: &Graph<u32>) -> Result<Subject> {
        match self.piece {
            Some((size, seed)) => self.varied(self.name.clone(), connected_piece(source, size, seed)?, seed),
            None => Ok(Subject { name: self.name.clone(), seed: None, graph: AnyGraph::U32(source.clone()) }),
        }
    }

    /// `index` is the graph's place in its group.
    pub fn synthetic(&self, index: usize) -> Result<Subject> {
        let seed = self.piece.map_or(index as u64, |(_, seed)| seed);
        self.varied(format!("synthetic-{seed}"), road_like(self.stand_in, seed)?, seed)
    }

    fn varied(&self, name: String, plain: Graph<u32>, seed: u64) -> Result<Subject> {
        let graph = match self.variant {
            None => AnyGraph::U32(plain),
            Some(Variant::F64) => AnyGraph::F64(with_real_weights(&plain)?),
            Some(Variant::OneWay) => AnyGraph::U32(with_one_way_streets(&plain, seed)?),
            Some(Variant::Zero) => AnyGraph::U32(with_zero_weights(&plain, seed)?),
        };
        Ok(Subject { name, seed: Some(seed), graph })
    }
}
