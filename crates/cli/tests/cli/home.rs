//! Where the tests of the benchmark run the binary.

use std::collections::BTreeMap;
use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use reknit_harness_records::{Measurement, Run};
use tempfile::TempDir;

/// An empty home with no data and no downloads.
pub struct Home(TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `ring.gr`: a ring whose every tenth vertex has a chord, and whose lengths end in `fraction`.
    pub fn with_ring(vertices: usize, fraction: &str) -> Self {
        let chords = (0..vertices).step_by(10).map(|vertex| (vertex, (vertex + 25) % vertices));
        let edges = (0..vertices).map(|vertex| (vertex, (vertex + 1) % vertices)).chain(chords);
        let arcs = edges.flat_map(|(a, b)| [(a, b), (b, a)]);
        let line = |(a, b): (usize, usize)| format!("a {} {} {}{fraction}\n", a + 1, b + 1, (a + b) % 7);
        let home = Self::new();
        home.write("ring.gr", &arcs.map(line).collect::<String>());
        home
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_reknit"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).env_remove("REKNIT_DATA");
        command.env("REKNIT_OFFLINE", "1").env("XDG_CACHE_HOME", self.0.path()).env("LOCALAPPDATA", self.0.path());
        command
    }

    /// Standard error, once the command has ended as expected.
    #[track_caller]
    pub fn ends(&self, arguments: &str, successfully: bool) -> String {
        let output = self.command(arguments).output().unwrap();
        let remarks = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.success(), successfully, "{arguments}\n{remarks}");
        remarks
    }

    #[track_caller]
    pub fn bench(&self, arguments: &str) -> Vec<Measurement> {
        self.bench_into(arguments, "out")
    }

    #[track_caller]
    pub fn bench_into(&self, arguments: &str, folder: &str) -> Vec<Measurement> {
        self.ends(&format!("bench {arguments} --out {folder}"), true);
        let run = Run::read(&self.path(folder)).unwrap();
        assert!(run.metadata.finished);
        run.measurements
    }

    /// Starts a run, and returns when it has recorded a row.
    pub fn start(&self, arguments: &str) -> Child {
        let mut command = self.command(&format!("bench {arguments} --out out"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while self.read("out/measurements.csv").lines().count() < 2 {
            assert!(child.try_wait().unwrap().is_none(), "the run ended without a row");
            std::thread::sleep(Duration::from_millis(1));
        }
        child
    }

    pub fn run_of(&self, folder: &str) -> Run {
        Run::read(&self.path(folder)).unwrap()
    }

    pub fn printed(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn records(&self, name: &str) -> Vec<BTreeMap<String, String>> {
        csv::Reader::from_reader(self.read(name).as_bytes()).deserialize().map(Result::unwrap).collect()
    }
}
