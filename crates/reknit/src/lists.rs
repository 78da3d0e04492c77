//! Many short lists in one flat array, as in the compressed sparse row (CSR) form of a graph.

use std::ops::Index;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Lists<T> {
    /// The index in `items` at which each list starts, followed by the end of the last list.
    first: Vec<usize>,
    items: Vec<T>,
}

impl<T> Lists<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut first = Vec::with_capacity(lists + 1);
        first.push(0);
        Self { first, items: Vec::with_capacity(items) }
    }

    /// Builds the lists from their end offsets. `ends` starts with a 0, and then gives the index in `items` at which
    /// each list ends. An empty list may have 0 there instead. Items after the last list are dropped.
    pub fn from_ends(mut ends: Vec<usize>, mut items: Vec<T>) -> Self {
        let mut last = 0;
        for end in &mut ends {
            last = last.max(*end);
            *end = last;
        }
        items.truncate(last);
        Self { first: ends, items }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.end_list();
    }

    /// Adds an item to the open list, which the next [`end_list`](Self::end_list) completes.
    #[inline(always)]
    pub fn add(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline(always)]
    pub fn end_list(&mut self) {
        self.first.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.first.len() - 1
    }

    /// The index in [`items`](Self::items) at which a list starts.
    #[inline(always)]
    pub fn start(&self, list: usize) -> usize {
        self.first[list]
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.first.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }
}

impl<T: Copy> Lists<T> {
    /// Calls `rearrange` on each list, and truncates the list to the length that it returns.
    pub fn shorten_each(&mut self, mut rearrange: impl FnMut(&mut [T]) -> usize) {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.first[1..] {
            let length = rearrange(&mut self.items[start..*end]);
            if kept < start {
                self.items.copy_within(start..start + length, kept);
            }
            (start, kept) = (*end, kept + length);
            *end = kept;
        }
        self.items.truncate(kept);
    }

    /// Replaces the contents with a filtered copy of the structure of `like`. Each item of `like` becomes
    /// `item(index)`, where `index` counts through all its lists, and is kept if it is `wanted`. Returns the indices
    /// that were kept.
    #[inline(always)]
    pub fn refill<U>(&mut self, like: &Lists<U>, item: impl Fn(usize) -> T, wanted: impl Fn(&T) -> bool) -> Vec<u32> {
        // Both the filter and the end of each list are hard to predict, so one branch-free loop covers all items.
        let (mut indices, mut counts, mut count) = (vec![0; like.items.len() + 1], vec![0; like.items.len() + 1], 0);
        for (index, so_far) in counts[1..].iter_mut().enumerate() {
            indices[count] = index as u32;
            count += usize::from(wanted(&item(index)));
            *so_far = count as u32;
        }
        indices.truncate(count);
        self.first.clear();
        self.first.extend(like.first.iter().map(|&first| counts[first] as usize));
        self.items.clear();
        self.items.extend(indices.iter().map(|&index| item(index as usize)));
        indices
    }

    /// Builds `lists` lists from pairs of a list's index and an item. The items of each list keep their order.
    pub fn grouped(lists: usize, items: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut first = vec![0; lists + 2];
        items.clone().for_each(|(list, _)| first[list as usize + 2] += 1);
        for list in 2..first.len() {
            first[list] += first[list - 1];
        }
        let mut grouped = items.clone().next().map_or_else(Vec::new, |(_, any)| vec![any; first[lists + 1]]);
        items.for_each(|(list, item)| {
            let next = &mut first[list as usize + 1];
            grouped[*next] = item;
            *next += 1;
        });
        first.pop();
        Self { first, items: grouped }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.first[list]..self.first[list + 1]]
    }
}
