//! Writes some pairs instead of a matrix, as they are found.

use std::path::Path;

use reknit_formats::internal::{Labels, csv_header, write_listed};
use reknit_network::{Length, Question, Side};

use super::{progress, table};
use crate::destination::file;
use crate::reach::note_stranded;
use crate::remarks::{counted, note, remark};

const COLUMNS: &str = "from,to,distance";

/// Writes the nearest targets of each source. `radius` is the query's radius, which a note mentions.
pub fn write_nearest(
    question: &Question<'_>,
    count: usize,
    radius: Option<Length>,
    path: Option<&Path>,
) -> anyhow::Result<()> {
    let (labels, mut written, mut is_listed) = (question.sides().map(Labels::of), 0, vec![false; question.shape().0]);
    table::write(path, |output| {
        writeln!(output, "{}", csv_header(COLUMNS, question.network().names()))?;
        let bar = progress::bar("solving", question);
        question.progress(&|pairs| bar.inc(pairs)).for_each_nearest(count, |listed| {
            written += listed.pairs.len() as u64;
            listed.iter().for_each(|pair| is_listed[pair.row] = true);
            anyhow::Ok(write_listed(&labels, listed, &mut *output)?)
        })
    })?;
    note_stranded(question.sides()[0], is_listed.into_iter(), "target", radius);
    report(written, path);
    Ok(())
}

/// Writes the distances of listed pairs. `next` returns the sources and targets of the next batch, given its size.
pub fn write_pairs(
    question: &Question<'_>,
    next: impl FnMut(usize) -> anyhow::Result<[Side; 2]>,
    path: Option<&Path>,
) -> anyhow::Result<()> {
    let (mut written, mut without_path) = (0, 0);
    table::write(path, |output| {
        writeln!(output, "{}", csv_header(COLUMNS, question.network().names()))?;
        question.for_each_batch_of_pairs(next, |sides, listed| {
            written += listed.pairs.len() as u64;
            without_path += listed.iter().filter(|pair| pair.distance.is_none()).count();
            Ok(write_listed(&sides.each_ref().map(Labels::of), listed, &mut *output)?)
        })
    })?;
    if without_path > 0 {
        note(format!("the distance is inf for {without_path} of {}", counted(written, "pair")));
    }
    report(written, path);
    Ok(())
}

fn report(written: u64, path: Option<&Path>) {
    if let Some(path) = file(path) {
        remark(format!("wrote {}: {}", counted(written, "pair"), path.display()));
    }
}
