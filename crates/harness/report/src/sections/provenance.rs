//! Where the figures come from.

use std::collections::BTreeMap;
use std::fmt::Display;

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
        ("Most threads", machine.max_threads.to_string()),
        ("System", machine.os.clone()),
        ("Compiler", build.compiler.clone()),
        ("Flags", build.flags.clone()),
    ]
}

pub fn add(document: &mut Document, view: &View) {
    let metadata = &view.run.metadata;
    add_macros(document, view);
    let memory = metadata.machine.memory_bytes.map(|bytes| format!("{} GB", rounded(bytes as f64 / 1e9)));
    let mut facts = vec![
        ("Preset", metadata.preset.clone().unwrap_or_default()),
        ("Started", metadata.started.clone().unwrap_or_default()),
        ("Version", metadata.build.version.clone()),
        ("Commit", metadata.build.commit.clone()),
    ];
    facts.extend(conditions(metadata));
    facts.extend([("Memory", memory.unwrap_or_default()), ("Contenders", pairs(&metadata.contenders))]);
    let labels = view.contenders().into_iter().map(|name| format!("{name} = {}", view.methods.label(name)));
    facts.push(("Labels", labels.collect::<Vec<_>>().join("; ")));
    facts.retain(|(_, value)| !value.is_empty());

    document.heading("How it was measured");
    document.list(&facts.iter().map(|(name, value)| format!("{name}: {}", markdown(value))).collect::<Vec<_>>());
    document.paragraph(&format!(
        "[run.toml](run.toml) has {} and the hashes of {}; [measurements.csv](measurements.csv) has every timing. \
         A time is the mean over a group's graphs, and a ratio is one of such means. An interval comes from {} \
         resamples of the graphs and of the rounds (seed {SEED}). A group of two graphs has no interval, and neither \
         has a single graph with fewer than three rounds. \
         [macros.tex](macros.tex) has the figures as LaTeX commands. `reknit report` rebuilds this page from the \
         folder, and can choose another subject, baseline or labels.",
        counted(metadata.seeds.len(), "seed"),
        counted(metadata.inputs.len(), "input"),
        exact(RESAMPLES as f64),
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

fn pairs(values: &BTreeMap<String, impl Display>) -> String {
    values.iter().map(|(name, value)| format!("{name} ({value})")).collect::<Vec<_>>().join("; ")
}
