//! The rank-relaxed heap of Driscoll, Gabow, Shrairman and Tarjan, in the form for Dijkstra that Boost also has.
//!
//! A node stands for a group of log n vertices and carries their least key, so the binomial trees never change in
//! size. A node may be less than its parent only if it is *active*. Each rank has at most one active node, and that
//! is a last child.

use std::hint::select_unpredictable;

use reknit::Weight;

use super::queue::{NIL, Queue};

#[derive(Clone, Copy)]
struct Node<W> {
    key: W,
    parent: u32,
    rank: u32,
}

pub(crate) struct Relaxed<W> {
    /// Each vertex's key, and infinity for one that is not in the heap.
    keys: Vec<W>,
    group_size: u32,
    /// The groups, and last a node of key 0 whose children are the roots.
    nodes: Vec<Node<W>>,
    /// For each node, `ranks` places: its child of each rank.
    children: Vec<u32>,
    ranks: usize,
    active: Vec<u32>,
    /// Bit `r` says that rank `r` has an active node.
    active_ranks: u32,
}

impl<W: Weight> Relaxed<W> {
    #[inline(always)]
    fn node(&self, node: u32) -> Node<W> {
        self.nodes[node as usize]
    }

    /// The parent of the roots. It is also the number of groups, whose bits are the roots' ranks.
    #[inline(always)]
    fn top(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    #[inline(always)]
    fn child(&self, parent: u32, rank: u32) -> u32 {
        self.children[parent as usize * self.ranks + rank as usize]
    }

    #[inline(always)]
    fn attach(&mut self, parent: u32, rank: u32, child: u32) {
        self.children[parent as usize * self.ranks + rank as usize] = child;
        self.nodes[child as usize].parent = parent;
    }

    #[inline(always)]
    fn is_active(&self, node: u32, rank: u32) -> bool {
        self.active[rank as usize] == node
    }

    #[inline(always)]
    fn set_active(&mut self, rank: u32, node: u32) {
        self.active[rank as usize] = node;
        self.active_ranks = self.active_ranks & !(1 << rank) | u32::from(node != NIL) << rank;
    }

    /// Makes one tree of two that have `rank`, and returns its root.
    #[inline(always)]
    fn link(&mut self, a: u32, b: u32, rank: u32) -> u32 {
        let b_wins = self.node(b).key < self.node(a).key;
        let (winner, loser) = (select_unpredictable(b_wins, b, a), select_unpredictable(b_wins, a, b));
        self.attach(winner, rank, loser);
        self.nodes[winner as usize].rank = rank + 1;
        self.nodes[loser as usize].rank = rank;
        // The winner's former last child is last no more, so if it is active it trades places with the loser's.
        if rank > 0 && self.is_active(self.child(winner, rank - 1), rank - 1) {
            self.trade_children(winner, loser, rank - 1);
        }
        winner
    }

    fn trade_children(&mut self, a: u32, b: u32, rank: u32) {
        let (of_a, of_b) = (self.child(a, rank), self.child(b, rank));
        self.attach(a, rank, of_b);
        self.attach(b, rank, of_a);
    }

    /// Restores the invariants after the key of `node` has dropped.
    fn promote(&mut self, mut node: u32) {
        loop {
            let Node { key, parent, rank } = self.node(node);
            let above = self.node(parent);
            if above.key <= key || self.is_active(node, rank) {
                return;
            }
            node = if above.rank == rank + 1 {
                let other = self.active[rank as usize];
                if other == NIL {
                    return self.set_active(rank, node);
                }
                self.pair(node, other, rank)
            } else if self.is_active(self.child(parent, rank + 1), rank + 1) {
                self.join_active_sibling(node, parent, rank)
            } else {
                self.join_good_sibling(node, parent, rank)
            };
        }
    }

    /// Two last children of one rank become one tree, and their parents another. Returns what may now be too small,
    /// as the other two transformations do.
    fn pair(&mut self, a: u32, b: u32, rank: u32) -> u32 {
        self.set_active(rank, NIL);
        let (first, second) = (self.node(a).parent, self.node(b).parent);
        let (kept, moved) =
            if self.node(second).key < self.node(first).key { (second, first) } else { (first, second) };
        let grandparent = self.node(moved).parent;
        self.attach(kept, rank, moved);
        self.nodes[moved as usize].rank = rank;
        let joined = self.link(a, b, rank);
        self.replace(grandparent, rank + 1, moved, joined)
    }

    fn join_active_sibling(&mut self, node: u32, parent: u32, rank: u32) -> u32 {
        self.set_active(rank + 1, NIL);
        let (sibling, grandparent) = (self.child(parent, rank + 1), self.node(parent).parent);
        let lower = self.link(parent, node, rank);
        let joined = self.link(lower, sibling, rank + 1);
        self.replace(grandparent, rank + 2, parent, joined)
    }

    fn join_good_sibling(&mut self, node: u32, parent: u32, rank: u32) -> u32 {
        let sibling = self.child(parent, rank + 1);
        let nephew = self.child(sibling, rank);
        if !self.is_active(nephew, rank) {
            self.trade_children(parent, sibling, rank);
            return node;
        }
        self.set_active(rank, NIL);
        self.nodes[sibling as usize].rank = rank;
        self.attach(parent, rank, sibling);
        let joined = self.link(node, nephew, rank);
        self.replace(parent, rank + 1, sibling, joined)
    }

    /// Puts `new` in the place of `old`, which hands on being active.
    #[inline(always)]
    fn replace(&mut self, parent: u32, rank: u32, old: u32, new: u32) -> u32 {
        self.attach(parent, rank, new);
        if self.is_active(old, rank) {
            self.set_active(rank, new);
        }
        new
    }

    /// The least key is at a root or an active node.
    #[inline(always)]
    fn least(&self) -> (u32, W) {
        let roots = set_bits(self.top()).map(|rank| self.child(self.top(), rank));
        let active = set_bits(self.active_ranks).map(|rank| self.active[rank as usize]);
        roots.chain(active).fold((NIL, W::INFINITY), |least, node| {
            let key = self.node(node).key;
            select_unpredictable(key < least.1, (node, key), least)
        })
    }

    /// Removes a vertex of `key` from a group, and gives the group its next key.
    #[inline(always)]
    fn take_from_group(&mut self, group: u32, key: W) -> u32 {
        let first = group * self.group_size;
        let members = &mut self.keys[first as usize..][..self.group_size as usize];
        let place = members.iter().enumerate().fold(0, |at, (place, &own)| select_unpredictable(own == key, place, at));
        members[place] = W::INFINITY;
        let lesser = |least, &own| if own < least { own } else { least };
        self.nodes[group as usize].key = members.iter().fold(W::INFINITY, lesser);
        first + place as u32
    }
}

#[inline(always)]
fn set_bits(mut bits: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(lowest)
    })
}

