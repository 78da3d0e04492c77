//! Sums the quantities along a fixed path between any two members of a knot. Such a path is called a *crossing*.
//!
//! All its arcs weigh 0, so any path will do, as long as it visits no vertex twice. Each knot has a root, a tree of
//! paths to the root, and a tree of paths from the root. The crossing from a to b goes towards the root until it meets
//! the root's path to b, and then follows that path. Summing it takes logarithmic time if the knot is a chain, a tree
//! or a ring.

use std::ops::Range;

use super::Knots;
use super::components::Knot;
use crate::lists::Lists;
use crate::{Along, Graph, Weight};

const NONE: u32 = u32::MAX;

/// The crossings of those knots whose negligible arcs all weigh exactly 0, and carry some quantity other than 0. The
/// members of these knots are numbered consecutively, one knot after another.
#[derive(Debug)]
pub(crate) struct Crossings {
    /// For each vertex, its member number, or `NONE`.
    member_of: Vec<u32>,
    /// For each member, the root of its knot.
    roots: Vec<u32>,
    to_root: Tree,
    from_root: Tree,
    /// For each member, the range of depth-first numbers of its subtree in `from_root`. It starts with the member's
    /// own.
    subtrees: Vec<Range<u32>>,
    /// For each member, a range that contains the subtrees of all members that its jump towards the root leaves behind.
    passed: Vec<Range<u32>>,
}

/// A forest with jump pointers (Myers, 1983). From each member, one can *hop* to its parent or *jump* to an ancestor.
#[derive(Debug)]
struct Tree {
    count: usize,
    depths: Vec<u32>,
    /// For each member, the members that its hop and its jump lead to.
    moves: Vec<[u32; 2]>,
    /// For each member, the `count` sums of its hop, followed by those of its jump.
    sums: Vec<f64>,
    /// All members but the roots, with each one after its parent.
    order: Vec<u32>,
}

impl Crossings {
    pub fn of<W: Weight>(graph: &Graph<W>, along: &Along, knots: &Knots<W>) -> Option<Self> {
        let free_arcs = |knot: &Knot<W>| {
            let arcs = knot.inner.iter().zip(0..).flat_map(|(arcs, tail)| arcs.iter().map(move |arc| (tail, arc)));
            let ends = arcs.filter(|(_, arc)| arc.1 == W::ZERO).map(|(tail, arc)| [tail, arc.0]);
            Vec::from_iter(ends.map(|ends| ends.map(|end| knot.members[end as usize])))
        };
        let (mut vertices, mut roots, mut arcs) = (Vec::<u32>::new(), Vec::new(), Vec::new());
        for knot in knots.knots.iter().filter(|knot| knot.is_exact) {
            let own = free_arcs(knot);
            if own.iter().any(|&[tail, head]| along.of_arc(graph, tail, head).iter().any(|&value| value != 0.0)) {
                roots.resize(vertices.len() + knot.members.len(), vertices.len() as u32);
                vertices.extend(&knot.members);
                arcs.extend(own);
            }
        }
        if vertices.is_empty() {
            return None;
        }
        let mut member_of = vec![NONE; graph.vertex_count()];
        vertices.iter().zip(0..).for_each(|(&vertex, member)| member_of[vertex as usize] = member);
        let [from_root, to_root] = [0, 1].map(|parent| {
            let children = arcs.iter().map(|ends| {
                let child = (member_of[ends[1 - parent] as usize], along.of_arc(graph, ends[0], ends[1]));
                (member_of[ends[parent] as usize], child)
            });
            Tree::breadth_first(&roots, &Lists::grouped(roots.len(), children), along.count())
        });
        let subtrees = from_root.subtrees(&roots);
        let mut passed = subtrees.clone();
        for &member in &to_root.order {
            let [parent, jump] = to_root.moves[member as usize];
            // A long jump consists of a hop and then two jumps.
            for part in [parent, to_root.moves[parent as usize][1]].into_iter().filter(|_| jump != parent) {
                let (own, theirs) = (&passed[member as usize], &passed[part as usize]);
                passed[member as usize] = own.start.min(theirs.start)..own.end.max(theirs.end);
            }
        }
        Some(Self { member_of, roots, to_root, from_root, subtrees, passed })
    }

