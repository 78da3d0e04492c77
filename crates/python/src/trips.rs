//! Tables of trips, from files and from arrays, and what becomes of them.

use std::sync::Arc;

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use reknit_formats::ReadOptions;
use reknit_formats::internal::{Axis, Demand, IdFile, ListColumns};
use reknit_network::{Network, Side};
use reknit_traffic::TripAccount;

use crate::arrays::{Vertices, copied};
use crate::error::raised;
use crate::interrupt::{MUCH_WORK, interruptibly};
use crate::question::GivenSide;
use crate::read::file_error;

/// What the user calls each vertex, where the network itself knows only positions.
pub type Labels = Option<Arc<[String]>>;

/// A table of trips, and the notes on it.
type Read = (Trips, Vec<String>);

#[pyclass(frozen, module = "reknit._native")]
pub struct Trips(pub Arc<Demand>);

/// The zones that trips may start and end in.
#[pyclass(frozen, module = "reknit._native")]
pub struct Zones {
    pub network: Arc<Network>,
    pub labels: Labels,
    chosen: [Option<Side>; 2],
    zone_ids: Option<Vec<String>>,
}

#[pymethods]
impl Zones {
    /// `chosen` are the sources and the targets, where the user has given them.
    #[new]
    fn new(
        network: &crate::network::Network,
        chosen: [Option<GivenSide<'_>>; 2],
        labels: Option<Vec<String>>,
        zone_ids: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let [sources, targets] = chosen.map(|side| side.map(|side| side.resolved(&network.0)).transpose());
        Ok(Self { network: network.0.clone(), labels: labels.map(Arc::from), chosen: [sources?, targets?], zone_ids })
    }

    /// `file` may end with the names of columns or of a matrix, as for the command.
    fn read(&self, py: Python<'_>, file: String) -> PyResult<Read> {
        let (axes, mut notes) = self.axes();
        interruptibly(py, MUCH_WORK, move |_| {
            let demand = IdFile::named(&file).trips(axes, &ReadOptions::default(), &mut notes);
            Ok((Trips(demand.map_err(|error| file_error(&error))?.into()), notes))
        })
    }

    /// The trips of a list, whose origins and destinations are positions among `ids`.
    fn of_list(
        &self,
        ids: [Vec<String>; 2],
        ends: [Vertices<'_>; 2],
        amounts: PyReadonlyArray1<'_, f64>,
    ) -> PyResult<Read> {
        let (axes, mut notes) = self.axes();
        let demand = Demand::of_list(&axes, ids, ends.map(copied), &copied(amounts), &mut notes);
        Ok((Trips(demand.map_err(|error| file_error(&error))?.into()), notes))
    }

    /// The trips of a matrix without ids.
    fn of_matrix(&self, amounts: PyReadonlyArray2<'_, f64>) -> PyResult<Trips> {
        let sides = self.axes().0.map(Axis::into_side);
        let (rows, columns) = (sides[0].len(), sides[1].len());
        if let &[found_rows, found_columns] = amounts.shape()
            && (found_rows, found_columns) != (rows, columns)
        {
            return Err(PyValueError::new_err(format!(
                "the trips have {found_rows} rows and {found_columns} columns, for {rows} sources and {columns} targets; \
                 list the ids of the rows and columns in sources= and targets="
            )));
        }
        let trips = reknit::Trips::from_matrix(rows, columns, amounts.as_slice()?).map_err(raised)?;
        Ok(Trips(Demand { sides, trips }.into()))
    }
}

impl Zones {
    fn axes(&self) -> ([Axis; 2], Vec<String>) {
        let (chosen, mut notes) = (self.chosen.each_ref().map(Option::as_ref), Vec::new());
        let axes =
            reknit_traffic::axes(&self.network, chosen, self.zone_ids.as_deref(), self.labels.as_deref(), &mut notes);
        (axes, notes)
    }

    /// The sources and the targets without a table of trips.
    pub fn sides(&self) -> [Side; 2] {
        self.chosen.clone().map(|side| side.unwrap_or_else(|| self.network.all().clone()))
    }
}

/// What happened to a set of trips: a summary, a note if some have no path, the number that end where they start, and
/// the number without a path.
pub type Account = (String, Option<String>, f64, f64);

pub fn account(account: &TripAccount, sources: &Side, labels: &Labels, radius: Option<f64>) -> Account {
    let id_of = |source: usize| match sources.vertices().zip(labels.as_ref()) {
        Some((vertices, labels)) => labels[vertices[source] as usize].clone(),
        None => sources.id(source).to_string(),
    };
    (account.summary(), account.note(id_of, radius), account.staying, account.without_path)
}

/// The columns of a frame of trips, or None if it is no list, and the notes on that choice.
#[pyfunction]
pub fn trip_columns(names: Vec<String>, first_rows: Vec<Vec<String>>) -> PyResult<(Option<ListColumns>, Vec<String>)> {
    let mut notes = Vec::new();
    let columns = reknit_formats::internal::trip_columns(names, &first_rows, &mut notes);
    Ok((columns.map_err(|error| file_error(&error))?, notes))
}
