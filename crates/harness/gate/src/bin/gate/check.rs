//! Implements `just gate`, which measures the checkout and compares it with the accepted baseline and with a base
//! commit.

use std::env;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::baseline::{Baseline, PATH};
use crate::setup::Setup;
use crate::verdict::{RATIO_LIMIT, Verdict};
use crate::{commits, instructions, ratio};

/// The counts in the format `customSmallerIsBetter` of github-action-benchmark.
const COUNTS: &str = "reports/local/gate.json";

pub fn run() -> Result<()> {
    let mut tables = String::new();
    let outcome = judge(&mut tables);
    print!("{tables}");
    if let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()) {
        let summary = match &outcome {
            Ok(()) => format!("## The regression gate passes\n{tables}\n"),
            Err(error) => format!("## The regression gate fails\n\n```text\n{error:#}\n```\n{tables}\n"),
        };
        let file = OpenOptions::new().append(true).create(true).open(&path);
        file.and_then(|mut file| file.write_all(summary.as_bytes()))
            .with_context(|| format!("cannot write the step summary to {}", path.display()))?;
    }
    outcome.inspect(|()| println!("\nThe gate passes."))
}

/// Adds a table of Markdown to `tables` for each comparison that it gets to.
fn judge(tables: &mut String) -> Result<()> {
    // The counts of an earlier run must not pass for this one's, and nothing that fails later may keep these unwritten.
    let _ = fs::remove_file(COUNTS);
    let counts = instructions::count()?;
    let entries = counts.iter().map(|(name, value)| json!({ "name": name, "unit": "instructions", "value": value }));
    fs::create_dir_all(Path::new(COUNTS).with_file_name(""))?;
    fs::write(COUNTS, serde_json::to_string_pretty(&entries.collect::<Vec<_>>())? + "\n").context(COUNTS)?;

    let text = fs::read_to_string(PATH).with_context(|| format!("cannot read {PATH}; `just gate-accept` makes it"))?;
    let (committed, setup) = (Baseline::parse(&text).context(PATH)?, Setup::here()?);
    // A base that cannot be measured fails the gate, but only after the baseline's table has been made.
    let base = commits::base().and_then(|base| base.map(|it| Ok((commits::measure(&it)?, it))).transpose());
    let measured_base = base.as_ref().ok().and_then(Option::as_ref);
    let accepted = accepted_figures(&committed, &setup, measured_base)?;

    // A slow spell of the machine passes, and a slow kernel does not.
    let lowest_ratio = measured_base.map_or(f64::MAX, |(figures, _)| figures.sweep_to_fill).min(accepted.sweep_to_fill);
    let new = Baseline::new(setup, ratio::measure_until(lowest_ratio * RATIO_LIMIT)?, counts);

    let mut failures = Vec::new();
    let mut add = |reference: String, verdict: Verdict| {
        *tables += &format!("\n### Against {reference}\n\n{}", verdict.table);
        if !verdict.failures.is_empty() {
            failures.push(format!("against {reference} on {}", verdict.failures.join(", ")));
        }
    };
    add("the accepted baseline".into(), Verdict::against_baseline(&accepted, &new));
    if let Some((figures, commit)) = base? {
        let has_accepted_anew = !commits::baseline_at(&commit).is_ok_and(|old| old.has_figures_of(&committed));
        let verdict = Verdict::against_base(&figures, &new, has_accepted_anew.then_some(&accepted));
        add(format!("the base commit {}", commits::short(&commit)), verdict);
    }
    ensure!(
        failures.is_empty(),
        "the gate fails {}; if the change is meant, run `just gate-accept`",
        failures.join(", and ")
    );
    Ok(())
}

/// The committed figures. Where they do not apply to this set-up, the commit that accepted them is measured here.
fn accepted_figures(committed: &Baseline, setup: &Setup, base: Option<&(Baseline, String)>) -> Result<Baseline> {
    let differences = setup.differences(&committed.setup);
    if differences.is_empty() {
        return Ok(committed.clone());
    }
    println!("The baseline does not apply here: {}.", Vec::from_iter(differences).join("; "));
    let commit = commits::last_accepted()?;
    let measured = match base {
        Some((figures, base)) if *base == commit => figures.clone(),
        _ => commits::measure(&commit)?,
    };
    Ok(committed.clone().made_to_apply(measured))
}
