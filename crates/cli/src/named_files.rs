//! The files that the values of flags name.

use reknit_formats::internal::{IdFile, without_at_sign};

use crate::destination::Input;

/// The file that a list of ids names, if it names one.
pub fn id_file(list: &str) -> Option<Input<'_>> {
    Some(Input { path: IdFile::named(list.strip_prefix('@')?).path(), what: "the file of ids" })
}

/// The table that a flag names.
pub fn table_file(text: &str) -> IdFile<'_> {
    IdFile::named(without_at_sign(text))
}
