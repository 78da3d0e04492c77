//! How a message names an option: as the command's flag, or as Python's keyword.
//!
//! A message is written once, with a [`Setting`] in the option's place. It is never rewritten afterwards, so a file's
//! own text stays as it is even where it looks like a flag.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

/// A process has one front end, so the choice need not be handed down to every reader.
static IS_PYTHON: AtomicBool = AtomicBool::new(false);

/// Makes all later messages of this process name keywords instead of flags.
pub fn use_python_spelling() {
    IS_PYTHON.store(true, Ordering::Relaxed);
}

/// An option, perhaps with its value.
///
/// `{SETTING}` names it. `{SETTING:#}` is advice to be copied, which the command puts between backticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    flag: &'static str,
    keyword: &'static str,
}

impl Setting {
    /// The option that the command calls `flag`, and Python `keyword`.
    pub const fn new(flag: &'static str, keyword: &'static str) -> Self {
        Self { flag, keyword }
    }

    /// The advice to give this option a text, quoted as a shell or Python takes it.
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

    /// The advice to give this option a number.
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
