//! Turns a sweep's lanes, which are in the sweep's order, into rows in the graph's order.

use bytemuck::{Pod, Zeroable};
use pulp::Arch;

use super::LANES;
use crate::streaming::{LINE, Line, Stream};

/// The cache lines of each row that are gathered before they are written out. All of them fit the first-level cache.
const TILE: usize = 16;

/// Writes lane `i` to row `i`, for as many rows as there are.
pub(super) fn write_rows<T: Pod>(
    lanes: &[[T; LANES]],
    places: &[u32],
    rows: &mut [T],
    arch: Arch,
    stream: Option<&Stream>,
) {
    let per_line = LINE / size_of::<T>();
    let row_bytes = places.len() * size_of::<T>();
    let rows: &mut [u8] = bytemuck::cast_slice_mut(rows);
    // Rows start anywhere in a cache line, and a streamed line must be written at once. So each tile stops at the last
    // border between lines, and hands the rest on to the next one in the line before its own.
    let mut tile = [[Line::zeroed(); 1 + TILE]; LANES];
    arch.dispatch(
        #[inline(always)]
        || {
            for (index, places) in places.chunks(TILE * per_line).enumerate() {
                for (line, places) in (1..=TILE).zip(places.chunks(per_line)) {
                    gather(lanes, places, &mut tile, line, arch);
                }
                let start = index * TILE * LINE;
                let end = start + places.len() * size_of::<T>();
                for (row, staged) in rows.chunks_exact_mut(row_bytes).zip(&mut tile) {
                    let lag = row.as_ptr().addr() % LINE;
                    let (from, to) = (start.saturating_sub(lag), if end == row_bytes { end } else { end - lag });
                    let bytes = &bytemuck::cast_slice(staged)[LINE + from - start..][..to - from];
                    match stream {
                        Some(stream) => stream.copy(bytes, &mut row[from..to]),
                        None => row[from..to].copy_from_slice(bytes),
                    }
                    staged[0] = staged[TILE];
                }
            }
        },
    );
}

type Tile = [[Line; 1 + TILE]; LANES];

/// Fills one line of each row of the tile.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn gather<T: Pod>(lanes: &[[T; LANES]], places: &[u32], tile: &mut Tile, line: usize, arch: Arch) {
    #[cfg(target_arch = "x86_64")]
    if places.len() * size_of::<T>() == LINE {
        match arch {
            Arch::V4(simd) => return x86::transpose_avx512(simd, lanes, places, tile, line),
            Arch::V3(simd) => return x86::transpose_avx2(simd, lanes, places, tile, line),
            _ => {}
        }
    }
    for (column, &place) in places.iter().enumerate() {
        for (row, &cell) in tile.iter_mut().zip(&lanes[place as usize]) {
            bytemuck::cast_slice_mut(&mut row[line].0)[column] = cell;
        }
    }
}

