//! The `reknit` binary. This file only dispatches.
#![forbid(unsafe_code)]

fn main() {}
