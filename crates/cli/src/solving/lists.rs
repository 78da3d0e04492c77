//! Writes some pairs instead of a matrix, as they are found.

use std::path::Path;

use anyhow::Context;
use reknit_formats::internal::{Labels, PairFile, csv_header, write_listed};
use reknit_network::Question;

use super::{progress, table};
use crate::destination::file;
use crate::remarks::{counted, noting, remark};

const COLUMNS: &str = "from,to,distance";

pub fn write_nearest(question: &Question<'_>, count: usize, path: Option<&Path>) -> anyhow::Result<()> {
    let (labels, mut written) = (question.sides().map(Labels::of), 0);
    table::write(path, |output| {
        writeln!(output, "{}", csv_header(COLUMNS, question.network().names()))?;
        let bar = progress::bar("solving", question);
        question.progress(&|pairs| bar.inc(pairs)).for_each_nearest(count, |listed| {
            written += listed.pairs.len() as u64;
            anyhow::Ok(write_listed(&labels, listed, &mut *output)?)
        })
    })?;
    report(written, path);
    Ok(())
}

pub fn write_pairs(question: &Question<'_>, mut pairs: PairFile<'_>, path: Option<&Path>) -> anyhow::Result<()> {
    let (network, mut written) = (question.network(), 0);
    let next = |count| {
        let [sources, targets] = noting(|notes| pairs.next_batch(count, notes)).context("--pairs")?;
        anyhow::Ok([network.select_vertices(&sources)?, network.select_vertices(&targets)?])
    };
    table::write(path, |output| {
        writeln!(output, "{}", csv_header(COLUMNS, network.names()))?;
        question.for_each_batch_of_pairs(next, |sides, listed| {
            written += listed.pairs.len() as u64;
            Ok(write_listed(&sides.each_ref().map(Labels::of), listed, &mut *output)?)
        })
    })?;
    report(written, path);
    Ok(())
}

fn report(written: u64, path: Option<&Path>) {
    if let Some(path) = file(path) {
        remark(format!("wrote {}: {}", counted(written, "pair"), path.display()));
    }
}
