//! `reknit._native`, the extension module under the Python package. Its vertices are positions; the package
//! translates the user's ids and checks the arguments.
//!
//! This crate is internal: its items may change in any release.

mod arrays;
mod csgraph;
mod draw;
mod error;
mod frame;
mod interrupt;
mod links;
mod map;
mod network;
mod options;
mod question;
mod read;
mod traffic;
mod trips;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::{
        csgraph::{from_nearest_source, shortest_path},
        draw::draw,
        frame::{Frame, is_layer, read_layer},
        map::{Snapped, coordinate_columns, geometry_column, id_column, kind_columns, marks_centroids, points_in},
        network::Network,
        question::Question,
        read::read,
        traffic::{Assignment, Attributes, Equilibrium, TrafficClass, load, read_classes},
        trips::{Trips, Zones, trip_columns},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        reknit_network::internal::use_python_spelling();
        Ok(())
    }
}
