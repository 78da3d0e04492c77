//! The Fibonacci heap of Fredman and Tarjan. Its roots are kept in an array, since nothing here melds two heaps.

use std::hint::select_unpredictable;

use reknit::Weight;

use super::queue::{NIL, Queue};

#[derive(Clone, Copy)]
struct Node<W> {
    key: W,
    parent: u32,
    child: u32,
    next: u32,
    previous: u32,
    rank: u8,
    has_lost_child: bool,
}

pub(crate) struct Fibonacci<W> {
    nodes: Vec<Node<W>>,
    roots: Vec<u32>,
    /// Where in `roots` the least key is, and that key.
    least: (usize, W),
    /// The root of each heap rank while trees are consolidated. 64 suffice, since a tree of rank 46 has more than 2³²
    /// nodes.
    root_of_rank: [u32; 64],
}

impl<W: Weight> Fibonacci<W> {
    const LEAF: Node<W> =
        Node { key: W::ZERO, parent: NIL, child: NIL, next: NIL, previous: NIL, rank: 0, has_lost_child: false };

    #[inline(always)]
    fn node(&mut self, vertex: u32) -> &mut Node<W> {
        &mut self.nodes[vertex as usize]
    }

    /// A root has no siblings, so its `previous` holds its place in `roots`.
    #[inline(always)]
    fn add_root(&mut self, vertex: u32) {
        let place = self.roots.len();
        let node = self.node(vertex);
        (node.parent, node.previous) = (NIL, place as u32);
        let key = node.key;
        self.least = select_unpredictable(key < self.least.1, (place, key), self.least);
        self.roots.push(vertex);
    }

    /// Links a tree with those of its rank until it is the only one. Bit `r` of `taken` says that rank `r` has one.
    #[inline(always)]
    fn consolidate(&mut self, mut root: u32, taken: &mut u64) {
        let mut rank = self.node(root).rank;
        while *taken >> rank & 1 == 1 {
            *taken ^= 1 << rank;
            let other = self.root_of_rank[usize::from(rank)];
            let other_wins = self.nodes[other as usize].key < self.nodes[root as usize].key;
            let loser = select_unpredictable(other_wins, root, other);
            root = select_unpredictable(other_wins, other, root);
            let next = std::mem::replace(&mut self.node(root).child, loser);
            if next != NIL {
                self.node(next).previous = loser;
            }
            let node = self.node(loser);
            *node = Node { parent: root, next, previous: NIL, has_lost_child: false, ..*node };
            rank += 1;
            self.node(root).rank = rank;
        }
        *taken |= 1 << rank;
        self.root_of_rank[usize::from(rank)] = root;
    }

    /// Makes a root of `vertex`, and of each ancestor that thereby loses its second child.
    fn cut(&mut self, mut vertex: u32) {
        loop {
            let Node { parent, next, previous, .. } = *self.node(vertex);
            *(if previous == NIL { &mut self.node(parent).child } else { &mut self.node(previous).next }) = next;
            if next != NIL {
                self.node(next).previous = previous;
            }
            self.add_root(vertex);
            let above = self.node(parent);
            above.rank -= 1;
            if above.parent == NIL || !std::mem::replace(&mut above.has_lost_child, true) {
                return;
            }
            vertex = parent;
        }
    }
}

impl<W: Weight> Queue<W> for Fibonacci<W> {
    fn new(vertex_count: usize) -> Self {
        Self { nodes: vec![Self::LEAF; vertex_count], roots: vec![], least: (0, W::INFINITY), root_of_rank: [NIL; 64] }
    }

    #[inline(always)]
    fn push(&mut self, vertex: u32, key: W) {
        *self.node(vertex) = Node { key, ..Self::LEAF };
        self.add_root(vertex);
    }

    #[inline(always)]
    fn decrease(&mut self, vertex: u32, key: W) {
        self.node(vertex).key = key;
        let Node { parent, previous, .. } = *self.node(vertex);
        if parent == NIL {
            if key < self.least.1 {
                self.least = (previous as usize, key);
            }
        } else if key < self.node(parent).key {
            self.cut(vertex);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, W)> {
        if self.roots.is_empty() {
            return None;
        }
        let (place, key) = std::mem::replace(&mut self.least, (0, W::INFINITY));
        let vertex = self.roots.swap_remove(place);
        let mut taken = 0;
        while let Some(root) = self.roots.pop() {
            self.consolidate(root, &mut taken);
        }
        let mut child = self.node(vertex).child;
        while child != NIL {
            let next = self.node(child).next;
            self.consolidate(child, &mut taken);
            child = next;
        }
        while taken != 0 {
            self.add_root(self.root_of_rank[taken.trailing_zeros() as usize]);
            taken &= taken - 1;
        }
        Some((vertex, key))
    }

    #[cfg(test)]
    fn audit(&self) -> usize {
        for (&root, place) in self.roots.iter().zip(0..) {
            let node = self.nodes[root as usize];
            assert_eq!((node.parent, node.previous), (NIL, place));
            assert!(self.least.1 <= node.key && (place as usize != self.least.0 || self.least.1 == node.key));
        }
        let (mut found, mut count) = (self.roots.clone(), 0);
        while let Some(&parent) = found.get(count) {
            let above = self.nodes[parent as usize];
            let (mut previous, mut child, mut older) = (NIL, above.child, above.rank);
            while let Some(node) = self.nodes.get(child as usize) {
                assert_eq!((node.parent, node.previous), (parent, previous));
                assert!(above.key <= node.key);
                // What bounds the ranks: a child had as many children as older siblings, and has lost at most one.
                older = older.checked_sub(1).expect("the rank counts the children");
                assert!(node.rank + u8::from(node.has_lost_child) >= older);
                found.push(child);
                (previous, child) = (child, node.next);
            }
            assert_eq!(older, 0);
            count += 1;
        }
        count
    }
}
