//! Times each workload with criterion: `just microbench`.

use std::time::Duration;

use criterion::Criterion;
use reknit_harness_gate::workloads;

fn main() {
    let (warm_up, measurement) = (Duration::from_millis(500), Duration::from_secs(2));
    let mut criterion =
        Criterion::default().sample_size(20).warm_up_time(warm_up).measurement_time(measurement).configure_from_args();
    for (name, prepare) in workloads() {
        let mut work = None;
        criterion.bench_function(name, |bencher| bencher.iter(work.get_or_insert_with(prepare)));
    }
    criterion.final_summary();
}
