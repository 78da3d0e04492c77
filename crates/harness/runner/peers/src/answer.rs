//! Parses a peer's answer: the lines on its standard output and the matrices in its folder. An `Err` says what is wrong
//! with the answer.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use bytemuck::cast;
use reknit::{Predecessor, Weight};

/// From here on an `f64` no longer tells one integer from the next.
pub(crate) const EXACT_INTEGERS: f64 = (1u64 << 53) as f64;

/// One of a peer's timings.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Repeat {
    /// The time of the work that the peer did once before any row, if it reports that.
    pub preprocessing_seconds: Option<f64>,
    /// The time for the rows of the assignment's sources.
    pub seconds: f64,
    /// The CPU time of the preprocessing and the rows together, if the peer reports it.
    pub cpu_seconds: Option<f64>,
}

impl Repeat {
    /// Returns the time of the preprocessing and the rows together.
    pub fn total_seconds(&self) -> f64 {
        self.preprocessing_seconds.unwrap_or(0.0) + self.seconds
    }
}

#[derive(Default)]
pub(crate) struct Lines {
    pub repeats: Vec<Repeat>,
    /// Whether the peer has printed `ready`, and so waits to be told which rows to write.
    pub is_ready: bool,
    pub peak_bytes: Option<u64>,
    pub version: Option<String>,
    pub missing: Option<String>,
}

/// Whether the line asks for the rows to write.
pub(crate) fn is_ready(line: &str) -> bool {
    line.trim() == "ready"
}

impl Lines {
    /// Parses a peer's standard output. Lines with unknown keys are ignored. So is `ready`, unless the peer is to be
    /// asked for its rows.
    pub fn parse(output: &str, is_asked: bool) -> Result<Self, String> {
        const MISPLACED: &str = "a `preprocessing_seconds` line must come once before every `seconds` line, or never";
        let (mut lines, mut preprocessing, mut cpu) = (Self::default(), None, None);
        for line in output.lines() {
            let (key, value) = line.split_once(' ').map_or((line, ""), |(key, value)| (key, value.trim()));
            let time = || value.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
            match key {
                _ if is_asked && is_ready(line) => lines.is_ready = true,
                "seconds" if lines.is_ready => {
                    return Err("it printed `seconds` after `ready`; every timing must come first".into());
                }
                "seconds" => {
                    let seconds = time().filter(|&seconds| seconds > 0.0);
                    let seconds = seconds.ok_or_else(|| format!("{value:?} is no time in seconds above 0"))?;
                    lines.repeats.push(Repeat {
                        preprocessing_seconds: preprocessing.take(),
                        seconds,
                        cpu_seconds: cpu.take(),
                    });
                }
                // The first version of the protocol left this key to the peer, so no form of it is an error.
                "cpu_seconds" => cpu = time().filter(|&seconds| seconds > 0.0),
                "preprocessing_seconds" => {
                    let seconds = time().ok_or_else(|| format!("{value:?} is no time in seconds of 0 or more"))?;
                    if preprocessing.replace(seconds).is_some() {
                        return Err(MISPLACED.into());
                    }
                }
                "peak_bytes" => {
                    lines.peak_bytes = Some(value.parse().map_err(|_| format!("{value:?} is no number of bytes"))?);
                }
                "version" => lines.version = Some(value.to_owned()),
                "missing" => lines.missing = Some(value.to_owned()),
                _ => {}
            }
        }
        // A repeat without the line would lose its preprocessing, and look too fast.
        let reported = lines.repeats.iter().filter(|repeat| repeat.preprocessing_seconds.is_some()).count();
        let is_misplaced = preprocessing.is_some() || (1..lines.repeats.len()).contains(&reported);
        if is_misplaced && lines.missing.is_none() { Err(MISPLACED.into()) } else { Ok(lines) }
    }
}

pub(crate) fn read_distances<W: Weight>(folder: &Path, distances: &mut [W]) -> Result<(), String> {
    read_cells(folder, "distances.bin", distances, |bytes| {
        let distance = f64::from_le_bytes(bytes);
        let weight: W = match W::NAME {
            "u32" => cast(distance as u32),
            "u64" => cast(distance as u64),
            _ => cast(distance),
        };
        // Rounding a wrong distance could make it right.
        let is_exact = distance >= 0.0 && weight.to_f64() == distance;
        is_exact.then_some(weight).ok_or_else(|| format!("{distance:?} is no distance of {} weights", W::NAME))
    })
}

pub(crate) fn read_predecessors<P: Predecessor>(
    folder: &Path,
    vertex_count: usize,
    predecessors: &mut [P],
) -> Result<(), String> {
    let limit = vertex_count.min(P::MAX_VERTICES);
    read_cells(folder, "predecessors.bin", predecessors, |bytes| match u32::try_from(i32::from_le_bytes(bytes)) {
        Err(_) => Ok(P::NONE),
        Ok(vertex) if (vertex as usize) < limit => Ok(P::from_vertex(vertex)),
        Ok(vertex) => Err(format!("{vertex} is no vertex")),
    })
}

fn read_cells<T, const BYTES: usize>(
    folder: &Path,
    name: &str,
    cells: &mut [T],
    convert: impl Fn([u8; BYTES]) -> Result<T, String>,
) -> Result<(), String> {
    let unreadable = |error| format!("cannot read {name} in the folder that was its last argument: {error}");
    let file = File::open(folder.join(name)).map_err(unreadable)?;
    let (found, expected) = (file.metadata().map_err(unreadable)?.len(), cells.len() as u64 * BYTES as u64);
    if found != expected {
        return Err(format!("{name} has {found} bytes instead of {expected}"));
    }
    let mut reader = BufReader::with_capacity(1 << 16, file);
    for (index, cell) in cells.iter_mut().enumerate() {
        let mut bytes = [0; BYTES];
        reader.read_exact(&mut bytes).map_err(unreadable)?;
        *cell = convert(bytes).map_err(|reason| format!("{name}, cell {index}: {reason}"))?;
    }
    Ok(())
}
