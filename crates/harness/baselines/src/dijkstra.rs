//! Dijkstra's algorithm from each source, with decrease-key.

use reknit::{Error, Graph, Predecessor, Weight};

use crate::Heap;
use crate::heap::{BinaryKeyed, BinaryPriorityQueue, Fibonacci, FourAry, Pairing, Queue, Relaxed};
use crate::output::{Band, share_out};

/// Writes the row of each of `sources`. Without `predecessors` no work is spent on them.
///
/// # Errors
/// If a source is no vertex, a matrix has the wrong size, or `P` is too narrow.
pub fn dijkstra<W: Weight, P: Predecessor>(
    heap: Heap,
    graph: &Graph<W>,
    sources: &[u32],
    threads: usize,
    distances: &mut [W],
    predecessors: Option<&mut [P]>,
) -> Result<(), Error> {
    let rows = Band { sources, distances, predecessors };
    rows.check(graph.vertex_count())?;
    match heap {
        Heap::FourAry => solve::<FourAry<W>, W, P>(graph, rows, threads),
        Heap::Relaxed => solve::<Relaxed<W>, W, P>(graph, rows, threads),
        Heap::Fibonacci => solve::<Fibonacci<W>, W, P>(graph, rows, threads),
        Heap::Pairing => solve::<Pairing<W>, W, P>(graph, rows, threads),
        Heap::PriorityQueue => solve::<BinaryPriorityQueue<W>, W, P>(graph, rows, threads),
        Heap::Keyed => solve::<BinaryKeyed<W>, W, P>(graph, rows, threads),
    }
}

fn solve<Q: Queue<W>, W: Weight, P: Predecessor>(
    graph: &Graph<W>,
    rows: Band<'_, W, P>,
    threads: usize,
) -> Result<(), Error> {
    share_out(threads, rows.split(1, graph.vertex_count()), |rows| {
        let mut queue = Q::new(graph.vertex_count());
        for Band { sources, distances, predecessors } in rows {
            if let Some(predecessors) = predecessors {
                predecessors.fill(P::NONE);
                search(graph, sources[0], &mut queue, distances, |tail, head| {
                    predecessors[head as usize] = P::from_vertex(tail);
                });
            } else {
                search(graph, sources[0], &mut queue, distances, |_, _| ());
            }
        }
    })
}

fn search<W: Weight>(
    graph: &Graph<W>,
    source: u32,
    queue: &mut impl Queue<W>,
    distances: &mut [W],
    mut improved: impl FnMut(u32, u32),
) {
    distances.fill(W::INFINITY);
    distances[source as usize] = W::ZERO;
    queue.push(source, W::ZERO);
    while let Some((tail, distance)) = queue.pop() {
        for arc in graph.arcs_from(tail) {
            let (through, known) = (distance.plus(arc.weight), distances[arc.head as usize]);
            if through < known {
                distances[arc.head as usize] = through;
                improved(tail, arc.head);
                if known == W::INFINITY {
                    queue.push(arc.head, through);
                } else {
                    queue.decrease(arc.head, through);
                }
            }
        }
    }
}
