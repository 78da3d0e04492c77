# Regression tracking; see docs/regression.md.

# The same as the version of gungraun in Cargo.toml beside this file.
gungraun_version := "0.20.1"
gate_tools := justfile_directory() / "target/gate-tools"
gate := "cargo run --quiet --release --package reknit-benchmarks --features gungraun --"

export GUNGRAUN_RUNNER := gate_tools / "bin/gungraun-runner"

# Fail if the code has become slower than the committed baseline
gate: install-gate-tools
    {{ gate }} check

# Make today's speed the baseline
gate-accept: install-gate-tools
    {{ gate }} accept

# Chart every committed baseline
gate-history chart="reports/local/gate-history.svg":
    {{ gate }} history {{ quote(chart) }}

# Time the disassembly, both assemblies and each heap with criterion; try `just microbench sweep`
microbench *flags:
    cargo bench --package reknit-benchmarks --features criterion --bench timings -- "$@"

# The runner only starts valgrind and reads its output, so a quick unoptimised build will do.
[private]
install-gate-tools:
    @command -v valgrind > /dev/null || { echo "error: the gate needs valgrind; install your system's package of that name" >&2; exit 1; }
    @"$GUNGRAUN_RUNNER" --version 2> /dev/null | grep -qF {{ gungraun_version }} || cargo install gungraun-runner --version {{ gungraun_version }} --locked --debug --root {{ quote(gate_tools) }}
