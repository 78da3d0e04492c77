# Build the Python package, and run ruff, mypy and pytest (needs Python 3.11 or later)
test-python:
    crates/python/tools/check

# Install the Python package from the git URL and as a wheel, in fresh environments
test-python-install:
    crates/python/tools/check-install

# Measure the Python package against scipy and other libraries, and Dask's rate, into reports/python/ (needs REKNIT_DATA and REKNIT_FORMATS)
python-speed *flags:
    cargo build --release --package reknit-cli
    crates/python/tools/install --release
    target/python/venv/bin/python -m pip install --quiet --requirement crates/python/tools/requirements-speed.txt
    OMP_NUM_THREADS=1 target/python/venv/bin/python crates/python/tools/speed.py "$@"

# Race traffic assignment against AequilibraE and pytraf, and loading against igraph, into reports/traffic/ (needs Linux, REKNIT_DATA and REKNIT_FORMATS)
traffic *flags:
    cargo build --release --package reknit-cli
    crates/python/tools/install --release
    target/python/venv/bin/python -m pip install --quiet --requirement crates/python/tools/requirements-speed.txt
    OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 target/python/venv/bin/python crates/python/tools/traffic_speed.py "$@"

# Compare the car profile with OSRM, into reports/osrm/ (needs REKNIT_DATA, and a Python of 3.12 or later)
osrm python="python3":
    cargo build --release --package reknit-cli
    crates/python/tools/install --release
    {{ quote(python) }} -c 'import sys; sys.exit("OSRM needs Python 3.12 or later; try: just osrm python3.12" if sys.version_info < (3, 12) else 0)'
    {{ quote(python) }} -m venv --clear target/python/osrm
    target/python/osrm/bin/python -m pip install --quiet osrm-bindings target/python/wheels/*.whl
    target/python/osrm/bin/python crates/python/tools/against_osrm.py
