//! A priority queue of small integers that yields the highest first. It is a two-level bit set, and needs no heap.

/// The numbers that a traversal has yet to visit. After a number has been popped, only lower numbers may be inserted,
/// until `pop` has found the set empty.
#[derive(Debug)]
pub(crate) struct Frontier {
    words: Vec<u64>,
    /// One bit for each word that is not empty, so that a short traversal of a large graph skips the empty words.
    occupied: Vec<u64>,
    /// All entries of `occupied` from this index on are zero.
    end: usize,
    /// The index of the word that is being emptied. Between traversals it is the last word, which holds no number.
    current: usize,
}

impl Frontier {
    pub fn new(size: usize) -> Self {
        let (words, occupied) = (vec![0; size.div_ceil(64) + 1], vec![0; size.div_ceil(64 * 64)]);
        Self { current: words.len() - 1, words, end: occupied.len(), occupied }
    }

    #[inline(always)]
    pub fn insert(&mut self, number: u32) {
        let word = number as usize / 64;
        // `occupied` is written only when a word gets its first number. Most numbers fall under the same entry of
        // `occupied`, so if each of them wrote to it, every write would have to wait for the one before.
        if self.words[word] == 0 && word != self.current {
            self.occupied[word / 64] |= 1 << (word % 64);
        }
        self.words[word] |= 1 << (number % 64);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        if self.words[self.current] == 0 {
            let Some(group) = self.occupied[..self.end].iter().rposition(|&bits| bits != 0) else {
                (self.end, self.current) = (self.occupied.len(), self.words.len() - 1);
                return None;
            };
            let word = self.occupied[group].ilog2();
            self.occupied[group] ^= 1 << word;
            (self.end, self.current) = (group + 1, group * 64 + word as usize);
        }
        let bit = self.words[self.current].ilog2();
        self.words[self.current] ^= 1 << bit;
        Some(self.current as u32 * 64 + bit)
    }
}
