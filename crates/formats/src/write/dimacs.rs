//! Writes a graph in the `.gr` format of the DIMACS shortest path challenge.

use std::io::{self, BufWriter, Write};

use reknit::{Graph, Weight};

/// Writes `graph` with its vertices numbered from 1. Each line of `comment` becomes a `c` line.
pub fn write_dimacs<W: Weight>(graph: &Graph<W>, comment: &str, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    for line in comment.split(['\n', '\r']).filter(|line| !line.is_empty()) {
        writeln!(output, "c {line}")?;
    }
    writeln!(output, "p sp {} {}", graph.vertex_count(), graph.arc_count())?;
    for (tail, head, weight) in graph.arcs() {
        writeln!(output, "a {} {} {weight}", tail + 1, head + 1)?;
    }
    output.flush()
}
