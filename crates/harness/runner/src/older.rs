//! Examines the older reknit executable of `bench --against`, whose timings alternate with those of this one.

use std::fs;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use reknit_harness_records::{Metadata, Run};

pub(crate) struct OlderBinary {
    pub program: PathBuf,
    /// The metadata of a tiny run that the program has made. It names the program's build and hash.
    sample: Metadata,
    /// Whether its worker reports CPU time, which that of 0.2 does not.
    pub reports_cpu_time: bool,
}

impl OlderBinary {
    /// Has the program time these contenders on a tiny graph. That shows its version, and that it knows them all.
    pub fn examine(given: &Path, contenders: &[&str]) -> Result<Self> {
        // A bare name is a file in the current folder if there is one, and otherwise a program on the PATH.
        let program = if given.exists() { path::absolute(given)? } else { given.to_owned() };
        let name = given.display();
        ensure!(
            !given.is_dir(),
            "{name} is a folder, and --against takes a program; for two runs, use `reknit compare`"
        );
        let folder = tempfile::tempdir()?;
        let (graph, out) = (folder.path().join("pair.gr"), folder.path().join("out"));
        fs::write(&graph, "p sp 2 2\na 1 2 1\na 2 1 1\n")?;
        let mut bench = Command::new(&program);
        bench
            .arg("bench")
            .arg(graph)
            .args(["--repeats", "1", "--contenders", &contenders.join(","), "--out"])
            .arg(&out);
        let output = bench.stdin(Stdio::null()).output().with_context(|| format!("cannot run {name}"))?;

        let complaints = String::from_utf8_lossy(&output.stderr);
        let error = complaints.lines().find_map(|line| line.strip_prefix("error: "));
        ensure!(error.is_none(), "{name} cannot time these contenders, and says: {}", error.unwrap_or_default());
        let advice = "--against needs a reknit of version 0.2 or later, built with its benchmark";
        let run = Run::read(&out).ok().with_context(|| format!("{name} has made no benchmark run; {advice}"))?;
        let version = &run.metadata.build.version;
        ensure!(!version.starts_with("0.1."), "{name} is reknit {version}; {advice}");
        let reports_cpu_time = run.measurements.iter().any(|row| row.cpu_seconds.is_some());
        Ok(Self { program, sample: run.metadata, reports_cpu_time })
    }

    pub fn hash(&self) -> &str {
        &self.sample.binary
    }

    /// Derives the metadata of the older binary's run from that of this binary's run.
    pub fn metadata(&self, own: &Metadata) -> Metadata {
        let mut metadata = Metadata { finished: false, against: Some(own.binary.clone()), ..own.clone() };
        (metadata.binary, metadata.build) = (self.sample.binary.clone(), self.sample.build.clone());
        metadata.machine.instruction_set.clone_from(&self.sample.machine.instruction_set);
        metadata
    }
}
