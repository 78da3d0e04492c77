//! The section "How it was measured": the machine, the build and the statistics.

use reknit_harness_records::Metadata;

use crate::document::Document;
use crate::escape::markdown;
use crate::figure::{RESAMPLES, SEED};
use crate::number::{counted, exact, rounded};
use crate::view::View;

/// The facts that bear on speed, each with its name.
pub fn conditions(metadata: &Metadata) -> [(&'static str, String); 6] {
    let (build, machine) = (&metadata.build, &metadata.machine);
    let generation = machine.cpu_generation.as_ref().map(|numbers| format!(" ({numbers})")).unwrap_or_default();
    [
        ("CPU", format!("{}{generation}", machine.cpu)),
        ("Instruction set", machine.instruction_set.clone()),
        ("Largest number of threads", machine.max_threads.to_string()),
        ("Operating system", machine.os.clone()),
        ("Compiler", build.compiler.clone()),
        ("Compiler flags", build.flags.clone()),
    ]
}

pub fn add(document: &mut Document, view: &View) {
    let metadata = &view.run.metadata;
    add_macros(document, view);
    let memory = metadata.machine.memory_bytes.map(|bytes| format!("{} GB", rounded(bytes as f64 / 1e9)));
    let mut facts = vec![
        ("Preset", metadata.preset.clone().unwrap_or_default()),
        ("Started", metadata.started.clone().unwrap_or_default()),
        ("Version of reknit", metadata.build.version.clone()),
        ("Commit", metadata.build.commit.clone()),
    ];
    facts.extend(conditions(metadata));
    facts.push(("Memory", memory.unwrap_or_default()));
    facts.retain(|(_, value)| !value.is_empty());

    document.heading("How it was measured");
    document.list(&facts.iter().map(|(name, value)| format!("{name}: {}", markdown(value))).collect::<Vec<_>>());
    document.paragraph(&format!(
        "A speedup or other ratio divides two mean times of the same graphs. Its confidence interval comes from a \
         bootstrap, which resamples both the graphs and the rounds {} times (with the seed {SEED}). A group of two \
         graphs gets no interval, and neither does a single graph that was timed in fewer than three rounds.",
        exact(RESAMPLES as f64),
    ));
    document.paragraph(&format!(
        "[measurements.csv](measurements.csv) has every timing, [run.toml](run.toml) has {} and the checksums of {}, \
         and [macros.tex](macros.tex) has the figures as LaTeX commands. `reknit report` rebuilds this page from the \
         folder. Its flags choose which contenders are compared, and what they are called.",
        counted(metadata.seeds.len(), "random seed"),
        counted(metadata.inputs.len(), "input file"),
    ));
}

fn add_macros(document: &mut Document, view: &View) {
    let Metadata { build, machine, synthetic, .. } = &view.run.metadata;
    let texts = [
        ("Processor", machine.cpu.clone()),
        ("Version", build.version.clone()),
        ("Data", if *synthetic { "synthetic" } else { "real" }.into()),
        ("Groups", exact(view.groups.iter().filter(|group| !group.series.is_empty()).count() as f64)),
        ("Graphs", exact(view.run.graphs.len() as f64)),
    ];
    texts.iter().for_each(|(name, text)| document.macros.define(name, text));
}
