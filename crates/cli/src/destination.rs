//! Chooses an output's format from its file name, and keeps outputs from overwriting inputs.

use std::path::Path;

use anyhow::{bail, ensure};

pub const CSV_EXTENSIONS: &[&str] = &["csv", "txt"];

/// A format for a result that is not a matrix.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Csv,
    GeoJson,
    Svg,
}

impl Kind {
    /// The kind of file that `what` is to be written to: CSV, or one of the `others`.
    pub fn of(path: Option<&Path>, what: &str, others: &[Self]) -> anyhow::Result<Self> {
        let kinds = [&[Self::Csv], others].concat().into_iter().map(|kind| (kind.extensions(), kind));
        file(path).map_or(Ok(Self::Csv), |path| by_extension(path, what, kinds))
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Csv => CSV_EXTENSIONS,
            Self::GeoJson => &["geojson", "json"],
            Self::Svg => &["svg"],
        }
    }
}

/// Returns the choice that matches the extension of `path`. A name without an extension means CSV.
pub fn by_extension<T>(
    path: &Path,
    what: &str,
    choices: impl Iterator<Item = (&'static [&'static str], T)>,
) -> anyhow::Result<T> {
    let extension = path.extension().map_or("csv".into(), |extension| extension.to_string_lossy().to_lowercase());
    let mut advised = Vec::new();
    for (extensions, choice) in choices {
        if extensions.contains(&&*extension) {
            return Ok(choice);
        }
        advised.push(format!(".{}", extensions[0]));
    }
    let has_several = advised.len() > 1;
    let last = advised.pop_if(|_| has_several).map(|last| format!(" or {last}")).unwrap_or_default();
    bail!("{}: {what} cannot be written as .{extension}; use {}{last}", path.display(), advised.join(", "))
}

/// The file that a flag names, unless it stands for standard output.
pub fn file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|&path| path != Path::new("-"))
}

/// A file that the command reads.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub path: &'a Path,
    pub what: &'static str,
}

impl<'a> Input<'a> {
    pub fn network(path: &'a Path) -> Self {
        Self { path, what: "the network's own file" }
    }

    /// Fails if writing `output` would replace this file.
    pub fn protect(self, output: Option<&Path>) -> anyhow::Result<()> {
        let Some(output) = file(output) else { return Ok(()) };
        let is_same = output.is_file() && output.canonicalize().ok() == self.path.canonicalize().ok();
        ensure!(!is_same, "{} is {}; write the result to another", output.display(), self.what);
        Ok(())
    }
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
