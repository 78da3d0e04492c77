//! Answers one pair at a time by the usual bidirectional query of a contraction hierarchy, which is called a *climb*
//! here.
//!
//! Every pair with a path has a shortest one that goes up the hierarchy, perhaps crosses the core, and then goes down.
//! So an upward search from the source and a backward upward search from the target meet at that path's highest vertex,
//! its *summit*.

use std::sync::{Mutex, PoisonError};

use super::top::{Top, TopTable};
use super::upward::{NONE, Side};
use crate::Weight;
use crate::dijkstra::{Dijkstra, search_cost};
use crate::disassembly::Shortcut;
use crate::hierarchy::{ArcSums, Frontier, Halves, Hierarchy};

/// The fixed cost of one upward search, in the units of [`search_cost`].
const CLIMB_COST: u64 = 40;
/// The cost of each arc that an upward search follows.
const ARC_COST: u64 = 3;
/// This many look-ups in a table of the top cost as much as following one arc.
const LOOK_UPS_PER_ARC: usize = 2;

/// Yields the other end and the weight of each arc.
fn ends<W: Weight>(arcs: &[Shortcut<W>]) -> impl ExactSizeIterator<Item = (u32, W)> {
    arcs.iter().map(|arc| (arc.other, arc.weight))
}

#[derive(Debug)]
struct Workspace<W> {
    forward: Side<W>,
    backward: Side<W>,
    frontier: Frontier,
    core_queue: Dijkstra<W>,
    /// For each vertex, its index in the route that is being unpacked. An entry is stale if the route has another
    /// vertex at that index.
    index_in_route: Vec<u32>,
    /// The hierarchy's arcs along the last walk that was found.
    walk: Vec<u32>,
    /// Scratch space for the walk's downward arcs within the top.
    descent: Vec<u32>,
}

/// A pool of idle workspaces. Allocating a workspace takes longer than finding a route, so they are kept from one query
/// to the next.
#[derive(Debug)]
pub(crate) struct Climbers<W>(Mutex<Vec<Workspace<W>>>);

impl<W> Default for Climbers<W> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<W> Clone for Climbers<W> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<W: Weight> Climbers<W> {
    pub fn lend<'a>(&'a self, hierarchy: &'a Hierarchy<W>) -> Climber<'a, W> {
        let size = hierarchy.vertex_at.len();
        let spare = self.0.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let workspace = spare.unwrap_or_else(|| Workspace {
            forward: Side::new(size),
            backward: Side::new(size),
            frontier: Frontier::new(size),
            core_queue: Dijkstra::new(hierarchy.core_size),
            index_in_route: vec![0; size],
            walk: Vec::new(),
            descent: Vec::new(),
        });
        Climber {
            hierarchy,
            home: self,
            workspace: Some(workspace),
            table: None,
            ends: [NONE; 2],
            summits: [NONE; 2],
            cost: 0,
        }
    }
}

/// Finds the distances and paths of pairs, with a workspace that it has borrowed from [`Climbers`].
pub(crate) struct Climber<'a, W> {
    hierarchy: &'a Hierarchy<W>,
    home: &'a Climbers<W>,
    workspace: Option<Workspace<W>>,
    table: Option<&'a TopTable<W>>,
    /// The positions of the last pair's source and target.
    ends: [u32; 2],
    /// The positions at which the last pair's path leaves the forward search and joins the backward search. They differ
    /// only if the path crosses the table in between.
    summits: [u32; 2],
    /// The cost of the last call of `start_at` or `distance_to`, in the units of [`search_cost`].
    pub cost: u64,
}

impl<'a, W: Weight> Climber<'a, W> {
    pub fn bytes(vertex_count: usize) -> usize {
        2 * Side::<W>::bytes(vertex_count) + vertex_count * size_of::<u32>()
    }

    fn parts(&mut self) -> (&'a Hierarchy<W>, &mut Workspace<W>) {
        (self.hierarchy, self.workspace.as_mut().expect("only a drop takes the workspace"))
    }

    /// Makes the searches stop at the top. The hierarchy's core must then have no arcs.
    pub fn with_table(mut self, table: Option<&'a TopTable<W>>) -> Self {
        self.table = table;
        self
    }

    /// Runs the forward search from `source`, which becomes the start of the pairs that follow.
    pub fn start_at(&mut self, source: u32, radius: W) {
        self.cost = self.climb_forward(source, (radius, self.table.map(|table| &table.top)));
    }

    /// Returns what the forward search, and then the rest of the pair, would cost if there were a table of `top`.
    pub fn costs_below(&mut self, top: &Top, [source, target]: [u32; 2], radius: W) -> [u64; 2] {
        let start = self.climb_forward(source, (radius, Some(top)));
        let arcs = self.climb_backward(&[target], (radius, Some(top)));
        let (_, Workspace { forward, backward, .. }) = self.parts();
        let look_ups = forward.entries.len() * backward.entries.len();
        [start, CLIMB_COST + ARC_COST * (arcs + look_ups / LOOK_UPS_PER_ARC) as u64]
    }

