//! The peers' protocol, which the drivers in `bin/` share. See docs/contenders.md.

#![forbid(unsafe_code)]

use std::collections::HashMap;
use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Instant;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// What reknit asks of a peer.
pub struct Job {
    folder: PathBuf,
    pub vertices: usize,
    pub repeats: usize,
    pub weight_type: String,
    pub sources: Vec<u32>,
}

impl Job {
    /// Reads the job from the folder that the program's argument names.
    pub fn from_arguments() -> Result<Self> {
        let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("give the job's folder as the argument")?);
        let text = fs::read_to_string(folder.join("job.txt"))?;
        let settings: HashMap<_, _> = text.lines().filter_map(|line| line.split_once(' ')).collect();
        let sources = fs::read_to_string(folder.join("sources.txt"))?;
        Ok(Self {
            folder,
            vertices: settings["vertices"].parse()?,
            repeats: settings["repeats"].parse()?,
            weight_type: settings["weight_type"].to_owned(),
            sources: sources.lines().map(|line| Ok(line.parse()?)).collect::<Result<_>>()?,
        })
    }

    /// Reads the tail, head and weight of every arc. The arcs are sorted by tail, and then by head.
    pub fn read_arcs<W: FromStr<Err: Error + 'static>>(&self) -> Result<Vec<(u32, u32, W)>> {
        let text = fs::read_to_string(self.folder.join("arcs.txt"))?;
        let words: Vec<_> = text.split_whitespace().collect();
        let parse = |[tail, head, weight]: &[&str; 3]| Ok((tail.parse()?, head.parse()?, weight.parse()?));
        words.as_chunks().0.iter().map(parse).collect()
    }

    /// The few sources that a driver solves before it starts the clock.
    pub fn warm_up_sources(&self) -> &[u32] {
        &self.sources[..self.sources.len().min(8)]
    }

    /// Prints the timings and the peak memory, and writes the distances with infinity in place of `no_path`.
    pub fn answer<W: Copy + PartialEq>(
        &self,
        timings: &[Timing],
        distances: &[W],
        no_path: W,
        to_f64: fn(W) -> f64,
    ) -> Result<()> {
        for Timing { preprocessing_seconds, seconds, cpu_seconds } in timings {
            println!("cpu_seconds {cpu_seconds}\npreprocessing_seconds {preprocessing_seconds}\nseconds {seconds}");
        }
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        if let Some(kibibytes) = status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next()) {
            println!("peak_bytes {}", kibibytes.parse::<u64>()? * 1024);
        }

        let mut file = BufWriter::new(File::create(self.folder.join("distances.bin"))?);
        for &distance in distances {
            file.write_all(&if distance == no_path { f64::INFINITY } else { to_f64(distance) }.to_le_bytes())?;
        }
        Ok(file.flush()?)
    }
}

/// Prints the `version` line, with the version that the lock file gives each of these crates.
pub fn print_version(crates: &[&str]) {
    let version = |name: &&str| {
        let (_, entry) = include_str!("../Cargo.lock").split_once(&format!("name = \"{name}\""))?;
        Some(format!("{name} {}", entry.split('"').nth(1)?))
    };
    println!("version {}", crates.iter().filter_map(version).collect::<Vec<_>>().join(", "));
}

/// The times of one repeat. `seconds` is for the rows alone, and `cpu_seconds` includes the preprocessing.
pub struct Timing {
    preprocessing_seconds: f64,
    seconds: f64,
    cpu_seconds: f64,
}

/// The clock of one repeat.
pub struct Stopwatch {
    cpu_start: f64,
    start: Instant,
    preprocessing_seconds: f64,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { cpu_start: cpu_seconds(), start: Instant::now(), preprocessing_seconds: 0.0 }
    }

    /// Counts the time so far as preprocessing. A method that has none does not call this.
    pub fn end_preprocessing(&mut self) {
        self.preprocessing_seconds = self.start.elapsed().as_secs_f64();
    }

    pub fn stop(self) -> Timing {
        let Self { cpu_start, start, preprocessing_seconds } = self;
        // The protocol demands a time above 0.
        let seconds = (start.elapsed().as_secs_f64() - preprocessing_seconds).max(1e-9);
        Timing { preprocessing_seconds, seconds, cpu_seconds: cpu_seconds() - cpu_start }
    }
}

fn cpu_seconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}
