//! Loads the graphs of a plan's groups. This finds or downloads the input files, reads them and cuts pieces from them.

mod client;
mod download;
mod manifest;
mod recipe;
mod source;
mod store;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use reknit_harness_records::Skipped;
use reknit_harness_timing::Subject;
use reknit_network::internal::AnyGraph;
use reknit_output::remark;

use self::manifest::Entry;
use self::recipe::{Recipe, Recipes};
pub use self::source::Reader;
use self::source::{Finder, Place, read_entry};
pub use self::store::DataSource;
use self::store::Found;
use crate::groups::Catalogue;
use crate::{Plan, digest};

/// The graphs of an experiment. They are all real, or all synthetic if no real group can be had.
#[derive(Default)]
pub struct Dataset {
    /// Each group's name and graphs. A group whose files cannot be had has no graphs.
    pub(crate) groups: Vec<(String, Vec<Subject>)>,
    pub(crate) missing: Vec<Skipped>,
    /// The name and SHA-256 of each file read.
    pub(crate) inputs: BTreeMap<String, String>,
    /// For each group of pieces, the networks that they were cut from.
    pub(crate) pieces_of: BTreeMap<String, String>,
    /// Why generated graphs stand in for the real ones, if they do.
    pub synthetic_because: Option<String>,
}

impl Dataset {
    /// Makes the graphs that a plan times.
    pub fn of(plan: &Plan, source: &DataSource, reader: Reader) -> Result<Self> {
        let dataset = load(plan, &manifest::entries()?, |entries| source.find(entries), reader)?;
        // Whoever names a folder wants real roads.
        if let Some((folder, reason)) = source.folder.as_ref().zip(dataset.synthetic_because.as_ref()) {
            bail!("{}: {reason}", folder.display());
        }
        Ok(dataset)
    }
}

fn load(
    plan: &Plan,
    manifest: &[Entry],
    find: impl FnOnce(&[&Entry]) -> Result<Found>,
    reader: Reader,
) -> Result<Dataset> {
    let finder = Finder { catalogue: &Catalogue::embedded()?, manifest, folder: &plan.origin.folder };
    let mut groups = plan.groups.iter().map(|name| Recipes::of(plan, name, &finder)).collect::<Result<Vec<_>>>()?;
    let pieces_of = groups.iter().filter_map(|group| Some((group.name.to_owned(), group.pieces_of()?))).collect();
    let found = find(&entries_of(&groups, manifest))?;
    let lack =
        |group: &Recipes| group.graphs.iter().find_map(|it| found.lacking.get(&it.source.entry()?.file).cloned());
    let skipped = |group: &Recipes| Some(Skipped { group: group.name.to_owned(), reason: lack(group)? });
    let missing: Vec<_> = groups.iter().filter_map(skipped).collect();
    if let Some(Skipped { reason, .. }) = missing.first().filter(|_| missing.len() == groups.len()) {
        if groups.iter().flat_map(|group| &group.graphs).any(|recipe| recipe.source.entry().is_none()) {
            bail!("{reason}");
        }
        let groups = make(plan, &groups, Recipes::synthetic)?;
        return Ok(Dataset { groups, pieces_of, synthetic_because: Some(reason.clone()), ..Dataset::default() });
    }

    groups.iter_mut().filter(|group| lack(group).is_some()).for_each(|group| group.graphs.clear());
    let mut files = Files::of_manifest(&found.folder, &entries_of(&groups, manifest))?;
    for group in &groups {
        let read = group.graphs.iter().try_for_each(|recipe| files.add_own(&recipe.source.place, reader));
        read.map_err(|cause| plan.origin.mistake(&[&"group", &group.name], cause))?;
    }
    let groups = make(plan, &groups, |group, recipe| {
        group.real(recipe, files.get(&recipe.source.place).context("its file was not read")?)
    })?;
    Ok(Dataset { groups, missing, inputs: files.hashes, pieces_of, synthetic_because: None })
}

fn entries_of<'a>(groups: &[Recipes], manifest: &'a [Entry]) -> Vec<&'a Entry> {
    let recipes = || groups.iter().flat_map(|group| &group.graphs);
    manifest.iter().filter(|&entry| recipes().any(|recipe| recipe.source.entry() == Some(entry))).collect()
}

fn make<'a>(
    plan: &Plan,
    groups: &[Recipes<'a>],
    graph: impl Fn(&Recipes<'a>, &Recipe<'a>) -> Result<Subject>,
) -> Result<Vec<(String, Vec<Subject>)>> {
    let made = |group: &Recipes<'a>| {
        let graphs = group.graphs.iter().map(|recipe| graph(group, recipe)).collect::<Result<_>>();
        let graphs = graphs.map_err(|cause| plan.origin.mistake(&[&"group", &group.name, &"pieces"], cause))?;
        Ok((group.name.to_owned(), graphs))
    };
    groups.iter().map(made).collect()
}

/// The files that have been read. Each is read once, however many groups use it.
struct Files<'a> {
    graphs: Vec<(Place<'a>, AnyGraph)>,
    hashes: BTreeMap<String, String>,
}

impl<'a> Files<'a> {
    fn of_manifest(folder: &Path, entries: &[&'a Entry]) -> Result<Self> {
        let graphs = entries.par_iter().map(|&entry| Ok((Place::Manifest(entry), read_entry(folder, entry)?)));
        let hashes = entries.iter().map(|entry| (entry.file.clone(), entry.sha256.clone())).collect();
        Ok(Self { graphs: graphs.collect::<Result<_>>()?, hashes })
    }

    fn get(&self, place: &Place) -> Option<&AnyGraph> {
        self.graphs.iter().find_map(|(known, graph)| (known == place).then_some(graph))
    }

    /// Reads a user's file. These are read one at a time, so that the reader's notes stay with their file.
    fn add_own(&mut self, place: &Place<'a>, reader: Reader) -> Result<()> {
        if let (Place::Own { path, relative, flags }, None) = (place, self.get(place)) {
            remark(format!("reading {}", path.display()));
            self.graphs.push((place.clone(), reader(path, flags)?));
            self.hashes.insert(relative.clone(), digest::of_file(path)?);
        }
        Ok(())
    }
}
