//! CSV with a row for each pair, in a file or on standard output.

use std::io::{self, Write};
use std::path::Path;

use reknit_formats::internal::{Labels, csv_header, write_pair_distances, write_pair_predecessors};
use reknit_network::Question;
use reknit_network::internal::{ResultBuffer, Window};
use reknit_output::WholeFile;

use super::output::{Content, MatrixFormat, Output, PlannedFile, Wanted};
use crate::destination::CSV_EXTENSIONS;
use crate::solving::interrupt::Interruptible;

pub const FORMAT: MatrixFormat =
    MatrixFormat { extensions: CSV_EXTENSIONS, holds_predecessors: true, is_binary: false, files };

fn files<'a>(wanted: Wanted<'a>, path: &Path) -> anyhow::Result<Vec<PlannedFile<'a>>> {
    Ok(vec![PlannedFile::new(path, move |path| {
        Ok(Csv { file: Some(WholeFile::create(path)?), ..Csv::printed(wanted) })
    })])
}

pub struct Csv<'a> {
    question: Question<'a>,
    labels: &'a [Labels; 2],
    /// The labels of all vertices, if the output holds predecessors.
    vertex_labels: Option<Labels>,
    content: Content,
    /// `None` for standard output.
    file: Option<WholeFile>,
}

impl<'a> Csv<'a> {
    pub fn printed(Wanted { question, labels, content, .. }: Wanted<'a>) -> Self {
        let vertex_labels = (content == Content::Predecessors).then(|| Labels::of(question.network().all()));
        Self { question, labels, vertex_labels, content, file: None }
    }

    fn write_with(
        file: &mut Option<WholeFile>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match file {
            Some(file) => write(&mut Interruptible(file)),
            None => write(&mut Interruptible(io::stdout().lock())),
        }
    }
}

impl Output for Csv<'_> {
    fn partial_path(&self) -> Option<&Path> {
        self.file.as_ref()?.partial_path()
    }

    /// A number has at least one digit, and a predecessor may have none.
    fn least_bytes(&self) -> u128 {
        let (rows, columns) = (self.question.shape().0 as u128, self.question.shape().1 as u128);
        let least_rest = match self.content {
            Content::Predecessors => ",,\n".len(),
            _ => ",,0\n".len() + self.question.network().quantities().len() * ",0".len(),
        };
        self.labels[0].bytes() as u128 * columns
            + self.labels[1].bytes() as u128 * rows
            + rows * columns * least_rest as u128
    }

    fn start_at(&mut self, _first_row: usize) -> io::Result<()> {
        let header = match self.content {
            Content::Predecessors => "from,to,predecessor".to_owned(),
            _ => csv_header("from,to,distance", self.question.network().names()),
        };
        Self::write_with(&mut self.file, |output| output.write_all(format!("{header}\n").as_bytes()))
    }

    fn write(&mut self, window: &Window, buffer: &ResultBuffer) -> io::Result<()> {
        let (labels, count) = (self.labels, self.question.network().quantities().len());
        Self::write_with(&mut self.file, |output| match buffer.predecessors().zip(self.vertex_labels.as_ref()) {
            Some(predecessors) => write_pair_predecessors(labels, window, predecessors, output),
            None => write_pair_distances(labels, window, (buffer, count), self.content.dtype(), output),
        })
    }

    fn sync(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or_else(|| io::stdout().flush(), WholeFile::sync)
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        self.file.map_or(Ok(()), WholeFile::commit)
    }
}