    fn climb_forward(&mut self, source: u32, limits: (W, Option<&Top>)) -> u64 {
        let start = self.hierarchy.position_of[source as usize];
        self.ends[0] = start;
        let (hierarchy, Workspace { forward, frontier, .. }) = self.parts();
        CLIMB_COST
            + ARC_COST
                * forward.climb(frontier, [(start, W::ZERO)], limits, |tail| ends(&hierarchy.upward[tail as usize]))
                    as u64
    }

    /// Searches backward from all of `targets` at once, up to the core. Returns the number of arcs that it has
    /// followed.
    pub fn climb_backward(&mut self, targets: &[u32], limits: (W, Option<&Top>)) -> usize {
        let (hierarchy, Workspace { backward, frontier, .. }) = self.parts();
        let starts = targets.iter().map(|&target| (hierarchy.position_of[target as usize], W::ZERO));
        backward.climb(frontier, starts, limits, |head| ends(hierarchy.arcs_from_above(head)))
    }

    /// Returns the distance from the source to `target`, or infinity if that is beyond `radius`.
    pub fn distance_to(&mut self, target: u32, radius: W) -> W {
        let table = self.table;
        self.ends[1] = self.hierarchy.position_of[target as usize];
        let arcs = self.climb_backward(&[target], (radius, table.map(|table| &table.top)));
        let mut cost = CLIMB_COST + ARC_COST * arcs as u64;
        let (hierarchy, Workspace { forward, backward, core_queue, .. }) = self.parts();
        let through = |position: u32, distance: W| (forward.marks[position as usize].0.plus(distance), position);
        let shorter = |a: (W, u32), b: (W, u32)| if b.0 < a.0 { b } else { a };
        let mut best = forward.best_meeting(backward);
        // The core has the lowest positions, so the backward search has visited its vertices last. From those, a
        // Dijkstra search continues through the core.
        for &position in backward.visited.iter().rev().take_while(|&&it| (it as usize) < hierarchy.core_size) {
            core_queue.offer(position, backward.marks[position as usize].0);
        }
        while let Some((distance, head)) =
            core_queue.pop().filter(|&(distance, _)| distance < best.0 && distance <= radius)
        {
            best = shorter(best, through(head, distance));
            cost += search_cost(1, hierarchy.incoming[head as usize].len());
            for arc in &hierarchy.incoming[head as usize] {
                let (longer, mark) = (distance.plus(arc.weight), &mut backward.marks[arc.other as usize]);
                if longer < mark.0 {
                    *mark = (longer, head);
                    backward.visited.push(arc.other);
                    core_queue.offer(arc.other, longer);
                }
            }
        }
        core_queue.abandon(|_| ());
        let over_top =
            table.and_then(|table| table.best_between([&forward.entries, &backward.entries], best.0, |cell| cell));
        let (distance, summits) = over_top.unwrap_or((best.0, [best.1; 2]));
        (self.summits, self.cost) = (summits, cost);
        if distance <= radius { distance } else { W::INFINITY }
    }

    /// Stores the hierarchy's arcs from the source to the last target in `walk`. That target's distance must be finite.
    fn find_walk(&mut self) -> &mut Workspace<W> {
        let (summits, table) = (self.summits, self.table);
        let (hierarchy, workspace) = self.parts();
        let Workspace { forward, backward, walk, descent, .. } = workspace;
        walk.clear();
        walk.extend(forward.hops(summits[0]).map(|(tail, head)| hierarchy.upward_arc(tail, head) as u32));
        walk.reverse();
        table.inspect(|table| table.add_walk(hierarchy, summits, walk, descent));
        walk.extend(backward.hops(summits[1]).map(|(head, tail)| hierarchy.incoming_arc(tail, head) as u32));
        workspace
    }

    /// Writes the sums along the path to the last target. That target's distance must be finite.
    pub fn sum(&mut self, arc_sums: &ArcSums, sums: &mut [f64]) {
        arc_sums.of_walk(self.ends, self.find_walk().walk.iter().copied(), sums);
    }

    /// Unpacks the path to the last target, and returns its vertices. That target's distance must be finite.
    pub fn route(&mut self, halves: &Halves) -> Vec<u32> {
        let source = self.hierarchy.vertex_at[self.ends[0] as usize];
        let Workspace { walk, index_in_route, .. } = self.find_walk();
        walk.reverse();
        let mut route = vec![source];
        index_in_route[source as usize] = 0;
        halves.unpack(walk, |vertex| {
            let index = &mut index_in_route[vertex as usize];
            // Two shortcuts can pass the same vertex, with a cycle of weight zero in between. That cycle is cut out.
            if route.get(*index as usize) == Some(&vertex) {
                route.truncate(*index as usize);
            }
            *index = route.len() as u32;
            route.push(vertex);
        });
        route
    }
}

impl<W> Drop for Climber<'_, W> {
    fn drop(&mut self) {
        // A panic may have left a search half done.
        let workspace = self.workspace.take().filter(|_| !std::thread::panicking());
        self.home.0.lock().unwrap_or_else(PoisonError::into_inner).extend(workspace);
    }
}
