//! Writes one matrix as a `.npy` file. An interrupted run can be resumed.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::ensure;
use reknit_formats::internal::{Dtype, Role, npy_header, write_npy_distances, write_npy_predecessors};
use reknit_network::Question;
use reknit_network::internal::{Names, ResultBuffer, Window};
use reknit_output::ResumableFile;

use super::ids::IdList;
use super::output::{Content, MatrixFormat, Output, PlannedFile, Wanted};
use crate::solving::interrupt::Interruptible;

pub const FORMAT: MatrixFormat =
    MatrixFormat { extensions: &["npy"], holds_predecessors: true, is_binary: true, files };

/// A file holds one matrix and no ids, so the sums and the lists of ids go beside it.
fn files<'a>(
    Wanted { question, content, names_axes, .. }: Wanted<'a>,
    path: &Path,
) -> anyhow::Result<Vec<PlannedFile<'a>>> {
    let matrix = |path: &Path, content| PlannedFile::new(path, move |path| Npy::open(question, content, path));
    let ids = |name: &str, role, side| PlannedFile {
        role,
        ..PlannedFile::new(&path.with_extension(format!("{name}.csv")), move |path| IdList::create(side, path))
    };
    let mut files = vec![matrix(path, content)];
    if let Content::Distances(dtype) = content {
        for (quantity, path) in paths_of_sums(path, question.network().names())?.iter().enumerate() {
            files.push(matrix(path, Content::Sums(quantity, dtype.of_sums())));
        }
    }
    if names_axes {
        files.push(ids("sources", Some(Role::Sources), question.sides()[0]));
        files.push(ids("targets", Some(Role::Targets), question.sides()[1]));
    }
    if content == Content::Predecessors {
        files.push(ids("vertices", None, question.network().all()));
    }
    Ok(files)
}

struct Npy<'a> {
    question: Question<'a>,
    content: Content,
    dtype: Dtype,
    header: Vec<u8>,
    file: ResumableFile,
}

impl<'a> Npy<'a> {
    fn open(question: Question<'a>, content: Content, path: &Path) -> io::Result<Self> {
        let dtype = content.dtype();
        // Threads and memory are left out: under any of them, the rows so far are right.
        let mut fingerprint = DefaultHasher::new();
        (env!("CARGO_PKG_VERSION"), content).hash(&mut fingerprint);
        question.hash_matrix(&mut fingerprint);
        let header = npy_header(dtype, question.shape().0, question.shape().1);
        Ok(Self { question, content, dtype, header, file: ResumableFile::open(path, fingerprint.finish())? })
    }

    /// The size of the file with the question's first `rows`.
    fn bytes(&self, rows: usize) -> u128 {
        self.header.len() as u128 + rows as u128 * self.question.shape().1 as u128 * u128::from(self.dtype.bytes())
    }
}

impl Output for Npy<'_> {
    fn partial_path(&self) -> Option<&Path> {
        self.file.partial_path()
    }

    fn least_bytes(&self) -> u128 {
        self.bytes(self.question.shape().0)
    }

    fn finished_rows(&self) -> Option<usize> {
        let cell_bytes = self.file.finished_bytes().saturating_sub(self.header.len() as u64);
        let rows = cell_bytes.checked_div(self.question.shape().1 as u64 * self.dtype.bytes()).unwrap_or(0);
        Some(self.question.shape().0.min(rows as usize))
    }

    /// Panels may break ties differently, and then a row of predecessors need not be a tree.
    fn takes_panels(&self) -> bool {
        self.content != Content::Predecessors && self.file.partial_path().is_some()
    }

    fn start_at(&mut self, first_row: usize) -> io::Result<()> {
        if first_row > 0 {
            return self.file.start_at(self.bytes(first_row) as u64);
        }
        self.file.start_at(0)?;
        Interruptible(&mut self.file).write_all(&self.header)
    }

    fn write(&mut self, window: &Window, buffer: &ResultBuffer) -> io::Result<()> {
        let cells = match self.content {
            Content::Distances(_) => buffer.distances(),
            Content::Sums(quantity, _) => buffer.matrix(Some(quantity)),
            Content::Predecessors => {
                return write_npy_predecessors(
                    buffer.predecessors().unwrap_or_default(),
                    Interruptible(&mut self.file),
                );
            }
        };
        let width = window.columns.len();
        if width == self.question.shape().1 {
            return write_npy_distances(cells, self.dtype, Interruptible(&mut self.file));
        }
        window.rows.clone().enumerate().try_for_each(|(index, row)| {
            self.file
                .seek(SeekFrom::Start(self.bytes(row) as u64 + window.columns.start as u64 * self.dtype.bytes()))?;
            write_npy_distances(
                cells.part(index * width..(index + 1) * width),
                self.dtype,
                Interruptible(&mut self.file),
            )
        })
    }

    fn checkpoint(&mut self) -> io::Result<()> {
        self.file.checkpoint()
    }

    fn kept_file(&mut self) -> Option<&Path> {
        // This waits for the last checkpoint.
        let _ = self.file.sync();
        self.file.partial_path().filter(|_| self.file.finished_bytes() > 0)
    }

    fn sync(&mut self) -> io::Result<()> {
        self.file.sync()
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        self.file.commit()
    }
}

/// `NAME.<quantity>.npy` beside `NAME.npy`. Of a quantity's name, a file's has the words, with underscores between them.
fn paths_of_sums(path: &Path, names: &Names) -> anyhow::Result<Vec<PathBuf>> {
    let mut parts: Vec<String> = Vec::new();
    for name in names.along() {
        let words = name.split(|character: char| !character.is_alphanumeric() && character != '_');
        let part = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
        // Some file systems are case-insensitive.
        let is_own = !part.is_empty() && parts.iter().all(|other| other.to_lowercase() != part.to_lowercase());
        ensure!(is_own, "{name:?} gives its file no name of its own; write NAME={name} in --along");
        parts.push(part);
    }
    Ok(parts.iter().map(|part| path.with_extension(format!("{part}.npy"))).collect())
}
