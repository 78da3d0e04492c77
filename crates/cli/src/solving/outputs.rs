//! Where `solve` puts its matrices: CSV or `.npy`, with the ids beside the latter.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use reknit_formats::{self as formats, Dtype, Labels, ResumableFile, WholeFile};
use reknit_network::Block;

use super::Job;
use super::bands::Place;
use super::interrupt::Interruptible;
use super::room::{self, Need};
use crate::destination::{Input, Kind, cannot_write};

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Content {
    Distances(Dtype),
    Predecessors,
}

enum Sink {
    StandardOutput,
    Csv(WholeFile),
    Npy(ResumableFile),
}

/// One matrix on its way out.
pub struct Output {
    content: Content,
    path: PathBuf,
    sink: Sink,
    /// The lists of ids beside a `.npy` file.
    companions: Vec<(PathBuf, WholeFile)>,
}

impl Output {
    pub fn open(job: &Job<'_>, content: Content, kind: Kind, path: Option<&Path>) -> anyhow::Result<Self> {
        let path = path.unwrap_or(Path::new("-")).to_owned();
        let sink = match kind {
            Kind::StandardOutput => Ok(Sink::StandardOutput),
            Kind::Csv => WholeFile::create(&path).map(Sink::Csv),
            Kind::Npy => ResumableFile::open(&path, fingerprint(job, content)).map(Sink::Npy),
        };
        Ok(Self { content, sink: sink.with_context(|| cannot_write(&path))?, path, companions: Vec::new() })
    }

    pub fn is_npy(&self) -> bool {
        matches!(self.sink, Sink::Npy(_))
    }

    fn dtype(&self) -> Dtype {
        match self.content {
            Content::Distances(dtype) => dtype,
            Content::Predecessors => Dtype::I32,
        }
    }

    fn header(&self, job: &Job<'_>) -> Vec<u8> {
        match self.content {
            _ if self.is_npy() => formats::npy_header(self.dtype(), job.sources.len(), job.targets.len()),
            Content::Distances(_) => b"from,to,distance\n".to_vec(),
            Content::Predecessors => b"from,to,predecessor\n".to_vec(),
        }
    }

    /// The size of a `.npy` file with the job's first `rows`.
    fn npy_bytes(&self, job: &Job<'_>, rows: usize) -> u128 {
        self.header(job).len() as u128 + rows as u128 * job.targets.len() as u128 * u128::from(self.dtype().bytes())
    }

    /// How many rows an interrupted run of the same job has left.
    pub fn finished_rows(&self, job: &Job<'_>) -> usize {
        let Sink::Npy(file) = &self.sink else { return 0 };
        let cell_bytes = file.finished_bytes().saturating_sub(self.header(job).len() as u64);
        let rows = cell_bytes.checked_div(job.targets.len() as u64 * self.dtype().bytes()).unwrap_or(0);
        job.sources.len().min(rows as usize)
    }

    /// The least size of the whole result. In CSV a distance has at least one digit, and a predecessor may have none.
    pub fn least_bytes(&self, job: &Job<'_>, labels: &Labels) -> u128 {
        if self.is_npy() {
            return self.npy_bytes(job, job.sources.len());
        }
        let text = |vertices: &[u32]| vertices.iter().map(|&vertex| labels.get(vertex).len() as u128).sum::<u128>();
        let least_rest = if self.content == Content::Predecessors { ",,\n" } else { ",,0\n" };
        text(job.sources) * job.targets.len() as u128
            + text(job.targets) * job.sources.len() as u128
            + u128::from(job.pairs()) * least_rest.len() as u128
    }

