//! Finds and names the files that a group's graphs are made from, which are files of the manifest or a user's own.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use reknit_formats::internal::COMPRESSED_EXTENSIONS;
use reknit_network::internal::AnyGraph;

use super::manifest::Entry;
use crate::groups::Catalogue;

/// Reads a user's file under the given reader flags. The command supplies it, since the flags are the command's.
pub type Reader<'a> = &'a dyn Fn(&Path, &[String]) -> Result<AnyGraph>;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Source<'a> {
    /// The name that the file's graphs are named after.
    pub name: String,
    pub place: Place<'a>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Place<'a> {
    Manifest(&'a Entry),
    /// `relative` is the path from the plan's folder, with `/` between its parts.
    Own {
        path: PathBuf,
        relative: String,
        flags: &'a [String],
    },
}

/// Finds the files that the entries of `files` or `of` stand for.
pub(super) struct Finder<'a> {
    pub catalogue: &'a Catalogue,
    pub manifest: &'a [Entry],
    /// The plan's folder.
    pub folder: &'a Path,
}

impl<'a> Finder<'a> {
    /// The files of a built-in network, or the file at a path, or those that match a pattern, sorted by their paths.
    pub fn find(&self, given: &str, flags: &'a [String]) -> Result<Vec<Source<'a>>> {
        if let Some(prefix) = self.catalogue.networks.get(given) {
            let source = |entry: &'a Entry| {
                let name = if entry.file == *prefix { given } else { stem(&entry.file) };
                Source { name: name.to_owned(), place: Place::Manifest(entry) }
            };
            return Ok(self.manifest.iter().filter(|entry| entry.file.starts_with(prefix)).map(source).collect());
        }
        let path = self.folder.join(given);
        ensure!(!path.is_dir(), "{given} is a folder; for its files, write \"{}/*\"", given.trim_end_matches('/'));
        let paths = if path.is_file() { vec![path] } else { self.matches(given)? };
        let source = |path: PathBuf| {
            // Matching a pattern drops a leading `./`.
            let folder = self.folder.strip_prefix(".").unwrap_or(self.folder);
            let from_plan = path.strip_prefix(".").unwrap_or(&path).strip_prefix(folder).unwrap_or(&path);
            let relative = from_plan.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
            Source { name: stem(&relative).to_owned(), place: Place::Own { path, relative, flags } }
        };
        Ok(paths.into_iter().map(source).collect())
    }

    fn matches(&self, pattern: &str) -> Result<Vec<PathBuf>> {
        let whole = Path::new(&glob::Pattern::escape(&self.folder.to_string_lossy())).join(pattern);
        // As in a shell, `*` passes over hidden files, such as those that macOS leaves on other file systems.
        let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
        let found = glob::glob_with(&whole.to_string_lossy(), options);
        let found = found.with_context(|| format!("{pattern:?} is neither a file nor a valid pattern"))?;
        let mut paths = found.collect::<Result<Vec<_>, _>>()?;
        paths.retain(|path| path.is_file());
        let networks = Vec::from_iter(self.catalogue.networks.keys().map(String::as_str)).join(", ");
        ensure!(
            !paths.is_empty(),
            "no file matches {}; give a path from the plan's folder, a pattern such as towns/*.gr, or one of the \
             built-in networks {networks}",
            self.folder.join(pattern).display(),
        );
        Ok(paths)
    }
}

/// A file's name without the extensions of its compression and its format.
fn stem(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    // In `.osm.pbf`, the `.pbf` takes the place of a compressor's extension.
    let is_packing = |extension: &str| extension == "pbf" || COMPRESSED_EXTENSIONS.contains(&extension);
    let name = name.rsplit_once('.').filter(|(_, extension)| is_packing(extension)).map_or(name, |(rest, _)| rest);
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
}

/// Drops a file that is listed again. Files that share a name, such as `a/net.gr` and `b/net.gr`, are named by their
/// whole paths instead.
pub(super) fn named_apart(listed: Vec<Source<'_>>) -> Result<Vec<Source<'_>>> {
    let mut sources = Vec::<Source>::new();
    for source in listed {
        if sources.iter().all(|earlier| earlier.file() != source.file()) {
            sources.push(source);
        }
    }
    // Names become those of files, on systems that may ignore letter case.
    let shared_names = |sources: &[Source]| -> Vec<bool> {
        let names: Vec<_> = sources.iter().map(|source| source.name.to_lowercase()).collect();
        names.iter().map(|name| names.iter().filter(|other| *other == name).count() > 1).collect()
    };
    for (is_shared, source) in shared_names(&sources).into_iter().zip(&mut sources) {
        if is_shared {
            source.name = source.file().trim_start_matches(['.', '/']).replace(['/', ':'], "-");
        }
    }
    if let Some(at) = shared_names(&sources).iter().position(|&is_shared| is_shared) {
        bail!("two files would both give the graph {}; rename one of them", sources[at].name);
    }
    Ok(sources)
}

impl<'a> Source<'a> {
    /// Returns the file's path, relative to the data folder or to the plan's folder.
    pub fn file(&self) -> &str {
        match &self.place {
            Place::Manifest(entry) => &entry.file,
            Place::Own { relative, .. } => relative,
        }
    }

    pub fn entry(&self) -> Option<&'a Entry> {
        if let Place::Manifest(entry) = self.place { Some(entry) } else { None }
    }
}

/// Reads a file of the manifest from the data folder.
pub(super) fn read_entry(folder: &Path, entry: &Entry) -> Result<AnyGraph> {
    let path = folder.join(&entry.file);
    let graph = if entry.file.ends_with(".osm.pbf") {
        reknit_formats::internal::read_city(&path)?
    } else if let AnyGraph::U32(graph) = reknit_formats::internal::read_dimacs(&path)?.to_graph()? {
        graph
    } else {
        bail!("the lengths in {} do not fit 32 bits", entry.file);
    };
    let (found, due) = (graph.vertex_count(), entry.vertices);
    ensure!(found == due, "{} gave {found} vertices, and the manifest says {due}", entry.file);
    Ok(AnyGraph::U32(graph))
}
