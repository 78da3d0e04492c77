//! Turns a sweep's lanes, which are in the sweep's order, into rows in the graph's order.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use pulp::Arch;

use super::kernel::{Kernel, Plain, TILE, with_kernel};
use super::lanes::LANES;
use crate::streaming::{LINE, Line, Stream};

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
    // One tile is written out while the other is gathered, a row for each line, so that stores and shuffles overlap.
    let [gathered, written] = &mut [[[Line::zeroed(); 1 + TILE]; LANES]; 2];
    let (mut gathered, mut written) = (gathered, written);
    with_kernel!(arch, kernel => {
        let mut pending = 0..0;
        for places in places.chunks(TILE * per_line).chain([&[][..]]) {
            let (mut lines, mut rows) = (places.chunks(per_line), rows.chunks_exact_mut(row_bytes));
            for step in 0..TILE {
                match lines.next() {
                    Some(places) if places.len() == per_line => kernel.transpose(lanes, places, gathered, 1 + step),
                    Some(places) => Plain.transpose(lanes, places, gathered, 1 + step),
                    None => {}
                }
                if let Some(row) = rows.next().filter(|_| !pending.is_empty()) {
                    write_portion(&written[step], row, pending.clone(), stream);
                    gathered[step][0] = written[step][TILE];
                }
            }
            pending = pending.end..pending.end + places.len() * size_of::<T>();
            std::mem::swap(&mut gathered, &mut written);
        }
    });
}

/// Rows start anywhere in a cache line, and a streamed line must be written at once. So a portion stops at its last
/// border between lines, and the next portion finds the rest in the line before its own.
#[inline(always)]
fn write_portion(portion: &[Line; 1 + TILE], row: &mut [u8], bytes: Range<usize>, stream: Option<&Stream>) {
    let lag = row.as_ptr().addr() % LINE;
    let (from, to) =
        (bytes.start.saturating_sub(lag), if bytes.end == row.len() { bytes.end } else { bytes.end - lag });
    let portion = &bytemuck::cast_slice(portion)[LINE + from - bytes.start..][..to - from];
    match stream {
        Some(stream) => stream.copy(portion, &mut row[from..to]),
        None => row[from..to].copy_from_slice(portion),
    }
}
