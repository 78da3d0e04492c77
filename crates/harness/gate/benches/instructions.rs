//! Counts each workload's instructions with gungraun. The gate runs this, and reads the counts in this order.

use gungraun::{Callgrind, LibraryBenchmarkConfig, library_benchmark, library_benchmark_group, main};
use reknit_harness_gate::workloads;
use reknit_harness_workloads::Work;

fn prepare(index: usize) -> Work {
    workloads()[index].1()
}

// The work is handed back, so that freeing its matrices is not counted.
#[library_benchmark]
#[benches::workload(iter = 0..workloads().len(), setup = prepare)]
fn count(mut work: Work) -> Work {
    work();
    work
}

library_benchmark_group!(name = all, benchmarks = count);

main!(
    config = LibraryBenchmarkConfig::default().tool(Callgrind::with_args(["--cache-sim=no"])),
    library_benchmark_groups = all
);
