//! Prints messages for the user to standard error.

use std::fmt::Display;
use std::io::{self, Write};

/// Writes a line to standard error. Unlike `eprintln!`, it ignores a failure, because a closed standard error must not
/// end a run.
pub fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}
