//! The input graph: validated, free of loops and parallel arcs, and stored in compressed sparse row (CSR) form.

use std::cmp::Ordering;
use std::hash::Hasher;
use std::hint::select_unpredictable;
use std::sync::OnceLock;

use reknit_system::check_memory;
use rustc_hash::FxHasher;

use crate::lists::Lists;
use crate::{Error, Weight};

/// This limit leaves the upper half of `u32` free for sentinel values, and lets an `i32` hold every vertex number.
const MAX_VERTICES: usize = i32::MAX as usize;

/// Room for at most this many arcs is reserved in advance, since any share of the input may be dropped.
const LARGEST_RESERVE: usize = 1 << 20;

/// An arc, as seen from its tail.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Arc<W> {
    /// The vertex that the arc leads to.
    pub head: u32,
    /// The arc's weight, which is finite, and 0 or more.
    pub weight: W,
}

/// A weighted graph on the vertices `0..vertex_count`. An undirected edge is two arcs.
#[derive(Debug, Clone)]
pub struct Graph<W> {
    arcs: Lists<Arc<W>>,
    /// Computed on first use, since the check takes longer than a short search does.
    is_symmetric: OnceLock<bool>,
    fingerprint: OnceLock<u64>,
    distance_bound: W,
}

impl<W: PartialEq> PartialEq for Graph<W> {
    fn eq(&self, other: &Self) -> bool {
        self.arcs == other.arcs
    }
}

impl<W: Weight> Graph<W> {
    /// Builds a directed graph from arcs that are given as `(tail, head, weight)`.
    ///
    /// Loops and arcs of weight [`Weight::INFINITY`] are dropped. Among parallel arcs, only the lightest is kept.
    ///
    /// # Errors
    /// If a vertex is out of range, a weight is negative or NaN, or a path's length could overflow `W`.
    pub fn directed(vertex_count: usize, arcs: impl IntoIterator<Item = (u32, u32, W)>) -> Result<Self, Error> {
        let arcs = checked(vertex_count, arcs)?;
        Self::simplified(vertex_count, arcs.iter().copied())
    }

    /// Builds an undirected graph, in which each edge `(a, b, weight)` becomes an arc in each direction.
    ///
    /// # Errors
    /// As for [`directed`](Self::directed).
    pub fn undirected(vertex_count: usize, edges: impl IntoIterator<Item = (u32, u32, W)>) -> Result<Self, Error> {
        let edges = checked(vertex_count, edges)?;
        let arcs = edges.iter().flat_map(|&(a, b, weight)| [(a, b, weight), (b, a, weight)]);
        Ok(Self { is_symmetric: true.into(), ..Self::simplified(vertex_count, arcs)? })
    }

    /// Builds a graph from compressed sparse rows (CSR). This takes a single pass if each row is sorted.
    ///
    /// The arcs that leave vertex `v` have the indices `first_out[v]..first_out[v + 1]`. The arc at index `i` leads to
    /// `heads[i]` and weighs `weight(i)`. If `is_directed` is false, each arc can be used in both directions.
    ///
    /// This function follows scipy's rules: a weight of NaN means that there is no arc, and a path whose length
    /// overflows `W` counts as no path.
    ///
    /// # Errors
    /// If an index is out of range, or a weight is negative.
    pub fn from_sparse_rows(
        first_out: &[usize],
        heads: &[u32],
        weight: impl Fn(usize) -> W,
        is_directed: bool,
    ) -> Result<Self, Error> {
        let size = first_out.len().saturating_sub(1);
        check_vertex_count(size)?;
        let is_sound = first_out.first() == Some(&0)
            && first_out.is_sorted()
            && first_out.last() == Some(&heads.len())
            && heads.iter().copied().max().is_none_or(|head| (head as usize) < size);
        if !is_sound {
            return Err(Error::DamagedRows);
        }
        let graph = Self::of_sound_rows(first_out, heads, weight)?;
        let mut graph = if is_directed { graph } else { graph.made_symmetric() };
        if graph.distance_bound > W::LARGEST {
            graph.distance_bound = W::LARGEST;
        }
        Ok(graph)
    }

