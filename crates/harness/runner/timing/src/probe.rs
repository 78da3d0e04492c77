//! Times the *probe*, a short and fixed piece of work. Its time shows how much other programs or virtual machines are
//! slowing the processor.
//!
//! Runs are compared by it, so it shares no code with any contender, and must not be changed.

use std::hint::black_box;
use std::time::Instant;

/// Three arrays of this length fit any first-level cache, so the probe hardly disturbs the timing that follows it.
const CELLS: usize = 1024;
const PASSES: usize = 200;
const LAPS: usize = 5;

/// The probe's time before a timing.
pub(crate) struct Probe(f64);

impl Probe {
    pub fn before() -> Self {
        Self(median_lap())
    }

    /// The mean of the probe's seconds before the timing and now.
    pub fn after(self) -> f64 {
        (self.0 + median_lap()) / 2.0
    }
}

/// Returns the median time of several laps, which one interrupt or a core that is just waking does not move.
fn median_lap() -> f64 {
    let mut laps = [(); LAPS].map(|()| lap());
    laps.sort_by(f64::total_cmp);
    laps[LAPS / 2]
}

/// Times one lap. The operations are independent and keep the core's units full, so a neighbour on the same core slows
/// them at once.
fn lap() -> f64 {
    #[repr(align(64))]
    struct Cells([[u32; CELLS]; 3]);
    let mut cells = Cells([[1; CELLS]; 3]);
    let start = Instant::now();
    for _ in 0..PASSES {
        let [sums, left, right] = &mut black_box(&mut cells).0;
        for ((sum, left), right) in sums.iter_mut().zip(left).zip(right) {
            *sum = left.wrapping_add(*sum).min(*right);
        }
    }
    start.elapsed().as_secs_f64()
}
