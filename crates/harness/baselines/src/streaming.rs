//! Wraps the library's streaming (non-temporal) stores, so that the baselines write their matrices just as `sweep`
//! does.
#![allow(unsafe_code)]

use pulp::Arch;
use reknit_system::streaming::{Fence, Vectors, store_line};
pub(crate) use reknit_system::streaming::{LINE, Line};

/// The right to make streaming stores. Dropping it completes them.
pub(crate) struct Stream {
    arch: Arch,
    _fence: Fence,
}

impl Stream {
    /// # Safety
    /// The stream must be dropped, on this thread, before anybody touches a line that it has stored.
    #[inline(always)]
    pub unsafe fn new(arch: Arch) -> Self {
        Self { arch, _fence: Fence }
    }

    #[inline(always)]
    pub fn store(&self, line: &mut Line, value: Line) {
        let vectors = match self.arch {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(_) => Vectors::Avx512,
            #[cfg(target_arch = "x86_64")]
            Arch::V3(_) => Vectors::Avx2,
            _ => Vectors::Plain,
        };
        // SAFETY: an `Arch` exists only on a CPU that can run it, and the caller of `new` vouches for the fence.
        unsafe { store_line(line, value, vectors) }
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
