//! Times an awkward question in turns with its plain twin.

use rustix::time::{ClockId, clock_gettime};

const TURNS: usize = 3;
/// Short work is repeated until it has taken this long.
const LEAST_SECONDS: f64 = 0.2;

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// Prints a row of the table, and tells whether the `awkward` work is within `limit` times the `plain`.
pub fn compare(name: &str, limit: f64, awkward: &dyn Fn(), plain: &dyn Fn()) -> bool {
    let mut least = [f64::INFINITY; 2];
    for _ in 0..TURNS {
        for (least, work) in least.iter_mut().zip([awkward, plain]) {
            let (start, mut repeats) = (cpu_seconds(), 0.0);
            while cpu_seconds() - start < LEAST_SECONDS {
                work();
                repeats += 1.0;
            }
            *least = least.min((cpu_seconds() - start) / repeats);
        }
    }
    let ratio = least[0] / least[1];
    println!("| {name} | {:.2} | {:.2} | {ratio:.2} | {limit} |", 1e3 * least[0], 1e3 * least[1]);
    ratio <= limit
}
