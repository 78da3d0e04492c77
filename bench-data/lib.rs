//! Embeds the files of this folder, which `README.md` describes.
//!
//! A package can hold only files below its own `Cargo.toml`. Making the folder a crate lets it stay at the top of the
//! repository, and still reach a command that is installed from packages.
//!
//! This crate is internal to reknit: its interface may change in any release.

#![forbid(unsafe_code)]

pub const MANIFEST: &str = include_str!("manifest.csv");
pub const GROUPS: &str = include_str!("groups.toml");
pub const BOOST_FACTOR: &str = include_str!("boost-factor.csv");
pub const PAPER_TABLE_1: &str = include_str!("paper/table1.csv");
pub const PAPER_TABLE_2: &str = include_str!("paper/table2.csv");

macro_rules! plans {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("plans/", $name, ".toml")))),*] };
}

/// The name and the text of each file in `plans/`.
pub const PLANS: &[(&str, &str)] =
    plans!["smoke", "quick", "full", "peers", "study", "estimates", "scaling", "targets"];
