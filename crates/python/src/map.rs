//! The work behind `reknit.Network.snap`, and the coordinates that Python gives a network.

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use reknit_formats::internal::guessed_space;
use reknit_network::internal::{Shapes, Space};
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

/// The place of each id, each link's shape, what the coordinates are if that is known, and whether they are OSM's.
#[derive(FromPyObject)]
pub struct GivenLayout<'py>(Flat<'py>, Vec<Flat<'py>>, Option<String>, bool);

/// A layout whose places are by id.
pub struct Layout(reknit_network::internal::Layout, Vec<String>);

impl TryFrom<GivenLayout<'_>> for Layout {
    type Error = PyErr;

    fn try_from(GivenLayout(places, lines, space, is_osm): GivenLayout<'_>) -> PyResult<Self> {
        let (places, mut shapes, mut notes) = (points(places), Shapes::default(), Vec::new());
        lines.into_iter().for_each(|line| shapes.push(&points(line)));
        let stated: Option<Space> = space.map(|name| name.parse()).transpose().map_err(PyValueError::new_err)?;
        let space = stated.unwrap_or_else(|| guessed_space(&places, is_osm, &mut notes));
        Ok(Self(reknit_network::internal::Layout { space, places, shapes, is_osm }, notes))
    }
}

impl Layout {
    /// The network with this map, and the notes on it. The network's ids are positions among the places.
    pub fn add_to(self, network: reknit_network::Network) -> PyResult<(reknit_network::Network, Vec<String>)> {
        let Self(mut layout, notes) = self;
        layout.places =
            network.ids().numbers().unwrap_or_default().iter().map(|&id| layout.places[id as usize]).collect();
        Ok((network.with_map(layout).map_err(raised)?, notes))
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
        self.points().account()
    }

    fn note(&self) -> Option<String> {
        self.points().note()
    }
}

impl Snapped {
    fn points(&self) -> &reknit_network::internal::Snapped {
        self.0.points().expect("only points are wrapped")
    }
}

/// The columns of x and y among these names, if they are clear.
#[pyfunction]
pub fn coordinate_columns(names: Vec<String>) -> Option<[usize; 2]> {
    Some(reknit_formats::internal::coordinate_columns(&names)?.0)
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