    /// Builds the graph from CSR arrays whose indices have been checked. It goes through all arcs in one loop, because
    /// the end of a loop over each short row would often be mispredicted.
    fn of_sound_rows(first_out: &[usize], heads: &[u32], weight: impl Fn(usize) -> W) -> Result<Self, Error> {
        // For each arc, the difference between its tail and the tail of the previous arc.
        let mut increments = vec![0u32; heads.len() + 1];
        first_out[1..].iter().for_each(|&first| increments[first] += 1);
        let (mut arcs, mut ends) = (vec![Arc { head: 0, weight: W::ZERO }; heads.len()], vec![0; first_out.len()]);
        let (mut tail, mut kept, mut is_sorted, mut least_head) = (0, 0, true, 0);
        let (mut bound, mut heaviest) = (W::ZERO, W::ZERO);
        for (index, (&head, &increment)) in heads.iter().zip(&increments).enumerate() {
            tail += increment;
            // Adding zero turns -0.0 into 0.0.
            let weight = weight(index).plus(W::ZERO);
            if weight < W::ZERO {
                return Err(Error::InvalidWeight { tail, head, weight: weight.to_f64() });
            }
            let (is_first, is_kept) = (increment > 0, (head != tail) & (weight < W::INFINITY));
            bound = bound.plus(select_unpredictable(is_first, heaviest, W::ZERO));
            heaviest = select_unpredictable(is_first, W::ZERO, heaviest);
            heaviest = select_unpredictable(is_kept & (weight > heaviest), weight, heaviest);
            is_sorted &= is_first | (head >= least_head);
            (least_head, arcs[kept]) = (head + 1, Arc { head, weight });
            kept += usize::from(is_kept);
            ends[tail as usize + 1] = kept;
        }
        let arcs = Lists::from_ends(ends, arcs);
        Ok(if is_sorted { Self::of_simple_lists(arcs, bound.plus(heaviest)) } else { Self::of_lists(arcs) })
    }

    fn made_symmetric(mut self) -> Self {
        let reversed = self.reversed();
        if reversed != self {
            let mut both = Lists::with_capacity(self.vertex_count(), 2 * self.arc_count());
            self.arcs
                .iter()
                .zip(reversed.arcs.iter())
                .for_each(|(out, into)| both.push(out.iter().chain(into).copied()));
            self = Self::of_lists(both);
        }
        Self { is_symmetric: true.into(), ..self }
    }

    /// Builds a graph from arcs that have already been checked. None of them may be a loop or have an infinite weight.
    pub(crate) fn simplified(
        vertex_count: usize,
        arcs: impl Iterator<Item = (u32, u32, W)> + Clone,
    ) -> Result<Self, Error> {
        let graph =
            Self::of_lists(Lists::grouped(vertex_count, arcs.map(|(tail, head, weight)| (tail, Arc { head, weight }))));
        let bound = graph.distance_bound;
        if bound.plus(bound.negligible_part()) == W::INFINITY { Err(Error::WeightsTooLarge) } else { Ok(graph) }
    }

    /// Sorts each list and merges its parallel arcs. The bound on distances may come out infinite.
    fn of_lists(mut arcs: Lists<Arc<W>>) -> Self {
        let mut distance_bound = W::ZERO;
        arcs.shorten_each(|list| {
            let mut kept = list.len();
            if !list.is_sorted_by(|a, b| a.head < b.head) {
                list.sort_unstable_by(|a, b| {
                    (a.head, a.weight).partial_cmp(&(b.head, b.weight)).unwrap_or(Ordering::Equal)
                });
                kept = 1;
                for next in 1..list.len() {
                    list[kept] = list[next];
                    kept += usize::from(list[kept].head != list[kept - 1].head);
                }
            }
            // A shortest path leaves each vertex at most once.
            let heaviest =
                list[..kept].iter().fold(W::ZERO, |most, arc| if arc.weight > most { arc.weight } else { most });
            distance_bound = distance_bound.plus(heaviest);
            kept
        });
        Self::of_simple_lists(arcs, distance_bound)
    }

    fn of_simple_lists(arcs: Lists<Arc<W>>, distance_bound: W) -> Self {
        Self { arcs, is_symmetric: OnceLock::new(), fingerprint: OnceLock::new(), distance_bound }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.arcs.len()
    }

    /// The number of arcs: two for each undirected edge.
    pub fn arc_count(&self) -> usize {
        self.arcs.items().len()
    }

    /// Whether every arc has a reverse arc of the same weight. This can also be true of a graph built as directed.
    pub fn is_symmetric(&self) -> bool {
        *self
            .is_symmetric
            .get_or_init(|| self.arcs().all(|(tail, head, weight)| self.weight(head, tail) == Some(weight)))
    }

    /// A finite upper bound on the length of any shortest path. It is usually far above the largest distance.
    pub fn distance_bound(&self) -> W {
        self.distance_bound
    }

    /// The arcs that leave `tail`, sorted by head.
    ///
    /// # Panics
    /// If there is no such vertex.
    #[inline(always)]
    pub fn arcs_from(&self, tail: u32) -> &[Arc<W>] {
        &self.arcs[tail as usize]
    }

