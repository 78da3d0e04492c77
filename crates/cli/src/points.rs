//! The flags for points on the map, and what the command says about them.

use anyhow::Context;
use reknit_formats::internal::{Conversion, Places, TripBatch, crs_member};
use reknit_network::internal::{DEFAULT_MAX_GAP, Findings, Map, Space};
use reknit_network::{Network, Side, Snap};

use crate::remarks::{note, remark};

#[derive(clap::Args, Default)]
pub struct SnapFlags {
    /// A point that is further than this from every road gets no paths. With projected coordinates, give the limit in
    /// their unit [default: 1000]
    #[arg(long, value_name = "METRES", value_parser = parse_amount)]
    max_snap: Option<f64>,
    /// How to choose the road for each point. `nearby` takes the nearest road, but avoids tunnels, bridges, motorways,
    /// ferries and small disconnected roads if an ordinary road is close. `largest` takes the nearest road of the
    /// largest strongly connected component [default: nearby]
    #[arg(long, value_name = "RULE")]
    snap: Option<Snap>,
}

impl SnapFlags {
    /// Fails if one of these flags is given. It is called for queries that have no points.
    pub fn check_unused(&self) -> anyhow::Result<()> {
        let flag = self.max_snap.map(|_| "--max-snap").or(self.snap.map(|_| "--snap"));
        flag.map_or(Ok(()), |flag| {
            anyhow::bail!("{flag} needs --origins or --destinations, or --pairs with coordinates")
        })
    }

    /// Snaps the points that messages call `name`, and says what came of it.
    pub fn snap(&self, network: &Network, name: &str, places: Places) -> anyhow::Result<Side> {
        let mut notes = Vec::new();
        let conversion =
            Conversion::to(network.map()?, &places.points, places.system.as_deref(), places.space, &mut notes);
        let points =
            conversion.and_then(|it| it.points(&places.points)).map_err(anyhow::Error::msg).context(name.to_owned())?;
        notes.iter().for_each(|text| note(format!("{name}: {text}")));
        let side =
            network.snap_to(places.labels.into_iter().zip(points), self.max_gap(), self.snap.unwrap_or_default());
        side.inspect(|side| tell(name, Findings::of(side))).context(name.to_owned())
    }

    pub fn snap_trips(&self, network: &Network, TripBatch { labels, ends }: TripBatch) -> anyhow::Result<[Side; 2]> {
        Ok(network.snap_trips(labels, ends, self.max_gap(), self.snap.unwrap_or_default())?)
    }

    fn max_gap(&self) -> f64 {
        self.max_snap.unwrap_or(DEFAULT_MAX_GAP)
    }
}

/// Says how far the points called `name` are from their roads, and which were moved or are cut off.
pub fn tell(name: &str, findings: Findings) {
    let notes = findings.notes();
    remark(format!("{name}: {}", findings.account()));
    notes.iter().for_each(|text| note(format!("{name}: {text}")));
}

/// The map for a GeoJSON file. A GIS takes such a file for degrees unless it names another system.
pub fn map_for_geojson(network: &Network) -> anyhow::Result<&Map> {
    let map = network.map()?;
    if map.space() == Space::Plane && crs_member(map).is_none() {
        note("the GeoJSON has the network's own coordinates, which are no degrees; tell your GIS their projection");
    }
    Ok(map)
}

pub fn parse_amount(text: &str) -> anyhow::Result<f64> {
    text.parse().ok().filter(|&amount| amount >= 0.0).context("give a number of 0 or more")
}
