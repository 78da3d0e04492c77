//! Stores that go past the cache. They halve the memory traffic of a large matrix, since no line is read before it
//! is overwritten, and leave the cache to the rows. Only x86-64 has them here; other CPUs use plain stores.
#![allow(unsafe_code)]

use bytemuck::Pod;

use crate::InstructionSet;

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

/// Fills `cells` with the converted `values`. The caller holds a [`Fence`].
#[inline(always)]
pub(super) fn write<S: Copy, T: Pod>(
    cells: &mut [T],
    values: &[S],
    convert: impl Fn(S) -> T,
    instruction_set: InstructionSet,
) {
    let copy =
        |cells: &mut [T], values: &[S]| cells.iter_mut().zip(values).for_each(|(cell, &value)| *cell = convert(value));
    let per_line = LINE / size_of::<T>();
    let (head, lines, tail) = bytemuck::pod_align_to_mut::<T, Line>(cells);
    let (head_values, rest) = values.split_at(head.len());
    let (line_values, tail_values) = rest.split_at(lines.len() * per_line);
    copy(head, head_values);
    for (line, values) in lines.iter_mut().zip(line_values.chunks_exact(per_line)) {
        let mut converted = Line([0; LINE]);
        copy(bytemuck::cast_slice_mut(std::slice::from_mut(&mut converted)), values);
        store(line, converted, instruction_set);
    }
    copy(tail, tail_values);
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn store(line: &mut Line, value: Line, instruction_set: InstructionSet) {
    use std::arch::x86_64::{__m128i, __m256i, _mm_stream_si128, _mm256_stream_si256, _mm512_stream_si512};

    let line = std::ptr::from_mut(line);
    // SAFETY: `line` is 64 writable bytes aligned to 64, and an `Arch` exists only on a CPU that can run it.
    unsafe {
        match instruction_set.0 {
            pulp::Arch::V4(_) => _mm512_stream_si512(line.cast(), bytemuck::cast(value)),
            pulp::Arch::V3(_) => {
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
fn store(line: &mut Line, value: Line, _: InstructionSet) {
    *line = value;
}
