//! Whether a `--dtype` holds a question's distances, found out before anything is written.

use anyhow::{bail, ensure};
use reknit_formats::internal::Dtype;
use reknit_network::{Length, Question};

use super::progress;

pub fn check(question: &Question<'_>, dtype: Dtype) -> anyhow::Result<()> {
    let holds = |length| match length {
        Length::Whole(whole) => whole <= dtype.last_exact_integer(),
        Length::Real(real) => dtype == Dtype::F64 || real <= f32::MAX.into(),
    };
    let bound = question.distance_bound();
    if matches!(bound, Length::Real(_)) && !dtype.is_real() {
        bail!("--dtype {dtype} cannot hold the distances, since weights have fractions; use f64 or f32");
    }
    if holds(bound) && (dtype.is_real() || question.network().connectivity().pairs_without_path == 0) {
        return Ok(());
    }

    // The bound is loose, and the pairs without a path may not be among those asked for. Only the distances tell.
    let (bar, [sources, targets]) = (progress::bar("checking the type", question), question.sides());
    let summaries = question.progress(&|pairs| bar.inc(pairs)).summaries(None)?;
    // With points the type is real, and then a pair may lack a path.
    let mut times_a_target = vec![0; question.network().vertex_count()];
    targets.vertices().into_iter().flatten().for_each(|&target| times_a_target[target as usize] += 1);
    for (row, (id, summary)) in sources.ids().zip(summaries).enumerate() {
        let longest = summary.eccentricity;
        let wider = match longest {
            Length::Whole(whole) if whole > Dtype::F64.last_exact_integer() => "u64, or CSV without --dtype",
            _ => "f64",
        };
        ensure!(
            holds(longest),
            "--dtype {dtype} cannot hold distances exactly up to {longest}, from {id}; use {wider}"
        );
        let itself = sources.vertices().map_or(0, |sources| times_a_target[sources[row] as usize]);
        let reaches_all = summary.reachable + itself == targets.len() as u64;
        ensure!(
            reaches_all || dtype.is_real(),
            "--dtype {dtype} has no inf, and some targets have no path from {id}; use f64 or f32"
        );
    }
    Ok(())
}
