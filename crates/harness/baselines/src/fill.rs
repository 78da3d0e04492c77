//! The `fill` baseline, which writes both matrices and computes nothing. Its time is the limit that memory bandwidth
//! sets.

use std::hint::black_box;

use pulp::Arch;
use reknit::{Error, Predecessor, Weight};

use crate::output::share_out;
use crate::streaming::{LINE, Line, Stream};

/// The byte that is written. It is not zero, which some CPUs and hypervisors store faster than real data.
const BYTE: u8 = 0x5a;

/// A method of writing memory. Which is the fastest depends on the CPU and the size, so callers time them all.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stores {
    /// The widest vector stores.
    Plain,
    /// The widest vector stores that go past the cache.
    Streaming,
    /// The C library's `memset`, which may use a string instruction.
    Memset,
}

impl Stores {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Streaming, Self::Memset];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Streaming => "streaming",
            Self::Memset => "memset",
        }
    }
}

/// Sets every byte of the matrices to `0x5a`.
pub fn fill<W: Weight, P: Predecessor>(
    stores: Stores,
    threads: usize,
    distances: &mut [W],
    predecessors: Option<&mut [P]>,
) -> Result<(), Error> {
    let matrices = [bytemuck::cast_slice_mut(distances), bytemuck::cast_slice_mut(predecessors.unwrap_or_default())];
    fill_matrices(stores, threads.max(1), matrices)
}

fn fill_matrices(stores: Stores, threads: usize, matrices: [&mut [u8]; 2]) -> Result<(), Error> {
    // Small parts would leave `memset` below the size at which it streams; large ones would leave a thread idle.
    let parts = if threads == 1 { 1 } else { 2 * threads };
    let parts = matrices.into_iter().flat_map(|bytes| bytes.chunks_mut(bytes.len().div_ceil(parts).max(1)));
    share_out(threads, parts, |parts| parts.for_each(|part| fill_bytes(stores, part)))
}

fn fill_bytes(stores: Stores, bytes: &mut [u8]) {
    let (head, lines, tail) = bytemuck::pod_align_to_mut::<u8, Line>(bytes);
    head.fill(BYTE);
    tail.fill(BYTE);
    // Hidden from the compiler, which would turn the plain loop into `memset`.
    let value = black_box(Line([BYTE; LINE]));
    let arch = Arch::new();
    arch.dispatch(
        #[inline(always)]
        move || match stores {
            Stores::Plain => lines.iter_mut().for_each(|line| *line = value),
            Stores::Streaming => {
                #[allow(unsafe_code)]
                // SAFETY: each line is stored once, and the stream ends with this block.
                let stream = unsafe { Stream::new(arch) };
                for line in lines {
                    stream.store(line, value);
                }
            }
            Stores::Memset => bytemuck::cast_slice_mut(lines).fill(BYTE),
        },
    );
}
