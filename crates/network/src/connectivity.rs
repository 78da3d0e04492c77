//! Counts the strong components and the pairs of vertices that have no path, without computing any distance.

use reknit::{Graph, Weight};

use crate::components::Components;
use crate::expansion::Copies;

/// Counting stops after scanning this many arcs, which takes a fraction of a second. A road network needs about one arc
/// for each component.
const MOST_ARCS_SCANNED: u64 = 50_000_000;

/// How well a network is connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Connectivity {
    /// The number of strong components. Zones count as ordinary vertices here.
    pub strong_components: usize,
    /// The number of ordered pairs that have no path. A path may not pass through a closed zone.
    pub pairs_without_path: u64,
    /// Whether `pairs_without_path` is exact. It may be only a lower bound on a large graph with hardly any cycles.
    pub exact: bool,
}

impl Connectivity {
    pub(crate) fn of<W: Weight>(graph: &Graph<W>, copies: &Copies) -> Self {
        let arcs = || graph.arcs().map(|(tail, head, _)| (tail, head));
        let components = Components::of(graph);
        let strong_components =
            if copies.is_empty() { components.count } else { Components::through_zones(graph, copies).count };
        let (pairs_without_path, exact) = count_pairs_without_path(&components, arcs(), copies);
        Self { strong_components, pairs_without_path, exact }
    }
}

/// The acyclic graph that has a vertex for each strong component, and the state of the searches in it.
struct Condensation {
    first_out: Vec<usize>,
    arcs: Vec<(u32, u32)>,
    targets_in: Vec<u64>,
    visited_from: Vec<usize>,
    stack: Vec<usize>,
    arcs_scanned: u64,
}

impl Condensation {
    fn new(components: &Components, arcs: impl Iterator<Item = (u32, u32)>, targets_in: Vec<u64>) -> Self {
        let component = |vertex: u32| components.of_vertex[vertex as usize];
        let mut arcs: Vec<_> = arcs.map(|(a, b)| (component(a), component(b))).filter(|(a, b)| a != b).collect();
        arcs.sort_unstable();
        arcs.dedup();
        let first_out = (0..=components.count as u32).map(|tail| arcs.partition_point(|arc| arc.0 < tail)).collect();
        let visited_from = vec![usize::MAX; components.count];
        Self { first_out, arcs, targets_in, visited_from, stack: Vec::new(), arcs_scanned: 0 }
    }

    /// Counts the targets that the component `start` reaches without entering a component for which `skip` is true.
    fn search(&mut self, start: usize, skip: impl Fn(usize) -> bool) -> u64 {
        let mut reached = 0;
        self.visited_from[start] = start;
        self.stack.push(start);
        while let Some(component) = self.stack.pop() {
            reached += self.targets_in[component];
            for &(_, head) in &self.arcs[self.first_out[component]..self.first_out[component + 1]] {
                let head = head as usize;
                self.arcs_scanned += 1;
                if self.visited_from[head] != start && !skip(head) {
                    self.visited_from[head] = start;
                    self.stack.push(head);
                }
            }
        }
        reached
    }
}

/// Returns the number of pairs without a path, and whether that number is exact.
///
/// Most components of a road network lead into one giant component. So the part that the giant reaches is searched only
/// once, and all those components share the result.
fn count_pairs_without_path(
    components: &Components,
    arcs: impl Iterator<Item = (u32, u32)>,
    copies: &Copies,
) -> (u64, bool) {
    let mut sources_in = vec![0u64; components.count];
    let mut targets_in = vec![0u64; components.count];
    for vertex in 0..copies.vertex_count() as u32 {
        sources_in[components.of_vertex[vertex as usize] as usize] += 1;
        targets_in[components.of_vertex[copies.entry(vertex) as usize] as usize] += 1;
    }
    let Some(giant) = (0..components.count).max_by_key(|&component| sources_in[component]) else { return (0, true) };
    let mut condensation = Condensation::new(components, arcs, targets_in);

    let giant_reach = condensation.search(giant, |_| false);
    let after_giant: Vec<_> = condensation.visited_from.iter().map(|&start| start == giant).collect();
    let mut before_giant = vec![false; components.count];
    before_giant[giant] = true;
    for &(tail, head) in &condensation.arcs {
        before_giant[tail as usize] |= before_giant[head as usize];
    }

    let targets = copies.vertex_count() as u64;
    let mut missing = sources_in[giant] * (targets - giant_reach);
    for component in (0..components.count).filter(|&component| component != giant && sources_in[component] > 0) {
        if condensation.arcs_scanned > MOST_ARCS_SCANNED {
            return (missing, false);
        }
        let reach = if before_giant[component] {
            giant_reach + condensation.search(component, |other| after_giant[other])
        } else {
            condensation.search(component, |_| false)
        };
        missing += sources_in[component] * (targets - reach);
    }
    (missing, true)
}
