//! The kernel in AVX-512. Each branch on a type's size is settled at compile time.

use std::arch::x86_64::{__m512i, _MM_CMPINT_LT};

use bytemuck::{Pod, cast};
use pulp::x86::V4;
use reknit::{Predecessor, Weight};

use super::{Kernel, Label, Tile, lanes_at};
use crate::phast::lanes::{LANES, Shortcut, is_real};

const EVEN_WORDS: [u32; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];
const ODD_WORDS: [u32; 16] = [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31];

impl Kernel for V4 {
    #[inline(always)]
    fn relax<W: Weight, P: Predecessor>(self, head: Label<W, P>, tail: [W; LANES], arc: &Shortcut<W>) -> Label<W, P> {
        let avx512 = self.avx512f;
        let (distances, wins) = if size_of::<W>() == 4 {
            // Capping the distance at the weight's complement makes the sum saturate.
            let weight: i32 = cast(arc.weight);
            let capped = avx512._mm512_min_epu32(cast(tail), avx512._mm512_set1_epi32(!weight));
            let through = avx512._mm512_add_epi32(capped, avx512._mm512_set1_epi32(weight));
            let wins = avx512._mm512_cmp_epu32_mask::<_MM_CMPINT_LT>(through, cast(head.0));
            (cast(avx512._mm512_min_epu32(through, cast(head.0))), wins)
        } else {
            let (head, tail): ([__m512i; 2], [__m512i; 2]) = (cast(head.0), cast(tail));
            let low = relax_wide(self, head[0], tail[0], arc.weight);
            let high = relax_wide(self, head[1], tail[1], arc.weight);
            (cast([low.0, high.0]), u16::from_le_bytes([low.1, high.1]))
        };
        let predecessors = match size_of::<P>() {
            2 => cast(self.avx512bw._mm256_mask_set1_epi16(cast(head.1), wins, arc.before_head as i16)),
            _ => cast(avx512._mm512_mask_set1_epi32(cast(head.1), wins, arc.before_head as i32)),
        };
        Label(distances, predecessors)
    }

    /// Dealing the 256 words into even and odd ones rotates their 8-bit positions by one; four deals transpose.
    #[inline(always)]
    fn transpose<T: Pod>(self, lanes: &[[T; LANES]], places: &[u32], tile: &mut Tile, line: usize) {
        let words = [eight!(i => word(self, lanes, places, i)), eight!(i => word(self, lanes, places, 8 + i))];
        let words = deal(self, deal(self, deal(self, deal(self, words))));
        eight!(i => (tile[i][line], tile[8 + i][line]) = (cast(words[0][i]), cast(words[1][i])));
    }
}

/// The lesser distances of eight 64-bit lanes, and where the arc wins.
#[inline(always)]
fn relax_wide<W: Weight>(simd: V4, head: __m512i, tail: __m512i, weight: W) -> (__m512i, u8) {
    let (avx512, weight): (_, i64) = (simd.avx512f, cast(weight));
    let weights = avx512._mm512_set1_epi64(weight);
    let through = match is_real::<W>() {
        true => cast(avx512._mm512_add_pd(cast(tail), cast(weights))),
        false => avx512._mm512_add_epi64(avx512._mm512_min_epu64(tail, avx512._mm512_set1_epi64(!weight)), weights),
    };
    // Reals that are not negative are ordered as their bits are.
    (avx512._mm512_min_epu64(through, head), avx512._mm512_cmp_epu64_mask::<_MM_CMPINT_LT>(through, head))
}

/// Word `index` of every row's line.
#[inline(always)]
fn word<T: Pod>(simd: V4, lanes: &[[T; LANES]], places: &[u32], index: usize) -> __m512i {
    let avx512 = simd.avx512f;
    let cell = |column: usize| lanes_at(lanes, places[column]);
    match size_of::<T>() {
        2 => {
            let low = avx512._mm512_cvtepu16_epi32(cast(*cell(2 * index)));
            let high = avx512._mm512_cvtepu16_epi32(cast(*cell(2 * index + 1)));
            avx512._mm512_or_si512(low, avx512._mm512_slli_epi32::<16>(high))
        }
        4 => cast(*cell(index)),
        _ => {
            let [a, b]: [__m512i; 2] = cast(*cell(index / 2));
            avx512._mm512_permutex2var_epi32(a, cast([EVEN_WORDS, ODD_WORDS][index % 2]), b)
        }
    }
}

#[inline(always)]
fn deal(simd: V4, words: [[__m512i; 8]; 2]) -> [[__m512i; 8]; 2] {
    let (avx512, pairs): (_, [[__m512i; 2]; 8]) = (simd.avx512f, cast(words));
    [
        eight!(i => avx512._mm512_permutex2var_epi32(pairs[i][0], cast(EVEN_WORDS), pairs[i][1])),
        eight!(i => avx512._mm512_permutex2var_epi32(pairs[i][0], cast(ODD_WORDS), pairs[i][1])),
    ]
}
