//! Starts the worker, holds it to the timeout, and turns its death into an outcome.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use reknit_records::Status;
use reknit_timing::{Event, Job, Outcome, Request, Subject, WORKER_COMMAND};

use crate::environment;

pub(crate) struct Supervisor<'a> {
    timeout: Duration,
    /// The worker, and the graph that it holds.
    running: Option<(Worker, &'a Subject)>,
}

impl<'a> Supervisor<'a> {
    pub fn new(timeout: Duration) -> Self {
        Self { timeout, running: None }
    }

    pub fn time(&mut self, subject: &'a Subject, job: &Job, repeat: usize, watch_memory: bool) -> Result<Outcome> {
        let (mut worker, loaded) = match self.running.take() {
            Some((worker, loaded)) => (worker, Some(loaded)),
            None => (Worker::start().context("cannot start the worker process")?, None),
        };
        if !loaded.is_some_and(|loaded| std::ptr::eq(loaded, subject)) {
            worker.send(&Request::Load(subject.packed()))?;
        }
        worker.send(&Request::Time { job: job.clone(), repeat, watch_memory })?;

        let too_slow = || Outcome::Failed(Status::Timeout, format!("took more than {:?}", self.timeout));
        let mut patience = Duration::MAX;
        loop {
            match worker.lines.recv_timeout(patience) {
                Ok(line) => match serde_json::from_str(&line).context("the worker's answer cannot be read")? {
                    Event::ClockStarted => patience = self.timeout,
                    Event::ClockStopped => patience = Duration::MAX,
                    Event::Done(outcome) => {
                        self.running = Some((worker, subject));
                        // On a busy machine this process may wake too late to see the time run out.
                        let is_late =
                            matches!(&outcome, Outcome::Verified(it) if it.seconds > self.timeout.as_secs_f64());
                        return Ok(if is_late { too_slow() } else { outcome });
                    }
                },
                Err(RecvTimeoutError::Timeout) => return Ok(too_slow()),
                Err(RecvTimeoutError::Disconnected) => return Ok(Outcome::Failed(Status::Crash, worker.last_words()?)),
            }
        }
    }
}

struct Worker {
    process: Child,
    requests: ChildStdin,
    lines: Receiver<String>,
    complaints: File,
}

impl Worker {
    fn start() -> Result<Self> {
        let complaints = tempfile::tempfile()?;
        let mut command = Command::new(environment::executable()?);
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