    /// Iterates over all arcs as `(tail, head, weight)`, sorted by tail and then by head.
    pub fn arcs(&self) -> impl Iterator<Item = (u32, u32, W)> + Clone {
        self.arcs.iter().zip(0..).flat_map(|(arcs, tail)| arcs.iter().map(move |arc| (tail, arc.head, arc.weight)))
    }

    /// The weight of the arc from `tail` to `head`, if there is one.
    pub fn weight(&self, tail: u32, head: u32) -> Option<W> {
        self.arc_index(tail, head).map(|index| self.arcs.items()[index].weight)
    }

    /// The index among [`arcs`](Self::arcs) of the arc from `tail` to `head`, if there is one.
    #[inline]
    pub fn arc_index(&self, tail: u32, head: u32) -> Option<usize> {
        let arcs = ((tail as usize) < self.vertex_count()).then(|| self.arcs_from(tail))?;
        Some(self.arcs.start(tail as usize) + arcs.binary_search_by_key(&head, |arc| arc.head).ok()?)
    }

    /// Finds out which input became which arc. For each of [`arcs`](Self::arcs), it returns the index of the first of
    /// `inputs` that has the same ends and the same weight, or `None` if there is no such input.
    ///
    /// ```
    /// let inputs = [(1, 0, 9u32), (1, 0, 4), (0, 0, 1), (0, 1, 7)];
    /// assert_eq!(reknit::Graph::directed(2, inputs)?.origins(inputs), [Some(3), Some(1)]);
    /// # Ok::<(), reknit::Error>(())
    /// ```
    pub fn origins(&self, inputs: impl IntoIterator<Item = (u32, u32, W)>) -> Vec<Option<usize>> {
        let mut origins = vec![None; self.arc_count()];
        for (input, (tail, head, weight)) in inputs.into_iter().enumerate() {
            if let Some(arc) = self.arc_index(tail, head).filter(|&arc| self.arcs.items()[arc].weight == weight) {
                origins[arc].get_or_insert(input);
            }
        }
        origins
    }

    /// A hash of all arcs. Data that belongs to this graph's arcs stores it, in order to recognise the graph later.
    pub(crate) fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| {
            let mut hasher = FxHasher::default();
            for (tail, head, weight) in self.arcs() {
                hasher.write_u64(u64::from(tail) << 32 | u64::from(head));
                hasher.write_u64(weight.to_stored());
            }
            hasher.finish()
        })
    }

    /// Returns a copy of the graph in which every arc is reversed.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let turned = self.arcs().map(|(tail, head, weight)| (head, Arc { head: tail, weight }));
        let arcs = Lists::grouped(self.vertex_count(), turned);
        let is_symmetric = self.is_symmetric.clone();
        Self { arcs, is_symmetric, fingerprint: OnceLock::new(), distance_bound: self.distance_bound }
    }
}

/// Validates the arcs, and returns those that can lie on a shortest path: all but loops and infinite arcs.
fn checked<W: Weight>(
    vertex_count: usize,
    arcs: impl IntoIterator<Item = (u32, u32, W)>,
) -> Result<Vec<(u32, u32, W)>, Error> {
    check_vertex_count(vertex_count)?;
    let arcs = arcs.into_iter();
    let mut kept = Vec::with_capacity(arcs.size_hint().0.min(LARGEST_RESERVE));
    for (tail, head, weight) in arcs {
        check_vertices(&[tail, head], vertex_count)?;
        if weight.partial_cmp(&W::ZERO).is_none_or(Ordering::is_lt) {
            return Err(Error::InvalidWeight { tail, head, weight: weight.to_f64() });
        }
        if tail != head && weight != W::INFINITY {
            // Adding zero turns -0.0 into 0.0.
            kept.push((tail, head, weight.plus(W::ZERO)));
        }
    }
    Ok(kept)
}

fn check_vertex_count(count: usize) -> Result<(), Error> {
    if count > MAX_VERTICES {
        return Err(Error::TooMany { what: "vertices", count, limit: MAX_VERTICES });
    }
    Ok(check_memory(count as u128 * 2 * size_of::<usize>() as u128)?)
}

/// Checks that all of `vertices` exist in a graph of `vertex_count` vertices.
#[inline]
pub fn check_vertices(vertices: &[u32], vertex_count: usize) -> Result<(), Error> {
    match vertices.iter().find(|&&vertex| vertex as usize >= vertex_count) {
        Some(&vertex) => Err(Error::UnknownVertex { vertex, vertex_count }),
        None => Ok(()),
    }
}
