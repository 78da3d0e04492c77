//! One entry of the table of options: an option's name, its help text, and how its value is applied.

/// An option's value: either the text of a flag, or a list of parts. A part of a list may itself contain commas.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    Text(&'a str),
    Parts(&'a [String]),
}

impl<'a> Value<'a> {
    pub(super) fn text(self) -> Result<&'a str, String> {
        if let Self::Text(text) = self { Ok(text) } else { Err("give one value, and not a list".into()) }
    }

    pub(super) fn none(self) -> Result<(), String> {
        if self.text()?.is_empty() { Ok(()) } else { Err("this option takes no value".into()) }
    }
}

/// Why an option was refused.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct OptionError(pub(super) String);

/// One option, which sets a field of the settings `T`.
pub struct Entry<T> {
    /// The flag, without its hyphens.
    pub name: &'static str,
    /// What the help calls the value. It is empty if the flag takes none.
    pub value_name: &'static str,
    pub help: &'static str,
    /// The options that the command refuses together with this one.
    pub excludes: &'static [&'static str],
    pub is_repeatable: bool,
    /// Whether the value may look like a flag.
    pub may_start_with_hyphen: bool,
    set: fn(&mut T, Value<'_>) -> Result<(), String>,
}

impl<T> Entry<T> {
    pub(super) const fn new(
        name: &'static str,
        value_name: &'static str,
        set: fn(&mut T, Value<'_>) -> Result<(), String>,
    ) -> Self {
        Self { name, value_name, help: "", excludes: &[], is_repeatable: false, may_start_with_hyphen: false, set }
    }

    pub(super) const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub(super) const fn excluding(self, excludes: &'static [&'static str]) -> Self {
        Self { excludes, ..self }
    }

    pub(super) const fn repeatable(self) -> Self {
        Self { is_repeatable: true, ..self }
    }

    pub(super) const fn with_leading_hyphen(self) -> Self {
        Self { may_start_with_hyphen: true, ..self }
    }

    pub fn apply(&self, options: &mut T, value: Value<'_>) -> Result<(), OptionError> {
        (self.set)(options, value).map_err(OptionError)
    }
}
