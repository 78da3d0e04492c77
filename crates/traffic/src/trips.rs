//! Decides which zones an origin-destination matrix may name, and reports what became of its trips.

use reknit_formats::internal::Axis;
use reknit_network::settings::SOURCES_AND_TARGETS;
use reknit_network::{Error, Loads, Network, Question, Side, Trips};
use reknit_output::{amount, some_of};

/// Returns the origins and the destinations that a file of trips may name. They are the sides that the user has
/// `chosen`, or else the network's zones, or else all of its vertices.
///
/// `zone_ids` are the ids that a table of nodes gives to the zones, to be used instead of the ids of their nodes.
/// `labels` are the user's ids of all vertices, if those differ from the network's own ids.
pub fn axes(
    network: &Network,
    chosen: [Option<&Side>; 2],
    zone_ids: Option<&[String]>,
    labels: Option<&[String]>,
    notes: &mut Vec<String>,
) -> [Axis; 2] {
    let (zones, zone_ids) = (network.zones(), zone_ids.filter(|_| chosen == [None; 2]));
    if zone_ids.is_some() {
        notes.push(format!(
            "the ids of the trips were read as zone_ids; if they are ids of nodes, list those in \
             {SOURCES_AND_TARGETS}"
        ));
    }
    let names = zone_ids.map(|ids| (&zones, ids)).or(labels.map(|labels| (network.all(), labels)));
    chosen.map(|chosen| match names.filter(|_| chosen.is_none_or(|side| side.vertices().is_some())) {
        Some((named, names)) => Axis::new(network, chosen).with_names(named.vertices().unwrap_or_default(), names),
        None => Axis::new(network, chosen),
    })
}

/// How many trips were loaded, stayed within their zone, or had no path.
#[derive(Clone, Debug)]
pub struct TripAccount {
    total: f64,
    /// The number of trips that end where they start.
    pub staying: f64,
    pub without_path: f64,
    /// The indices of the sources that have trips without a path.
    stranded: Vec<usize>,
}

impl TripAccount {
    /// Makes an account. `without_path` has the number of trips without a path for each source.
    pub(crate) fn new(total: f64, without_path: &[f64], staying: f64) -> Self {
        let stranded = (0..without_path.len()).filter(|&source| without_path[source] > 0.0).collect();
        Self { total, staying, without_path: without_path.iter().fold(0.0, |sum, trips| sum + trips), stranded }
    }

    /// Loads the `trips`, or one trip for each of the question's pairs if there are none. Returns the loads and their
    /// account.
    pub fn of_loading(question: &Question<'_>, trips: Option<&Trips>) -> Result<(Loads, Self), Error> {
        let (rows, columns) = question.shape();
        let loads = trips.map_or_else(|| question.load(), |trips| question.load_trips(trips))?;
        let account =
            Self::new(trips.map_or(rows as f64 * columns as f64, Trips::total), loads.without_path(), loads.staying());
        Ok((loads, account))
    }

    /// Returns a sentence that says how many trips there are, and what became of them.
    pub fn summary(&self) -> String {
        // If no trip was loaded, rounding can still leave a tiny difference, which must be shown as 0.
        let loaded =
            Some(self.total - self.staying - self.without_path).filter(|&it| it > 1e-9 * self.total).unwrap_or(0.0);
        let [total, loaded, staying, lost] = [self.total, loaded, self.staying, self.without_path].map(amount);
        format!("of {total} trips, {loaded} are loaded, {staying} stay within their zone and {lost} have no path")
    }

    /// Returns a note on the trips that have no path, if there are any. `id_of` gives the id of a source, and `within`
    /// is the radius, if there is one.
    pub fn note(&self, id_of: impl Fn(usize) -> String, within: Option<f64>) -> Option<String> {
        let within = within.map(|radius| format!(" within {radius}")).unwrap_or_default();
        (self.without_path > 0.0).then(|| {
            let (lost, total, sources) =
                (amount(self.without_path), amount(self.total), some_of(self.stranded.iter().map(|&it| id_of(it))));
            format!("{lost} of {total} trips have no path{within}, and are not loaded; they start at {sources}")
        })
    }
}
