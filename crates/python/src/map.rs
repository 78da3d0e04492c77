//! The work behind `reknit.Network.snap`, and the coordinates that Python gives a network.

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use reknit_formats::internal::FrameMap;
use reknit_network::internal::Findings;
use reknit_network::{Point, Side};

use crate::arrays::copied;
use crate::error::raised;

/// Points as x, y, x, y and so on.
pub type Flat<'py> = PyReadonlyArray1<'py, f64>;

pub fn points(flat: Flat<'_>) -> Vec<Point> {
    copied(flat).as_chunks().0.to_vec()
}

pub fn into_array<'py>(py: Python<'py>, points: &[Point]) -> PyResult<Bound<'py, PyArray2<f64>>> {
    PyArray1::from_slice(py, points.as_flattened()).reshape([points.len(), 2])
}

/// Columns of text, each with its name.
pub type TextColumns = Vec<(String, Vec<String>)>;

/// The fields of a [`FrameMap`], as `reknit._places.Geography` has them.
#[derive(FromPyObject)]
pub struct Geography<'py> {
    places: Option<Flat<'py>>,
    geometries: Vec<PyBackedBytes>,
    columns: TextColumns,
    system: Option<String>,
    stated: Option<String>,
    coordinates: Option<String>,
    is_osm: bool,
}

impl TryFrom<Geography<'_>> for FrameMap {
    type Error = PyErr;

    fn try_from(
        Geography { places, geometries, columns, system, stated, coordinates, is_osm }: Geography<'_>,
    ) -> PyResult<Self> {
        let space = |name: Option<String>| name.map(|name| name.parse()).transpose().map_err(PyValueError::new_err);
        let (places, geometries) = (places.map(points), geometries.iter().map(|bytes| bytes.to_vec()).collect());
        Ok(Self { places, geometries, columns, system, stated: space(stated)?, space: space(coordinates)?, is_osm })
    }
}

#[pyclass(frozen, module = "reknit._native")]
pub struct Snapped(pub Side);

#[pymethods]
impl Snapped {
    /// The points that `to_bytes` stored.
    #[new]
    fn from_bytes(stored: &[u8]) -> PyResult<Self> {
        reknit_network::internal::Snapped::side_from_bytes(stored).map(Self).map_err(raised)
    }

    fn to_bytes(&self) -> PyResult<Vec<u8>> {
        self.points().to_bytes().map_err(raised)
    }

    fn __getnewargs__(&self) -> PyResult<(Vec<u8>,)> {
        Ok((self.to_bytes()?,))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    /// The points at these indices, which the caller has checked.
    fn picked(&self, indices: PyReadonlyArray1<'_, usize>) -> Self {
        Self(self.0.picked(&copied(indices)))
    }

    #[getter]
    fn gaps<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_slice(py, self.0.gaps().unwrap_or_default())
    }

    #[getter]
    fn given<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        into_array(py, self.points().given())
    }

    #[getter]
    fn places<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        into_array(py, self.points().places())
    }

    fn account(&self) -> String {
        Findings::of(&self.0).account()
    }
}

impl Snapped {
    fn points(&self) -> &reknit_network::internal::Snapped {
        self.0.points().expect("only points are wrapped")
    }
}

/// The columns of x and y among these names, if they are clear, and whether the names mean longitude and latitude.
#[pyfunction]
pub fn coordinate_columns(names: Vec<String>) -> Option<([usize; 2], bool)> {
    reknit_formats::internal::coordinate_columns(&names).map(|(columns, space)| (columns, space.is_some()))
}

/// The column among these names that holds geometries, if any.
#[pyfunction]
pub fn geometry_column(names: Vec<String>) -> Option<usize> {
    reknit_formats::internal::geometry_column(names)
}

/// The columns among these names that tell tunnels, bridges and the like from ordinary roads.
#[pyfunction]
pub fn kind_columns(names: Vec<String>) -> Vec<usize> {
    reknit_formats::internal::kind_columns(names)
}

/// A row of x and y for each geometry in well-known text or binary, with NaN for one that is no point.
#[pyfunction]
pub fn points_in(py: Python<'_>, geometries: Vec<PyBackedBytes>) -> PyResult<Bound<'_, PyArray2<f64>>> {
    let point = |bytes: &PyBackedBytes| reknit_formats::internal::point_in(bytes).unwrap_or([f64::NAN; 2]);
    into_array(py, &Vec::from_iter(geometries.iter().map(point)))
}

/// The column of the places' ids among these names, if it is clear.
#[pyfunction]
pub fn id_column(names: Vec<String>) -> Option<usize> {
    reknit_formats::internal::plain_id_column(&names)
}

/// Whether a column of a table of nodes marks some as centroids. The cells are read only if its name allows for that.
#[pyfunction]
pub fn marks_centroids(name: &str, cells: &Bound<'_, PyAny>) -> PyResult<bool> {
    let Some(is_mark) = reknit_formats::internal::centroid_mark(name) else { return Ok(false) };
    for cell in cells.try_iter()? {
        if is_mark(&cell?.str()?.to_cow()?) {
            return Ok(true);
        }
    }
    Ok(false)
}
