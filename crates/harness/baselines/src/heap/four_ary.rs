//! An implicit 4-ary heap that keeps each key beside its vertex.

use std::hint::select_unpredictable;

use reknit::Weight;

use super::queue::Queue;

const ARITY: usize = 4;

#[derive(Clone, Copy)]
struct Entry<W> {
    key: W,
    vertex: u32,
}

pub(crate) struct FourAry<W> {
    /// Entries from `len` on are vacant, so that every parent has four children to compare.
    entries: Vec<Entry<W>>,
    len: usize,
    places: Vec<u32>,
}

impl<W: Weight> FourAry<W> {
    const VACANT: Entry<W> = Entry { key: W::INFINITY, vertex: 0 };

    pub fn clear(&mut self) {
        self.entries[..self.len].fill(Self::VACANT);
        self.len = 0;
    }

    #[inline(always)]
    fn put(&mut self, place: usize, entry: Entry<W>) {
        self.entries[place] = entry;
        self.places[entry.vertex as usize] = place as u32;
    }

    #[inline(always)]
    fn sift_up(&mut self, mut place: usize, entry: Entry<W>) {
        while place > 0 {
            let parent = (place - 1) / ARITY;
            if self.entries[parent].key <= entry.key {
                break;
            }
            self.put(place, self.entries[parent]);
            place = parent;
        }
        self.put(place, entry);
    }

    #[inline(always)]
    fn sift_down_from_top(&mut self, entry: Entry<W>) {
        let lesser = |a: (usize, W), b: (usize, W)| {
            let wins = b.1 < a.1;
            (select_unpredictable(wins, b.0, a.0), select_unpredictable(wins, b.1, a.1))
        };
        let (mut place, mut first) = (0, 1);
        while first < self.len {
            let children = &self.entries[first..first + ARITY];
            let child = |index: usize| (index, children[index].key);
            let (least, key) = lesser(lesser(child(0), child(1)), lesser(child(2), child(3)));
            if entry.key <= key {
                break;
            }
            self.put(place, children[least]);
            place = first + least;
            first = place * ARITY + 1;
        }
        self.put(place, entry);
    }
}

impl<W: Weight> Queue<W> for FourAry<W> {
    fn new(vertex_count: usize) -> Self {
        Self { entries: vec![Self::VACANT; vertex_count + ARITY], len: 0, places: vec![0; vertex_count] }
    }

    #[inline(always)]
    fn push(&mut self, vertex: u32, key: W) {
        self.len += 1;
        self.sift_up(self.len - 1, Entry { key, vertex });
    }

    #[inline(always)]
    fn decrease(&mut self, vertex: u32, key: W) {
        self.sift_up(self.places[vertex as usize] as usize, Entry { key, vertex });
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, W)> {
        self.len = self.len.checked_sub(1)?;
        let top = self.entries[0];
        let last = std::mem::replace(&mut self.entries[self.len], Self::VACANT);
        if self.len > 0 {
            self.sift_down_from_top(last);
        }
        Some((top.vertex, top.key))
    }

    #[cfg(test)]
    fn audit(&self) -> usize {
        for (place, entry) in self.entries[..self.len].iter().enumerate() {
            assert_eq!(self.places[entry.vertex as usize] as usize, place);
            assert!(self.entries[place.saturating_sub(1) / ARITY].key <= entry.key);
        }
        assert!(self.entries[self.len..].iter().all(|entry| entry.key == W::INFINITY));
        self.len
    }
}