impl<W: Weight> Queue<W> for Relaxed<W> {
    fn new(vertex_count: usize) -> Self {
        let group_size = vertex_count.max(2).ilog2();
        let groups = vertex_count.div_ceil(group_size as usize);
        let ranks = groups.max(1).ilog2() as usize + 1;
        let mut heap = Self {
            keys: vec![W::INFINITY; groups * group_size as usize],
            group_size,
            nodes: vec![Node { key: W::INFINITY, parent: NIL, rank: 0 }; groups + 1],
            children: vec![NIL; (groups + 1) * ranks],
            ranks,
            active: vec![NIL; ranks],
            active_ranks: 0,
        };
        heap.nodes[groups].key = W::ZERO;
        // Counted from 1, a node's rank is its number of trailing zeros, and adding its lowest bit gives its parent.
        let top = heap.top();
        for number in 1..=top {
            let rank = number.trailing_zeros();
            heap.nodes[number as usize - 1].rank = rank;
            heap.attach((number - 1 + (1 << rank)).min(top), rank, number - 1);
        }
        heap
    }

    #[inline(always)]
    fn push(&mut self, vertex: u32, key: W) {
        self.decrease(vertex, key);
    }

    #[inline(always)]
    fn decrease(&mut self, vertex: u32, key: W) {
        self.keys[vertex as usize] = key;
        let group = vertex / self.group_size;
        if key < self.node(group).key {
            self.nodes[group as usize].key = key;
            self.promote(group);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, W)> {
        let (group, key) = self.least();
        let Node { parent, rank, .. } = *self.nodes.get(group as usize)?;
        let vertex = self.take_from_group(group, key);
        if rank > 0 && self.is_active(self.child(group, rank - 1), rank - 1) {
            self.set_active(rank - 1, NIL);
        }
        // The group starts again as a leaf, and is linked with each of its former children.
        let root = (0..rank).fold(group, |root, rank| self.link(root, self.child(group, rank), rank));
        self.attach(parent, rank, root);
        if self.is_active(group, rank) {
            self.set_active(rank, if self.node(root).key < self.node(parent).key { root } else { NIL });
        }
        Some((vertex, key))
    }

    #[cfg(test)]
    fn audit(&self) -> usize {
        for (members, group) in self.keys.chunks(self.group_size as usize).zip(0..) {
            let Node { key, parent, rank } = self.node(group);
            assert!(members.contains(&key) && members.iter().all(|&member| key <= member));
            assert_eq!(self.child(parent, rank), group);
            assert!(if parent == self.top() { parent >> rank & 1 == 1 } else { rank < self.node(parent).rank });
            for own in 0..rank {
                let child = self.node(self.child(group, own));
                assert_eq!((child.parent, child.rank), (group, own));
            }
            assert!(self.node(parent).key <= key || self.is_active(group, rank));
        }
        for (&active, rank) in self.active.iter().zip(0..) {
            assert_eq!(active != NIL, self.active_ranks >> rank & 1 == 1);
            if active != NIL {
                assert_eq!((self.node(active).rank, self.node(self.node(active).parent).rank), (rank, rank + 1));
            }
        }
        self.keys.iter().filter(|&&key| key != W::INFINITY).count()
    }
}
