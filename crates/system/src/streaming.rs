//! Streaming (non-temporal) stores, which bypass the cache, and prefetching.
//!
//! Streaming stores halve the memory traffic of writing a large matrix, because no cache line is read before it is
//! overwritten. They also leave the cache to the rows that are being computed. They are implemented only for x86-64,
//! and other CPUs use plain stores.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use bytemuck::Pod;

/// The bytes of a cache line.
pub const LINE: usize = 64;

/// The bytes of one cache line, aligned to the start of a line.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Line(pub [u8; LINE]);

// SAFETY: it is 64 plain bytes without padding.
unsafe impl bytemuck::Zeroable for Line {}
// SAFETY: as above.
unsafe impl Pod for Line {}

/// A guard that completes this thread's streaming stores when it is dropped. Until then, nobody may read or write the
/// memory that they went to.
#[derive(Default)]
pub struct Fence;

impl Drop for Fence {
    fn drop(&mut self) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 CPU has this instruction.
        unsafe {
            std::arch::x86_64::_mm_sfence();
        }
    }
}

/// A token that proves that this thread will drop a [`Fence`] while the memory of lifetime `'m` is still borrowed.
///
/// The token exists only behind the reference that [`Fenced::scope`] lends, so nobody can leak it. Its raw pointer
/// keeps it on its thread, and keeps `'m` from being shortened.
pub struct Fenced<'m>(PhantomData<*mut &'m ()>);

impl Fenced<'_> {
    /// Runs `work` with the token, and then completes this thread's streaming stores.
    #[inline(always)]
    pub fn scope<R>(work: impl FnOnce(&Self) -> R) -> R {
        let _fence = Fence;
        work(&Self(PhantomData))
    }
}

/// Prefetches the cache line at `address`. The address need not be valid.
#[inline(always)]
pub fn prefetch(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has this instruction, and it never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Prefetches `count` values, starting at `first`. The addresses need not be valid.
#[inline(always)]
pub fn prefetch_all<T>(first: *const T, count: usize) {
    for line in 0..(count * size_of::<T>()).div_ceil(LINE) {
        prefetch(first.cast::<u8>().wrapping_add(line * LINE));
    }
}

/// The SIMD vectors with which a cache line is stored.
#[derive(Clone, Copy)]
pub enum Vectors {
    /// One vector of 64 bytes.
    Avx512,
    /// Two vectors of 32 bytes.
    Avx2,
    /// The instructions that every CPU of the architecture has.
    Plain,
}

/// Writes `value` to `line` with streaming stores.
///
/// # Safety
/// The CPU must support these `vectors`, and a [`Fence`] must be dropped before anybody touches the line again.
#[inline(always)]
pub unsafe fn store_line(line: &mut Line, value: Line, vectors: Vectors) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: `line` is 64 writable bytes aligned to 64, and the caller vouches for the instructions.
    unsafe {
        use std::arch::x86_64::{__m128i, __m256i, _mm_stream_si128, _mm256_stream_si256, _mm512_stream_si512};

        let line = std::ptr::from_mut(line);
        match vectors {
            Vectors::Avx512 => _mm512_stream_si512(line.cast(), bytemuck::cast(value)),
            Vectors::Avx2 => {
                for (index, half) in bytemuck::cast::<Line, [__m256i; 2]>(value).into_iter().enumerate() {
                    _mm256_stream_si256(line.cast::<__m256i>().add(index), half);
                }
            }
            Vectors::Plain => {
                for (index, quarter) in bytemuck::cast::<Line, [__m128i; 4]>(value).into_iter().enumerate() {
                    _mm_stream_si128(line.cast::<__m128i>().add(index), quarter);
                }
            }
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let _ = vectors;
        *line = value;
    }
}
