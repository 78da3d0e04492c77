//! The kernel in AVX2. Each branch on a type's size is settled at compile time.

use std::arch::x86_64::__m256i;

use bytemuck::{Pod, cast, cast_ref};
use pulp::x86::V3;
use reknit::{Predecessor, Weight};

use super::{Kernel, Label, Tile, lanes_at};
use crate::phast::lanes::{LANES, Shortcut, is_real};

/// Puts in order what an instruction has packed from two vectors, each half on its own.
const IN_ORDER: i32 = 0b11_01_10_00;

impl Kernel for V3 {
    #[inline(always)]
    fn relax<W: Weight, P: Predecessor>(self, head: Label<W, P>, tail: [W; LANES], arc: &Shortcut<W>) -> Label<W, P> {
        let (avx, avx2) = (self.avx, self.avx2);
        let (distances, stays) = if size_of::<W>() == 4 {
            let (head, tail): ([__m256i; 2], [__m256i; 2]) = (cast(head.0), cast(tail));
            let [a, b] = eight!(i => relax_narrow(self, head[i], tail[i], cast(arc.weight)); 0 1);
            (cast([a.0, b.0]), [a.1, b.1])
        } else {
            let (head, tail): ([__m256i; 4], [__m256i; 4]) = (cast(head.0), cast(tail));
            let [a, b, c, d] = eight!(i => relax_wide(self, head[i], tail[i], arc.weight); 0 1 2 3);
            (cast([a.0, b.0, c.0, d.0]), [every_other_word(self, [a.1, b.1], 0), every_other_word(self, [c.1, d.1], 0)])
        };
        let predecessors = if size_of::<P>() == 2 {
            let stays = avx2._mm256_permute4x64_epi64::<IN_ORDER>(avx2._mm256_packs_epi32(stays[0], stays[1]));
            cast(avx2._mm256_blendv_epi8(avx._mm256_set1_epi16(arc.before_head as i16), cast(head.1), stays))
        } else {
            let (new, old): (_, [__m256i; 2]) = (avx._mm256_set1_epi32(arc.before_head as i32), cast(head.1));
            cast(eight!(i => avx2._mm256_blendv_epi8(new, old[i], stays[i]); 0 1))
        };
        Label(distances, predecessors)
    }

    /// Four blocks of eight words by eight.
    #[inline(always)]
    fn transpose<T: Pod>(self, lanes: &[[T; LANES]], places: &[u32], tile: &mut Tile, line: usize) {
        let avx2 = self.avx2;
        for (half, rows) in tile.chunks_exact_mut(8).enumerate() {
            for (side, places) in places.chunks_exact(32 / size_of::<T>()).enumerate() {
                let words = eight!(i => word(self, lanes, places, i, half));
                let pairs = eight!(i => match i & 1 {
                    0 => avx2._mm256_unpacklo_epi32(words[i & 6], words[i | 1]),
                    _ => avx2._mm256_unpackhi_epi32(words[i & 6], words[i | 1]),
                });
                let fours = eight!(i => match (i & 1, i & 4 | i >> 1 & 1) {
                    (0, first) => avx2._mm256_unpacklo_epi64(pairs[first], pairs[first + 2]),
                    (_, first) => avx2._mm256_unpackhi_epi64(pairs[first], pairs[first + 2]),
                });
                eight!(i => rows[i][line].0.as_chunks_mut::<32>().0[side] = cast(match i & 4 {
                    0 => avx2._mm256_permute2x128_si256::<0x20>(fours[i & 3], fours[i | 4]),
                    _ => avx2._mm256_permute2x128_si256::<0x31>(fours[i & 3], fours[i | 4]),
                }));
            }
        }
    }
}

/// The lesser distances of eight 32-bit lanes, and where the head's stays.
#[inline(always)]
fn relax_narrow(simd: V3, head: __m256i, tail: __m256i, weight: i32) -> (__m256i, __m256i) {
    let (avx, avx2) = (simd.avx, simd.avx2);
    // Capping the distance at the weight's complement makes the sum saturate.
    let capped = avx2._mm256_min_epu32(tail, avx._mm256_set1_epi32(!weight));
    let least = avx2._mm256_min_epu32(head, avx2._mm256_add_epi32(capped, avx._mm256_set1_epi32(weight)));
    (least, avx2._mm256_cmpeq_epi32(least, head))
}

/// The same for four 64-bit lanes.
#[inline(always)]
fn relax_wide<W: Weight>(simd: V3, head: __m256i, tail: __m256i, weight: W) -> (__m256i, __m256i) {
    let (avx, avx2) = (simd.avx, simd.avx2);
    let weights = avx._mm256_set1_epi64x(cast(weight));
    let least = if is_real::<W>() {
        cast(avx._mm256_min_pd(cast(head), avx._mm256_add_pd(cast(tail), cast(weights))))
    } else {
        let sum = avx2._mm256_add_epi64(tail, weights);
        let through = avx2._mm256_or_si256(sum, cast(simd.cmp_lt_u64x4(cast(sum), cast(tail))));
        avx2._mm256_blendv_epi8(head, through, cast(simd.cmp_lt_u64x4(cast(through), cast(head))))
    };
    (least, avx2._mm256_cmpeq_epi64(least, head))
}

#[inline(always)]
fn every_other_word(simd: V3, [a, b]: [__m256i; 2], first: usize) -> __m256i {
    simd.avx2._mm256_permute4x64_epi64::<IN_ORDER>(cast(match first {
        0 => simd.avx._mm256_shuffle_ps::<0b10_00_10_00>(cast(a), cast(b)),
        _ => simd.avx._mm256_shuffle_ps::<0b11_01_11_01>(cast(a), cast(b)),
    }))
}

/// Word `index` of the lines of one half of the rows.
#[inline(always)]
fn word<T: Pod>(simd: V3, lanes: &[[T; LANES]], places: &[u32], index: usize, half: usize) -> __m256i {
    let avx2 = simd.avx2;
    let cell = |column: usize| lanes_at(lanes, places[column]);
    match size_of::<T>() {
        2 => {
            let low = avx2._mm256_cvtepu16_epi32(cast(cast_ref::<_, [[u16; 8]; 2]>(cell(2 * index))[half]));
            let high = avx2._mm256_cvtepu16_epi32(cast(cast_ref::<_, [[u16; 8]; 2]>(cell(2 * index + 1))[half]));
            avx2._mm256_or_si256(low, avx2._mm256_slli_epi32::<16>(high))
        }
        4 => cast(cast_ref::<_, [[u32; 8]; 2]>(cell(index))[half]),
        _ => every_other_word(simd, cast(cast_ref::<_, [[u64; 8]; 2]>(cell(index / 2))[half]), index % 2),
    }
}
