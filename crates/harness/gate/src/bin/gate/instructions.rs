//! Runs `benches/instructions.rs` under gungraun, and reads its counts.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use reknit_harness_gate::workloads;
use serde_json::Value;

use crate::command::{cargo, output_of};

pub fn count() -> Result<BTreeMap<String, u64>> {
    let mut cargo = cargo("bench --quiet --package reknit-harness-gate --features gungraun --bench instructions");
    let output = output_of(cargo.args(["--", "--output-format=json", "--parallel=auto"]))?;
    let counts: BTreeMap<_, _> = output.lines().map(parse_summary).collect::<Result<_>>()?;
    let expected = workloads().len();
    ensure!(counts.len() == expected, "gungraun counted {} of {expected} workloads", counts.len());
    Ok(counts)
}

fn parse_summary(line: &str) -> Result<(String, u64)> {
    let summary: Value = serde_json::from_str(line).with_context(|| format!("gungraun printed {line:?}"))?;
    let index = summary["id"].as_str().and_then(|id| id.strip_prefix("workload_")?.parse::<usize>().ok());
    let (name, _) =
        index.and_then(|index| workloads().get(index).copied()).context("gungraun names an unknown workload")?;
    let count = summary.pointer("/profiles/0/data/total/metrics/Ir/values/new").and_then(Value::as_u64);
    // Callgrind counts nothing when it does not find the function, which must not pass for a speedup.
    let count = count.filter(|&count| count > 0).with_context(|| format!("gungraun has no count for {name}"))?;
    Ok((name.to_string(), count))
}
