//! The kinds of road that snapping treats differently.

use serde::{Deserialize, Serialize};

/// The kind of a road. Snapping prefers ordinary roads, because the other kinds cannot be entered from the land beside
/// them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[allow(missing_docs)]
pub enum RoadKind {
    #[default]
    Ordinary,
    Tunnel,
    Bridge,
    Motorway,
    Ferry,
}

impl RoadKind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Ordinary => "road",
            Self::Tunnel => "tunnel",
            Self::Bridge => "bridge",
            Self::Motorway => "motorway",
            Self::Ferry => "ferry",
        }
    }
}
