//! Reads trips from an Open Matrix (OMX) file. That is an HDF5 file with matrices under `/data`, and with lists of zone
//! ids, called *lookups*, under `/lookup`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rust_hdf5::{DatatypeMessage, H5Dataset, H5File, Hdf5Error};

use super::axis::Axis;
use super::collector::{Collector, Demand};
use crate::error::{Fault, shown};
use crate::text::names::listed;

const MAGIC: [u8; 6] = *b"\x89HDF\r\n";
/// The approximate number of cells that are read at a time.
const BAND_CELLS: u64 = 1 << 22;

/// Returns whether `path` is a regular file that starts like HDF5. A pipe is never examined, because that would consume
/// its first bytes.
pub fn is_omx(path: &Path) -> bool {
    let mut head = [0; MAGIC.len()];
    path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok() && head == MAGIC
}

/// Reads the matrix named `matrix`, with the zone ids from the lookup named `lookup`. Either name may be left out if
/// the file has only one to choose from.
pub fn read(
    path: &Path,
    [matrix, lookup]: [Option<&str>; 2],
    axes: [Axis; 2],
    notes: &mut Vec<String>,
) -> Result<Demand, Fault> {
    let file = H5File::options().no_locking().open(path)?;
    let name = choose(names_in(&file, "data"), matrix, ["matrix", "FILE:MATRIX"])?;
    let dataset = file.dataset(&format!("data/{name}"))?;
    let &[rows, columns] = &dataset.shape()?[..] else {
        return Err(Fault::new(format!("{} is not a matrix", shown(name))));
    };

    let lookups = choose_lookups(names_in(&file, "lookup"), lookup)?;
    notes.extend(lookups.is_none().then(|| axes[0].order_note()));
    let entries = |axis: usize, count: u64| match &lookups {
        Some(lookups) => entries_of(&file, &lookups[axis], count, &axes[axis]),
        None => Ok((axes[axis].in_order(count as usize)?, (1..=count).map(|it| it.to_string()).collect())),
    };
    let ((origins, row_ids), (destinations, column_ids)) = (entries(0, rows)?, entries(1, columns)?);

    let (mut collector, band) = (Collector::new(&axes, None), (BAND_CELLS / columns.max(1)).max(1));
    for first in (0..rows).step_by(band as usize) {
        for (cell, amount) in
            numbers(&dataset, &[first, 0], &[band.min(rows - first), columns])?.into_iter().enumerate()
        {
            let (row, column) = (first as usize + cell / destinations.len(), cell % destinations.len());
            let place =
                || format!("in the matrix {}, row {} and column {}", shown(&name), row_ids[row], column_ids[column]);
            collector.add([origins[row], destinations[column]], amount).map_err(|fault| fault.within(&place()))?;
        }
    }
    collector.finish(notes)
}

fn names_in(file: &H5File, group: &str) -> Vec<String> {
    let mut names = file.root_group().group(group).and_then(|group| group.dataset_names()).unwrap_or_default();
    names.sort();
    names
}

/// Picks `wanted` from `names`, or the only name if none is wanted. In error messages, `noun` says what is being
/// chosen, and `form` shows the user how to choose.
fn choose(names: Vec<String>, wanted: Option<&str>, [noun, form]: [&str; 2]) -> Result<String, Fault> {
    match (wanted, &names[..]) {
        (_, []) => Err(Fault::new(format!("the file has no {noun} where the OMX format expects one"))),
        (None, [only]) => Ok(only.clone()),
        (None, _) => {
            Err(Fault::new(format!("the file has more than one {noun}; write {form} with one of {}", listed(&names))))
        }
        (Some(wanted), _) if names.iter().any(|name| name == wanted) => Ok(wanted.into()),
        (Some(wanted), _) => {
            Err(Fault::new(format!("there is no {noun} {}; give one of {}", shown(wanted), listed(&names))))
        }
    }
}

/// Chooses the lookups for the rows and for the columns. Returns `None` if the file has none and none is wanted.
fn choose_lookups(names: Vec<String>, wanted: Option<&str>) -> Result<Option<[String; 2]>, Fault> {
    match &names[..] {
        [] if wanted.is_none() => Ok(None),
        // These are the two lookups that reknit itself writes.
        [rows, columns] if wanted.is_none() && names == ["sources", "targets"] => {
            Ok(Some([rows.clone(), columns.clone()]))
        }
        _ => choose(names, wanted, ["lookup", "FILE:MATRIX:LOOKUP"]).map(|name| Some([name.clone(), name])),
    }
}

/// Reads a lookup for `count` rows or columns. Returns the entry of each on the axis, and the id of each.
fn entries_of(file: &H5File, lookup: &str, count: u64, axis: &Axis) -> Result<(Vec<Option<u32>>, Vec<String>), Fault> {
    let (dataset, place) = (file.dataset(&format!("lookup/{lookup}"))?, format!("in the lookup {}", shown(lookup)));
    if dataset.shape()? != [count] {
        return Err(Fault::new(format!("the ids {place} do not fit the matrix, which has {count} rows or columns")));
    }
    reknit_system::check_memory(u128::from(count) * 256).map_err(reknit_network::Error::from)?;
    let ids = match dataset.datatype()? {
        DatatypeMessage::FixedPoint { .. } => dataset.read_numeric_as::<i128>()?.iter().map(i128::to_string).collect(),
        DatatypeMessage::FloatingPoint { .. } => dataset.read_numeric_as::<f64>()?.iter().map(f64::to_string).collect(),
        _ => dataset.read_strings_lossy()?,
    };
    let mut seen = std::collections::HashSet::new();
    if let Some(id) = ids.iter().find(|&id| !seen.insert(id)) {
        return Err(Fault::new(format!("the zone {} is listed twice", shown(id))).within(&place));
    }
    let entries = ids.iter().map(|id| axis.entry(id.as_bytes()).map_err(|fault| fault.within(&place)));
    Ok((entries.collect::<Result<_, _>>()?, ids))
}

/// Reads a submatrix as `f64`, whatever numeric type the file stores.
fn numbers(dataset: &H5Dataset, start: &[u64], size: &[u64]) -> Result<Vec<f64>, Hdf5Error> {
    match dataset.datatype()? {
        DatatypeMessage::FixedPoint { .. } => {
            Ok(dataset.read_numeric_slice_as::<i128>(start, size)?.into_iter().map(|whole| whole as f64).collect())
        }
        _ => dataset.read_numeric_slice_as(start, size),
    }
}

impl From<Hdf5Error> for Fault {
    fn from(error: Hdf5Error) -> Self {
        Self::new(format!("the OMX file is damaged, or uses a part of HDF5 that reknit cannot read: {error}"))
    }
}
