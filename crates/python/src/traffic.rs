//! The work behind `reknit.Network.load` and `reknit.Network.assign`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use reknit_formats::internal::{self, Columns, Format};
use reknit_network::Length;
use reknit_traffic::{ClassOptions, Error, Goal, LinkColumns, Model, Options, TripAccount, Values};

use crate::arrays::{Column, Vertices, copied};
use crate::error::{raised, system_error};
use crate::interrupt::{MUCH_WORK, interruptibly};
use crate::network::Network;
use crate::question::{Labels, Radius};
use crate::read::file_error;
use crate::trips::{Account, Trips, Zones, account};

/// The table of a network's links.
#[pyclass(frozen, module = "reknit._native")]
pub struct Attributes(pub Arc<internal::Attributes>);

#[pymethods]
impl Attributes {
    /// A table with these columns and without cells, whose rows are the edges that made the network.
    #[new]
    fn new(network: &Network, names: Vec<String>) -> PyResult<Self> {
        let numbers = network.0.links().map_err(raised)?.map(|link| link.number);
        Ok(Self(internal::Attributes::of_links(names, numbers).into()))
    }

    fn with_cells(
        &self,
        numbers: BTreeMap<usize, PyReadonlyArray1<'_, f64>>,
        texts: BTreeMap<usize, (Vec<String>, Vertices<'_>)>,
    ) -> Self {
        let numbers = numbers.into_iter().map(|(column, values)| (column, copied(values))).collect();
        let texts = texts.into_iter().map(|(column, (cells, rows))| (column, (cells, copied(rows)))).collect();
        Self((*self.0).clone().with_cells(&Columns { numbers, texts, ..Columns::default() }).into())
    }

    #[getter]
    fn is_tntp(&self) -> bool {
        self.0.format() == Format::Tntp
    }
}

/// The flow on each link, and the account of the trips. Without `trips`, one goes from each source to each target.
#[pyfunction]
pub fn load<'py>(
    py: Python<'py>,
    zones: &Zones,
    trips: Option<&Trips>,
    radius: Radius,
    threads: usize,
) -> PyResult<(Column<'py, f64>, Account)> {
    let (demand, labels, radius) = (trips.map(|trips| trips.0.clone()), zones.labels.clone(), Length::from(radius));
    let [sources, targets] = demand.as_ref().map_or_else(|| zones.sides(), |demand| demand.sides.clone());
    let (flows, account) = Network(zones.network.clone()).work(py, MUCH_WORK, move |network, cancel| {
        let question =
            network.question().sources(&sources).targets(&targets).within(radius).threads(threads).cancel(cancel);
        let (loads, told) = TripAccount::of_loading(&question, demand.as_ref().map(|demand| &demand.trips))?;
        Ok((
            loads.flows().to_vec(),
            account(&told, &sources, &labels, Some(radius.to_f64()).filter(|it| it.is_finite())),
        ))
    })?;
    Ok((flows.into_pyarray(py), account))
}

#[derive(FromPyObject)]
enum GivenValues<'py> {
    Text(String),
    Each(PyReadonlyArray1<'py, f64>),
}

impl From<GivenValues<'_>> for Values {
    fn from(values: GivenValues<'_>) -> Self {
        match values {
            GivenValues::Text(text) => Self::Text(text),
            GivenValues::Each(each) => Self::Each(copied(each)),
        }
    }
}

/// A class of traffic, without its trips.
#[pyclass(frozen, module = "reknit._native")]
pub struct TrafficClass(ClassOptions);

#[pymethods]
impl TrafficClass {
    /// `filters` are a reader's options, of which `keep` and `drop` count.
    #[new]
    fn new(
        name: Option<String>,
        pce: f64,
        fixed_cost: Option<GivenValues<'_>>,
        filters: crate::options::Options,
        allowed: Option<PyReadonlyArray1<'_, bool>>,
    ) -> PyResult<Self> {
        let (filters, fixed_cost) = (filters.for_reader()?, fixed_cost.map(Values::from));
        Ok(Self(ClassOptions {
            name,
            pce,
            fixed_cost,
            filters: [filters.keep, filters.drop],
            allowed: allowed.map(copied),
        }))
    }

    #[getter]
    fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }
}

/// The classes of a TOML file, each with its file of trips.
#[pyfunction]
pub fn read_classes(path: PathBuf) -> PyResult<Vec<(TrafficClass, String)>> {
    std::fs::metadata(&path).map_err(|error| system_error(&error, &path))?;
    let classes = reknit_traffic::read_classes(&path).map_err(exception)?;
    Ok(classes.into_iter().map(|(class, trips)| (TrafficClass(class), trips)).collect())
}

/// The keywords of `assign` that describe the links.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct LinkOptions<'py> {
    table: Option<PyRef<'py, Attributes>>,
    is_tntp: bool,
    delay: String,
    capacity: Option<GivenValues<'py>>,
    alpha: Option<GivenValues<'py>>,
    beta: Option<GivenValues<'py>>,
    fixed_cost: Option<GivenValues<'py>>,
}

