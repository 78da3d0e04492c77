//! The work behind `reknit.Network.draw`.

use std::io::BufWriter;
use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use reknit_formats::internal::{Better, Drawing, Measure, Scene, Sources, Totals, Unit};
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
    #[pyo3(from_item_all)]
    Summary { reachable: PyReadonlyArray1<'py, u64>, total: Reals<'py>, mass: Option<Reals<'py>>, decay: Option<f64> },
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

/// The sources are `dots`, or without those all vertices.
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
        Subject::Nearest { distances } => Drawing::of_nearest(&copied(distances), &measure),
        Subject::Summary { reachable, total, mass, decay } => {
            let (reachable, total, mass) = (copied(reachable), copied(total), mass.map(copied));
            Drawing::of_summary(
                Totals { reachable: &reachable, total: &total, mass: mass.as_deref(), decay },
                &measure,
                &scene,
            )
        }
    };
    let write = || {
        let mut file = BufWriter::new(WholeFile::create(&path)?);
        drawing.titled(title.as_deref()).write_svg(&scene, &mut file)?;
        file.into_inner()?.commit()
    };
    write().map_err(|error| system_error(&error, &path))
}
