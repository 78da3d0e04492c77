//! Turns a command's error into a message and an exit status.

use std::error::Error;
use std::process::ExitCode;
use std::{fmt, io};

use crate::remark::remark;

/// The exit status of a command that has done its work without a clear result.
pub const UNDECIDED: u8 = 3;

/// The error of a command that has done its work, but has reached no clear result. It leads to the status
/// [`UNDECIDED`].
#[derive(Debug)]
pub struct Undecided(pub String);

impl Error for Undecided {}

impl fmt::Display for Undecided {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

fn causes<'a>(error: &'a (dyn Error + 'static)) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |&error| error.source())
}

/// Returns whether an error comes from a closed pipe. That means that the program which reads the output, such as
/// `head`, has all that it wants.
pub fn is_closed_pipe(error: &(dyn Error + 'static)) -> bool {
    causes(error).filter_map(|cause| cause.downcast_ref::<io::Error>()).any(|io| io.kind() == io::ErrorKind::BrokenPipe)
}

/// Prints the error with its causes, and returns the status to exit with. A closed pipe counts as success, and prints
/// nothing.
pub fn exit_status(error: &(dyn Error + 'static)) -> ExitCode {
    if is_closed_pipe(error) {
        return ExitCode::SUCCESS;
    }
    remark(causes(error).fold("error".to_owned(), |message, cause| format!("{message}: {cause}")));
    if causes(error).any(|cause| cause.is::<Undecided>()) { UNDECIDED.into() } else { ExitCode::FAILURE }
}
