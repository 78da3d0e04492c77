//! The kinds of road that differ when a point is snapped.

use serde::{Deserialize, Serialize};

/// Only an ordinary road can be entered from the places beside it.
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
