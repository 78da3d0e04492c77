//! Remarks on standard error.

pub use reknit_output::{counted, remark};

/// Does `work`, and remarks on each note that it adds.
pub fn noting<T>(work: impl FnOnce(&mut Vec<String>) -> T) -> T {
    let mut notes = Vec::new();
    let result = work(&mut notes);
    notes.iter().for_each(|note| remark(format!("note: {note}")));
    result
}
