//! The flag for points on the map, and what the command says about them.

use anyhow::Context;
use reknit_formats::internal::Places;
use reknit_network::internal::{DEFAULT_MAX_GAP, Space};
use reknit_network::{Network, Side};

use crate::remarks::remark;

#[derive(clap::Args)]
pub struct SnapFlag {
    /// A point further than this from every road has no paths; in a plane, the unit is the coordinates' [default: 1000]
    #[arg(long, value_name = "METRES", value_parser = parse_gap)]
    max_snap: Option<f64>,
}

impl SnapFlag {
    pub fn is_given(&self) -> bool {
        self.max_snap.is_some()
    }

    /// Snaps the points that messages call `name`, and says how far they are from the roads.
    pub fn snap(&self, network: &Network, name: &str, places: Places) -> anyhow::Result<Side> {
        if places.space == Some(Space::Degrees) && network.map()?.space() == Space::Plane {
            anyhow::bail!(
                "{name}: the points are longitude and latitude, and the map is in a plane; convert them to its coordinates"
            );
        }
        let points = places.labels.into_iter().zip(places.points);
        let side = network.snap(points, self.max_snap.unwrap_or(DEFAULT_MAX_GAP)).context(name.to_owned())?;
        if let Some(snapped) = side.points() {
            remark(format!("{name}: {}", snapped.account()));
            snapped.note().into_iter().for_each(|note| remark(format!("note: {name}: {note}")));
        }
        Ok(side)
    }
}

/// GeoJSON has no place for another kind of coordinates than degrees.
pub fn note_plane(network: &Network) {
    if network.map().is_ok_and(|map| map.space() == Space::Plane) {
        remark(
            "note: the GeoJSON has the network's own coordinates, which are no degrees; tell your GIS their projection",
        );
    }
}

fn parse_gap(text: &str) -> anyhow::Result<f64> {
    text.parse().ok().filter(|&gap| gap >= 0.0).context("give a number of 0 or more")
}
