//! Builds and measures commits other than the one that is checked out.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::baseline::{Baseline, OLDER_PACKAGE, OLDER_PATH, PATH};
use crate::command::{cargo, output_of};
use crate::setup::Setup;

/// Holds one copy of the source with its own build folder, so that the next commit rebuilds only what it changed.
const FOLDER: &str = "target/gate";

/// The full hash of the commit that `name` stands for.
pub fn resolve(name: &str) -> Result<String> {
    if git(&["rev-parse", "--is-shallow-repository"])? == "true" {
        git(&["fetch", "--quiet", "--unshallow"])?;
    }
    git(&["rev-parse", "--quiet", "--verify", "--end-of-options", &format!("{name}^{{commit}}")])
        .with_context(|| format!("git knows no commit {name:?}"))
}

/// The commit that `GATE_BASE` names, if it is set.
pub fn base() -> Result<Option<String>> {
    let name = env::var("GATE_BASE").ok().filter(|name| !name.is_empty());
    name.map(|name| resolve(&name).context("GATE_BASE must name a commit")).transpose()
}

/// The commit with which the baseline's figures were accepted.
pub fn last_accepted() -> Result<String> {
    // A commit that changes only the set-up's text has accepted no new speed.
    let figure = "-G^[a-z0-9_-]+ = [0-9]";
    let commit =
        git(&["log", "-1", "--format=%H", "--find-renames", figure, &resolve("HEAD")?, "--", PATH, OLDER_PATH])?;
    ensure!(!commit.is_empty(), "no commit has {PATH}");
    Ok(commit)
}

/// `first`, `last` and the commits between them, oldest first. A merged branch counts as its merge commit.
pub fn range(first: &str, last: &str) -> Result<Vec<String>> {
    let (start, end) = (resolve(first)?, resolve(last)?);
    let is_ancestor = start != end && git(&["merge-base", &start, &end]).is_ok_and(|common| common == start);
    ensure!(is_ancestor, "{first} is not an ancestor of {last}; give the older commit first");
    let later = git(&["rev-list", "--reverse", "--first-parent", &format!("{start}..{end}")])?;
    Ok([start].into_iter().chain(later.lines().map(String::from)).collect())
}

pub fn short(commit: &str) -> &str {
    commit.get(..7).unwrap_or(commit)
}

/// The short hash and the first line of the message.
pub fn describe(commit: &str) -> Result<String> {
    Ok(format!("{} {}", short(commit), git(&["log", "-1", "--format=%s", commit])?))
}

/// The baseline as the commit has it.
pub fn baseline_at(commit: &str) -> Result<Baseline> {
    baseline_in(Path::new("."), commit)
}

pub fn baseline_in(repository: &Path, commit: &str) -> Result<Baseline> {
    let git = |arguments: &[&str]| output_of(Command::new("git").current_dir(repository).args(arguments));
    let path = if git(&["ls-tree", commit, OLDER_PATH])?.is_empty() { PATH } else { OLDER_PATH };
    Baseline::parse(&git(&["show", &format!("{commit}:{path}")])?)
}

/// Runs the commit's own `gate accept` in the copy, and reads what that writes.
pub fn measure(commit: &str) -> Result<Baseline> {
    println!("Building and measuring {}", describe(commit)?);
    let folder = path::absolute(FOLDER)?;
    let (source, build) = (folder.join("source"), folder.join("build"));
    if !build.exists() {
        start_from_own_build(&folder, &build)?;
    }
    fs::create_dir_all(&source)?;
    // With an index of its own, git rewrites only the files that differ, and leaves the user's checkout alone.
    let mut checkout = Command::new("git");
    checkout.env("GIT_INDEX_FILE", folder.join("index")).arg("--work-tree").arg(&source);
    output_of(checkout.args(["read-tree", "--reset", "-u", commit]))?;

    let is_older = source.join(OLDER_PATH).exists();
    let (package, path) = if is_older { (OLDER_PACKAGE, OLDER_PATH) } else { (env!("CARGO_PKG_NAME"), PATH) };
    let mut accept = cargo(&format!("run --quiet --release --package {package} --features gungraun -- accept"));
    output_of(accept.current_dir(&source).env("CARGO_TARGET_DIR", build))
        .with_context(|| format!("cannot build and measure the commit {}", short(commit)))?;
    let text = fs::read_to_string(source.join(path))?;
    fs::write(saved_figures(commit), &text)?;
    Baseline::parse(&text)
}

/// Copies this checkout's release build, so that the dependencies need not be compiled a second time.
fn start_from_own_build(folder: &Path, build: &Path) -> Result<()> {
    // Cargo rebuilds the project's own crates only if their sources are newer than the copy, so none may be left.
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(build)?;
    let own_build = env::current_exe()?.with_file_name("");
    output_of(Command::new("cp").arg("-a").arg(own_build).arg(build.join("release"))).map(drop)
}

/// Measures the commit, unless that has been done before with the same set-up.
pub fn measure_once(commit: &str, setup: &Setup) -> Result<Baseline> {
    let saved = fs::read_to_string(saved_figures(commit)).ok().and_then(|text| Baseline::parse(&text).ok());
    saved.filter(|saved| saved.setup == *setup).map_or_else(|| measure(commit), Ok)
}

fn saved_figures(commit: &str) -> PathBuf {
    Path::new(FOLDER).join(format!("{commit}.toml"))
}

fn git(arguments: &[&str]) -> Result<String> {
    output_of(Command::new("git").args(arguments))
}
