//! The result of reading a file: the network, and an account of how the file was interpreted.

use reknit_network::Network;

use super::attributes::Attributes;
use super::sketch::Sketch;
use crate::error::ReadError;
use crate::format::Format;
use crate::profile::Profile;

/// The result of reading a file: the network, with [notes](Self::notes) on how the file was interpreted.
#[non_exhaustive]
pub struct Reading {
    /// The network that was read.
    pub network: Network,
    /// The file's format.
    #[doc(hidden)]
    pub format: Format,
    /// The details of how the file's columns were interpreted.
    #[doc(hidden)]
    pub account: Account,
}

impl Reading {
    /// Returns a sentence for each guess that the reader made, and for each oddity that it found in the file.
    ///
    /// Show these notes to the user, because a file can be ambiguous and a guess can be wrong. They refer to options by
    /// the flags of the `reknit` command, such as `--weight`.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.account.notes.iter().chain(&self.account.map_notes).map(String::as_str)
    }
}

/// A report on how a table of links was interpreted. Its descriptions are written for the user.
#[derive(Default)]
pub struct Account {
    /// A description of the columns that hold the ends, or `None` if the format fixes them and gives them no names.
    pub ends: Option<String>,
    /// A description of where the weights come from, or `None` if every link counts as 1.
    pub weight: Option<String>,
    /// The name that the user has given the weight. The default is the name of its column, or the text of its formula.
    pub weight_name: Option<String>,
    /// The weight's unit, if the format fixes it.
    pub unit: Option<&'static str>,
    /// For each quantity along the paths, a description of where it comes from.
    pub along: Vec<String>,
    /// A description of where the directions come from.
    pub direction: String,
    /// For OSM, the profile that chose the roads and their travel times.
    pub traveller: Option<Profile>,
    /// A description of that profile, of the units, and of what the travel times leave out.
    pub profile: Option<String>,
    /// The notes about the map. They are kept apart because they matter only if the map is used.
    pub map_notes: Vec<String>,
    /// The error that kept the coordinates from being read. It too matters only if they are used.
    pub map_error: Option<ReadError>,
    /// The cells of the links, if the options ask to keep them and the format has columns.
    pub attributes: Option<Attributes>,
    /// The `zone_id` of each of the network's zones. It is `None` unless a table of nodes gives some zone an id that
    /// differs from its node's.
    pub zone_ids: Option<Vec<String>>,
    pub(crate) sketch: Sketch,
    /// The number of links that `--keep` and `--drop` left out.
    pub left_out: u64,
    /// The number of links that are closed in both directions.
    pub closed: u64,
    /// A sentence for each guess that the reader made, and for each oddity that it found. Flags that the user can copy
    /// as they stand are between backticks.
    pub notes: Vec<String>,
}
