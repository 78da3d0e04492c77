//! Writes the three text files that tell a peer what to compute: `job.txt`, `sources.txt` and `arcs.txt`.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use reknit::{Graph, Weight};

/// The rows that a peer is to compute.
#[derive(Debug, Clone, Copy)]
pub struct Assignment<'a, W> {
    pub graph: &'a Graph<W>,
    pub sources: &'a [u32],
    /// The rows to ask for after the timings, as places in `sources`. Only a peer with `rows = "asked"` takes these.
    pub asked_rows: Option<&'a [u32]>,
    /// How many timings the peer is to make, after its warm-up.
    pub repeats: usize,
    /// The time limit of the whole process, counted from its start.
    pub timeout: Duration,
}

impl<W: Weight> Assignment<'_, W> {
    pub(crate) fn write(&self, folder: &Path, wants_predecessors: bool) -> io::Result<()> {
        let settings = [
            ("format_version", "1".to_owned()),
            ("vertices", self.graph.vertex_count().to_string()),
            ("weight_type", W::NAME.to_owned()),
            ("outputs", if wants_predecessors { "paths" } else { "distances" }.to_owned()),
            ("repeats", self.repeats.to_string()),
            ("rows", if self.asked_rows.is_some() { "asked" } else { "all" }.to_owned()),
        ];
        fs::write(folder.join("job.txt"), settings.map(|(key, value)| format!("{key} {value}\n")).concat())?;

        let mut sources = BufWriter::new(File::create(folder.join("sources.txt"))?);
        self.sources.iter().try_for_each(|source| writeln!(sources, "{source}"))?;
        sources.flush()?;

        // `Debug` gives the shortest digits that read back as the same real, with an exponent where that is shorter.
        let mut arcs = BufWriter::new(File::create(folder.join("arcs.txt"))?);
        self.graph.arcs().try_for_each(|(tail, head, weight)| writeln!(arcs, "{tail} {head} {weight:?}"))?;
        arcs.flush()
    }
}
