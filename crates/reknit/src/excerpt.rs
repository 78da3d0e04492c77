//! Builds an *excerpt*: a copy of the part of a hierarchy that a few vertices need, with extra vertices added below.
//!
//! A shortest path climbs the hierarchy and then descends, so the paths between some vertices use only the vertices
//! above them. RPHAST (Delling, Goldberg and Werneck, 2011) makes the same selection. Copying that part takes time in
//! proportion to its size and needs no contraction. One disassembly can therefore answer queries about points that lie
//! anywhere between its vertices.

use reknit_system::check_memory;

use crate::disassembly::{Bond, Removals};
use crate::hierarchy::{ArcSums, Ends, Frontier, Hierarchy, spoil};
use crate::lists::Lists;
use crate::{Along, Disassembly, Error, Graph, Weight};

/// Roughly the peak memory of one arc, which is held as an input, in the graph, as a bond and in the hierarchy.
const BYTES_PER_ARC: usize = 112;

/// A disassembly with floating-point weights, in which the kept and the added vertices have their true distances.
pub struct Excerpt {
    /// The excerpt's arcs include shortcuts of the original, so its routes are not routes of the original graph.
    pub disassembly: Disassembly<f64>,
    /// The quantities of the excerpt's arcs. A query returns NaN for a sum if the excerpt alone cannot keep that walk
    /// from going round a cycle.
    pub along: Along,
    /// The number in the excerpt of each of the `wanted` vertices.
    pub vertices: Vec<u32>,
}

impl Excerpt {
    /// Copies everything that the `wanted` vertices need from `whole`, and adds `added` extra vertices and the `arcs`.
    ///
    /// In both `wanted` and `arcs`, the added vertices are numbered after those of `whole`. `quantities` holds the
    /// quantities of each of `arcs` in turn.
    ///
    /// The added vertices count as removed first, from the highest number down. The caller must include in `arcs` every
    /// shortcut that their removal needs.
    pub fn of<W: Weight>(
        (whole, along): (&Disassembly<W>, &Along),
        wanted: &[u32],
        added: usize,
        (arcs, quantities): (&[(u32, u32, f64)], &[f64]),
    ) -> Result<Self, Error> {
        let (hierarchy, size) = (whole.hierarchy(), whole.graph().vertex_count() as u32);
        let mentioned = arcs.iter().flat_map(|&(tail, head, _)| [tail, head]).chain(wanted.iter().copied());
        let kept = positions_above(hierarchy, &mut mentioned.filter(|&vertex| vertex < size));
        let mut number_at = vec![0u32; size as usize];
        kept.iter().zip(0..).for_each(|(&position, number)| number_at[position as usize] = number);
        let renumbered = |vertex: u32| match vertex.checked_sub(size) {
            Some(index) => kept.len() as u32 + index,
            None => number_at[hierarchy.position_of[vertex as usize] as usize],
        };

        let degree =
            |&position: &u32| hierarchy.upward[position as usize].len() + hierarchy.incoming[position as usize].len();
        let (arc_count, count) = (kept.iter().map(degree).sum::<usize>() + arcs.len(), along.count());
        check_memory(arc_count as u128 * (BYTES_PER_ARC + 2 * count * size_of::<f64>()) as u128)?;
        let unreadable = || Error::Unreadable { reason: "a shortcut stands for no path".into() };
        let sums = (count > 0).then(|| whole.arc_sums(along).ok_or_else(unreadable)).transpose()?;
        // If there are quantities, `numbers` gets the number in the whole hierarchy of each arc that is kept.
        let (mut inputs, mut numbers) = (Vec::with_capacity(arc_count), Vec::new());
        let mut upward = Vec::new();
        for (&position, own) in kept.iter().zip(0..) {
            // Sorting the upward arcs here means that the graph finds each vertex's arcs already sorted.
            upward.clear();
            let numbered = hierarchy.upward[position as usize].iter().zip(hierarchy.upward.start(position as usize)..);
            upward.extend(numbered.map(|(arc, number)| ((own, number_at[arc.other as usize], arc.weight), number)));
            upward.sort_unstable_by_key(|&((_, head, _), _)| head);
            let incoming = hierarchy.incoming[position as usize].iter().zip(hierarchy.first_incoming_arc(position)..);
            let incoming = incoming.map(|(arc, number)| ((number_at[arc.other as usize], own, arc.weight), number));
            upward.iter().copied().chain(incoming).for_each(|((tail, head, weight), number)| {
                inputs.push((tail, head, weight.to_f64()));
                numbers.extend(sums.as_ref().map(|_| number));
            });
        }
        inputs.extend(arcs.iter().map(|&(tail, head, weight)| (renumbered(tail), renumbered(head), weight)));

        let disassembly =
            assembled(Graph::simplified(kept.len() + added, inputs.iter().copied())?, hierarchy.core_size);
        let along = match sums {
            Some(sums) => {
                Quantities { whole: &sums, kept: &kept, numbers, added: quantities }.attach(&disassembly, inputs)
            }
            None => Along::unchecked(disassembly.graph(), 0, Vec::new()),
        };
        Ok(Self { disassembly, along, vertices: wanted.iter().map(|&vertex| renumbered(vertex)).collect() })
    }
}

