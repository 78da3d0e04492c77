//! Translates a question into the terms of the engine, which knows only a graph and its vertices, and nothing of zones
//! or points.

use std::borrow::Cow;
use std::sync::atomic::Ordering;

use reknit::internal::{Excerpt, Work};
use reknit::{Along, Graph, Query, Weight};

use super::asking::{Ends, Question};
use super::stops::Stops;
use crate::error::Error;
use crate::solver::{AnyGraph, AnySolver, Number, Solver, with_solver};

/// A question whose sources and targets are plain vertices of a graph that the engine can solve.
pub(super) struct Posed<'a> {
    question: Question<'a>,
    /// The graph for a question with points. It is the *excerpt*, a copy of the part of the hierarchy above the points,
    /// or for loads the graph whose roads are cut at the points. With `None`, the network's own graph is used.
    own_graph: Option<(AnySolver, Along)>,
    sources: Cow<'a, [u32]>,
    pub targets: Cow<'a, [u32]>,
    observer: Box<dyn Fn(Work) + Sync + 'a>,
}

impl<'a> Posed<'a> {
    /// Poses the question for the whole matrix, from every source to every target.
    pub fn matrix(question: &Question<'a>) -> Result<Self, Error> {
        question.check()?;
        let expansion = &question.network.expansion;
        if let [Ends::Vertices(sources), Ends::Vertices(targets)] = question.ends() {
            let arrivals = || targets.iter().map(|&target| expansion.copies.entry(target)).collect();
            let targets = if expansion.copies.is_empty() { targets.into() } else { arrivals() };
            return Ok(Self::of_vertices(question, sources.into(), targets));
        }
        question.network.prepare_unless(question.cancel)?;
        let stops = Stops::of(question.network, question.ends())?;
        let Excerpt { disassembly, along, mut vertices } = with_solver!(&expansion.solver, solver => {
            let whole = solver.disassembly().expect("the network has just been prepared");
            Excerpt::of((whole, &expansion.along), &stops.ends, stops.count as usize, (&stops.arcs, &stops.quantities))?
        });
        let targets = vertices.split_off(question.shape().0);
        let own_graph = Some((AnySolver::F64(Solver::from_disassembly(disassembly)), along));
        Ok(Self { own_graph, ..Self::of_vertices(question, vertices.into(), targets.into()) })
    }

    /// Poses a question about vertices of the network's own graph.
    pub fn of_vertices(question: &Question<'a>, sources: Cow<'a, [u32]>, targets: Cow<'a, [u32]>) -> Self {
        let disassemblies = &question.network.disassemblies;
        let observer = move |work| _ = disassemblies.fetch_add((work == Work::Disassembly).into(), Ordering::Relaxed);
        Self { question: *question, own_graph: None, sources, targets, observer: Box::new(observer) }
    }

    /// Poses a question about vertices of a graph that was built for this question alone.
    pub fn of_graph(
        question: &Question<'a>,
        graph: Graph<f64>,
        [sources, targets]: [Vec<u32>; 2],
    ) -> Result<Self, Error> {
        let along = Along::from_values(&graph, 0, Vec::new())?;
        let own_graph = Some((AnySolver::new(AnyGraph::F64(graph)), along));
        Ok(Self { own_graph, ..Self::of_vertices(question, sources.into(), targets.into()) })
    }

    pub fn solver(&self) -> &AnySolver {
        self.own_graph.as_ref().map_or(&self.question.network.expansion.solver, |(solver, _)| solver)
    }

    pub fn along(&self) -> &Along {
        self.own_graph.as_ref().map_or(&self.question.network.expansion.along, |(_, along)| along)
    }

    /// Builds the engine's query with the question's options. `solver` must be [`Posed::solver`], unwrapped to its
    /// weight type.
    pub fn query<'q, W: Weight + Number>(&'q self, solver: &'q Solver<W>) -> Query<'q, W> {
        let Question { radius, threads, memory, cancel, progress, .. } = self.question;
        let query = solver.query().sources(&self.sources).targets(&self.targets).within(W::at_most(radius));
        let mut query = query.threads(threads).cancel(cancel).observe(&*self.observer);
        if let Some(memory) = memory {
            query = query.memory(memory);
        }
        if let Some(progress) = progress {
            query = query.progress(progress);
        }
        query
    }
}
