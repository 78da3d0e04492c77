//! A question to a network, with its answers as arrays.

use std::path::PathBuf;

use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;
use reknit_formats::internal::{Dtype, Lookup, OmxFile};
use reknit_network::internal::Growth;
use reknit_network::{Error, Length, Listed, Side};

use crate::arrays::{Column, Grid, Vertices, copied, into_numpy};
use crate::error::{raised, system_error};
use crate::interrupt::MUCH_WORK;
use crate::map::{Snapped, into_array};
use crate::network::Network;

/// The memory that one listed pair takes: its row and column, its ids and its distance.
const BYTES_PER_PAIR: usize = 32;
/// Stands for a point among the vertices of a route.
const POINT: u32 = u32::MAX;

#[derive(FromPyObject)]
pub enum GivenSide<'py> {
    Vertices(Vertices<'py>),
    Points(PyRef<'py, Snapped>),
}

/// A search radius. A Python integer is kept as an integer, so that it stays exact.
#[derive(Clone, Copy, FromPyObject)]
pub enum Radius {
    Whole(u64),
    Real(f64),
}

/// What a file calls the rows or the columns.
#[derive(FromPyObject)]
pub enum Labels<'py> {
    Numbers(PyReadonlyArray1<'py, i64>),
    Names(Vec<String>),
}

/// The rows, the columns, the distances, and the sums of each pair in turn.
type Pairs<'py> = (Column<'py, u32>, Column<'py, u32>, Column<'py, f64>, Column<'py, f64>);

#[pyclass(frozen, module = "reknit._native")]
pub struct Question {
    network: Network,
    sides: [Side; 2],
    threads: usize,
}

#[pymethods]
impl Question {
    #[new]
    fn new(network: &Network, sources: GivenSide<'_>, targets: GivenSide<'_>, threads: usize) -> PyResult<Self> {
        let sides = [sources.resolved(&network.0)?, targets.resolved(&network.0)?];
        Ok(Self { network: Network(network.0.clone()), sides, threads })
    }

    fn distances<'py>(&self, py: Python<'py>) -> PyResult<Grid<'py, f64>> {
        into_numpy(py, self.ask(py, |question| question.distances())?)
    }

    /// The matrix of distances, and below it one for each quantity.
    fn skims<'py>(&self, py: Python<'py>) -> PyResult<Grid<'py, f64>> {
        into_numpy(py, self.ask(py, |question| question.skims())?.into_stacked())
    }

    fn skims_and_predecessors<'py>(&self, py: Python<'py>) -> PyResult<(Grid<'py, f64>, Grid<'py, i32>)> {
        let (skims, predecessors) = self.ask(py, |question| question.skims_and_predecessors())?;
        Ok((into_numpy(py, skims.into_stacked())?, into_numpy(py, predecessors)?))
    }

    /// The mass of each target, from amounts by vertex.
    fn masses<'py>(&self, py: Python<'py>, amounts: PyReadonlyArray1<'py, f64>) -> Column<'py, f64> {
        self.sides[1].take_masses(&mut copied(amounts)).into_pyarray(py)
    }

    /// Each source's reach, total distance, eccentricity and mass.
    fn summaries<'py>(
        &self,
        py: Python<'py>,
        radius: Radius,
        masses: Option<PyReadonlyArray1<'py, f64>>,
        decay: Option<f64>,
    ) -> PyResult<(Column<'py, i64>, [Column<'py, f64>; 3])> {
        let masses = masses.map(copied);
        let rows = self.ask(py, move |question| match masses.as_deref().zip(decay) {
            Some((masses, rate)) => question.within(radius).summaries_with_decay(masses, rate),
            None => question.within(radius).summaries(masses.as_deref()),
        })?;
        let (reachable, totals, eccentricities, masses): (Vec<_>, Vec<_>, Vec<_>, Vec<_>) = rows
            .iter()
            .map(|row| (row.reachable as i64, row.total.to_f64(), row.eccentricity.to_f64(), row.mass))
            .collect();
        Ok((reachable.into_pyarray(py), [totals, eccentricities, masses].map(|column| column.into_pyarray(py))))
    }

    fn nearest<'py>(&self, py: Python<'py>, radius: Radius, count: usize) -> PyResult<Pairs<'py>> {
        self.collect(py, move |question, table| question.within(radius).for_each_nearest(count, |it| table.add(it)))
    }

    fn pairs<'py>(&self, py: Python<'py>) -> PyResult<Pairs<'py>> {
        self.collect(py, |question, table| question.for_each_pair(|listed| table.add(listed)))
    }

    /// The vertices of all routes, one after another, and where each route ends. A pair without a path has none.
    fn routes<'py>(&self, py: Python<'py>) -> PyResult<(Column<'py, u32>, Vec<usize>)> {
        let (vertices, ends) = self.ask(py, |question| {
            let (mut vertices, mut ends) = (Vec::new(), Vec::new());
            for route in question.routes()? {
                vertices.extend(route.iter().flat_map(|route| route.vertices()).map(|it| it.unwrap_or(POINT)));
                ends.push(vertices.len());
            }
            Ok((vertices, ends))
        })?;
        Ok((vertices.into_pyarray(py), ends))
    }

    /// The links of all routes, one after another.
    fn links(&self, py: Python<'_>) -> PyResult<Vec<u32>> {
        self.ask(py, |question| {
            drop(question.network().links()?);
            let steps = question.routes()?.into_iter().flatten().flat_map(|route| route.steps());
            Ok(steps.filter_map(|step| step.link).collect())
        })
    }

    fn lines<'py>(&self, py: Python<'py>) -> PyResult<Vec<Option<Grid<'py, f64>>>> {
        let lines: Vec<_> = self.ask(py, |question| {
            question.network().map()?;
            question.routes()?.into_iter().map(|route| route.map(|route| route.line()).transpose()).collect()
        })?;
        lines.into_iter().map(|line| line.map(|line| into_array(py, &line)).transpose()).collect()
    }

    fn write_omx(&self, py: Python<'_>, path: PathBuf, labels: [Labels<'_>; 2]) -> PyResult<()> {
        let lookups = labels.map(Lookup::from);
        let ([sources, targets], threads) = (self.sides.clone(), self.threads);
        self.network.work(py, MUCH_WORK, move |network, cancel| {
            let question = network.question().sources(&sources).targets(&targets).threads(threads).cancel(cancel);
            let failed = |error| Failure(system_error(&error, &path));
            let write = || {
                let mut file = OmxFile::create(&path, &question, lookups, Dtype::F64).map_err(failed)?;
                file.fill(0, question, cancel, &failed)?;
                file.commit().map_err(failed)
            };
            Ok(write().map_err(|Failure(exception)| exception))
        })?
    }
}

