//! Stores that go past the cache. They halve the memory traffic of a large matrix, since no line is read before it
//! is overwritten, and leave the cache to the rows. Only x86-64 has them here; other CPUs use plain stores.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use bytemuck::Pod;
use fearless_simd::Level;

/// The bytes of a cache line.
pub(super) const LINE: usize = 64;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Line([u8; LINE]);

// SAFETY: it is 64 plain bytes without padding.
unsafe impl bytemuck::Zeroable for Line {}
// SAFETY: as above.
unsafe impl Pod for Line {}

/// Completes this thread's streaming stores when it is dropped. Until then, nobody may touch what they wrote.
#[derive(Default)]
pub(super) struct Fence;

impl Drop for Fence {
    fn drop(&mut self) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 CPU has this instruction.
        unsafe {
            std::arch::x86_64::_mm_sfence();
        }
    }
}

/// Starts to fetch the line at `address`, which need not be valid.
#[inline(always)]
pub(super) fn prefetch(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has this instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T2 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Whole cache lines of cells of type `T`, and the values that have yet to be written to them.
pub(super) struct Stream<'a, S, T> {
    lines: &'a mut [Line],
    values: &'a [S],
    cell: PhantomData<T>,
}

impl<S, T> Default for Stream<'_, S, T> {
    fn default() -> Self {
        Self { lines: &mut [], values: &[], cell: PhantomData }
    }
}

impl<'a, S: Copy, T: Pod> Stream<'a, S, T> {
    /// Writes the cells outside whole lines at once.
    #[inline(always)]
    pub fn new(cells: &'a mut [T], values: &'a [S], convert: impl Fn(&mut [T], &[S])) -> Self {
        let (head, lines, tail) = bytemuck::pod_align_to_mut::<T, Line>(cells);
        let (head_values, rest) = values.split_at(head.len());
        let (values, tail_values) = rest.split_at(rest.len() - tail.len());
        // Only a row's ends have any.
        if !head.is_empty() || !tail.is_empty() {
            convert(head, head_values);
            convert(tail, tail_values);
        }
        Self { lines, values, cell: PhantomData }
    }

    /// Writes the next `count` cells, a whole number of lines, if that many are left. The caller holds a [`Fence`].
    #[inline(always)]
    pub fn write(&mut self, count: usize, convert: impl Fn(&mut [T], &[S]), level: Level) -> bool {
        let per_line = LINE / size_of::<T>();
        let Some((values, later_values)) = self.values.split_at_checked(count) else { return false };
        let (lines, later_lines) = std::mem::take(&mut self.lines).split_at_mut(count / per_line);
        for (line, values) in lines.iter_mut().zip(values.chunks_exact(per_line)) {
            let mut converted = Line([0; LINE]);
            convert(bytemuck::cast_slice_mut(std::slice::from_mut(&mut converted)), values);
            store(line, converted, level);
        }
        (self.lines, self.values) = (later_lines, later_values);
        true
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn store(line: &mut Line, value: Line, level: Level) {
    use std::arch::x86_64::{__m128i, __m256i, _mm_stream_si128, _mm256_stream_si256, _mm512_stream_si512};

    let line = std::ptr::from_mut(line);
    // SAFETY: `line` is 64 writable bytes aligned to 64, and a `Level` exists only on a CPU that can run it.
    unsafe {
        match level {
            Level::Avx512(_) => _mm512_stream_si512(line.cast(), bytemuck::cast(value)),
            Level::Avx2(_) => {
                for (index, half) in bytemuck::cast::<Line, [__m256i; 2]>(value).into_iter().enumerate() {
                    _mm256_stream_si256(line.cast::<__m256i>().add(index), half);
                }
            }
            _ => {
                for (index, quarter) in bytemuck::cast::<Line, [__m128i; 4]>(value).into_iter().enumerate() {
                    _mm_stream_si128(line.cast::<__m128i>().add(index), quarter);
                }
            }
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn store(line: &mut Line, value: Line, _: Level) {
    *line = value;
}
