//! The zones that a table of trips may name, and the account of what became of its trips.

use reknit_formats::internal::{Axis, Demand};
use reknit_network::settings::SOURCES_AND_TARGETS;
use reknit_network::{Network, Side};
use reknit_output::{amount, some_of};

/// The origins and the destinations that a file of trips may name: those that the user has `chosen`, or else the network's
/// zones, or else all its vertices. `zone_ids` are the ids that a table of nodes gives the zones in place of their nodes'.
pub fn axes(
    network: &Network,
    chosen: [Option<&Side>; 2],
    zone_ids: Option<&[String]>,
    notes: &mut Vec<String>,
) -> [Axis; 2] {
    let (zones, zone_ids) = (network.zones(), zone_ids.filter(|_| chosen == [None; 2]));
    if zone_ids.is_some() {
        notes.push(format!("the ids of the trips were taken for zone_ids; if they are ids of nodes, list those in {SOURCES_AND_TARGETS}"));
    }
    chosen.map(|chosen| match zone_ids {
        Some(ids) => Axis::new(network, chosen).with_names(zones.vertices().unwrap_or_default(), ids.to_vec()),
        None => Axis::new(network, chosen),
    })
}

/// What became of some trips.
#[derive(Clone, Debug)]
pub struct TripAccount {
    pub total: f64,
    /// Those that end where they start.
    pub staying: f64,
    pub without_path: f64,
    /// The entries of the sources that send those.
    pub stranded: Vec<usize>,
}

impl TripAccount {
    /// `without_path` is by source.
    pub fn new(total: f64, without_path: &[f64], staying: f64) -> Self {
        let stranded = (0..without_path.len()).filter(|&source| without_path[source] > 0.0).collect();
        Self { total, staying, without_path: without_path.iter().fold(0.0, |sum, trips| sum + trips), stranded }
    }

    pub(crate) fn of_table(demand: &Demand, without_path: &[f64], staying: f64) -> Self {
        Self::new(demand.trips.total(), without_path, staying)
    }

    /// How many trips there are, and where they went.
    pub fn summary(&self) -> String {
        // The difference of two sums that are equal but for rounding is no amount of trips.
        let loaded =
            Some(self.total - self.staying - self.without_path).filter(|&it| it > 1e-9 * self.total).unwrap_or(0.0);
        let [total, loaded, staying, lost] = [self.total, loaded, self.staying, self.without_path].map(amount);
        format!("of {total} trips, {loaded} are loaded, {staying} stay within their zone and {lost} have no path")
    }

    /// The note on the trips that have no path. `id_of` names a source, and `within` is the radius, if there is one.
    pub fn note(&self, id_of: impl Fn(usize) -> String, within: Option<f64>) -> Option<String> {
        let within = within.map(|radius| format!(" within {radius}")).unwrap_or_default();
        (self.without_path > 0.0).then(|| {
            let (lost, total, sources) =
                (amount(self.without_path), amount(self.total), some_of(self.stranded.iter().map(|&it| id_of(it))));
            format!("{lost} of {total} trips have no path{within}, and are not loaded; they start at {sources}")
        })
    }
}
