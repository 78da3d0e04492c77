//! What all readers of text share: unpacking, decoding, lines, numbers and names.

pub mod encoding;
pub mod input;
pub mod lines;
pub mod names;
pub mod number;
