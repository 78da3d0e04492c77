//! Builds a copy of a graph that has the same distances and no knots, for loading trips.
//!
//! The hierarchy finds shortest *walks*, and in a knot a walk can go round a cycle of weight zero. Loading would then
//! put trips on arcs that they do not need. So the copy splits each member of a knot into two vertices. The member's
//! own number keeps the arcs that enter it, and its *exit* gets the arcs that leave it. The knot's negligible arcs are
//! replaced with a *crossing* from each member to the exit of each member. A crossing is an arc that stands for one
//! fixed path through the knot.

use super::Knots;
use super::components::Knot;
use crate::dijkstra::Dijkstra;
use crate::{Graph, Weight};

/// A knot needs a crossing for each pair of its members. All knots together may have `FREE_CROSSINGS`, plus
/// `CROSSINGS_PER_ARC` for each arc of the graph.
const FREE_CROSSINGS: usize = 100_000;
const CROSSINGS_PER_ARC: usize = 4;

pub(crate) struct Untied<W> {
    pub graph: Graph<W>,
    /// For each vertex of the original, the vertex of the copy at which paths to it end.
    exits: Vec<u32>,
    /// For each arc of the copy, the index of the original arc, or `None` for a crossing.
    origins: Vec<Option<usize>>,
    /// The trees of paths from each member of each knot, one tree after another. A vertex comes before its parent.
    branches: Vec<Branch>,
}

/// A member of a knot, other than the root, in the tree of paths from that root.
struct Branch {
    /// The crossing from the root to the member.
    crossing: usize,
    /// The crossing from the root to the member's parent.
    parent: usize,
    /// The original's arc from the parent to the member.
    arc: usize,
}

impl<W: Weight> Untied<W> {
    /// Builds the copy. Returns `None` if the knots are too large to list their crossings.
    pub fn of(graph: &Graph<W>, knots: &Knots<W>) -> Option<Self> {
        let crossings = knots.knots.iter().fold(0usize, |sum, knot| sum.saturating_add(knot.members.len().pow(2)));
        if crossings > FREE_CROSSINGS + CROSSINGS_PER_ARC * graph.arc_count() {
            return None;
        }
        let (mut exits, mut size) = (Vec::from_iter(0..graph.vertex_count() as u32), graph.vertex_count());
        for &member in knots.knots.iter().flat_map(|knot| &knot.members) {
            exits[member as usize] = size as u32;
            size += 1;
        }
        let negligible = graph.distance_bound().negligible_part();
        let is_replaced = |tail, head, weight| weight <= negligible && knots.joins(tail, head);
        let kept = graph.arcs().enumerate().filter(|&(_, (tail, head, weight))| !is_replaced(tail, head, weight));
        let (numbers, mut arcs): (Vec<_>, Vec<_>) =
            kept.map(|(number, (tail, head, weight))| (number, (exits[tail as usize], head, weight))).unzip();

        let mut last_arcs = Vec::with_capacity(crossings);
        for knot in &knots.knots {
            for_each_last_arc(knot, negligible, |[root, parent, member], weight| {
                arcs.push((root, exits[member as usize], weight));
                last_arcs.extend((member != root).then_some([root, parent, member]));
            });
        }
        let untied = Graph::simplified(size, arcs.iter().copied()).ok()?;
        let crossing = |root, member: u32| untied.arc_index(root, exits[member as usize]).expect("it was just added");
        let branch = |[root, parent, member]: [u32; 3]| Branch {
            crossing: crossing(root, member),
            parent: crossing(root, parent),
            arc: graph.arc_index(parent, member).expect("a knot's arcs are the graph's"),
        };
        let branches = last_arcs.into_iter().rev().map(branch).collect();
        let origins = untied.origins(arcs).into_iter().map(|input| numbers.get(input?).copied()).collect();
        Some(Self { graph: untied, exits, origins, branches })
    }

    /// Returns the vertices of the copy at which paths to `targets` end. Paths from a vertex start at its own number.
    pub fn arrivals(&self, targets: &[u32]) -> Vec<u32> {
        targets.iter().map(|&target| self.exits[target as usize]).collect()
    }

    /// Translates new weights of the original's arcs into weights of the copy's arcs. The weights of the knots'
    /// negligible arcs must not have changed.
    pub fn weights(&self, of_original: &[W]) -> Vec<W> {
        let weight = |((.., own), origin): ((u32, u32, W), &Option<usize>)| origin.map_or(own, |arc| of_original[arc]);
        self.graph.arcs().zip(&self.origins).map(weight).collect()
    }

    /// Turns the loads of the copy's arcs into those of the original, which has `arc_count` arcs.
    pub fn spread(&self, mut loads: Vec<f64>, arc_count: usize) -> Vec<f64> {
        let mut of_original = vec![0.0; arc_count];
        for (origin, &load) in self.origins.iter().zip(&loads) {
            origin.iter().for_each(|&arc| of_original[arc] = load);
        }
        for &Branch { crossing, parent, arc } in &self.branches {
            of_original[arc] += loads[crossing];
            loads[parent] += loads[crossing];
        }
        of_original
    }
}

/// Searches the knot's negligible arcs from each member in turn, as the root. For each path found, it calls `visit`
/// with the root, the two ends of the path's last arc, and the path's length. A parent is visited before its children,
/// and a root counts as its own parent.
fn for_each_last_arc<W: Weight>(knot: &Knot<W>, negligible: W, mut visit: impl FnMut([u32; 3], W)) {
    let size = knot.members.len();
    let (mut queue, mut paths) = (Dijkstra::new(size), Vec::new());
    for root in 0..size as u32 {
        paths.clear();
        paths.resize(size, (W::INFINITY, root));
        paths[root as usize].0 = W::ZERO;
        queue.offer(root, W::ZERO);
        while let Some((distance, member)) = queue.pop() {
            visit([root, paths[member as usize].1, member].map(|index| knot.members[index as usize]), distance);
            for &(head, weight) in knot.inner[member as usize].iter().filter(|arc| arc.1 <= negligible) {
                if distance.plus(weight) < paths[head as usize].0 {
                    paths[head as usize] = (distance.plus(weight), member);
                    queue.offer(head, distance.plus(weight));
                }
            }
        }
    }
}
