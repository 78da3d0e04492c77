//! Opens the binary GIS formats, which are GeoPackages and shapefiles. It serves networks as well as files of points
//! and tables of amounts.

use std::io;
use std::path::Path;

use super::container::{Content, Part, whole};
use crate::error::Fault;
use crate::format::SQLITE_MAGIC;
use crate::layer::geopackage::Package;
use crate::layer::{Layer, Purpose, shapefile};

/// An opened GIS file: a shapefile with its one layer, or a GeoPackage from which a layer is still to be read.
pub enum Stored<'a> {
    One(Layer),
    Package(Package, Part<'a>),
}

impl<'a> Stored<'a> {
    /// Opens the GeoPackage or the shapefile in `content`. A shapefile's other files are taken from its archive if it
    /// came in one, and otherwise from beside `path`.
    pub fn of(
        content: Content<'_, 'a>,
        path: Option<&Path>,
        encoding: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let Content { input, part, mut companions, .. } = content;
        let bytes = whole(input.into_reader())?;
        if bytes.starts_with(SQLITE_MAGIC) {
            notes.extend(path.and_then(unsaved_edits));
            return Ok(Self::Package(Package::open(bytes)?, part));
        }
        let companion = |extension: &str| match (&mut companions, path) {
            (Some(archived), _) => Ok(archived.remove(extension)),
            (None, Some(path)) => beside(path, extension),
            (None, None) => Ok(None),
        };
        Ok(Self::One(shapefile::read(&bytes, companion, encoding, notes)?))
    }

    /// Chooses the layer called `name`, if the file has such a layer and none has been chosen yet. Returns whether it
    /// did.
    pub fn choose(&mut self, name: &'a str) -> bool {
        let Self::Package(package, part) = self else { return false };
        let is_a_layer = part.name.is_none() && package.has_layer(name);
        part.name = part.name.or(is_a_layer.then_some(name));
        is_a_layer
    }

    pub fn layer(self, purpose: Purpose, notes: &mut Vec<String>) -> Result<Layer, Fault> {
        match self {
            Self::One(layer) => Ok(layer),
            Self::Package(package, part) => package.layer(part.name, purpose, &part.how_to_choose(), notes),
        }
    }
}

/// Reads the file that has the same name as `path` but this extension, in lower or upper case, if that file exists.
fn beside(path: &Path, extension: &str) -> Result<Option<Vec<u8>>, Fault> {
    for path in [extension.to_owned(), extension.to_uppercase()].map(|extension| path.with_extension(extension)) {
        match std::fs::File::open(&path) {
            Ok(file) => return whole(file).map(Some),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(Fault::new(format!("{} cannot be read: {error}", path.display()))),
        }
    }
    Ok(None)
}

/// Returns a warning if the GeoPackage has a write-ahead log beside it. While a GIS has the file open, the latest edits
/// may be only in that log, which we do not read.
fn unsaved_edits(path: &Path) -> Option<String> {
    let mut log = path.as_os_str().to_owned();
    log.push("-wal");
    std::fs::metadata(&log).is_ok_and(|log| log.len() > 0).then(|| {
        format!("edits that are still in {} were not read; close the GeoPackage in your GIS first", log.display())
    })
}
