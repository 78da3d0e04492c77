//! The interface that each output format for matrices implements.

use std::io;
use std::path::{Path, PathBuf};

use reknit_formats::internal::{Dtype, Labels, Role};
use reknit_network::Question;
use reknit_network::internal::{ResultBuffer, Window};

/// One file, or standard output, that takes the parts of a matrix in order.
pub trait Output: Send {
    /// Returns the temporary file that holds the output until the commit. A device or a pipe has none.
    fn partial_path(&self) -> Option<&Path>;

    /// Returns a lower bound on the size of the whole result.
    fn least_bytes(&self) -> u128;

    /// How many rows an interrupted run of the same question has left, if the format can go on from there.
    fn finished_rows(&self) -> Option<usize> {
        None
    }

    /// Whether parts that are narrower than the matrix can be written.
    fn takes_panels(&self) -> bool {
        false
    }

    /// Gets ready to take the rows from `first_row` on.
    fn start_at(&mut self, first_row: usize) -> io::Result<()>;

    fn write(&mut self, window: &Window, buffer: &ResultBuffer) -> io::Result<()>;

    /// Saves the progress, so that a later run can resume from here.
    fn checkpoint(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// After a failure, the partial file, if it holds rows that a later run can use.
    fn kept_file(&mut self) -> Option<&Path> {
        None
    }

    /// Waits until all data is on the disk.
    fn sync(&mut self) -> io::Result<()>;

    /// Gives the file its final name.
    fn commit(self: Box<Self>) -> io::Result<()>;
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Content {
    /// The distances, together with the sums if the format can hold them.
    Distances(Dtype),
    /// The sums of one quantity.
    Sums(usize, Dtype),
    Predecessors,
}

impl Content {
    pub fn dtype(self) -> Dtype {
        match self {
            Self::Distances(dtype) | Self::Sums(_, dtype) => dtype,
            Self::Predecessors => Dtype::I32,
        }
    }
}

/// What a format is asked to hold.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub question: Question<'a>,
    /// The labels of the sources and of the targets.
    pub labels: &'a [Labels; 2],
    pub content: Content,
    /// Whether no other file names the rows and the columns yet.
    pub names_axes: bool,
}

/// A file that is to be written. Nothing is opened until all are known to replace no input.
pub struct PlannedFile<'a> {
    pub path: PathBuf,
    /// The role of the ids that it lists, if it does.
    pub role: Option<Role>,
    pub open: Open<'a>,
}

type Open<'a> = Box<dyn FnOnce(&Path) -> io::Result<Box<dyn Output + 'a>> + 'a>;

impl<'a> PlannedFile<'a> {
    pub fn new<T: Output + 'a>(path: &Path, open: impl FnOnce(&Path) -> io::Result<T> + 'a) -> Self {
        Self { path: path.to_owned(), role: None, open: Box::new(|path| Ok(Box::new(open(path)?))) }
    }
}

/// A format for matrices.
pub struct MatrixFormat {
    /// The format's file extensions. Messages recommend the first.
    pub extensions: &'static [&'static str],
    pub holds_predecessors: bool,
    /// Whether distances become numbers of a fixed size, which may be too small for them.
    pub is_binary: bool,
    /// The file at the path, and those that go beside it.
    pub files: for<'a> fn(Wanted<'a>, &Path) -> anyhow::Result<Vec<PlannedFile<'a>>>,
}
