//! Describes an experiment's graphs for `graphs.csv`, and writes them as DIMACS files.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use reknit_formats::internal::write_dimacs;
use reknit_harness_records::{GraphRecord, Row, Skipped, csv_of};
use reknit_harness_sampler::Statistics;
use reknit_harness_timing::Subject;
use reknit_network::with_graph;
use reknit_output::{WholeFile, remark, write_whole};

use crate::{Dataset, digest};

/// Writes a graph in DIMACS format. The file has no comment, so that its hash depends on the graph alone.
fn write_graph(subject: &Subject, output: &mut dyn Write) -> io::Result<()> {
    with_graph!(&subject.graph, graph => write_dimacs(graph, "", output))
}

/// The rows of `graphs.csv` for these graphs, each given with its group's name.
pub(crate) fn describe(graphs: &[(&str, &Subject)]) -> Result<Vec<GraphRecord>> {
    let record = |&(group, subject): &(&str, &Subject)| {
        let Statistics { vertices, arcs, max_degree, planar } = with_graph!(&subject.graph, it => Statistics::of(it));
        let sha256 = Some(digest::of_output(|output| write_graph(subject, output))?);
        let (group, graph) = (group.to_owned(), subject.name.clone());
        Ok(GraphRecord { group, graph, vertices, arcs, max_degree, planar: Some(planar), sha256 })
    };
    graphs.par_iter().map(record).collect()
}

impl Dataset {
    /// Writes each graph as `GROUP/NAME.gr` and lists them in `graphs.csv`. Returns how many there are.
    ///
    /// No file is replaced by one with other content, since the folder may hold a run or the plan's own inputs.
    pub fn export(&self, folder: &Path) -> Result<usize> {
        let graphs = self.groups.iter().flat_map(|(group, all)| all.iter().map(move |it| (group.as_str(), it)));
        let graphs: Vec<_> = graphs.collect();
        let records = describe(&graphs)?;
        let paths: Vec<_> = records.iter().map(|it| folder.join(&it.group).join(format!("{}.gr", it.graph))).collect();
        let (list_path, list) = (folder.join(GraphRecord::FILE), csv_of(&records)?);

        let list_hash = Some(digest::of_output(|output| output.write_all(&list))?);
        let hashes = records.iter().map(|record| &record.sha256).chain([&list_hash]);
        for (path, hash) in paths.iter().chain([&list_path]).zip(hashes) {
            let is_free = !path.exists() || digest::of_file(path).ok() == *hash;
            ensure!(is_free, "{} exists with other content; give --out a new or empty folder", path.display());
        }
        for (path, (_, subject)) in paths.iter().zip(graphs) {
            let write = || {
                fs::create_dir_all(path.parent().unwrap_or(folder))?;
                let mut file = WholeFile::create(path)?;
                write_graph(subject, &mut file)?;
                file.commit()
            };
            write().with_context(|| format!("cannot write {}", path.display()))?;
        }
        write_whole(&list_path, &list).with_context(|| format!("cannot write {}", list_path.display()))?;
        for Skipped { group, reason } in &self.missing {
            remark(format!("{group} is skipped: {reason}"));
        }
        Ok(records.len())
    }
}
