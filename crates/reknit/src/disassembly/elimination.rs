//! Finds an elimination order: an order of removal that does not depend on the weights, together with every shortcut
//! that any weights could need. The customizable hierarchy is built on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Bond, Removals};
use crate::lists::Lists;
use crate::{Graph, Weight};

/// The work limit, counted in neighbours scanned: this many for each vertex and arc of the graph, plus `FREE_WORK`.
/// Road networks need about a hundred for each. A graph that exceeds the limit gets so many shortcuts that it is faster
/// to disassemble it again for each set of weights.
const WORK_PER_ELEMENT: usize = 500;
const FREE_WORK: usize = 1_000_000;

/// Repeatedly removes the vertex with the fewest neighbours, and joins every pair of its neighbours. The bonds of the
/// result only say which vertices are joined, and their weights mean nothing. Returns `None` if the work limit is
/// exceeded.
///
/// A vertex that lies above one of the `sources` is removed a little later. Fewer vertices then end up above a source,
/// and a sweep computes rows only for those.
pub(crate) fn eliminate<W: Weight>(graph: &Graph<W>, sources: &[u32]) -> Option<Removals<W>> {
    let size = graph.vertex_count();
    let (mut neighbours, mut is_entered) = (vec![Vec::new(); size], vec![false; size]);
    for (tail, head, _) in graph.arcs() {
        neighbours[tail as usize].push(head);
        neighbours[head as usize].push(tail);
        is_entered[head as usize] = true;
    }
    let mut removals =
        Removals { order: Vec::with_capacity(size), removed: size, bonds: Lists::with_capacity(size, 0) };
    let mut record = |vertex: u32, above: &[u32]| {
        let bond = |&other: &u32| Bond { other, out: W::ZERO, into: W::ZERO, out_last: vertex, into_last: other };
        removals.order.push(vertex);
        removals.bonds.push(above.iter().map(bond));
    };

    // No path passes through a vertex that cannot be entered or cannot be left, such as a zone. It needs no shortcut.
    let mut is_removed = vec![false; size];
    let (dead_ends, others): (Vec<_>, Vec<_>) =
        (0..size as u32).partition(|&vertex| !is_entered[vertex as usize] || graph.arcs_from(vertex).is_empty());
    for &vertex in dead_ends.iter().chain(&others) {
        let own = &mut neighbours[vertex as usize];
        own.retain(|&other| !is_removed[other as usize]);
        own.sort_unstable();
        own.dedup();
        if dead_ends.binary_search(&vertex).is_ok() {
            is_removed[vertex as usize] = true;
            record(vertex, own);
        }
    }

    let mut is_above_source = vec![false; size];
    for &source in sources {
        is_above_source[source as usize] = true;
        graph.arcs_from(source).iter().for_each(|arc| is_above_source[arc.head as usize] = true);
    }
    let priority = |degree: usize, is_above_source: bool| (2 * degree + 3 * usize::from(is_above_source)) as u32;
    let mut priorities =
        Vec::from_iter(neighbours.iter().zip(&is_above_source).map(|(own, &above)| priority(own.len(), above)));
    let mut queue = BinaryHeap::from_iter(others.iter().map(|&it| Reverse((priorities[it as usize], it))));
    let (mut marks, mut allowance) = (vec![u32::MAX; size], FREE_WORK + WORK_PER_ELEMENT * (size + graph.arc_count()));
    while let Some(Reverse((queued, vertex))) = queue.pop() {
        if is_removed[vertex as usize] || queued != priorities[vertex as usize] {
            continue;
        }
        let star = std::mem::take(&mut neighbours[vertex as usize]);
        star.iter().for_each(|&other| marks[other as usize] = vertex);
        marks[vertex as usize] = vertex;
        for &other in &star {
            let own = &mut neighbours[other as usize];
            allowance = allowance.checked_sub(own.len() + star.len())?;
            own.retain(|&it| marks[it as usize] != vertex);
            own.extend(star.iter().filter(|&&it| it != other));
            is_above_source[other as usize] |= is_above_source[vertex as usize];
            let new = priority(own.len(), is_above_source[other as usize]);
            if std::mem::replace(&mut priorities[other as usize], new) != new {
                queue.push(Reverse((new, other)));
            }
        }
        is_removed[vertex as usize] = true;
        record(vertex, &star);
    }
    Some(removals)
}
