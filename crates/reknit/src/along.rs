//! Quantities that arcs carry beside their weight, such as a length and a toll, and that queries sum along paths.

use std::sync::atomic::{AtomicU64, Ordering};

use reknit_system::check_memory;

use crate::memory::matrix_bytes;
use crate::{Error, Graph, Weight};

/// Extra values for the arcs of one [`Graph`], which a query can sum along the shortest paths.
///
/// Every arc has the same number of these *quantities*. They may be negative, and they never change which paths are
/// shortest. A query refuses them if its graph has other arcs or other weights than the graph that they were made for.
///
/// ```
/// use reknit::{Along, Graph, Query};
///
/// // Minutes, and then kilometres and a toll.
/// let roads = [(0, 1, 9u32, [5.0, 0.0]), (0, 2, 3, [4.0, 1.5]), (2, 1, 4, [6.0, 0.0])];
/// let graph = Graph::undirected(3, roads.map(|(a, b, minutes, _)| (a, b, minutes)))?;
/// let along = Along::undirected(&graph, 2, roads)?;
/// let (mut minutes, mut sums) = ([0u32], [0.0; 2]);
/// Query::new(&graph).sources(&[1]).targets(&[0]).write_skims(&along, &mut minutes, &mut sums)?;
/// assert_eq!((minutes, sums), ([7], [10.0, 1.5]));
/// # Ok::<(), reknit::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Along {
    count: usize,
    /// The quantities of each arc in turn, in the order of [`Graph::arcs`].
    values: Vec<f64>,
    /// The fingerprint of the graph, unless there are no quantities.
    graph: Option<u64>,
    /// Identifies these quantities: only clones share a number. A disassembly uses it as the key of its cached sums.
    serial_number: u64,
}

impl PartialEq for Along {
    fn eq(&self, other: &Self) -> bool {
        (self.count, &self.values, self.graph) == (other.count, &other.values, other.graph)
    }
}

impl Along {
    /// Collects `count` quantities for each arc of `graph`, from the list of `(tail, head, weight, quantities)` that
    /// the graph was built from. Among parallel arcs the lightest one counts, as in the graph. If several are equally
    /// light, the first one counts.
    ///
    /// # Errors
    /// If an arc of the graph is missing from `arcs`, does not have `count` quantities, or has one that is not finite.
    pub fn directed<W: Weight, V: AsRef<[f64]>>(
        graph: &Graph<W>,
        count: usize,
        arcs: impl IntoIterator<Item = (u32, u32, W, V)>,
    ) -> Result<Self, Error> {
        Self::of_links(graph, count, arcs, 1)
    }

    /// Like [`directed`](Self::directed), but takes edges. Both arcs of an edge get the same quantities.
    ///
    /// # Errors
    /// As for [`directed`](Self::directed).
    pub fn undirected<W: Weight, V: AsRef<[f64]>>(
        graph: &Graph<W>,
        count: usize,
        edges: impl IntoIterator<Item = (u32, u32, W, V)>,
    ) -> Result<Self, Error> {
        Self::of_links(graph, count, edges, 2)
    }

    fn of_links<W: Weight, V: AsRef<[f64]>>(
        graph: &Graph<W>,
        count: usize,
        given: impl IntoIterator<Item = (u32, u32, W, V)>,
        arcs_per_link: usize,
    ) -> Result<Self, Error> {
        check_memory(matrix_bytes(graph.arc_count(), count, size_of::<f64>()))?;
        let (mut values, mut is_given) = (vec![0.0; graph.arc_count() * count], vec![false; graph.arc_count()]);
        for (a, b, weight, quantities) in given {
            for (tail, head) in [(a, b), (b, a)].into_iter().take(arcs_per_link) {
                let arc = graph.arc_index(tail, head).filter(|_| graph.weight(tail, head) == Some(weight));
                let Some(arc) = arc.filter(|&arc| !is_given[arc]) else { continue };
                let quantities = quantities.as_ref();
                if quantities.len() != count || !quantities.iter().all(|value| value.is_finite()) {
                    return Err(Error::InvalidQuantities { tail, head, count });
                }
                values[arc * count..][..count].copy_from_slice(quantities);
                is_given[arc] = true;
            }
        }
        match graph.arcs().zip(is_given).find(|&(_, is_given)| !is_given) {
            Some(((tail, head, _), _)) => Err(Error::InvalidQuantities { tail, head, count }),
            None => Ok(Self::unchecked(graph, count, values)),
        }
    }

    /// Takes a flat list that has `count` quantities for each arc in turn, in the order of [`Graph::arcs`].
    ///
    /// # Errors
    /// If the number of values is wrong, or one is not finite.
    pub fn from_values<W: Weight>(graph: &Graph<W>, count: usize, values: Vec<f64>) -> Result<Self, Error> {
        if graph.arc_count().checked_mul(count) != Some(values.len()) {
            return Err(Error::QuantitiesOfAnotherGraph);
        }
        match values.iter().position(|value| !value.is_finite()).and_then(|index| graph.arcs().nth(index / count)) {
            Some((tail, head, _)) => Err(Error::InvalidQuantities { tail, head, count }),
            None => Ok(Self::unchecked(graph, count, values)),
        }
    }

    pub(crate) fn unchecked<W: Weight>(graph: &Graph<W>, count: usize, values: Vec<f64>) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let serial_number = MADE.fetch_add(1, Ordering::Relaxed);
        Self { count, values, graph: (count > 0).then(|| graph.fingerprint()), serial_number }
    }

    pub(crate) fn serial_number(&self) -> u64 {
        self.serial_number
    }

    /// The quantities of each arc in turn, in the order of [`Graph::arcs`].
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of quantities of each arc.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Returns the quantities of the arc from `tail` to `head`, which must be an arc of `graph`.
    #[inline]
    pub(crate) fn of_arc<W: Weight>(&self, graph: &Graph<W>, tail: u32, head: u32) -> &[f64] {
        let arc = graph.arc_index(tail, head).expect("a path takes only arcs of the graph");
        &self.values[arc * self.count..][..self.count]
    }

    /// Sums each quantity along `route`, which is a list of vertices of `graph`, and writes the results to `sums`.
    pub(crate) fn sum_route<W: Weight>(&self, graph: &Graph<W>, route: &[u32], sums: &mut [f64]) {
        sums.fill(0.0);
        for &[tail, head] in route.array_windows() {
            sums.iter_mut().zip(self.of_arc(graph, tail, head)).for_each(|(sum, quantity)| *sum += quantity);
        }
    }

    pub(crate) fn check_fits<W: Weight>(&self, graph: &Graph<W>) -> Result<(), Error> {
        let fits = graph.arc_count().checked_mul(self.count) == Some(self.values.len())
            && self.graph.is_none_or(|own| own == graph.fingerprint());
        if fits { Ok(()) } else { Err(Error::QuantitiesOfAnotherGraph) }
    }
}