/// Cells of every width are transposed as 32-bit words: two 16-bit cells make one, and a 64-bit cell makes two.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{__m256i, __m512i};

    use bytemuck::{Pod, Zeroable, cast, cast_ref};
    use pulp::x86::{V3, V4};

    use super::{LANES, Tile};

    /// Writes out a loop of eight steps, so that arrays stay in registers.
    macro_rules! eight {
        ($index:ident => $value:expr) => {
            eight!($index => $value; 0 1 2 3 4 5 6 7)
        };
        ($index:ident => $value:expr; $($number:literal)*) => {
            [$({ let $index: usize = $number; $value }),*]
        };
    }

    /// Word `index` of the line of the rows 8 × `half` and on.
    #[inline(always)]
    fn half_word<T: Pod>(simd: V3, lanes: &[[T; LANES]], places: &[u32], index: usize, half: usize) -> __m256i {
        let (avx, avx2) = (simd.avx, simd.avx2);
        let cell = |column: usize| &lanes[places[column] as usize];
        match size_of::<T>() {
            2 => {
                let low = avx2._mm256_cvtepu16_epi32(cast(cast_ref::<_, [[u16; 8]; 2]>(cell(2 * index))[half]));
                let high = avx2._mm256_cvtepu16_epi32(cast(cast_ref::<_, [[u16; 8]; 2]>(cell(2 * index + 1))[half]));
                avx2._mm256_or_si256(low, avx2._mm256_slli_epi32::<16>(high))
            }
            4 => cast(cast_ref::<_, [[u32; 8]; 2]>(cell(index))[half]),
            _ => {
                let [a, b] = cast_ref::<_, [[[u64; 4]; 2]; 2]>(cell(index / 2))[half];
                let words = match index % 2 {
                    0 => avx._mm256_shuffle_ps::<0b10_00_10_00>(cast(a), cast(b)),
                    _ => avx._mm256_shuffle_ps::<0b11_01_11_01>(cast(a), cast(b)),
                };
                avx2._mm256_permute4x64_epi64::<0b11_01_10_00>(cast(words))
            }
        }
    }

    #[inline(always)]
    pub fn transpose_avx2<T: Pod>(simd: V3, lanes: &[[T; LANES]], places: &[u32], tile: &mut Tile, line: usize) {
        let avx2 = simd.avx2;
        for (half, rows) in tile.chunks_exact_mut(8).enumerate() {
            for (side, places) in places.chunks_exact(32 / size_of::<T>()).enumerate() {
                let words = eight!(i => half_word(simd, lanes, places, i, half));
                let pairs = eight!(i => match i & 1 {
                    0 => avx2._mm256_unpacklo_epi32(words[i & 6], words[i | 1]),
                    _ => avx2._mm256_unpackhi_epi32(words[i & 6], words[i | 1]),
                });
                let fours = eight!(i => match (i & 1, i & 4 | i >> 1 & 1) {
                    (0, first) => avx2._mm256_unpacklo_epi64(pairs[first], pairs[first + 2]),
                    (_, first) => avx2._mm256_unpackhi_epi64(pairs[first], pairs[first + 2]),
                });
                eight!(i => rows[i][line].0.as_chunks_mut::<8>().0[side] = cast(match i & 4 {
                    0 => avx2._mm256_permute2x128_si256::<0x20>(fours[i & 3], fours[i | 4]),
                    _ => avx2._mm256_permute2x128_si256::<0x31>(fours[i & 3], fours[i | 4]),
                }));
            }
        }
    }

    const EVEN_WORDS: [u32; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];
    const ODD_WORDS: [u32; 16] = [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31];

    /// Word `index` of every row's line.
    #[inline(always)]
    fn word<T: Pod>(simd: V4, lanes: &[[T; LANES]], places: &[u32], index: usize) -> __m512i {
        let avx512 = simd.avx512f;
        let cell = |column: usize| lanes[places[column] as usize];
        match size_of::<T>() {
            2 => {
                let low = avx512._mm512_cvtepu16_epi32(cast(cell(2 * index)));
                let high = avx512._mm512_cvtepu16_epi32(cast(cell(2 * index + 1)));
                avx512._mm512_or_si512(low, avx512._mm512_slli_epi32::<16>(high))
            }
            4 => cast(cell(index)),
            _ => {
                let [a, b]: [__m512i; 2] = cast(cell(index / 2));
                avx512._mm512_permutex2var_epi32(a, cast([EVEN_WORDS, ODD_WORDS][index % 2]), b)
            }
        }
    }

    /// Dealing the 256 words into even and odd ones rotates their 8-bit positions by one; four deals transpose.
    #[inline(always)]
    pub fn transpose_avx512<T: Pod>(simd: V4, lanes: &[[T; LANES]], places: &[u32], tile: &mut Tile, line: usize) {
        let mut words: [__m512i; 16] =
            cast([eight!(i => word(simd, lanes, places, i)), eight!(i => word(simd, lanes, places, 8 + i))]);
        for _ in 0..4 {
            let mut dealt = [[__m512i::zeroed(); 8]; 2];
            for (pile, picks) in dealt.iter_mut().zip([EVEN_WORDS, ODD_WORDS]) {
                *pile =
                    eight!(i => simd.avx512f._mm512_permutex2var_epi32(words[2 * i], cast(picks), words[2 * i + 1]));
            }
            words = cast(dealt);
        }
        for (row, words) in tile.iter_mut().zip(words) {
            row[line] = cast(words);
        }
    }
}
