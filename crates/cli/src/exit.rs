//! An error that has an exit status of its own.

use std::fmt;

/// The command has done its work, but has reached no clear result.
#[derive(Debug)]
pub struct Undecided(pub String);

impl Undecided {
    pub const EXIT_CODE: u8 = 3;
}

impl fmt::Display for Undecided {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
