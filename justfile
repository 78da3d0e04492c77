set positional-arguments

import 'crates/cli/recipes.just'
import 'crates/harness/gate/recipes.just'
import 'crates/python/recipes.just'
import 'fuzz/recipes.just'

reknit := "cargo run --release --"

# List the recipes
default:
    @just --list --unsorted

# Run the paper's experiment; try `--preset smoke` for seconds, or `--preset full` for the paper's protocol
reproduce *flags:
    cargo reproduce "$@"

# The same beside the paper's own rivals, Boost's three heaps (needs a C++17 compiler and Boost's headers)
reproduce-boost *flags:
    scripts/install-peers boost
    cargo reproduce --peers scripts/boost.toml "$@"

# Run the tests
test *flags:
    cargo test "$@"

# Run the tests that need the peers, Python, LaTeX, REKNIT_DATA or REKNIT_FORMATS, which `just test` shows as ignored
test-ignored:
    scripts/test-ignored

# Run the lints, all tests and the regression gate; `--without-gate` leaves the gate out
ci *flags:
    .ci/run "$@"

# Fail if the library breaks a program written against the release
check-api:
    scripts/check-api

# Time the build from a clean clone, for the release and for the last commit in turns
time-build turns="2":
    scripts/time-build {{ quote(turns) }}

# Check the licences of all dependencies
check-licences:
    scripts/install-tool cargo-deny 0.22.2
    target/tools/bin/cargo-deny --workspace check licenses

# Install the command from the git URL and from packages, and run it in an empty folder
test-install:
    scripts/check-install

# Install Boost, scipy, igraph, NetworKit, petgraph and cch, and time them
peers *flags: install-peers
    {{ reknit }} run peers --peers scripts/peers.toml "$@"

# Time the limits d_max, I_max and n_min
study *flags:
    {{ reknit }} run study "$@"

# Time graphs from 1,000 vertices to whole states
scaling *flags:
    {{ reknit }} run scaling "$@"

# Check the quick preset's estimates against full timings
estimates *flags:
    {{ reknit }} run estimates "$@"

# Count the harness's false alarms and errors under random load, into reports/noise/ (needs Linux and Python 3.11)
noise *flags:
    cargo build --release
    scripts/build-slow-kernel
    python3 scripts/noise.py target/release/reknit target/slow-kernel/build/release/reknit "$@"

# Check the speed targets against Boost, phast and fill
targets *flags: install-peers
    {{ reknit }} run targets --peers scripts/peers.toml "$@"

# A peer that cannot be installed is a row that says so, and no reason to stop.
[private]
install-peers:
    -scripts/install-peers

# Copy finished runs on real data from reports/local/ to reports/, all of them unless some are named
publish *names:
    #!/usr/bin/env bash
    set -euo pipefail
    if (($# == 0)); then
        for name in full full-peers peers study scaling estimates targets; do
            if [[ -d reports/local/$name ]]; then set -- "$@" "$name"; fi
        done
    fi
    refuse() { echo "error: $1" >&2; exit 1; }
    (($# > 0)) || refuse "reports/local/ holds no run on real data"
    for name; do
        run=reports/local/$name
        [[ $name =~ ^[a-z][a-z-]*$ && $name != local && -f $run/run.toml ]] || refuse "$run is not a run to publish"
        grep -qx 'synthetic = false' "$run/run.toml" || refuse "$run is synthetic"
        grep -qx 'finished = true' "$run/run.toml" || refuse "$run is not finished"
        if grep -q ',false,wrong,' "$run/measurements.csv"; then refuse "$run has a wrong result"; fi
    done
    for name; do
        {{ reknit }} report "reports/local/$name" > /dev/null
        rm -rf "reports/$name"
        mkdir "reports/$name"
        cp "reports/local/$name"/* "reports/$name"
        echo "published reports/$name"
    done
