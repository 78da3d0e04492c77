//! An order of removal that does not depend on the weights, with every shortcut that any weights could need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Bond, Removals};
use crate::lists::Lists;
use crate::{Graph, Weight};

/// The neighbours that may be looked at for each vertex and arc of the graph, and beside those. Road networks need about a
/// hundred. Graphs that need more get so many shortcuts that they are better taken apart for each set of weights.
const WORK_PER_ELEMENT: usize = 500;
const FREE_WORK: usize = 1_000_000;

/// Removes the vertex with the fewest neighbours again and again, and joins each two of its neighbours. The bonds of the
/// result only say which vertices are joined. It gives `None` if there are too many.
pub(crate) fn eliminate<W: Weight>(graph: &Graph<W>) -> Option<Removals<W>> {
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

    let mut allowance = FREE_WORK + WORK_PER_ELEMENT * (size + graph.arc_count());
    let mut queue = BinaryHeap::from_iter(others.iter().map(|&it| Reverse((neighbours[it as usize].len() as u32, it))));
    let mut marks = vec![u32::MAX; size];
    while let Some(Reverse((degree, vertex))) = queue.pop() {
        if is_removed[vertex as usize] || degree as usize != neighbours[vertex as usize].len() {
            continue;
        }
        let star = std::mem::take(&mut neighbours[vertex as usize]);
        star.iter().for_each(|&other| marks[other as usize] = vertex);
        marks[vertex as usize] = vertex;
        for &other in &star {
            let own = &mut neighbours[other as usize];
            let before = own.len();
            allowance = allowance.checked_sub(before + star.len())?;
            own.retain(|&it| marks[it as usize] != vertex);
            own.extend(star.iter().filter(|&&it| it != other));
            queue.extend((own.len() != before).then_some(Reverse((own.len() as u32, other))));
        }
        is_removed[vertex as usize] = true;
        record(vertex, &star);
    }
    Some(removals)
}