impl Question {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        answer: impl FnOnce(reknit_network::Question<'_>) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let ([sources, targets], threads) = (self.sides.clone(), self.threads);
        // Targets may repeat, so a row can be longer than the network.
        let passes = sources.len().saturating_mul(targets.len().div_ceil(self.network.0.vertex_count().max(1)));
        self.network.work(py, passes, move |network, cancel| {
            answer(network.question().sources(&sources).targets(&targets).threads(threads).cancel(cancel))
        })
    }

    fn collect<'py>(
        &self,
        py: Python<'py>,
        fill: impl FnOnce(reknit_network::Question<'_>, &mut Table) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<Pairs<'py>> {
        let Table { ends: (rows, columns), distances, sums, .. } = self.ask(py, |question| {
            let mut table = Table::default();
            fill(question, &mut table).map(|()| table)
        })?;
        Ok((rows.into_pyarray(py), columns.into_pyarray(py), distances.into_pyarray(py), sums.into_pyarray(py)))
    }
}

impl GivenSide<'_> {
    pub fn resolved(self, network: &reknit_network::Network) -> PyResult<Side> {
        let side = match self {
            Self::Vertices(vertices) => network.select_vertices(&copied(vertices)),
            Self::Points(points) => network.check_side(&points.0).map(|()| points.0.clone()),
        };
        side.map_err(raised)
    }
}

impl From<Labels<'_>> for Lookup {
    fn from(labels: Labels<'_>) -> Self {
        match labels {
            Labels::Numbers(numbers) => Self::Numbers(copied(numbers)),
            Labels::Names(names) => Self::Names(names),
        }
    }
}

impl From<Radius> for Length {
    fn from(radius: Radius) -> Self {
        match radius {
            Radius::Whole(whole) => whole.into(),
            Radius::Real(real) => real.into(),
        }
    }
}

/// An exception that the network's errors can be turned into.
struct Failure(PyErr);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(raised(error))
    }
}

#[derive(Default)]
struct Table {
    ends: (Vec<u32>, Vec<u32>),
    distances: Vec<f64>,
    sums: Vec<f64>,
    growth: Growth,
}

impl Table {
    fn add(&mut self, listed: Listed<'_>) -> Result<(), Error> {
        let fits = self.growth.add(listed.pairs.len() * BYTES_PER_PAIR + 2 * size_of_val(listed.sums));
        fits.map_err(|_| Error::TooManyPairs(self.distances.len() as u64))?;
        self.ends.extend(listed.pairs.iter().copied());
        listed.distances.append_to(&mut self.distances);
        self.sums.extend(listed.sums);
        Ok(())
    }
}
