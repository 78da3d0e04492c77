# Regression tracking; see docs/regression.md.

# The same as the version of gungraun in Cargo.toml beside this file.
gungraun_version := "0.20.1"
gate := "cargo run --quiet --release --package reknit-harness-gate --features gungraun --"

export GUNGRAUN_RUNNER := justfile_directory() / "target/tools/bin/gungraun-runner"

# Fail if the code has become slower than the committed baseline, or than the commit that GATE_BASE names
gate: install-gate-tools
    {{ gate }} check

# Make today's speed the baseline
gate-accept: install-gate-tools
    {{ gate }} accept

# Chart every committed baseline
gate-history chart="reports/local/gate-history.svg":
    {{ gate }} history {{ quote(chart) }}

# Measure the commits from `first` to `last` and chart each workload; try `just gate-range HEAD~5`
gate-range first last="HEAD" chart="reports/local/gate-range.svg": install-gate-tools
    {{ gate }} range "$@"

# Find the commit between `fast` and `slow` that made a workload slower; try `just gate-bisect sweep HEAD~20`
gate-bisect workload fast slow="HEAD": install-gate-tools
    {{ gate }} bisect "$@"

# Time the disassembly, both assemblies and each heap with criterion; try `just microbench sweep`
microbench *flags:
    cargo bench --package reknit-harness-gate --features criterion --bench timings -- "$@"

# Check that awkward questions cost about as much as their plain twins (needs REKNIT_DATA and REKNIT_FORMATS)
cliffs:
    cargo bench --package reknit-harness-gate --bench cliffs

[private]
build-gate: install-gate-tools
    cargo build --quiet --release --package reknit-harness-gate --features gungraun --bin gate --bench instructions

[private]
install-gate-tools:
    @command -v valgrind > /dev/null || { echo "error: the gate needs valgrind; install your system's package of that name" >&2; exit 1; }
    @scripts/install-tool gungraun-runner {{ gungraun_version }}