    /// What the file needs beyond the space that it holds already.
    fn need(&self, job: &Job<'_>, labels: &Labels) -> Option<Need<'_>> {
        let path = match &self.sink {
            Sink::StandardOutput => None,
            Sink::Csv(file) => file.partial_path(),
            Sink::Npy(file) => file.partial_path(),
        }?;
        let held = path.metadata().map_or(0, |metadata| metadata.len());
        Some(Need { path, bytes: self.least_bytes(job, labels).saturating_sub(held.into()) })
    }

    /// Prepares `NAME.<role>.csv` beside `NAME.npy`.
    pub fn add_ids(&mut self, role: &str, labels: &Labels, vertices: &[u32], inputs: &[Input]) -> anyhow::Result<()> {
        let path = self.path.with_extension(format!("{role}.csv"));
        inputs.iter().try_for_each(|input| input.protect(Some(&path)))?;
        let mut file = WholeFile::create(&path).with_context(|| cannot_write(&path))?;
        formats::write_ids(labels, vertices, &mut file).with_context(|| cannot_write(&path))?;
        self.companions.push((path, file));
        Ok(())
    }

    /// Gets ready to take the rows from `first_row` on.
    pub fn start_at(&mut self, job: &Job<'_>, first_row: usize) -> anyhow::Result<()> {
        let kept = if first_row == 0 { 0 } else { self.npy_bytes(job, first_row) as u64 };
        let header = if first_row == 0 { self.header(job) } else { Vec::new() };
        if let Sink::Npy(file) = &mut self.sink {
            file.start_at(kept).with_context(|| cannot_write(&self.path))?;
        }
        self.write_with(|output| output.write_all(&header))
    }

    fn write_with(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
        match &mut self.sink {
            Sink::StandardOutput => write(&mut Interruptible(io::stdout().lock())).context("cannot write the result"),
            Sink::Csv(file) => write(&mut Interruptible(file)).with_context(|| cannot_write(&self.path)),
            Sink::Npy(file) => write(&mut Interruptible(file)).with_context(|| cannot_write(&self.path)),
        }
    }

    /// Whether blocks that are narrower than the matrix can be written.
    pub fn can_seek(&self) -> bool {
        matches!(&self.sink, Sink::Npy(file) if file.partial_path().is_some())
    }

    fn write_strip(&mut self, job: &Job<'_>, place: &Place, block: &Block) -> anyhow::Result<()> {
        let (dtype, width) = (self.dtype(), place.columns.len());
        for (index, row) in place.rows.clone().enumerate() {
            let start = self.npy_bytes(job, row) as u64 + place.columns.start as u64 * dtype.bytes();
            let Sink::Npy(file) = &mut self.sink else { unreachable!("strips are planned only if `can_seek` holds") };
            let cells = block.distances().part(index * width..(index + 1) * width);
            let written = file.seek(SeekFrom::Start(start));
            let written = written.and_then(|_| formats::write_npy_distances(cells, dtype, Interruptible(file)));
            written.with_context(|| cannot_write(&self.path))?;
        }
        Ok(())
    }

    pub fn write_block(&mut self, job: &Job<'_>, labels: &Labels, place: &Place, block: &Block) -> anyhow::Result<()> {
        if place.columns.len() < job.targets.len() {
            return self.write_strip(job, place, block);
        }
        let pairs = job.vertices_at(place);
        let (distances, predecessors) = (block.distances(), block.predecessors().unwrap_or_default());
        let (content, is_npy) = (self.content, self.is_npy());
        self.write_with(|output| match (content, is_npy) {
            (Content::Distances(dtype), true) => formats::write_npy_distances(distances, dtype, output),
            (Content::Distances(dtype), false) => {
                formats::write_pair_distances(labels, pairs, distances, dtype, output)
            }
            (Content::Predecessors, true) => formats::write_npy_predecessors(predecessors, output),
            (Content::Predecessors, false) => formats::write_pair_predecessors(labels, pairs, predecessors, output),
        })
    }

    /// Lets a later run go on from here, if the format allows.
    pub fn checkpoint(&mut self) -> anyhow::Result<()> {
        let Sink::Npy(file) = &mut self.sink else { return Ok(()) };
        file.checkpoint().with_context(|| cannot_write(&self.path))
    }

    /// After a failure, waits for the last checkpoint, and gives the partial file if it holds rows of this job.
    pub fn kept_file(&mut self) -> Option<&Path> {
        let Sink::Npy(file) = &mut self.sink else { return None };
        let _ = file.sync();
        file.partial_path().filter(|_| file.finished_bytes() > 0)
    }

    fn sync(&mut self) -> anyhow::Result<()> {
        for (path, file) in &mut self.companions {
            file.sync().with_context(|| cannot_write(path))?;
        }
        let synced = match &mut self.sink {
            Sink::StandardOutput => io::stdout().flush(),
            Sink::Csv(file) => file.sync(),
            Sink::Npy(file) => file.sync(),
        };
        synced.with_context(|| cannot_write(&self.path))
    }

    /// Gives the files their names, and returns those.
    fn commit(self) -> anyhow::Result<Vec<PathBuf>> {
        let committed = match self.sink {
            Sink::StandardOutput => return Ok(Vec::new()),
            Sink::Csv(file) => file.commit(),
            Sink::Npy(file) => file.commit(),
        };
        committed.with_context(|| cannot_write(&self.path))?;
        let mut paths = vec![self.path];
        for (path, file) in self.companions {
            file.commit().with_context(|| cannot_write(&path))?;
            paths.push(path);
        }
        Ok(paths)
    }
}

pub fn check_room(outputs: &[Output], job: &Job<'_>, labels: &Labels) -> anyhow::Result<()> {
    room::check_disks(&outputs.iter().filter_map(|output| output.need(job, labels)).collect::<Vec<_>>())
}

/// No file is replaced until all are on the disk. Returns the files' names.
pub fn commit(mut outputs: Vec<Output>) -> anyhow::Result<Vec<PathBuf>> {
    outputs.iter_mut().try_for_each(Output::sync)?;
    let paths: anyhow::Result<Vec<_>> = outputs.into_iter().map(Output::commit).collect();
    Ok(paths?.concat())
}

/// Threads and memory are left out: under any of them, the rows so far are right.
fn fingerprint(job: &Job<'_>, content: Content) -> u64 {
    let mut hasher = DefaultHasher::new();
    (env!("CARGO_PKG_VERSION"), job.network, job.sources, job.targets, content).hash(&mut hasher);
    hasher.finish()
}
