//! The work behind `reknit.Network.to_omx`.

use std::path::PathBuf;
use std::sync::Arc;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use reknit_formats::{Dtype, Lookup, OmxFile};
use reknit_network::Block;

use crate::arrays::copied;
use crate::error::{raised, system_error};
use crate::interrupt::{MANY_STEPS, interruptibly};
use crate::network::{Network, Vertices};

/// The most that one band of rows takes.
const BAND_BYTES: usize = 256 << 20;

#[derive(FromPyObject)]
pub enum Labels<'py> {
    Numbers(PyReadonlyArray1<'py, i64>),
    Names(Vec<String>),
}

impl From<Labels<'_>> for Lookup {
    fn from(labels: Labels<'_>) -> Self {
        match labels {
            Labels::Numbers(numbers) => Self::Numbers(copied(numbers)),
            Labels::Names(names) => Self::Names(names),
        }
    }
}

#[pyfunction]
pub fn write_omx<'py>(
    py: Python<'py>,
    network: &Network,
    path: PathBuf,
    rows: (Vertices<'py>, Labels<'py>),
    columns: (Vertices<'py>, Labels<'py>),
    threads: usize,
) -> PyResult<()> {
    let (network, source_ids, target_ids) = (Arc::clone(&network.0), rows.1.into(), columns.1.into());
    let (sources, targets) = (copied(rows.0), copied(columns.0));
    interruptibly(py, MANY_STEPS, move |cancel| {
        let failed = |error| system_error(&error, &path);
        let sides = [(&sources[..], source_ids), (&targets[..], target_ids)];
        let mut file = OmxFile::create(&path, network.names(), sides, Dtype::F64).map_err(failed)?;
        let row_bytes = targets.len() * Block::bytes_per_pair(&network, false) as usize;
        let height = (BAND_BYTES / row_bytes).clamp(1, sources.len());
        let mut block = Block::new(&network, height, targets.len(), false).map_err(raised)?;
        for band in sources.chunks(height) {
            let request = network.request().sources(band).targets(&targets).threads(threads).cancel(cancel);
            request.fill(&mut block).map_err(raised)?;
            for row in 0..band.len() {
                if cancel.load(std::sync::atomic::Ordering::Relaxed) {
                    return Err(raised(reknit::Error::Cancelled));
                }
                file.write_row(&block, row).map_err(failed)?;
            }
        }
        file.commit().map_err(failed)
    })
}
