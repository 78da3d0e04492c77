//! What the command says on standard error, beside errors.

use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering};

pub use reknit_output::{counted, some_of};

static IS_QUIET: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct QuietFlag {
    /// Print only notes and errors on standard error
    #[arg(short, long)]
    quiet: bool,
}

impl QuietFlag {
    pub fn apply(&self) {
        IS_QUIET.store(self.quiet, Ordering::Relaxed);
    }
}

pub fn is_quiet() -> bool {
    IS_QUIET.load(Ordering::Relaxed)
}

/// Says what was read or written, unless the user has asked for quiet.
pub fn remark(text: impl Display) {
    if !is_quiet() {
        reknit_output::remark(text);
    }
}

/// Says something that may make the result other than the user expects.
pub fn note(text: impl Display) {
    reknit_output::remark(format_args!("note: {text}"));
}

/// Does `work`, and prints each note that it adds.
pub fn noting<T>(work: impl FnOnce(&mut Vec<String>) -> T) -> T {
    let mut notes = Vec::new();
    let result = work(&mut notes);
    notes.iter().for_each(note);
    result
}
