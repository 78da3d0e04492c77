//! Makes each graph of a group: from a real network, whole or as a piece, or as a synthetic stand-in if the data is
//! missing.

use anyhow::{Context, Result, ensure};
use reknit::{Graph, Weight};
use reknit_harness_sampler::{
    Shape, connected_piece, road_like, with_one_way_streets, with_real_weights, with_zero_weights,
};
use reknit_harness_timing::Subject;
use reknit_network::internal::AnyGraph;
use reknit_output::remark;

use super::source::{Finder, Source, named_apart};
use crate::Plan;
use crate::groups::{Definition, Variant};

/// A plan's `seed` moves the seed of every piece by this much for each unit. No group has so many pieces, so two
/// values of `seed` share none.
const SEED_STRIDE: u64 = 1_000_000;

/// The graphs that a plan takes from one group.
pub(super) struct Recipes<'a> {
    pub name: &'a str,
    definition: &'a Definition,
    pub graphs: Vec<Recipe<'a>>,
}

pub(super) struct Recipe<'a> {
    pub source: Source<'a>,
    /// The graph's place in its group.
    index: usize,
    /// The random seed of the piece, or of the stand-in for a whole file.
    seed: u64,
}

impl<'a> Recipes<'a> {
    pub fn of(plan: &'a Plan, name: &'a str, finder: &Finder<'a>) -> Result<Self> {
        let own = plan.own_groups.get(name);
        let definition =
            own.or(finder.catalogue.groups.get(name)).with_context(|| format!("there is no group {name}"))?;
        let pieces = definition.pieces.as_ref();
        let mut sources = Vec::new();
        for (at, given) in
            pieces.map(|pieces| &pieces.of).or(definition.files.as_ref()).into_iter().flatten().enumerate()
        {
            let mistake = |cause| match pieces {
                Some(_) => plan.origin.mistake(&[&"group", &name, &"pieces", &"of", &at], cause),
                None => plan.origin.mistake(&[&"group", &name, &"files", &at], cause),
            };
            sources.extend(finder.find(given, &definition.reader_flags).map_err(mistake)?);
            if own.is_some() && finder.catalogue.networks.contains_key(given) && finder.folder.join(given).is_file() {
                remark(format!("note: {given} is taken as the built-in network; write \"./{given}\" for your file"));
            }
        }
        let sources = named_apart(sources).map_err(|cause| plan.origin.mistake(&[&"group", &name], cause))?;
        if !definition.reader_flags.is_empty() && sources.iter().all(|source| source.entry().is_some()) {
            let cause = "`reader_flags` apply to your own files, and this group has only built-in networks";
            return Err(plan.origin.mistake(&[&"group", &name, &"reader_flags"], cause));
        }

        let all = pieces.map_or(sources.len(), |pieces| pieces.count.get().into());
        let first_seed = pieces.map_or(0, |pieces| pieces.first_seed) + u64::from(plan.seed) * SEED_STRIDE;
        let recipe = |(index, source)| Recipe { source, index, seed: first_seed + index as u64 };
        let graphs = sources.into_iter().cycle().take(all.min(plan.graphs_of(name))).enumerate().map(recipe).collect();
        Ok(Self { name, definition, graphs })
    }

    /// The networks that the pieces are cut from, in words, if the group is one of pieces.
    pub fn pieces_of(&self) -> Option<String> {
        let Definition { pieces, reader_flags, variant, .. } = self.definition;
        let variant = variant.map(|variant| format!("({variant:?})"));
        let words: Vec<_> = pieces.as_ref()?.of.iter().chain(reader_flags).cloned().chain(variant).collect();
        Some(words.join(" "))
    }

    fn piece_size(&self) -> Option<usize> {
        Some(self.definition.pieces.as_ref()?.vertices.get())
    }

    /// Makes a graph from the one in its source's file.
    pub fn real(&self, recipe: &Recipe, whole: &AnyGraph) -> Result<Subject> {
        fn cut<W: Weight>(whole: &Graph<W>, size: Option<usize>, seed: u64) -> Result<Graph<W>> {
            ensure!(whole.vertex_count() > 0, "it has no vertices, so there is nothing to time");
            Ok(size.map_or_else(|| Ok(whole.clone()), |size| connected_piece(whole, size, seed))?)
        }
        let (size, Recipe { source, seed, .. }) = (self.piece_size(), recipe);
        let graph = match whole {
            AnyGraph::U32(whole) => cut(whole, size, *seed).and_then(|plain| self.varied(plain, *seed)),
            AnyGraph::U64(whole) => cut(whole, size, *seed).map(AnyGraph::U64),
            AnyGraph::F64(whole) => cut(whole, size, *seed).map(AnyGraph::F64),
        };
        let name = if size.is_some() { format!("{}-{seed}", source.name) } else { source.name.clone() };
        Ok(Subject { name, seed: size.map(|_| *seed), graph: graph.with_context(|| source.file().to_owned())? })
    }

    /// Makes a stand-in for a graph of the manifest's files.
    pub fn synthetic(&self, recipe: &Recipe) -> Result<Subject> {
        let &Recipe { ref source, index, seed } = recipe;
        let whole = source.entry().context("a user's file has no stand-in")?.vertices;
        let size = self.piece_size().unwrap_or(whole);
        ensure!(size <= whole, "a piece of {size} vertices cannot be cut: {} has {whole}", source.name);
        let stand_in = self.definition.stand_in.unwrap_or_default();
        let shape = Shape {
            vertices: stand_in.vertices.unwrap_or(size),
            mean_degree: stand_in.mean_degree,
            max_degree: stand_in.max_degree,
            planar: stand_in.planar_graphs.is_none_or(|count| index < count),
        };
        Ok(Subject {
            name: format!("synthetic-{seed}"),
            seed: Some(seed),
            graph: self.varied(road_like(shape, seed)?, seed)?,
        })
    }

    fn varied(&self, plain: Graph<u32>, seed: u64) -> Result<AnyGraph> {
        Ok(match self.definition.variant {
            None => AnyGraph::U32(plain),
            Some(Variant::F64) => AnyGraph::F64(with_real_weights(&plain)?),
            Some(Variant::OneWay) => AnyGraph::U32(with_one_way_streets(&plain, seed)?),
            Some(Variant::Zero) => AnyGraph::U32(with_zero_weights(&plain, seed)?),
        })
    }
}
