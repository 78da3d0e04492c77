//! Defines a named graph that contenders are timed on, and the form in which it is sent to the worker.

use anyhow::Result;
use reknit::{Graph, Weight};
use reknit_network::internal::AnyGraph;
use reknit_network::with_graph;
use serde::{Deserialize, Serialize};

/// A graph under its name in the records.
pub struct Subject {
    pub name: String,
    /// The random seed that the graph was cut or generated with.
    pub seed: Option<u64>,
    pub graph: AnyGraph,
}

impl Subject {
    pub fn vertex_count(&self) -> usize {
        with_graph!(&self.graph, graph => graph.vertex_count())
    }

    pub fn arc_count(&self) -> usize {
        with_graph!(&self.graph, graph => graph.arc_count())
    }

    /// The name and size of the weight type.
    pub fn weight_type(&self) -> (&'static str, usize) {
        fn of<W: Weight>(_: &Graph<W>) -> (&'static str, usize) {
            (W::NAME, size_of::<W>())
        }
        with_graph!(&self.graph, graph => of(graph))
    }

    pub fn packed(&self) -> PackedGraph {
        match &self.graph {
            AnyGraph::U32(graph) => PackedGraph::U32(graph.vertex_count(), graph.arcs().collect()),
            AnyGraph::U64(graph) => PackedGraph::U64(graph.vertex_count(), graph.arcs().collect()),
            AnyGraph::F64(graph) => {
                let arcs = graph.arcs().map(|(tail, head, weight)| (tail, head, weight.to_bits()));
                PackedGraph::F64Bits(graph.vertex_count(), arcs.collect())
            }
        }
    }
}

/// A graph's vertex count and arcs, to be hashed or sent to the worker without rounding.
#[derive(Serialize, Deserialize)]
pub enum PackedGraph {
    U32(usize, Vec<(u32, u32, u32)>),
    U64(usize, Vec<(u32, u32, u64)>),
    F64Bits(usize, Vec<(u32, u32, u64)>),
}

impl PackedGraph {
    pub fn unpack(self) -> Result<AnyGraph> {
        Ok(match self {
            Self::U32(vertex_count, arcs) => AnyGraph::U32(Graph::directed(vertex_count, arcs)?),
            Self::U64(vertex_count, arcs) => AnyGraph::U64(Graph::directed(vertex_count, arcs)?),
            Self::F64Bits(vertex_count, arcs) => {
                let arcs = arcs.into_iter().map(|(tail, head, bits)| (tail, head, f64::from_bits(bits)));
                AnyGraph::F64(Graph::directed(vertex_count, arcs)?)
            }
        })
    }
}
