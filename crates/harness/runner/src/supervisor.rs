//! Supervises the worker process that makes the timings: starts it, enforces the timeout, and reports a crash as a
//! failed timing.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use reknit_harness_records::Status;
use reknit_harness_timing::{Event, Outcome, Request, Subject, WORKER_COMMAND};

pub(crate) struct Supervisor<'a> {
    program: PathBuf,
    timeout: Duration,
    /// Whether CPU time is worked out from the worker's waits for a core, because the worker does not report it.
    watches_waits: bool,
    /// The worker, and the graph that it holds.
    running: Option<(Worker, &'a Subject)>,
}

impl<'a> Supervisor<'a> {
    pub fn new(program: PathBuf, timeout: Duration, watches_waits: bool) -> Self {
        Self { program, timeout, watches_waits, running: None }
    }

    /// Ends the worker. The next timing starts a new one.
    pub fn dismiss(&mut self) {
        self.running = None;
    }

    /// Has the worker make one timing, and waits for the outcome. `request` must be a [`Request::Time`].
    pub fn time(&mut self, subject: &'a Subject, request: &Request) -> Result<Outcome> {
        let (mut worker, loaded) = match self.running.take() {
            Some((worker, loaded)) => (worker, Some(loaded)),
            None => (Worker::start(&self.program).context("cannot start the worker process")?, None),
        };
        if !loaded.is_some_and(|loaded| std::ptr::eq(loaded, subject)) {
            worker.send(&Request::Load(subject.packed()))?;
        }
        worker.send(request)?;

        let has_one_thread = matches!(request, Request::Time { job, .. } if job.threads == 1);
        let (mut patience, mut waited_at_start, mut waited) = (Duration::MAX, None, None);
        loop {
            let line = match worker.lines.recv_timeout(patience) {
                Ok(line) => line,
                Err(RecvTimeoutError::Timeout) => return Ok(timed_out(self.timeout)),
                Err(RecvTimeoutError::Disconnected) => return Ok(Outcome::Failed(Status::Crash, worker.last_words()?)),
            };
            let waited_so_far = (self.watches_waits && has_one_thread).then(|| worker.seconds_waited()).flatten();
            match serde_json::from_str(&line).context("the worker's answer cannot be read")? {
                Event::ClockStarted => (patience, waited_at_start) = (self.timeout, waited_so_far),
                Event::ClockStopped => {
                    (patience, waited) =
                        (Duration::MAX, waited_so_far.zip(waited_at_start).map(|(end, start)| end - start));
                }
                Event::Done(mut outcome) => {
                    self.running = Some((worker, subject));
                    if let Outcome::Verified(timing) = &mut outcome {
                        // On a busy machine this process may wake too late to see the time run out.
                        if timing.seconds > self.timeout.as_secs_f64() {
                            return Ok(timed_out(self.timeout));
                        }
                        if self.watches_waits {
                            // A wait just outside the timing may be counted too, but cannot be the whole of it.
                            timing.cpu_seconds = waited.map(|waited| timing.seconds - waited).filter(|&cpu| cpu > 0.0);
                        }
                    }
                    return Ok(outcome);
                }
            }
        }
    }
}

pub(crate) fn timed_out(timeout: Duration) -> Outcome {
    Outcome::Failed(Status::Timeout, format!("took more than {timeout:?}"))
}

struct Worker {
    process: Child,
    requests: ChildStdin,
    lines: Receiver<String>,
    complaints: File,
}

impl Worker {
    fn start(program: &Path) -> Result<Self> {
        let complaints = tempfile::tempfile()?;
        let mut command = Command::new(program);
        command.arg(WORKER_COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(complaints.try_clone()?);
        // Out of the terminal's reach, Ctrl-C is never recorded as a crash, nor Ctrl-Z as a long timing.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut process = command.spawn()?;
        let (requests, answers) = process.stdin.take().zip(process.stdout.take()).context("it has no pipes")?;
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || BufReader::new(answers).lines().map_while(Result::ok).try_for_each(|it| sender.send(it)));
        Ok(Self { process, requests, lines, complaints })
    }

    fn send(&mut self, request: &Request) -> Result<()> {
        match self.requests.write_all((serde_json::to_string(request)? + "\n").as_bytes()) {
            // The worker is dead, which waiting for its answer reveals.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            other => Ok(other?),
        }
    }

    /// How long the worker's main thread has waited for a core since it started. Only Linux tells.
    fn seconds_waited(&self) -> Option<f64> {
        let statistics = fs::read_to_string(format!("/proc/{}/schedstat", self.process.id())).ok()?;
        Some(statistics.split_whitespace().nth(1)?.parse::<f64>().ok()? / 1e9)
    }

    fn last_words(&mut self) -> Result<String> {
        let status = self.process.wait()?;
        let mut text = Vec::new();
        self.complaints.rewind()?;
        (&self.complaints).take(300).read_to_end(&mut text)?;
        let words = format!("{status} {}", String::from_utf8_lossy(&text));
        Ok(words.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Waiting makes sure that its memory is free before the next worker asks for as much.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
