//! The work behind `reknit.Network.draw`.

use std::io::BufWriter;
use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use reknit_formats::internal::{Shading, write_svg_map};
use reknit_output::WholeFile;

use crate::arrays::copied;
use crate::error::{raised, system_error};
use crate::map::{Flat, points};
use crate::network::Network;

/// `values` has one for each of `dots`, or without those for each vertex.
#[pyfunction]
pub fn draw(
    network: &Network,
    path: PathBuf,
    values: PyReadonlyArray1<'_, f64>,
    dots: Option<Flat<'_>>,
    title: &str,
) -> PyResult<()> {
    network.0.map().map_err(raised)?;
    let values = copied(values);
    let dots: Option<Vec<_>> = dots.map(|dots| points(dots).into_iter().zip(values.iter().copied()).collect());
    let shading = dots.as_deref().map_or(Shading::Roads(&values), Shading::Dots);
    let write = || {
        let mut file = BufWriter::new(WholeFile::create(&path)?);
        write_svg_map(&network.0, &shading, title, &mut file)?;
        file.into_inner()?.commit()
    };
    write().map_err(|error| system_error(&error, &path))
}
