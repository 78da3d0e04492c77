//! `solve --pairs`: the distances of listed pairs, which are vertices or points.

use std::path::Path;

use anyhow::Context;
use reknit_formats::ReadOptions;
use reknit_formats::internal::{IdFile, PairFile, PointPairs};
use reknit_network::Question;
use reknit_network::internal::Findings;

use super::lists::write_pairs;
use super::resources::ResourceFlags;
use crate::points::{SnapFlags, tell};
use crate::reader::read;
use crate::remarks::noting;
use crate::selection::SelectionFlags;

const FLAG: &str = "--pairs";

pub fn solve(
    (graph, options): (&Path, &ReadOptions),
    file: &IdFile<'_>,
    selection: &SelectionFlags,
    resources: &ResourceFlags,
    output: Option<&Path>,
) -> anyhow::Result<()> {
    let table = noting(|notes| file.pairs(options, notes)).context(FLAG)?;
    let reading = read(graph, &ReadOptions { wants_map: table.has_coordinates(), ..options.clone() })?;
    let network = &reading.network;
    let question = resources.applied_to(network.question());
    let question = selection.within.map_or(question, |radius| question.within(radius));
    match noting(|notes| table.open(network.ids(), notes)).context(FLAG)? {
        PairFile::Points(trips) => {
            reading.account.map_error.map_or(Ok(()), Err)?;
            solve_trips(&question, trips, &selection.snap, output)
        }
        PairFile::Vertices(mut pairs) => {
            selection.snap.check_unused()?;
            let next = |count| {
                let [sources, targets] = noting(|notes| pairs.next_batch(count, notes)).context(FLAG)?;
                Ok([network.select_vertices(&sources)?, network.select_vertices(&targets)?])
            };
            write_pairs(&question, next, output)
        }
    }
}

fn solve_trips(
    question: &Question<'_>,
    mut trips: PointPairs<'_>,
    snap: &SnapFlags,
    output: Option<&Path>,
) -> anyhow::Result<()> {
    let (network, mut findings) = (question.network(), <[Findings; 2]>::default());
    let map = network.map()?;
    let next = |count| {
        let batch = noting(|notes| trips.next_batch(count, map, notes)).context(FLAG)?;
        let sides = snap.snap_trips(network, batch).context(FLAG)?;
        findings.iter_mut().zip(&sides).for_each(|(findings, side)| findings.add(side));
        Ok(sides)
    };
    write_pairs(question, next, output)?;
    ["starts of trips", "ends of trips"].into_iter().zip(findings).for_each(|(name, findings)| tell(name, findings));
    Ok(())
}
