# This workflow passes actionlint, but it has not run on GitHub yet. docs/regression.md explains it.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

# A new push to a pull request cancels its earlier run. Each commit on main has a group of its own, since GitHub also
# cancels the waiting runs of a group, and the history must miss no push.
concurrency:
  group: ${{ github.workflow }}-${{ github.event.pull_request.number || github.sha }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

defaults:
  run:
    shell: bash

jobs:
  ci:
    runs-on: ubuntu-24.04
    container: rust:1.95.0-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
        with:
          # The release is read from the log.
          fetch-depth: 0
      - name: Install the tools
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          cargo install just --locked --version 1.59.0
          apt-get update
          apt-get install --yes --no-install-recommends python3-venv
      - name: Lint and test
        run: just ci --without-gate
      - name: Check the library against the release's API
        run: just check-api
      - name: Check the licences
        run: just check-licences

  gate:
    runs-on: ubuntu-24.04
    # The compiler, C library and valgrind of crates/harness/gate/baseline.toml. With others, its counts do not apply.
    container: rust:1.95.0-bookworm
    timeout-minutes: 60
    outputs:
      counts: ${{ steps.counts.outputs.artifact-id }}
    steps:
      - uses: actions/checkout@v7
        with:
          # A pull request is measured as its author wrote it, not merged with a main that has moved on.
          ref: ${{ github.event.pull_request.head.sha || github.sha }}
          fetch-depth: 0
      - name: Restore the build cache
        id: cache
        uses: actions/cache/restore@v5
        with:
          path: |
            /usr/local/cargo/registry
            target
          key: gate-1.95.0-${{ hashFiles('Cargo.lock', 'Cargo.toml', 'crates/harness/gate/recipes.just') }}
          restore-keys: gate-1.95.0-
      - name: Install the tools
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          apt-get update
          apt-get install --yes --no-install-recommends valgrind
          scripts/install-tool just 1.59.0
          echo "$PWD/target/tools/bin" >> "$GITHUB_PATH"
      - name: Choose the base commit
        env:
          BEFORE_PUSH: ${{ github.event.before }}
        run: |
          if [[ $GITHUB_EVENT_NAME == pull_request ]]; then
            base=$(git merge-base HEAD "origin/$GITHUB_BASE_REF")
          else
            # After a forced push, or the first one, the commit before the push is not in the clone.
            base=$(git rev-parse --quiet --verify "$BEFORE_PUSH^{commit}" || git rev-parse --quiet --verify HEAD^ || true)
          fi
          echo "GATE_BASE=$base" >> "$GITHUB_ENV"
      - name: Run the regression gate
        run: just gate
      - name: Keep the counts, also if the gate has failed
        id: counts
        if: ${{ !cancelled() && hashFiles('reports/local/gate.json') != '' }}
        uses: actions/upload-artifact@v7
        with:
          name: gate-counts
          path: reports/local/gate.json
          overwrite: true
      - name: Save the build cache
        if: ${{ !cancelled() && steps.counts.outcome == 'success' && steps.cache.outputs.cache-hit != 'true' }}
        uses: actions/cache/save@v5
        with:
          path: |
            /usr/local/cargo/registry
            target
          key: ${{ steps.cache.outputs.cache-primary-key }}

  history:
    needs: gate
    # A commit that fails the gate is the one that the history most needs to show.
    if: ${{ !cancelled() && github.event_name == 'push' && needs.gate.outputs.counts != '' }}
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: gate-counts
          path: reports/local
      - name: Create the branch gh-pages, which the next step needs, if the repository lacks it
        run: |
          if ! git ls-remote --exit-code origin refs/heads/gh-pages; then
            empty_tree=$(git mktree < /dev/null)
            commit=$(git -c user.name='github-actions[bot]' -c user.email='github-actions[bot]@users.noreply.github.com' \
              commit-tree "$empty_tree" -m 'Start the history of the regression gate')
            # Another run may have created the branch in the meantime.
            git push origin "$commit:refs/heads/gh-pages" || git ls-remote --exit-code origin refs/heads/gh-pages
          fi
      - name: Add the counts to the history
        uses: benchmark-action/github-action-benchmark@v1
        with:
          name: Instructions of each workload
          tool: customSmallerIsBetter
          output-file-path: reports/local/gate.json
          github-token: ${{ secrets.GITHUB_TOKEN }}
          auto-push: true

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        # macos-15 is an ARM machine.
        system: [macos-15, windows-2025]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    env:
      RUSTUP_TOOLCHAIN: 1.95.0
      REKNIT_OFFLINE: 1
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install 1.95.0 --profile minimal --no-self-update
      - run: cargo test --locked --no-fail-fast
      - run: cargo reproduce --preset smoke
