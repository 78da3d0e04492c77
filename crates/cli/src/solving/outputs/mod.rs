//! Where `solve` puts its matrices. A format is one file in this folder, and an entry in [`FORMATS`].

mod csv;
mod ids;
mod npy;
mod omx;
mod output;

use std::io;
use std::path::{Path, PathBuf};

use anyhow::Context;
use reknit_formats::internal::{Labels, Role};
use reknit_network::Question;

use self::csv::Csv;
pub use self::output::Content;
use self::output::{MatrixFormat, Output, PlannedFile, Wanted};
use super::room::Need;
use crate::destination::{Input, by_extension, cannot_write, file};

const FORMATS: [&MatrixFormat; 3] = [&csv::FORMAT, &npy::FORMAT, &omx::FORMAT];

#[derive(Clone, Copy)]
pub enum Destination<'a> {
    StandardOutput,
    File(&'static MatrixFormat, &'a Path),
}

impl<'a> Destination<'a> {
    /// Where a flag sends this content, and in which format.
    pub fn of(path: Option<&'a Path>, content: Content) -> anyhow::Result<Self> {
        let Some(path) = file(path) else { return Ok(Self::StandardOutput) };
        let are_predecessors = content == Content::Predecessors;
        let formats = FORMATS.into_iter().filter(|format| format.holds_predecessors || !are_predecessors);
        let what = if are_predecessors { "predecessors" } else { "distances" };
        Ok(Self::File(by_extension(path, what, formats.map(|format| (format.extensions, format)))?, path))
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::File(format, _) if format.is_binary)
    }
}

/// A file that is read, and the role of the ids that it lists, if it does.
pub type Protected<'a> = (Input<'a>, Option<Role>);

/// All that a question writes. No file is replaced until all are on the disk.
pub struct Outputs<'a> {
    /// Each output with its path. Standard output has no path.
    all: Vec<(Option<PathBuf>, Box<dyn Output + 'a>)>,
}

impl<'a> Outputs<'a> {
    /// Opens the files of each content, unless one of them would replace an input.
    pub fn open(
        question: Question<'a>,
        labels: &'a [Labels; 2],
        destinations: &[(Content, Destination<'_>)],
        inputs: &[Protected<'_>],
    ) -> anyhow::Result<Self> {
        let (mut all, mut planned) = (Vec::<(_, Box<dyn Output>)>::new(), Vec::<PlannedFile<'a>>::new());
        for &(content, destination) in destinations {
            let wanted =
                Wanted { question, labels, content, names_axes: planned.iter().all(|file| file.role.is_none()) };
            match destination {
                Destination::StandardOutput => all.push((None, Box::new(Csv::printed(wanted)))),
                Destination::File(format, path) => planned.extend((format.files)(wanted, path)?),
            }
        }
        for file in &planned {
            // A list of ids that is given back in its own role may be rewritten, since it gets the same ids.
            let mut others = inputs.iter().filter(|(_, role)| file.role.is_none() || *role != file.role);
            others.try_for_each(|(input, _)| input.protect(Some(&file.path)))?;
        }
        for PlannedFile { path, open, .. } in planned {
            let output = open(&path).with_context(|| cannot_write(&path))?;
            all.push((Some(path), output));
        }
        Ok(Self { all })
    }

    pub fn take_panels(&self) -> bool {
        self.all.iter().all(|(_, output)| output.takes_panels())
    }

    /// The rows that an interrupted run has left in all files, if all can be resumed.
    pub fn finished_rows(&self) -> Option<usize> {
        self.all.iter().map(|(_, output)| output.finished_rows()).min().flatten()
    }

    /// Returns the disk space that each file still needs.
    pub fn needs(&self) -> Vec<Need<'_>> {
        let needs = self.all.iter().filter_map(|(_, output)| {
            let path = output.partial_path()?;
            let held = path.metadata().map_or(0, |metadata| metadata.len());
            Some(Need { path, bytes: output.least_bytes().saturating_sub(held.into()) })
        });
        needs.collect()
    }

    /// The least size of what goes to standard output.
    pub fn least_printed_bytes(&self) -> u128 {
        self.all.iter().filter(|(path, _)| path.is_none()).map(|(_, output)| output.least_bytes()).sum()
    }

    /// Applies `action` to every output. An error names the output that failed.
    pub fn each(&mut self, mut action: impl FnMut(&mut dyn Output) -> io::Result<()>) -> anyhow::Result<()> {
        self.all
            .iter_mut()
            .try_for_each(|(path, output)| action(&mut **output).with_context(|| failure(path.as_deref())))
    }

    pub fn kept_files(&mut self) -> Vec<&Path> {
        self.all.iter_mut().filter_map(|(_, output)| output.kept_file()).collect()
    }

    /// Gives all files their final names, and returns those names.
    pub fn commit(mut self) -> anyhow::Result<Vec<PathBuf>> {
        self.each(|output| output.sync())?;
        let mut paths = Vec::new();
        for (path, output) in self.all {
            output.commit().with_context(|| failure(path.as_deref()))?;
            paths.extend(path);
        }
        Ok(paths)
    }
}

fn failure(path: Option<&Path>) -> String {
    path.map_or_else(|| "cannot write the result".to_owned(), cannot_write)
}
