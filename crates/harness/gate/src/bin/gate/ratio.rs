//! Measures the time of `sweep` divided by that of `fill`. This ratio shows what instruction counts miss: the effects
//! of caches, stores and wide vectors.

use std::time::{Duration, Instant};

use anyhow::Result;
use reknit::{Disassembly, Limits};
use reknit_harness_baselines::{Stores, fill};
use reknit_harness_workloads::{matrices, roads};

/// The matrices take 600 MB, far more than a cache holds.
const VERTICES: usize = 10_000;
const ROUNDS: usize = 10;
const ATTEMPTS: usize = 5;

/// Interleaves the two, and takes each one's best time, since noise only ever adds. While the ratio is above `enough`,
/// it pauses and tries again, a few times.
pub fn measure_until(enough: f64) -> Result<f64> {
    let graph = roads(VERTICES);
    let (mut distances, mut predecessors) = matrices::<u32>(VERTICES, VERTICES);
    let (mut sweep, mut limit) = (Duration::MAX, Duration::MAX);
    for attempt in 0..ATTEMPTS {
        std::thread::sleep(Duration::from_secs(attempt as u64));
        for _ in 0..ROUNDS {
            let start = Instant::now();
            let disassembly = Disassembly::of(&graph, Limits::default());
            disassembly.query().threads(1).write_paths(&mut distances, &mut predecessors)?;
            sweep = sweep.min(start.elapsed());
            for stores in Stores::ALL {
                let start = Instant::now();
                fill(stores, 1, &mut distances, Some(&mut predecessors))?;
                limit = limit.min(start.elapsed());
            }
        }
        if sweep.div_duration_f64(limit) <= enough {
            break;
        }
    }
    Ok(sweep.div_duration_f64(limit))
}
