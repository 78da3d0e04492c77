//! Lets a message name an option as the user knows it: as a flag of the command, or as a keyword argument in Python.
//!
//! A message is formatted once, with a [`Setting`] in the place of the option. Nothing is replaced in the finished
//! text, so a quotation from the user's file stays intact even if it looks like a flag.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

/// Whether messages use Python's spelling. A process has only one front end, so a global saves passing the choice to
/// every reader.
static IS_PYTHON: AtomicBool = AtomicBool::new(false);

/// Makes all later messages of this process name keywords instead of flags.
pub fn use_python_spelling() {
    IS_PYTHON.store(true, Ordering::Relaxed);
}

/// An option that a message can name, perhaps together with its value.
///
/// `{SETTING}` formats the option's name. `{SETTING:#}` formats it as advice that the user can copy, which the command
/// puts between backticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    flag: &'static str,
    keyword: &'static str,
}

impl Setting {
    /// Defines an option that is spelled `flag` in the command and `keyword` in Python.
    pub const fn new(flag: &'static str, keyword: &'static str) -> Self {
        Self { flag, keyword }
    }

    /// Formats the option with a text as its value, quoted so that the user can copy it into a shell or into Python.
    pub fn with(self, value: &str) -> String {
        let value = value.replace(|character: char| character.is_control() || character == '`', "?");
        if IS_PYTHON.load(Ordering::Relaxed) {
            return format!("{}'{}'", self.keyword, value.replace('\\', r"\\").replace('\'', r"\'"));
        }
        let is_plain = value.chars().all(|character| character.is_alphanumeric() || "_-.,=:/+".contains(character));
        let separator = if value.starts_with('-') { '=' } else { ' ' };
        let value = if is_plain { value } else { format!("'{}'", value.replace('\'', r"'\''")) };
        format!("`{}{separator}{value}`", self.flag)
    }

    /// Formats the option with a number as its value, for the user to copy.
    pub fn with_number(self, value: impl fmt::Display) -> String {
        if IS_PYTHON.load(Ordering::Relaxed) {
            format!("{}{value}", self.keyword)
        } else {
            format!("`{} {value}`", self.flag)
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (IS_PYTHON.load(Ordering::Relaxed), formatter.alternate()) {
            (true, _) => formatter.write_str(self.keyword),
            (false, true) => write!(formatter, "`{}`", self.flag),
            (false, false) => formatter.write_str(self.flag),
        }
    }
}
