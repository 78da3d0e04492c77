//! Recognises the links that are tunnels, bridges, motorways or ferries. The kind matters for snapping, which puts a
//! point on such a link only for want of an ordinary road.

use reknit_network::internal::RoadKind;

use super::header::{Header, Row};
use crate::text::names::has_word;
use crate::text::number::is_missing_value;

/// The usual names of a column that holds a road's class.
const CLASS: &str = "highway|fclass|route|road_class|roadclass|class|facility_type|link_type_name|road_type|type";
const NO: &str = "no n f false 0";
/// OSM's values of `tunnel` that leave a road at the level of the street.
pub const NO_TUNNELS: &str = "building_passage passage covered culvert flooded";

/// The columns that give a link's kind. They are found by OSM's tag names and by similar names.
#[derive(Default)]
pub struct KindColumns {
    tunnel: Option<usize>,
    bridge: Option<usize>,
    classes: Vec<usize>,
}

impl KindColumns {
    pub fn of(header: &Header) -> Self {
        Self {
            tunnel: header.find("tunnel|is_tunnel"),
            bridge: header.find("bridge|is_bridge"),
            classes: CLASS.split('|').filter_map(|name| header.find(name)).collect(),
        }
    }

    /// Returns the columns that mark bridges and tunnels.
    pub fn marks(&self) -> impl Iterator<Item = usize> {
        self.bridge.into_iter().chain(self.tunnel)
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.marks().chain(self.classes.iter().copied())
    }

    pub fn kind(&self, row: &(impl Row + ?Sized)) -> RoadKind {
        let text = |column: usize| String::from_utf8_lossy(row.text(column));
        let is_marked = |column: Option<usize>, exceptions: &str| {
            let column = column.filter(|&it| !row.text(it).is_empty() && !is_missing_value(row.text(it)));
            column.map(text).is_some_and(|cell| !has_word(&cell, NO) && !has_word(&cell, exceptions))
        };
        let has_class = |words: &str| self.classes.iter().any(|&column| has_word(&text(column), words));
        match () {
            () if has_class("ferry shuttle") => RoadKind::Ferry,
            () if is_marked(self.tunnel, NO_TUNNELS) || has_class("tunnel") => RoadKind::Tunnel,
            () if is_marked(self.bridge, "") || has_class("bridge") => RoadKind::Bridge,
            () if has_class("motorway freeway") => RoadKind::Motorway,
            () => RoadKind::Ordinary,
        }
    }
}
