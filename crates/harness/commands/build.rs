//! Records the commit, the compiler and its flags, which every benchmark run states.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const ROOT: &str = "../../..";
/// What goes into the executable, from the workspace's root.
const SOURCES: [&str; 4] = ["bench-data", "crates", "Cargo.toml", "Cargo.lock"];

fn main() {
    let variable = |name| env::var(name).unwrap_or_default();
    let commit = packaged_commit().or_else(checked_out_commit).unwrap_or_else(|| "unknown".to_owned());
    let compiler = output(Command::new(variable("RUSTC")).arg("--version")).unwrap_or_else(|| "unknown".to_owned());
    let flags = format!(
        "{} profile, opt-level={}, {} {}",
        variable("PROFILE"),
        variable("OPT_LEVEL"),
        variable("TARGET"),
        variable("CARGO_ENCODED_RUSTFLAGS").replace('\x1f', " ")
    );
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=REKNIT_COMMIT={commit}");
    println!("cargo::rustc-env=REKNIT_COMPILER={compiler}");
    println!("cargo::rustc-env=REKNIT_FLAGS={}", flags.trim_end());
}

/// `cargo package` notes the commit in a small JSON file.
fn packaged_commit() -> Option<String> {
    let text = fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let commit = text.split('"').skip_while(|&word| word != "sha1").nth(2)?;
    Some(marked(commit, text.contains("\"dirty\": true")))
}

fn checked_out_commit() -> Option<String> {
    // Sources unpacked inside somebody else's repository must not take its commit.
    git(&["ls-files", "--error-unmatch", "crates/cli/Cargo.toml"])?;
    let head_log = git(&["rev-parse", "--git-path", "logs/HEAD"])?;
    let watched = SOURCES.iter().copied().chain([head_log.as_str()]).map(|path| Path::new(ROOT).join(path));
    for path in watched.filter(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", path.display());
    }
    let changes = git(&[&["--no-optional-locks", "status", "--porcelain", "--"][..], &SOURCES].concat())?;
    Some(marked(&git(&["rev-parse", "HEAD"])?, !changes.is_empty()))
}

fn marked(commit: &str, has_changes: bool) -> String {
    format!("{commit}{}", if has_changes { "-dirty" } else { "" })
}

fn git(arguments: &[&str]) -> Option<String> {
    output(Command::new("git").current_dir(ROOT).args(arguments))
}

fn output(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
