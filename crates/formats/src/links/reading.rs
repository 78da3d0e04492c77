//! A network, with the account of how its table was understood.

use reknit_network::Network;

use super::attributes::Attributes;
use super::sketch::Sketch;
use crate::error::ReadError;
use crate::format::Format;
use crate::profile::Profile;

/// A network, and what was understood in reading it.
#[non_exhaustive]
pub struct Reading {
    /// The network.
    pub network: Network,
    /// The file's format.
    #[doc(hidden)]
    pub format: Format,
    /// What the columns were taken for.
    #[doc(hidden)]
    pub account: Account,
}

impl Reading {
    /// Each guess that was made and each oddity that was met, as a sentence. Show them to the user, since a file can
    /// mean two things. They name options as the command's flags.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.account.notes.iter().chain(&self.account.map_notes).map(String::as_str)
    }
}

/// What was understood of a table of links.
#[derive(Default)]
pub struct Account {
    /// The ends' columns, in words, unless the format has no names for them.
    pub ends: Option<String>,
    /// Where the weights come from, in words, or `None` if every link counts as 1.
    pub weight: Option<String>,
    /// The name that the user has given the weight, or else its column's name or its formula.
    pub weight_name: Option<String>,
    /// The weight's unit, if the format fixes it.
    pub unit: Option<&'static str>,
    /// Where each quantity along the paths comes from, in words.
    pub along: Vec<String>,
    /// Where the directions come from, in words.
    pub direction: String,
    /// For OSM: whose roads and times these are.
    pub traveller: Option<Profile>,
    /// The traveller, the units and what the times leave out, in words.
    pub profile: Option<String>,
    /// The guesses and oddities of the map, which matter only to those who use it.
    pub map_notes: Vec<String>,
    /// Why the coordinates could not be read. That too matters only to those who use them.
    pub map_error: Option<ReadError>,
    /// The cells of the links, if they were to be kept and the format has columns.
    pub attributes: Option<Attributes>,
    /// The `zone_id` of each of the network's zones, if a table of nodes gives any of them another id than its node's.
    pub zone_ids: Option<Vec<String>>,
    pub(crate) sketch: Sketch,
    /// The links that `--keep` and `--drop` left out.
    pub left_out: u64,
    /// The links that are closed both ways.
    pub closed: u64,
    /// Each guess that was made and each oddity that was met, as a sentence for the user. Flags that can be given as
    /// they stand are between backticks.
    pub notes: Vec<String>,
}
