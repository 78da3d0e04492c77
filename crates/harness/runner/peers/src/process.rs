//! Runs a peer's program once: writes its input files, starts it, enforces the timeout and collects its answer.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use reknit::{Predecessor, Weight};

use crate::answer::{self, EXACT_INTEGERS, Lines};
use crate::question::Question;
use crate::{Assignment, Error, Peer, Repeat};

const THREAD_LIMITS: [&str; 4] = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS"];

/// How a peer's run ended.
#[derive(Debug, Clone, PartialEq)]
pub enum Outcome {
    /// The rows are written, and not yet verified.
    Finished {
        repeats: Vec<Repeat>,
        /// The peak memory of the whole process, including its matrices.
        peak_bytes: Option<u64>,
        version: Option<String>,
    },
    /// The peer is not installed, or cannot take this assignment.
    Missing(String),
    /// The peer was stopped at the timeout. The text says how far it had come.
    Timeout(String),
    /// The peer failed, or broke the protocol.
    Crashed(String),
}

impl Peer {
    /// Has the peer compute the assignment's rows, and copies them into the matrices: one for each asked row, or
    /// else one for each source.
    ///
    /// # Errors
    /// If the matrices do not suit the assignment or the peer, or the assignment cannot be written to the temporary folder.
    pub fn run<W: Weight, P: Predecessor>(
        &self,
        assignment: &Assignment<'_, W>,
        distances: &mut [W],
        predecessors: Option<&mut [P]>,
    ) -> Result<Outcome, Error> {
        if predecessors.is_some() && !self.has_predecessors() {
            return Err(Error::NoPredecessors { peer: self.name().to_owned() });
        }
        let (rows, columns) =
            (assignment.asked_rows.unwrap_or(assignment.sources).len(), assignment.graph.vertex_count());
        let mut sizes = predecessors.iter().map(|cells| cells.len()).chain([distances.len()]);
        if let Some(found) = sizes.find(|&size| rows.checked_mul(columns) != Some(size)) {
            return Err(Error::WrongOutputSize { rows, columns, found });
        }
        if W::NAME != "f64" && assignment.graph.distance_bound().to_f64() >= EXACT_INTEGERS {
            return Ok(Outcome::Missing("distances may exceed 2^53, and peers answer in 64-bit reals".into()));
        }

        let scratch = tempfile::Builder::new().prefix("reknit-peer-").tempdir()?;
        let folder = &std::path::absolute(scratch.path())?;
        assignment.write(folder, predecessors.is_some())?;
        let is_asked = assignment.asked_rows.is_some();
        let input = if is_asked { Stdio::piped() } else { Stdio::null() };
        let mut child = match self.invocation(folder)?.stdin(input).spawn() {
            Ok(child) => child,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Ok(Outcome::Missing(self.why_not_found()));
            }
            Err(error) => return Ok(Outcome::Crashed(format!("cannot start {}: {error}", self.command[0]))),
        };
        let printed = |name| fs::read(folder.join(name)).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let mut question = Question::new(child.stdin.take(), assignment.asked_rows, &folder.join("stdout.txt"))?;
        let Some(status) = wait(&mut child, assignment.timeout, &mut question)? else {
            let hint =
                if question.is_open() { ", and no `ready` line had come; flush the output after it" } else { "" };
            return Ok(Outcome::Timeout(format!("took more than {:?}{hint}", assignment.timeout)));
        };

        let lines = match Lines::parse(&printed("stdout.txt")?, is_asked) {
            Ok(Lines { missing: Some(reason), .. }) => return Ok(Outcome::Missing(reason)),
            _ if !status.success() => return Ok(Outcome::Crashed(last_words(status, &printed("stderr.txt")?))),
            lines => lines,
        };
        let finished = lines.and_then(|Lines { repeats, is_ready, peak_bytes, version, .. }| {
            if repeats.len() != assignment.repeats {
                return Err(format!("it printed {} `seconds` lines instead of {}", repeats.len(), assignment.repeats));
            }
            if is_asked && !is_ready {
                return Err("it never printed `ready`, which a peer with rows = \"asked\" must".into());
            }
            answer::read_distances(folder, distances)?;
            predecessors.map_or(Ok(()), |cells| answer::read_predecessors(folder, columns, cells))?;
            Ok(Outcome::Finished { repeats, peak_bytes, version })
        });
        Ok(finished.unwrap_or_else(Outcome::Crashed))
    }

    fn why_not_found(&self) -> String {
        let program = &self.command[0];
        let hint = if self.folder.join(program).is_file() && Path::new(program).components().count() == 1 {
            format!("; for the file beside the peers file, write ./{program}")
        } else if program.contains(' ') {
            "; in `command`, list the program and each argument apart".into()
        } else {
            String::new()
        };
        format!("{program} is not installed{hint}")
    }

    fn invocation(&self, folder: &Path) -> io::Result<Command> {
        // Platforms differ on which folder a relative program is looked up from. A bare name is looked up in PATH.
        let program = Path::new(&self.command[0]);
        let is_bare = program.components().count() == 1;
        let mut command = Command::new(if is_bare { program.to_owned() } else { self.folder.join(program) });
        command.args(&self.command[1..]).arg(folder).current_dir(&self.folder);
        command.envs(THREAD_LIMITS.map(|name| (name, "1")));
        // Python would otherwise hold `ready` back in its buffer, and each side would wait for the other.
        command.env("PYTHONUNBUFFERED", "1");
        // Files never fill up as pipes do, and nothing waits for a grandchild to close them.
        command.stdout(File::create(folder.join("stdout.txt"))?).stderr(File::create(folder.join("stderr.txt"))?);
        Ok(command)
    }
}

/// Waits for the child and returns its exit status, or `None` if it had to be killed at the timeout.
fn wait(child: &mut Child, timeout: Duration, question: &mut Question) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        if start.elapsed() >= timeout {
            child.kill()?;
            return child.wait().map(|_| None);
        }
        question.ask_if_ready()?;
        thread::sleep(Duration::from_millis(5));
    }
}

fn last_words(status: ExitStatus, errors: &str) -> String {
    match errors.lines().map(str::trim).rfind(|line| !line.is_empty()) {
        Some(line) => format!("{status}: {}", line.chars().take(300).collect::<String>()),
        None => status.to_string(),
    }
}
