//! From the names of groups to their graphs.

mod download;
mod groups;
mod manifest;
mod recipe;
mod store;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use rayon::prelude::*;
use reknit::Graph;
use reknit_formats::ReadOptions;
use reknit_network::AnyGraph;

use self::groups::Catalogue;
use self::manifest::Entry;
use self::recipe::{Recipe, recipes};
pub use self::store::DataSource;
use self::store::Found;
use crate::subject::Subject;

/// The graphs of an experiment.
pub(crate) struct Dataset {
    /// For each group asked for, its graphs.
    pub groups: Vec<Vec<Subject>>,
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

/// Makes the first so many graphs of each named group. They are all real or all synthetic.
pub(crate) fn load(wanted: &[(&str, usize)], source: &DataSource) -> Result<Dataset> {
    let (catalogue, manifest) = (Catalogue::embedded()?, manifest::entries()?);
    let mut groups = Vec::new();
    for &(name, count) in wanted {
        let mut group = recipes(catalogue.group(name)?, &catalogue, &manifest)?;
        group.truncate(count);
        groups.push(group);
    }
    let is_needed = |entry: &&Entry| groups.iter().flatten().any(|recipe| recipe.source.file == entry.file);
    let needed: Vec<_> = manifest.iter().filter(is_needed).collect();

    let make = |graph: &dyn Fn(usize, &Recipe) -> Result<Subject>| {
        let make_group = |group: &Vec<_>| (0..).zip(group).map(|(index, recipe)| graph(index, recipe)).collect();
        groups.iter().map(make_group).collect::<Result<_>>()
    };
    match source.find(&needed)? {
        Found::In(folder) => {
            let graphs = needed.par_iter().map(|entry| Ok((&entry.file, read(&folder, entry)?)));
            let graphs = graphs.collect::<Result<BTreeMap<_, _>>>()?;
            Ok(Dataset {
                groups: make(&|_, recipe| recipe.real(&graphs[&recipe.source.file]))?,
                inputs: needed.iter().map(|entry| (entry.file.clone(), entry.sha256.clone())).collect(),
                synthetic_because: None,
            })
        }
        Found::Nowhere { reason } => Ok(Dataset {
            groups: make(&|index, recipe| recipe.synthetic(index))?,
            inputs: BTreeMap::new(),
            synthetic_because: Some(reason),
        }),
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Plan;

    #[test]
    fn every_plan_names_only_groups_that_can_be_made() {
        let (catalogue, manifest) = (Catalogue::embedded().unwrap(), manifest::entries().unwrap());
        for plan in Plan::names().map(|name| Plan::named(name).unwrap()) {
            let mut named = plan.tasks.iter().flat_map(|task| task.groups.iter().flatten()).chain(plan.graphs.keys());
            assert!(named.all(|group| plan.groups.contains(group)), "{plan:?}");
            for group in &plan.groups {
                assert!(!recipes(catalogue.group(group).unwrap(), &catalogue, &manifest).unwrap().is_empty());
                assert!(plan.tasks_for(group).next().is_some());
            }
        }
    }

    #[test]
    fn the_real_data_gives_the_groups_of_the_paper() {
        let Some(folder) = std::env::var_os("REKNIT_DATA") else {
            return eprintln!("skipped: REKNIT_DATA is not set");
        };
        let source = DataSource { folder: Some(folder.into()), offline: true };
        // Reading checks each city's vertex count against the manifest.
        let dataset = load(&[("U2", usize::MAX), ("R", usize::MAX)], &source).unwrap();
        let [pieces, cities] = &dataset.groups[..] else { panic!("two groups were asked for") };
        assert_eq!(pieces.iter().map(Subject::vertex_count).collect::<Vec<_>>(), [2000; 10]);
        assert_eq!(pieces.iter().filter(|piece| piece.name.starts_with("NY")).count(), 5);
        assert_eq!((cities.len(), dataset.inputs.len(), dataset.synthetic_because), (50, 52, None));
    }
}
