//! Builds the graph in the narrowest weight type that is exact, and finds the row of the table of links that each arc
//! comes from.

use std::sync::OnceLock;

use reknit::{Along, Graph, Weight};

use super::copies::Copies;
use crate::error::Error;
use crate::links::LinkTable;
use crate::solver::{AnyGraph, AnySolver, with_solver};

pub(crate) struct Expansion {
    pub copies: Copies,
    pub solver: AnySolver,
    /// The quantities of the graph's arcs.
    pub along: Along,
    /// The number of ordered pairs of the network's vertices that an open link joins.
    pub arc_count: usize,
    /// The row of the table of links for each arc. It is computed on first use, because only sums, routes and loads
    /// need it.
    rows: OnceLock<Vec<Option<u32>>>,
}

/// The arcs that a graph is built from. There is one for each row, in the table's order, and then one from each closed
/// zone to its copy.
struct Inputs<'a> {
    links: &'a LinkTable,
    copies: &'a Copies,
}

impl Expansion {
    /// Builds the graph in which no path passes through a `closed` vertex. That list must be in ascending order.
    pub fn of(links: &LinkTable, vertex_count: usize, closed: &[u32]) -> Result<Self, Error> {
        let copies = Copies::of_zones(vertex_count, closed);
        let inputs = Inputs { links, copies: &copies };
        let solver = AnySolver::new(inputs.narrowest_graph()?);

        let (rows, count) = (OnceLock::new(), links.quantity_count());
        let (zeros, mut values) = (vec![0.0; count], Vec::new());
        if count > 0 {
            for row in rows.get_or_init(|| inputs.rows_of_arcs(&solver)) {
                values.extend(row.map_or(&zeros[..], |row| links.quantities_of(row)));
            }
        }
        let expansion = Self::of_solver(solver, copies, count, values)?;
        Ok(Self { arc_count: expansion.arc_count - closed.len(), rows, ..expansion })
    }

    /// Wraps a graph that exists already. `values` holds `count` quantities for each of its arcs.
    pub fn of_solver(solver: AnySolver, copies: Copies, count: usize, values: Vec<f64>) -> Result<Self, Error> {
        let (along, arc_count) = with_solver!(&solver, solver => {
            (Along::from_values(solver.graph(), count, values)?, solver.graph().arc_count())
        });
        Ok(Self { copies, solver, along, arc_count, rows: OnceLock::new() })
    }

    /// Returns the row that the arc from `tail` to `head` comes from. Among parallel links, that is the lightest, and
    /// the first if several tie. The arc from a zone to its own copy has no row.
    pub fn row_of(&self, links: &LinkTable, tail: u32, head: u32) -> Option<u32> {
        self.rows(links)[with_solver!(&self.solver, solver => solver.graph().arc_index(tail, head))?]
    }

    /// Returns the [row](Self::row_of) of each arc of the graph.
    pub fn rows(&self, links: &LinkTable) -> &[Option<u32>] {
        self.rows.get_or_init(|| Inputs { links, copies: &self.copies }.rows_of_arcs(&self.solver))
    }
}

/// Builds the graph on the network's own vertices, without copies, so that paths may pass through zones.
pub(crate) fn plain_graph(links: &LinkTable, vertex_count: usize) -> Result<AnyGraph, Error> {
    Ok(Inputs { links, copies: &Copies::of_zones(vertex_count, &[]) }.narrowest_graph()?)
}

/// A type that the weights of the table can be computed in.
trait FromTable: Weight {
    /// Returns the weight of a usable row. The caller has checked that it fits this type.
    fn of_row(links: &LinkTable, row: usize) -> Self;
}

impl FromTable for u32 {
    fn of_row(links: &LinkTable, row: usize) -> Self {
        links.weights.reals[row] as Self
    }
}

impl FromTable for u64 {
    fn of_row(links: &LinkTable, row: usize) -> Self {
        links.weights.whole(row).unwrap_or(Self::MAX)
    }
}

impl FromTable for f64 {
    fn of_row(links: &LinkTable, row: usize) -> Self {
        links.weights.reals[row]
    }
}

impl Inputs<'_> {
    /// Lists the input arcs. An unusable row is not skipped, but gets an infinite weight, which the graph drops. That
    /// keeps each input's index equal to its row.
    fn arcs<W: FromTable>(&self) -> impl Iterator<Item = (u32, u32, W)> {
        let Self { links, copies } = self;
        let of_rows = links.ends.iter().enumerate().map(move |(row, &[tail, head])| {
            (tail, copies.entry(head), if links.is_usable(row) { W::of_row(links, row) } else { W::INFINITY })
        });
        of_rows.chain(copies.arcs_to_copies())
    }

    fn graph<W: FromTable>(&self) -> Result<Graph<W>, reknit::Error> {
        Graph::directed(self.copies.graph_size(), self.arcs())
    }

    fn narrowest_graph(&self) -> Result<AnyGraph, reknit::Error> {
        let (links, weights) = (self.links, &self.links.weights);
        let is_narrow = |weight: f64| f64::from((weight as u32).min(u32::MAX - 1)) == weight;
        if weights.reals.iter().enumerate().all(|(row, &weight)| is_narrow(weight) || !links.is_usable(row)) {
            match self.graph() {
                Err(reknit::Error::WeightsTooLarge) => {}
                other => return other.map(AnyGraph::U32),
            }
        }
        if (0..links.len()).all(|row| weights.whole(row).is_some() || !links.is_usable(row)) {
            match self.graph() {
                Err(reknit::Error::WeightsTooLarge) if weights.any_real => {}
                other => return other.map(AnyGraph::U64),
            }
        }
        self.graph().map(AnyGraph::F64)
    }

    fn rows_of_arcs(&self, solver: &AnySolver) -> Vec<Option<u32>> {
        let origins = with_solver!(solver, solver => solver.graph().origins(self.arcs()));
        let row = |input: usize| (input < self.links.len()).then_some(input as u32);
        origins.into_iter().map(|input| input.and_then(row)).collect()
    }
}