    pub fn member(&self, vertex: u32) -> Option<u32> {
        self.member_of.get(vertex as usize).copied().filter(|&member| member != NONE)
    }

    /// Adds the sums of the crossing between two members to `sums`. It adds nothing if the two are not in the same
    /// knot, which can happen in columns that have no path.
    pub fn add(&self, [mut from, mut to]: [u32; 2], sums: &mut [f64]) {
        if self.roots.get(to as usize) != Some(&self.roots[from as usize]) {
            return;
        }
        let goal = self.subtrees[to as usize].start;
        while !self.subtrees[from as usize].contains(&goal) {
            from = self.to_root.go(from, !self.passed[from as usize].contains(&goal), sums);
        }
        let Tree { depths, moves, .. } = &self.from_root;
        while to != from {
            to = self.from_root.go(to, depths[moves[to as usize][1] as usize] >= depths[from as usize], sums);
        }
    }
}

impl Tree {
    /// Builds a breadth-first tree from each root. `arcs` lists the possible children of each member, each with the
    /// quantities of the arc between the two.
    fn breadth_first(roots: &[u32], arcs: &Lists<(u32, &[f64])>, count: usize) -> Self {
        let size = roots.len();
        let mut tree = Self {
            count,
            depths: vec![0; size],
            moves: roots.iter().map(|&root| [root; 2]).collect(),
            sums: vec![0.0; 2 * size * count],
            order: (0..size as u32).filter(|&member| roots[member as usize] == member).collect(),
        };
        let (root_count, mut next) = (tree.order.len(), 0);
        while let Some(&parent) = tree.order.get(next) {
            for &(child, quantities) in &arcs[parent as usize] {
                if tree.depths[child as usize] == 0 && roots[child as usize] != child {
                    tree.attach(child as usize, parent, quantities);
                }
            }
            next += 1;
        }
        tree.order.drain(..root_count);
        tree
    }

    fn attach(&mut self, child: usize, parent: u32, quantities: &[f64]) {
        let depth = |member: u32| self.depths[member as usize];
        let middle = self.moves[parent as usize][1];
        let far = self.moves[middle as usize][1];
        let is_long = middle != parent && depth(parent) - depth(middle) == depth(middle) - depth(far);
        let mut jump_sums = quantities.to_vec();
        let jump = if is_long { self.go(self.go(parent, true, &mut jump_sums), true, &mut jump_sums) } else { parent };
        (self.depths[child], self.moves[child]) = (depth(parent) + 1, [parent, jump]);
        let (of_hop, of_jump) = self.sums[2 * child * self.count..][..2 * self.count].split_at_mut(self.count);
        of_hop.copy_from_slice(quantities);
        of_jump.copy_from_slice(&jump_sums);
        self.order.push(child as u32);
    }

    /// Adds the sums of a member's hop or jump to `sums`, and returns the member that it leads to.
    fn go(&self, member: u32, jumps: bool, sums: &mut [f64]) -> u32 {
        let own = &self.sums[(2 * member as usize + usize::from(jumps)) * self.count..][..self.count];
        sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
        self.moves[member as usize][usize::from(jumps)]
    }

    fn subtrees(&self, roots: &[u32]) -> Vec<Range<u32>> {
        let parent_of = |member: u32| self.moves[member as usize][0] as usize;
        let mut sizes = vec![1; roots.len()];
        for &member in self.order.iter().rev() {
            sizes[parent_of(member)] += sizes[member as usize];
        }
        // Each range starts as the member alone, and grows by its children's subtrees.
        let mut subtrees: Vec<_> = roots.iter().map(|&root| root..root + 1).collect();
        for &member in &self.order {
            let start = subtrees[parent_of(member)].end;
            subtrees[parent_of(member)].end += sizes[member as usize];
            subtrees[member as usize] = start..start + 1;
        }
        subtrees
    }
}
