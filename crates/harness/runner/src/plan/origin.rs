//! Keeps a plan's text and where it came from, so that an error can name the file and the line.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow};
use reknit_bench_data::PLANS;
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};

/// The default origin is for the plan that `bench` builds from its flags. Its errors name no file or line.
#[derive(Debug, Clone, Default)]
pub(crate) struct Origin {
    pub name: String,
    /// The plan's paths are relative to this folder.
    pub folder: PathBuf,
    /// What messages call the plan.
    title: String,
    text: String,
}

impl Origin {
    pub fn open(path: &Path) -> Result<Self> {
        if !path.exists() || path.is_dir() {
            return Self::built_in(&path.to_string_lossy());
        }
        let text = fs::read_to_string(path).with_context(|| format!("cannot read the plan {}", path.display()))?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let folder = path.parent().unwrap_or(path).to_owned();
        Ok(Self { name, folder, title: path.display().to_string(), text })
    }

    pub fn built_in(name: &str) -> Result<Self> {
        let (_, text) = PLANS.iter().find(|plan| plan.0 == name).with_context(|| {
            let names: Vec<_> = PLANS.iter().map(|plan| plan.0).collect();
            format!("{name} is neither a file nor a built-in plan; the built-in plans are {}", names.join(", "))
        })?;
        let title = format!("the built-in plan {name}");
        Ok(Self { name: name.to_owned(), folder: PathBuf::new(), title, text: (*text).to_owned() })
    }

    /// The name of the built-in plan that has this very text.
    pub fn preset(&self) -> Option<&'static str> {
        PLANS.iter().find_map(|&(name, text)| (text == self.text).then_some(name))
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|error| {
            // The parser speaks of Rust's types, which a plan's author need not know.
            let plain = [
                ("a nonzero usize", "a whole number of 1 or more"),
                ("a nonzero u16", "a whole number from 1 to 65535"),
                ("expected usize", "expected a whole number of 0 or more"),
                ("expected u64", "expected a whole number of 0 or more"),
                ("expected u32", "expected a whole number from 0 to 4294967295"),
                ("expected f64", "expected a number"),
                ("a sequence", "a list in square brackets"),
                ("unknown field", "unknown key"),
                ("missing field", "missing key"),
                ("unknown variant", "unknown value"),
            ];
            let cause = plain.iter().fold(error.message().to_owned(), |text, (old, new)| text.replace(old, new));
            let offset = error.span().map(|span| span.start);
            let hint = hint(&cause, offset.and_then(|offset| self.text.get(offset..)).unwrap_or_default());
            self.mistake_at(offset, cause + hint)
        })
    }

    /// An error about the value at `place`, which is a path of keys and list positions.
    /// If the text lacks that value, the line is that of the nearest table around it.
    pub fn mistake(&self, place: &[&dyn Display], cause: impl Display) -> Error {
        let document = DeTable::parse(&self.text).map(|table| DeValue::Table(table.into_inner())).ok();
        let (mut value, mut offset) = (document.as_ref(), None);
        for step in place.iter().map(ToString::to_string) {
            let child = value.and_then(|parent| match parent {
                DeValue::Array(_) => parent.get(step.parse::<usize>().ok()?),
                _ => parent.get(step.as_str()),
            });
            offset = child.map(|child| child.span().start).or(offset);
            value = child.map(|child| child.get_ref());
        }
        self.mistake_at(offset, cause)
    }

    fn mistake_at(&self, offset: Option<usize>, cause: impl Display) -> Error {
        let line = |offset| 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        match offset {
            _ if self.title.is_empty() => anyhow!("{cause:#}"),
            Some(offset) => anyhow!("{}, line {}: {cause:#}", self.title, line(offset)),
            None => anyhow!("{}: {cause:#}", self.title),
        }
    }
}

/// Advice on the two likeliest slips in TOML. `rest` is the plan's text from the mistake on.
fn hint(cause: &str, rest: &str) -> &'static str {
    let own_keys =
        ["subject", "baseline", "labels", "peers", "groups", "seed", "repeats", "rows_verified", "timeout_seconds"];
    if own_keys.iter().any(|key| cause.starts_with(&format!("unknown key `{key}`"))) {
        "; if it is meant for the whole plan, move it above the first [table]"
    } else if rest.trim_start_matches('[').starts_with("groups.") {
        "; a group is defined under [group.NAME], without the s"
    } else {
        ""
    }
}
