//! The files that the values of flags name.

use std::path::Path;

use anyhow::anyhow;
use reknit_formats::{IdFile, find_ids};
use reknit_network::Ids;

use crate::destination::Input;

/// The file that a list of ids names, if it names one.
pub fn id_file(list: &str) -> Option<Input<'_>> {
    Some(Input { path: IdFile::named(list.strip_prefix('@')?).path(), what: "the file of ids" })
}

/// The vertices of a list that names no file. It may be a file's name that lacks its `@`.
pub fn typed_ids(ids: &Ids, list: &str) -> anyhow::Result<Vec<u32>> {
    find_ids(ids, list).map_err(|cause| match IdFile::named(list).path().is_file() {
        true => anyhow!("{cause}; for the ids in that file, write @{list}"),
        false => anyhow!(cause),
    })
}

/// The table that a flag names.
pub fn table_file(text: &str) -> IdFile<'_> {
    IdFile::named(without_at_sign(text))
}

/// As with lists of ids, an `@` may stand before a table's name.
pub fn without_at_sign(text: &str) -> &str {
    text.strip_prefix('@').filter(|_| !Path::new(text).exists()).unwrap_or(text)
}
