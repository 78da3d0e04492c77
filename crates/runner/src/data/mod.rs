//! From the names of groups to their graphs.

mod client;
mod download;
mod groups;
mod manifest;
mod recipe;
mod store;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use rayon::prelude::*;
use reknit::Graph;
use reknit_formats::ReadOptions;
use reknit_network::AnyGraph;
use reknit_records::Skipped;
use reknit_timing::Subject;

use self::groups::Catalogue;
use self::manifest::Entry;
use self::recipe::{Recipe, recipes};
pub use self::store::DataSource;
use self::store::Found;

/// The graphs of an experiment.
pub(crate) struct Dataset {
    /// For each group asked for, its graphs. A group whose files cannot be had has none.
    pub groups: Vec<Vec<Subject>>,
    pub missing: Vec<Skipped>,
    /// The name and SHA-256 of each file read.
    pub inputs: BTreeMap<String, String>,
    /// Why generated graphs stand in for the real ones, if they do.
    pub synthetic_because: Option<String>,
}

/// The groups that a user names, in any letter case, as the catalogue spells and orders them.
pub(crate) fn group_names(given: &[String]) -> Result<Vec<String>> {
    let mut names: Vec<_> = Catalogue::embedded()?.groups.into_iter().map(|group| group.name).collect();
    let means = |given: &str, name: &str| given.trim().eq_ignore_ascii_case(name);
    if let Some(unknown) = given.iter().find(|given| !names.iter().any(|name| means(given, name))) {
        bail!("there is no group {unknown:?}; choose from {}", names.join(", "));
    }
    names.retain(|name| given.iter().any(|given| means(given, name)));
    Ok(names)
}

/// Makes the first so many graphs of each named group. They are all real, or all synthetic if no real group can be had.
pub(crate) fn load(wanted: &[(&str, usize)], source: &DataSource) -> Result<Dataset> {
    let dataset = load_from(wanted, &manifest::entries()?, |entries| source.find(entries))?;
    // Whoever names a folder wants real roads.
    if let Some((folder, reason)) = source.folder.as_ref().zip(dataset.synthetic_because.as_ref()) {
        bail!("{}: {reason}", folder.display());
    }
    Ok(dataset)
}

fn load_from(
    wanted: &[(&str, usize)],
    manifest: &[Entry],
    find: impl FnOnce(&[&Entry]) -> Result<Found>,
) -> Result<Dataset> {
    let catalogue = Catalogue::embedded()?;
    let mut groups = Vec::new();
    for &(name, count) in wanted {
        let mut group = recipes(catalogue.group(name)?, &catalogue, manifest)?;
        group.truncate(count);
        groups.push(group);
    }
    let found = find(&files_of(&groups, manifest))?;
    let lack = |group: &[Recipe]| group.iter().find_map(|recipe| found.lacking.get(&recipe.source.file).cloned());
    let skipped = |(&(name, _), group): (_, &Vec<_>)| Some(Skipped { group: String::from(name), reason: lack(group)? });
    let missing: Vec<_> = wanted.iter().zip(&groups).filter_map(skipped).collect();
    if let Some(first) = missing.first().filter(|_| missing.len() == groups.len()) {
        let (groups, synthetic_because) = (make(&groups, Recipe::synthetic)?, Some(first.reason.clone()));
        return Ok(Dataset { groups, missing: Vec::new(), inputs: BTreeMap::new(), synthetic_because });
    }

    groups.iter_mut().filter(|group| lack(group).is_some()).for_each(Vec::clear);
    let needed = files_of(&groups, manifest);
    let graphs = needed.par_iter().map(|entry| Ok((&entry.file, read(&found.folder, entry)?)));
    let graphs = graphs.collect::<Result<BTreeMap<_, _>>>()?;
    Ok(Dataset {
        groups: make(&groups, |recipe, _| recipe.real(&graphs[&recipe.source.file]))?,
        missing,
        inputs: needed.iter().map(|entry| (entry.file.clone(), entry.sha256.clone())).collect(),
        synthetic_because: None,
    })
}

fn files_of<'a>(groups: &[Vec<Recipe>], manifest: &'a [Entry]) -> Vec<&'a Entry> {
    manifest.iter().filter(|entry| groups.iter().flatten().any(|recipe| recipe.source.file == entry.file)).collect()
}

/// `graph` gets each recipe with its place in its group.
fn make<'a>(
    groups: &[Vec<Recipe<'a>>],
    graph: impl Fn(&Recipe<'a>, usize) -> Result<Subject>,
) -> Result<Vec<Vec<Subject>>> {
    groups.iter().map(|group| group.iter().zip(0..).map(|(recipe, place)| graph(recipe, place)).collect()).collect()
}

fn read(folder: &Path, entry: &Entry) -> Result<Graph<u32>> {
    let path = folder.join(&entry.file);
    let graph = if entry.file.ends_with(".osm.pbf") {
        reknit_formats::read_city(&path)?
    } else if let AnyGraph::U32(graph) = reknit_formats::read(&path, &ReadOptions::default())?.network.to_graph()? {
        graph
    } else {
        bail!("the lengths in {} do not fit 32 bits", entry.file);
    };
    let (found, due) = (graph.vertex_count(), entry.vertices);
    ensure!(found == due, "{} gave {found} vertices, and the manifest says {due}", entry.file);
    Ok(graph)
}
