//! Parses and checks the peers file, the TOML file that lists external contenders and their commands.

use std::collections::HashSet;
use std::fs;
use std::path::{self, Path, PathBuf};

use serde::Deserialize;

use crate::Error;

const FORMAT_VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PeersFile {
    format_version: Option<u32>,
    #[serde(default)]
    peer: Vec<Peer>,
}

/// An outside contender: one `[[peer]]` of a peers file.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Peer {
    name: String,
    pub(crate) command: Vec<String>,
    #[serde(default)]
    predecessors: bool,
    sample: Option<bool>,
    #[serde(default)]
    rows: Rows,
    #[serde(skip)]
    pub(crate) folder: PathBuf,
}

/// Which of its rows a peer writes to its files.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Rows {
    #[default]
    All,
    /// Only the rows that reknit names on the peer's standard input, after the last timing.
    Asked,
}

impl Peer {
    /// The contender's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The files that its command names: the program, unless that is found on the search path, and scripts.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.command.iter().map(|word| self.folder.join(word)).filter(|path| path.is_file())
    }

    /// Whether the peer can write a predecessor matrix.
    pub fn has_predecessors(&self) -> bool {
        self.predecessors
    }

    /// Whether the peer may be timed on a sample of the sources.
    pub fn can_be_sampled(&self) -> bool {
        self.sample.unwrap_or(!self.writes_asked_rows())
    }

    /// Whether the peer writes only the rows that it is asked for after its timings.
    pub fn writes_asked_rows(&self) -> bool {
        self.rows == Rows::Asked
    }
}

/// The peers that a TOML file lists, in its order.
///
/// # Errors
/// If the file cannot be read, lists no peer, or has an unknown key, an empty command, or a bad or repeated name.
pub fn read_peers(path: &Path) -> Result<Vec<Peer>, Error> {
    let refusal = |reason: String| Error::PeersFile { path: path.to_owned(), reason };
    let text = fs::read_to_string(path).map_err(|error| refusal(error.to_string()))?;
    let mut peers = parse(&text).map_err(refusal)?;
    let mut folder = path::absolute(path).map_err(|error| refusal(error.to_string()))?;
    folder.pop();
    peers.iter_mut().for_each(|peer| peer.folder.clone_from(&folder));
    Ok(peers)
}

fn parse(text: &str) -> Result<Vec<Peer>, String> {
    let file: PeersFile = toml::from_str(text).map_err(|error| error.to_string())?;
    if let Some(format) = file.format_version.filter(|&format| format != FORMAT_VERSION) {
        return Err(format!("the file has format {format}, and this version of reknit reads format {FORMAT_VERSION}"));
    }
    if file.peer.is_empty() {
        return Err("there is no [[peer]]; each needs a name and a command".into());
    }
    let mut names = HashSet::new();
    for Peer { name, command, .. } in &file.peer {
        // Names go into comma-separated flags, file names and tables.
        let is_plain = |letter: char| letter.is_alphanumeric() || "-_.+".contains(letter);
        if !name.starts_with(char::is_alphanumeric) || !name.chars().all(is_plain) {
            return Err(format!("the name {name:?} must start with a letter or digit, and go on with those or -_.+"));
        }
        if ["paper", "paper-literal", "sweep", "phast", "fill"].contains(&name.as_str())
            || name.starts_with("dijkstra-")
        {
            return Err(format!("the name {name} is kept for reknit's own contenders; choose another"));
        }
        if !names.insert(name) {
            return Err(format!("two peers are named {name}"));
        }
        if command.first().is_none_or(String::is_empty) {
            return Err(format!("the command of {name} is empty; list the program and then its arguments"));
        }
    }
    Ok(file.peer)
}
