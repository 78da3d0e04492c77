# Fuzz each reader, and the unpacking and detection of formats (needs cargo-fuzz, a C++ compiler and Python)
fuzz seconds="60":
    #!/bin/sh
    set -eu
    python3 -m zipfile --extract crates/formats/tests/packed/roads-shapefile.zip fuzz/corpus/seeds
    # The arguments are the target, the format and the most bytes of an input.
    run() {
        mkdir -p "fuzz/corpus/$2"
        REKNIT_FUZZ_FORMAT=$2 cargo fuzz run --dev --sanitizer none "$1" "fuzz/corpus/$2" fuzz/seeds fuzz/corpus/seeds \
            crates/cli/tests/cases crates/formats/tests/packed -- \
            -max_total_time={{ seconds }} -max_len="$3" -timeout=20
    }
    for format in edges dimacs tntp mtx matrix graphml osm geojson detected; do run read "$format" 1024; done
    run read gpkg 16384
    run trips trips 8192
    for extension in shp shx dbf; do run shapefile "$extension" 1024; done
    for target in geometry system points; do run "$target" "$target" 1024; done
