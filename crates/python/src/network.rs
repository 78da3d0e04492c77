//! The work behind `reknit.Network`.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use numpy::{IntoPyArray, PyArray1, PyArray2, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use reknit_formats::internal::{Conversion, FrameMap};
use reknit_network::Error;
use reknit_network::internal::Space;

use crate::arrays::{Column, Vertices, copied};
use crate::error::raised;
use crate::frame::refused;
use crate::interrupt::{MUCH_WORK, interruptibly};
use crate::links::Edges;
use crate::map::{Flat, Geography, Snapped, into_array, points};

/// The number, the tail and the head of each link in each direction, and then its weight and its quantities.
type LinkColumns<'py> = ([Column<'py, u32>; 3], Vec<Column<'py, f64>>);

#[pyclass(frozen, module = "reknit._native")]
pub struct Network(pub Arc<reknit_network::Network>);

#[pymethods]
impl Network {
    /// The network, and the notes on its map.
    #[staticmethod]
    fn from_edges(
        py: Python<'_>,
        vertex_count: usize,
        ends: [Vertices<'_>; 2],
        weights: PyReadonlyArray1<'_, f64>,
        one_way: PyReadonlyArray1<'_, u8>,
        along: Vec<(String, PyReadonlyArray1<'_, f64>)>,
        geography: Option<Geography<'_>>,
    ) -> PyResult<(Self, Vec<String>)> {
        let along = along.into_iter().map(|(name, values)| (name, copied(values))).collect();
        let edges = Edges { ends: ends.map(copied), weights: copied(weights), one_way: copied(one_way), along };
        let geography = geography.map(FrameMap::try_from).transpose()?;
        interruptibly(py, vertex_count + edges.weights.len(), move |_| {
            let Some(geography) = geography else {
                return Ok((Self(edges.into_network(vertex_count)?.into()), Vec::new()));
            };
            let ends = edges.ends.clone();
            let mapped = geography.add_to(edges.into_network(vertex_count)?, &ends).map_err(refused)?;
            Ok((Self(mapped.network.into()), mapped.account.map_notes))
        })
    }

    /// The snapped points, and the notes on them. `system` is the points' coordinate system if they name one, and
    /// whether their columns are called longitude and latitude.
    fn snap(
        &self,
        py: Python<'_>,
        flat: Flat<'_>,
        system: (Option<String>, bool),
        labels: Vec<String>,
        max_gap: f64,
        to: &str,
    ) -> PyResult<(Snapped, Vec<String>)> {
        let (given, to, mut notes) = (points(flat), to.parse().map_err(PyValueError::new_err)?, Vec::new());
        let (system, are_degrees) = (system.0.as_deref(), system.1);
        let conversion = Conversion::to(
            self.0.map().map_err(raised)?,
            &given,
            system,
            are_degrees.then_some(Space::Degrees),
            &mut notes,
        );
        let converted = conversion.and_then(|it| it.points(&given)).map_err(PyValueError::new_err)?;
        let side = self
            .work(py, MUCH_WORK, move |network, _| network.snap_to(labels.into_iter().zip(converted), max_gap, to))?;
        notes.extend(side.notes());
        Ok((Snapped(side), notes))
    }

    /// Each vertex's coordinates.
    fn places<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        into_array(py, self.0.map().map_err(raised)?.places())
    }

    fn with_centroids(&self, py: Python<'_>, centroids: Vertices<'_>) -> PyResult<Self> {
        let centroids = self.0.select_vertices(&copied(centroids)).map_err(raised)?;
        self.work(py, 1, move |network, _| Ok(Self(network.with_centroids(&centroids)?.into())))
    }

    fn with_weights(&self, py: Python<'_>, weights: PyReadonlyArray1<'_, f64>) -> PyResult<Self> {
        let weights = copied(weights);
        self.work(py, 1, move |network, _| Ok(Self(network.with_weights(&weights)?.into())))
    }

    fn links<'py>(&self, py: Python<'py>) -> PyResult<LinkColumns<'py>> {
        let (mut wholes, mut reals) = ([const { Vec::new() }; 3], vec![Vec::new(); 1 + self.0.quantities().len()]);
        for link in self.0.links().map_err(raised)? {
            wholes.iter_mut().zip([link.number, link.from, link.to]).for_each(|(column, cell)| column.push(cell));
            let cells = std::iter::once(link.weight.to_f64()).chain(link.quantities.iter().copied());
            reals.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell));
        }
        Ok((wholes.map(|column| column.into_pyarray(py)), reals.into_iter().map(|it| it.into_pyarray(py)).collect()))
    }

    /// The texts that were kept for the links, such as an OSM way's name, with one for each row of `links`.
    fn link_labels(&self) -> PyResult<Vec<(&str, Vec<&str>)>> {
        let (origins, rows) =
            (self.0.origins(), Vec::from_iter(self.0.links().map_err(raised)?.map(|link| link.number)));
        let column = |name: usize| rows.iter().map(|&row| origins.label(row, name)).collect();
        Ok(origins.names().iter().enumerate().map(|(index, name)| (name.as_str(), column(index))).collect())
    }

    /// For a layer of lines, each row of `links` as a share of its line.
    fn link_shares(&self) -> PyResult<Option<Vec<f64>>> {
        let shares = self.0.links().map_err(raised)?.map(|link| link.share);
        Ok(self.0.origins().has_shares().then(|| shares.collect()))
    }

    /// The network that `to_bytes` stored.
    #[new]
    fn from_bytes(py: Python<'_>, stored: PyBackedBytes) -> PyResult<Self> {
        interruptibly(py, stored.len(), move |_| {
            Ok(Self(reknit_network::Network::from_bytes(&stored).map_err(raised)?.into()))
        })
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.work(py, 1, |network, _| network.to_bytes())
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<(Vec<u8>,)> {
        Ok((self.to_bytes(py)?,))
    }

    #[getter]
    fn arc_count(&self) -> usize {
        self.0.arc_count()
    }

    #[getter]
    fn zones<'py>(&self, py: Python<'py>) -> Column<'py, u32> {
        PyArray1::from_slice(py, self.0.zones().vertices().unwrap_or_default())
    }

    /// The quantities' names in results.
    #[getter]
    fn along(&self) -> Vec<String> {
        self.0.names().columns()
    }

    #[getter]
    fn disassembly_count(&self) -> usize {
        self.0.disassembly_count()
    }

    #[getter]
    fn directed(&self) -> bool {
        self.0.is_directed()
    }

    fn prepare(&self, py: Python<'_>) -> PyResult<()> {
        self.work(py, MUCH_WORK, |network, cancel| network.prepare_unless(cancel))
    }
}

impl Network {
    /// Runs an interruptible job that takes at most about as long as `passes` searches of the whole network.
    pub fn work<T: Send + 'static>(
        &self,
        py: Python<'_>,
        passes: usize,
        job: impl FnOnce(&reknit_network::Network, &AtomicBool) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let network = Arc::clone(&self.0);
        let work_size = passes.saturating_mul(network.vertex_count() + network.arc_count());
        interruptibly(py, work_size, move |cancel| job(&network, cancel).map_err(raised))
    }
}
