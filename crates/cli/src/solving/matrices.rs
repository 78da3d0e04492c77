//! A request for matrices, in three stages. It is *resolved* from the flags alone, before the network is read. It is
//! *planned* against memory, disk and number type, which may refuse it. Only then is it *written*.

use std::path::Path;

use anyhow::{anyhow, ensure};
use reknit_formats::internal::{Dtype, Labels};
use reknit_network::internal::Bands;
use reknit_network::{Error, Question};
use reknit_output::{is_closed_pipe, remark_on_kept_file};
use reknit_system::size;

use super::outputs::{Content, Destination, Outputs, Protected};
use super::{exactness, interrupt, progress, room};
use crate::remarks::remark;

/// Which matrices go where.
pub struct Matrices<'a> {
    destinations: Vec<(Content, Destination<'a>)>,
    /// The type that the distances must be shown to fit, unless they become plain text.
    checked_dtype: Option<Dtype>,
    /// Whether the distances go to standard output only because no `-o` was given.
    prints_by_default: bool,
}

/// Open files that have room, and the bands that will fill them.
pub struct Plan<'a> {
    question: Question<'a>,
    outputs: Outputs<'a>,
    bands: Bands<'a>,
    first_row: usize,
    writes_a_file: bool,
}

impl<'a> Matrices<'a> {
    pub fn resolve(
        output: Option<&'a Path>,
        dtype: Option<Dtype>,
        predecessors: Option<&'a Path>,
    ) -> anyhow::Result<Self> {
        let distances = Content::Distances(dtype.unwrap_or(Dtype::F64));
        let destination = Destination::of(output, distances)?;
        let mut destinations = vec![(distances, destination)];
        if predecessors.is_some() {
            destinations.push((Content::Predecessors, Destination::of(predecessors, Content::Predecessors)?));
        }
        let checked_dtype = dtype.or(destination.is_binary().then_some(distances.dtype()));
        Ok(Self { destinations, checked_dtype, prints_by_default: output.is_none() })
    }

    pub fn plan<'q>(
        &self,
        question: Question<'q>,
        labels: &'q [Labels; 2],
        inputs: &[Protected<'_>],
    ) -> anyhow::Result<Plan<'q>> {
        let writes_a_file =
            self.destinations.iter().any(|(_, destination)| matches!(destination, Destination::File(..)));
        if writes_a_file {
            interrupt::catch()?;
        }
        let outputs = Outputs::open(question, labels, &self.destinations, inputs)?;
        let with_predecessors = self.destinations.iter().any(|&(content, _)| content == Content::Predecessors);
        let bands = Bands::plan(question, with_predecessors, outputs.take_panels()).map_err(|error| match error {
            Error::TooLittleMemory { enough, .. } => {
                anyhow!("{error}; give a --memory of more than {}", size(enough.into()))
            }
            _ => error.into(),
        })?;
        if self.prints_by_default {
            room::check_standard_output(outputs.least_printed_bytes())?;
        }
        room::check_disks(&outputs.needs())?;
        let first_row = outputs.finished_rows().unwrap_or(0);
        if first_row > 0 {
            remark(format!("resuming after row {first_row} of {}", question.shape().0));
        } else if let Some(dtype) = self.checked_dtype {
            exactness::check(&question, dtype)?;
        }
        Ok(Plan { question, outputs, bands, first_row, writes_a_file })
    }
}

impl Plan<'_> {
    pub fn write(self) -> anyhow::Result<()> {
        let Self { question, mut outputs, bands, first_row, writes_a_file } = self;
        if let Err(error) = write_rows(&mut outputs, &question, &bands, first_row) {
            outputs.kept_files().into_iter().for_each(remark_on_kept_file);
            // It is no failure if the reader of a pipe stops early, unless an output file is lost as a result.
            ensure!(
                !(writes_a_file && is_closed_pipe(error.as_ref())),
                "standard output was closed early, so no file was written"
            );
            return Err(error);
        }
        let written: Vec<_> = outputs.commit()?.iter().map(|path| path.display().to_string()).collect();
        if !written.is_empty() {
            remark(format!("wrote {} by {} pairs: {}", question.shape().0, question.shape().1, written.join(", ")));
        }
        Ok(())
    }
}

fn write_rows(
    outputs: &mut Outputs<'_>,
    question: &Question<'_>,
    bands: &Bands<'_>,
    first_row: usize,
) -> anyhow::Result<()> {
    let is_resumable = outputs.finished_rows().is_some();
    outputs.each(|output| output.start_at(first_row))?;
    let bar = progress::bar("solving", question);
    bar.set_position(first_row as u64 * question.shape().1 as u64);
    bar.reset_eta();
    bands.run(first_row, |place, buffer| {
        outputs.each(|output| output.write(place, buffer))?;
        if is_resumable && place.columns.end == question.shape().1 && place.rows.end < question.shape().0 {
            outputs.each(|output| output.checkpoint())?;
        }
        bar.inc(place.rows.len() as u64 * place.columns.len() as u64);
        Ok(())
    })
}
