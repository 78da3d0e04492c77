//! Stores that go past the cache, so that no line is read before it is overwritten. Only x86-64 has them here.
#![allow(unsafe_code)]

use bytemuck::{Pod, Zeroable};
use pulp::Arch;

/// The bytes of a cache line.
pub(crate) const LINE: usize = 64;

/// Plain data that starts on a cache line.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Line(pub [u32; 16]);

// SAFETY: it is 64 plain bytes without padding.
unsafe impl Zeroable for Line {}
// SAFETY: as above.
unsafe impl Pod for Line {}

/// The right to make streaming stores. Dropping it completes them; until then nobody may touch what they wrote.
pub(crate) struct Stream(pub Arch);

impl Stream {
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn store(&self, line: &mut Line, value: Line) {
        use std::arch::x86_64::{__m128i, __m256i, _mm_stream_si128, _mm256_stream_si256, _mm512_stream_si512};

        let line = std::ptr::from_mut(line);
        // SAFETY: `line` is 64 writable, aligned bytes, and an `Arch` exists only on a CPU that can run it.
        unsafe {
            match self.0 {
                Arch::V4(_) => _mm512_stream_si512(line.cast(), bytemuck::cast(value)),
                Arch::V3(_) => {
                    for (index, part) in bytemuck::cast::<Line, [__m256i; 2]>(value).into_iter().enumerate() {
                        _mm256_stream_si256(line.cast::<__m256i>().add(index), part);
                    }
                }
                _ => {
                    for (index, part) in bytemuck::cast::<Line, [__m128i; 4]>(value).into_iter().enumerate() {
                        _mm_stream_si128(line.cast::<__m128i>().add(index), part);
                    }
                }
            }
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    #[inline(always)]
    pub fn store(&self, line: &mut Line, value: Line) {
        *line = value;
    }

    /// Copies bytes, streaming the whole lines among them.
    #[inline(always)]
    pub fn copy(&self, from: &[u8], to: &mut [u8]) {
        let (head, lines, tail) = bytemuck::pod_align_to_mut::<u8, Line>(to);
        let (from_head, rest) = from.split_at(head.len());
        let (from_lines, from_tail) = rest.split_at(lines.len() * LINE);
        for (line, bytes) in lines.iter_mut().zip(from_lines.as_chunks::<LINE>().0) {
            self.store(line, bytemuck::cast(*bytes));
        }
        for (from, to) in [(from_head, head), (from_tail, tail)] {
            if !to.is_empty() {
                to.copy_from_slice(from);
            }
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 CPU has this instruction.
        unsafe {
            std::arch::x86_64::_mm_sfence();
        }
    }
}
