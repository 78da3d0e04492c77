//! The two-pass pairing heap of Fredman, Sedgewick, Sleator and Tarjan.

use std::hint::select_unpredictable;

use reknit::Weight;

use super::queue::{NIL, Queue};

#[derive(Clone, Copy)]
struct Node<W> {
    key: W,
    child: u32,
    next: u32,
    /// The sibling before, or the parent of a first child. The root's `next` and `previous` mean nothing.
    previous: u32,
}

pub(crate) struct Pairing<W> {
    nodes: Vec<Node<W>>,
    root: u32,
}

impl<W: Weight> Pairing<W> {
    #[inline(always)]
    fn node(&mut self, vertex: u32) -> &mut Node<W> {
        &mut self.nodes[vertex as usize]
    }

    /// Makes one tree of two, and returns its root.
    #[inline(always)]
    fn link(&mut self, a: u32, b: u32) -> u32 {
        let b_wins = self.nodes[b as usize].key < self.nodes[a as usize].key;
        let (winner, loser) = (select_unpredictable(b_wins, b, a), select_unpredictable(b_wins, a, b));
        let sibling = std::mem::replace(&mut self.node(winner).child, loser);
        if sibling != NIL {
            self.node(sibling).previous = loser;
        }
        self.node(loser).next = sibling;
        self.node(loser).previous = winner;
        winner
    }

    /// Links siblings in pairs from the left, and then the pairs from the right.
    #[inline(always)]
    fn link_siblings(&mut self, mut first: u32) -> u32 {
        let mut pairs = NIL;
        while first != NIL {
            let (mut pair, second) = (first, self.node(first).next);
            first = second;
            if second != NIL {
                first = self.node(second).next;
                pair = self.link(pair, second);
            }
            self.node(pair).next = pairs;
            pairs = pair;
        }
        let mut root = pairs;
        let mut pair = if root == NIL { NIL } else { self.node(root).next };
        while pair != NIL {
            let next = self.node(pair).next;
            root = self.link(root, pair);
            pair = next;
        }
        root
    }
}

impl<W: Weight> Queue<W> for Pairing<W> {
    fn new(vertex_count: usize) -> Self {
        Self { nodes: vec![Node { key: W::ZERO, child: NIL, next: NIL, previous: NIL }; vertex_count], root: NIL }
    }

    #[inline(always)]
    fn push(&mut self, vertex: u32, key: W) {
        *self.node(vertex) = Node { key, child: NIL, next: NIL, previous: NIL };
        self.root = if self.root == NIL { vertex } else { self.link(self.root, vertex) };
    }

    #[inline(always)]
    fn decrease(&mut self, vertex: u32, key: W) {
        self.node(vertex).key = key;
        if vertex == self.root {
            return;
        }
        let Node { next, previous, .. } = *self.node(vertex);
        let before = self.node(previous);
        *(if before.child == vertex { &mut before.child } else { &mut before.next }) = next;
        if next != NIL {
            self.node(next).previous = previous;
        }
        self.root = self.link(self.root, vertex);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, W)> {
        let vertex = self.root;
        let Node { key, child, .. } = *self.nodes.get(vertex as usize)?;
        self.root = self.link_siblings(child);
        Some((vertex, key))
    }

    #[cfg(test)]
    fn audit(&self) -> usize {
        let mut found: Vec<u32> = [self.root].into_iter().filter(|&root| root != NIL).collect();
        let mut count = 0;
        while let Some(&parent) = found.get(count) {
            let (mut previous, mut child) = (parent, self.nodes[parent as usize].child);
            while let Some(node) = self.nodes.get(child as usize) {
                assert_eq!(node.previous, previous);
                assert!(self.nodes[parent as usize].key <= node.key);
                found.push(child);
                (previous, child) = (child, node.next);
            }
            count += 1;
        }
        count
    }
}
