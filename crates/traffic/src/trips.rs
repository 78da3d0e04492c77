//! The zones that a table of trips may name, and the account of what became of its trips.

use reknit_formats::internal::Axis;
use reknit_network::settings::SOURCES_AND_TARGETS;
use reknit_network::{Error, Loads, Network, Question, Side, Trips};
use reknit_output::{amount, some_of};

/// The origins and the destinations that a file of trips may name: those that the user has `chosen`, or else the network's
/// zones, or else all its vertices. `zone_ids` are the ids that a table of nodes gives the zones in place of their nodes'.
/// `labels` are the user's ids of all vertices, if those are not the network's own.
pub fn axes(
    network: &Network,
    chosen: [Option<&Side>; 2],
    zone_ids: Option<&[String]>,
    labels: Option<&[String]>,
    notes: &mut Vec<String>,
) -> [Axis; 2] {
    let (zones, zone_ids) = (network.zones(), zone_ids.filter(|_| chosen == [None; 2]));
    if zone_ids.is_some() {
        notes.push(format!("the ids of the trips were taken for zone_ids; if they are ids of nodes, list those in {SOURCES_AND_TARGETS}"));
    }
    let names = zone_ids.map(|ids| (&zones, ids)).or(labels.map(|labels| (network.all(), labels)));
    chosen.map(|chosen| match names.filter(|_| chosen.is_none_or(|side| side.vertices().is_some())) {
        Some((named, names)) => Axis::new(network, chosen).with_names(named.vertices().unwrap_or_default(), names),
        None => Axis::new(network, chosen),
    })
}

/// What became of some trips.
#[derive(Clone, Debug)]
pub struct TripAccount {
    total: f64,
    /// Those that end where they start.
    pub staying: f64,
    pub without_path: f64,
    /// The entries of the sources that send those.
    stranded: Vec<usize>,
}

impl TripAccount {
    /// `without_path` is by source.
    pub(crate) fn new(total: f64, without_path: &[f64], staying: f64) -> Self {
        let stranded = (0..without_path.len()).filter(|&source| without_path[source] > 0.0).collect();
        Self { total, staying, without_path: without_path.iter().fold(0.0, |sum, trips| sum + trips), stranded }
    }

    /// Loads the `trips` of a question, or else one for each of its pairs.
    pub fn of_loading(question: &Question<'_>, trips: Option<&Trips>) -> Result<(Loads, Self), Error> {
        let (rows, columns) = question.shape();
        let loads = trips.map_or_else(|| question.load(), |trips| question.load_trips(trips))?;
        let account =
            Self::new(trips.map_or(rows as f64 * columns as f64, Trips::total), loads.without_path(), loads.staying());
        Ok((loads, account))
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
