//! The regression gate. Run it from the repository's root, through the recipes of `docs/regression.md`.

#![forbid(unsafe_code)]

mod baseline;
mod bisect;
mod check;
mod command;
mod commits;
mod history;
mod instructions;
mod ratio;
mod setup;
mod verdict;

use std::path::Path;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use reknit::internal::InstructionSet;

use crate::baseline::{Baseline, PATH};
use crate::setup::Setup;
use crate::verdict::Verdict;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["check"] => check::run(),
        ["accept"] => accept(),
        ["history", chart] => history::chart_baselines(Path::new("."), Path::new(chart)),
        ["range", first, last, chart] => history::chart_range(first, last, Path::new(chart)),
        ["bisect", workload, fast, slow] => bisect::run(workload, fast, slow),
        ["instruction-set"] => {
            println!("{}", InstructionSet::best().name());
            Ok(())
        }
        _ => bail!(
            "usage: gate check | accept | history CHART.svg | range FIRST LAST CHART.svg | bisect WORKLOAD FAST SLOW"
        ),
    }
}

fn accept() -> Result<()> {
    let new = Baseline::new(Setup::here()?, ratio::measure_until(0.0)?, instructions::count()?);
    if let Some(old) = fs::read_to_string(PATH).ok().and_then(|text| Baseline::parse(&text).ok())
        && new.setup.differences(&old.setup).is_empty()
    {
        print!("{}", Verdict::against_baseline(&old, &new).table);
    }
    fs::write(PATH, new.to_text()?).context(PATH)?;
    println!("Wrote {PATH}. Commit it with the change that it measures.");
    Ok(())
}