/// A traffic assignment model that has been validated and is ready to solve.
#[pyclass(frozen, module = "reknit._native")]
pub struct Assignment {
    model: Arc<Model>,
    labels: crate::trips::Labels,
    #[pyo3(get)]
    notes: Vec<String>,
}

#[pymethods]
impl Assignment {
    #[new]
    fn new(
        zones: &Zones,
        links: LinkOptions<'_>,
        classes: Vec<(PyRef<'_, TrafficClass>, PyRef<'_, Trips>)>,
    ) -> PyResult<Self> {
        let LinkOptions { table, is_tntp, delay, capacity, alpha, beta, fixed_cost } = links;
        let [capacity, alpha, beta, fixed_cost] = [capacity, alpha, beta, fixed_cost].map(|it| it.map(Values::from));
        let options =
            Options { delay: delay.parse().map_err(PyValueError::new_err)?, capacity, alpha, beta, fixed_cost };
        let (table, labels) = (table.as_ref().map(|table| &*table.0), zones.labels.clone());
        let columns = LinkColumns { network: &zones.network, table, is_tntp, labels: labels.as_deref() };
        let (classes, mut notes) =
            (classes.iter().map(|(class, trips)| (class.0.clone(), trips.0.clone())), Vec::new());
        let model = Model::new(&columns, &options, classes.collect(), &mut notes).map_err(exception)?;
        Ok(Self { model: model.into(), labels, notes })
    }

    /// `progress` is called with each iteration's number and gap. If it raises, the search ends with that exception.
    fn solve(
        &self,
        py: Python<'_>,
        gap: f64,
        iterations: Option<usize>,
        threads: usize,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Equilibrium> {
        let (model, labels) = (self.model.clone(), self.labels.clone());
        interruptibly(py, MUCH_WORK, move |cancel| {
            let failure = OnceLock::new();
            let progress = |iteration: usize, gap: f64| {
                let call = progress.as_ref().filter(|_| !cancel.load(Ordering::Relaxed));
                if let Some(Err(error)) =
                    call.map(|call| Python::attach(|py| call.call1(py, (iteration, gap)).map(drop)))
                {
                    failure.get_or_init(|| error);
                    cancel.store(true, Ordering::Relaxed);
                }
            };
            let found = model.solve(&Goal { gap, iterations, threads, cancel, progress: &progress });
            let found = failure.into_inner().map_or_else(|| found.map_err(exception), Err)?;
            Ok(Equilibrium { model, labels, found: found.into() })
        })
    }
}

#[pyclass(frozen, module = "reknit._native")]
pub struct Equilibrium {
    model: Arc<Model>,
    labels: crate::trips::Labels,
    found: Arc<reknit_traffic::Equilibrium>,
}

#[pymethods]
impl Equilibrium {
    fn columns<'py>(&self, py: Python<'py>) -> Vec<(String, Column<'py, f64>)> {
        self.model
            .columns(&self.found)
            .into_iter()
            .map(|(name, values)| (name, PyArray1::from_slice(py, values)))
            .collect()
    }

    fn saturations<'py>(&self, py: Python<'py>) -> Column<'py, f64> {
        self.model.saturations(&self.found.flows).into_pyarray(py)
    }

    /// The gap of each iteration, the objective, why the search has stopped short, and the note on an overload.
    fn outcome(&self) -> (Vec<f64>, f64, Option<String>, Option<String>) {
        (self.found.gaps.clone(), self.found.objective, self.found.shortfall.clone(), self.found.overload.clone())
    }

    /// Returns what happened to the trips of each class.
    fn accounts(&self) -> Vec<Account> {
        let classes = self.model.classes.iter().zip(&self.found.accounts);
        classes.map(|(class, told)| account(told, &class.demand.sides[0], &self.labels, None)).collect()
    }

    /// The vertices of the skims' rows, and of their columns.
    fn zones(&self) -> [Vec<u32>; 2] {
        self.model.zones().map(|side| side.vertices().unwrap_or_default().to_vec())
    }

    /// The network as the class at this index meets it, and the name of its weight.
    fn congested(&self, index: usize) -> PyResult<(Network, String)> {
        let network = self.model.congested(&self.model.classes[index], &self.found).map_err(exception)?;
        let name = network.names().matrices().swap_remove(0).0;
        Ok((Network(network.into()), name))
    }

    fn write_omx(&self, py: Python<'_>, path: PathBuf, labels: [Labels<'_>; 2], threads: usize) -> PyResult<()> {
        let (model, found, lookups) = (self.model.clone(), self.found.clone(), labels.map(Into::into));
        interruptibly(py, MUCH_WORK, move |cancel| {
            let file = model.write_skims(&found, (&path, lookups), threads, cancel).map_err(exception)?;
            file.commit().map_err(|error| system_error(&error, &path))
        })
    }
}

fn exception(error: Error) -> PyErr {
    match error {
        Error::Read(error) => file_error(&error),
        Error::Invalid(message) => PyValueError::new_err(message),
        Error::Write(path, error) => system_error(&error, &path),
        Error::Network(error) => raised(error),
    }
}
