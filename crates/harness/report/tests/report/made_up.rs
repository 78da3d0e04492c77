use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit_harness_records::{Choices, GraphRecord, Kind, Log, Measurement, Metadata, Run, Status};

pub const KINDS: [Kind; 8] =
    [Kind::Reproduce, Kind::Bench, Kind::Peers, Kind::Study, Kind::Estimates, Kind::Scaling, Kind::Targets, Kind::Plan];

pub type Record = BTreeMap<String, String>;

pub fn parse_records(csv_text: &str) -> Vec<Record> {
    csv::Reader::from_reader(csv_text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

pub struct MadeUp {
    pub run: Run,
    pub graphs: usize,
    /// The largest share by which a time strays.
    pub noise: f64,
    pub random: ChaCha8Rng,
}

pub fn vertices(group: &str) -> usize {
    match group {
        "R" => 1800,
        "NY" => 264_346,
        _ => 1000 * group.split('-').next().and_then(|name| name.strip_prefix('U')?.parse().ok()).unwrap_or(1),
    }
}

impl MadeUp {
    pub fn new(kind: Kind) -> Self {
        let run = Run { metadata: Metadata { kind, finished: true, ..Metadata::default() }, ..Run::default() };
        Self { run, graphs: 10, noise: 0.02, random: ChaCha8Rng::seed_from_u64(1) }
    }

    /// Adds one timing of each of the group's graphs, and returns the new rows.
    pub fn time(&mut self, group: &str, contender: &str, nanoseconds_per_pair: f64) -> &mut [Measurement] {
        let (vertices, start) = (vertices(group), self.run.measurements.len());
        for index in 0..self.graphs {
            let (group, graph, arcs) = (group.to_owned(), format!("piece-{index}"), vertices * 5 / 2);
            let record = GraphRecord {
                group: group.clone(),
                graph: graph.clone(),
                vertices,
                arcs,
                max_degree: 4 + index % 3,
                planar: Some(index > 0),
                sha256: None,
            };
            if !self.run.graphs.contains(&record) {
                self.run.graphs.push(record);
            }
            let stray = 1.0 + self.noise * self.random.random_range(-1.0..1.0);
            self.run.measurements.push(Measurement {
                group,
                graph,
                vertices,
                arcs,
                contender: contender.into(),
                threads: 1,
                seconds: Some(nanoseconds_per_pair * stray * (vertices as f64).powi(2) / 1e9),
                sources_timed: vertices,
                verified: true,
                sources: vertices,
                targets: vertices,
                rows_verified: vertices,
                ..Measurement::default()
            });
        }
        &mut self.run.measurements[start..]
    }

    pub fn time_with(&mut self, group: &str, contender: &str, nanoseconds: f64, edit: impl FnMut(&mut Measurement)) {
        self.time(group, contender, nanoseconds).iter_mut().for_each(edit);
    }

    /// Writes the run and its report under `target/tmp`, where they stay to be looked at.
    pub fn report(&self, name: &str) -> Folder {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("reports").join(name);
        let _ = fs::remove_dir_all(&path);
        self.run.metadata.write(&path).unwrap();
        let (mut graphs, mut measurements) = (Log::open(&path).unwrap().0, Log::open(&path).unwrap().0);
        self.run.graphs.iter().for_each(|row| graphs.append(row).unwrap());
        self.run.measurements.iter().for_each(|row| measurements.append(row).unwrap());
        Folder::report(path)
    }
}

pub fn fail(row: &mut Measurement, status: Status) {
    (row.status, row.seconds, row.verified) = (status, None, false);
}

pub struct Folder {
    pub path: PathBuf,
    pub summary: String,
    /// What the report wrote, by the file's name.
    pub files: BTreeMap<String, String>,
}

impl Folder {
    pub fn report(path: PathBuf) -> Self {
        Self::report_with(path, Choices::default())
    }

    pub fn report_with(path: PathBuf, choices: Choices) -> Self {
        let written = reknit_harness_report::write_with(&path, choices).unwrap();
        let read =
            |file: &PathBuf| (file.file_name().unwrap().to_str().unwrap().into(), fs::read_to_string(file).unwrap());
        Self { path, summary: written.summary, files: written.files.iter().map(read).collect() }
    }

    pub fn records(&self, name: &str) -> Vec<Record> {
        parse_records(&self.files[name])
    }

    /// The one record that has these cells.
    pub fn record(&self, name: &str, cells: &[(&str, &str)]) -> Record {
        let mut records = self.records(name);
        records.retain(|record| cells.iter().all(|&(column, value)| record[column] == value));
        assert_eq!(records.len(), 1, "{cells:?} in {}", self.files[name]);
        records.remove(0)
    }
}

#[track_caller]
pub fn assert_near(record: &Record, column: &str, expected: f64) {
    let found: f64 = record[column].parse().unwrap();
    assert!((found / expected - 1.0).abs() < 0.025, "{column} is {found}, not {expected}");
}