/// The quantities of an excerpt's input arcs. The kept arcs come first, and the added arcs follow.
struct Quantities<'a> {
    whole: &'a ArcSums,
    /// The position in the whole hierarchy of each kept vertex.
    kept: &'a [u32],
    /// The number in the whole hierarchy of each kept arc.
    numbers: Vec<usize>,
    added: &'a [f64],
}

impl Quantities<'_> {
    /// Stores the arc sums in `excerpt`, and returns the quantities of its arcs. Walks in the excerpt then cross knots
    /// along the same paths as in the whole graph.
    fn attach(&self, excerpt: &Disassembly<f64>, inputs: Vec<(u32, u32, f64)>) -> Along {
        let (graph, hierarchy, count) = (excerpt.graph(), excerpt.hierarchy(), self.whole.count());
        let member = |vertex: u32| self.whole.member_at(*self.kept.get(vertex as usize)?);
        let (origins, mut values) = (graph.origins(inputs), vec![0.0; graph.arc_count() * count]);
        let mut sums = self.whole.for_excerpt(hierarchy, member);
        hierarchy.for_each_arc_from_below(|number, ends, _| {
            let [tail, head] = ends.map(|end| hierarchy.vertex_at[end as usize]);
            let arc = graph.arc_index(tail, head).expect("an excerpt has no shortcuts of its own");
            let (input, own) = (origins[arc].expect("each arc is an input"), &mut values[arc * count..][..count]);
            if let Some(&original) = self.numbers.get(input) {
                own.copy_from_slice(self.whole.of_arc(original));
                sums.set(number, own, self.whole.ends(original));
                // A plain search adds up the quantities as they are and would miss the crossing of a knot, so its sum
                // is marked as unusable.
                if member(tail).or(member(head)).is_some() {
                    own[0] = f64::NAN;
                }
            } else {
                own.copy_from_slice(&self.added[(input - self.numbers.len()) * count..][..count]);
                if excerpt.knots().joins(tail, head) {
                    spoil(own);
                }
                sums.set(number, own, Ends::new(member(tail), member(head)));
            }
        });
        let along = Along::unchecked(graph, count, values);
        excerpt.set_arc_sums(&along, sums);
        along
    }
}

/// Returns the positions of the core, of `vertices`, and of all vertices above them, in ascending order.
fn positions_above<W: Weight>(hierarchy: &Hierarchy<W>, vertices: &mut dyn Iterator<Item = u32>) -> Vec<u32> {
    let (mut frontier, mut positions) = (Frontier::new(hierarchy.vertex_at.len()), Vec::new());
    let starts = vertices.map(|vertex| hierarchy.position_of[vertex as usize]);
    starts.chain(0..hierarchy.core_size as u32).for_each(|position| frontier.insert(position));
    while let Some(position) = frontier.pop() {
        positions.push(position);
        let arcs = hierarchy.upward[position as usize].iter().chain(hierarchy.arcs_from_above(position));
        arcs.for_each(|arc| frontier.insert(arc.other));
    }
    positions.reverse();
    positions
}

/// Builds the disassembly of a graph whose vertices can be removed from the highest number down without a shortcut.
fn assembled(graph: Graph<f64>, core_size: usize) -> Disassembly<f64> {
    let size = graph.vertex_count();
    let (none, rank) = (f64::INFINITY, |vertex: u32| size as u32 - 1 - vertex);
    // An arc belongs to the end that is removed first. In the core, it belongs to its head.
    let bonds = graph.arcs().map(|(tail, head, weight)| match tail > head && tail as usize >= core_size {
        true => (rank(tail), Bond { other: head, out: weight, into: none, out_last: tail, into_last: head }),
        false => (rank(head), Bond { other: tail, out: none, into: weight, out_last: head, into_last: tail }),
    });
    let order = (0..size as u32).rev().collect();
    let removals = Removals { order, removed: size - core_size, bonds: Lists::grouped(size, bonds) };
    Disassembly::new(graph, removals)
}
