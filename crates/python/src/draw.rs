//! The work behind `reknit.Network.draw`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use reknit_formats::internal::{Bandwidths, Better, Drawing, Measure, Scene, Sources, Totals, Unit};
use reknit_output::WholeFile;

use crate::arrays::copied;
use crate::error::{raised, system_error};
use crate::map::{Flat, points};
use crate::network::Network;

type Reals<'py> = PyReadonlyArray1<'py, f64>;

/// What a map shows, with an entry for each source. The keys of the dictionary tell which it is.
#[derive(FromPyObject)]
pub enum Subject<'py> {
    #[pyo3(from_item_all)]
    Values { values: Reals<'py> },
    #[pyo3(from_item_all)]
    Nearest { distances: Reals<'py> },
    /// These have an entry for each link instead. The ratios are flows over capacities.
    #[pyo3(from_item_all)]
    Flows { flows: Reals<'py>, ratios: Option<Reals<'py>> },
    #[pyo3(from_item_all)]
    Summary {
        reachable: PyReadonlyArray1<'py, u64>,
        total: Reals<'py>,
        is_target: Vec<bool>,
        mass: Option<Reals<'py>>,
        decay: Option<f64>,
    },
}

/// The words on a map. Those that are `None` are made from the others, or left out.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Words {
    title: Option<String>,
    unit: Option<String>,
    /// The weight's own unit and the traveller, as the reader gave them.
    measure: (Option<String>, Option<String>),
    radius: Option<f64>,
}

/// Writes an SVG map. The sources are `dots`, or all vertices if there are no dots.
#[pyfunction]
pub fn draw(
    network: &Network,
    path: PathBuf,
    subject: Subject<'_>,
    dots: Option<Flat<'_>>,
    destinations: Option<Flat<'_>>,
    words: Words,
) -> PyResult<()> {
    network.0.map().map_err(raised)?;
    let (dots, destinations) = (dots.map(points), destinations.map(points));
    let sources =
        dots.as_deref().map_or(Sources::Vertices(network.0.all().vertices().unwrap_or_default()), Sources::Places);
    let scene = Scene { network: &network.0, sources, destinations: destinations.as_deref() };
    let Words { title, unit, measure: (own_unit, traveller), radius } = words;
    let traveller = traveller.and_then(|name| name.parse().ok());
    let measure = Measure { unit: Unit::named(unit.as_deref().or(own_unit.as_deref())), radius, traveller };
    let drawing = match subject {
        Subject::Values { values } => Drawing::of_values(&copied(values), Better::High, unit.as_deref()),
        Subject::Flows { flows, ratios } => {
            let (flows, ratios, count) = (copied(flows), ratios.map(copied), network.0.links().map_err(raised)?.len());
            if flows.len() != count || !flows.iter().all(|flow| (0.0..f64::INFINITY).contains(flow)) {
                return Err(PyValueError::new_err(format!(
                    "a map needs a flow of 0 or more for each of the {count} rows of links"
                )));
            }
            let map = Bandwidths { title: title.as_deref(), flows: &flows, saturations: ratios.as_deref() };
            return write(&path, |file| map.write_svg(&network.0, file));
        }
        Subject::Nearest { distances } => Drawing::of_nearest(&copied(distances), &measure),
        Subject::Summary { reachable, total, is_target, mass, decay } => {
            let (reachable, total, mass) = (copied(reachable), copied(total), mass.map(copied));
            Drawing::of_summary(
                Totals { reachable: &reachable, total: &total, is_target: &is_target, mass: mass.as_deref(), decay },
                &measure,
                &scene,
            )
        }
    };
    write(&path, |file| drawing.titled(title.as_deref()).write_svg(&scene, file))
}

fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> PyResult<()> {
    let write = || {
        let mut file = BufWriter::new(WholeFile::create(path)?);
        fill(&mut file)?;
        file.into_inner()?.commit()
    };
    write().map_err(|error| system_error(&error, path))
}
