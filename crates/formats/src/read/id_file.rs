//! Opens the input files other than the network: lists of vertices, points, pairs, amounts, zones and trips.
//!
//! This module interprets an argument such as `FILE:COLUMN`, and unpacks and decodes the file. The parsers in `lists`
//! and `demand` then read the content.

use std::convert::identity;
use std::io::Cursor;
use std::path::Path;

use reknit_network::Ids;

use super::container::{self, Part};
use super::layers::Stored;
use super::pair_file::PairTable;
use crate::demand::{self, Axis, Demand};
use crate::error::{Fault, ReadError};
use crate::format::Format;
use crate::layer::{Layer, Purpose, geojson};
use crate::lists::trips::TripTable;
use crate::lists::zones::Zones;
use crate::lists::{Places, Role, amounts, places, vertices, zones};
use crate::options::ReadOptions;
use crate::text::encoding;
use crate::text::input::Input;

/// A file that refers to vertices or points, and the user's choice of a part and of columns in it.
///
/// The file may have one id on each line, or all ids on one line. It may also be a table or a GIS layer with the ids in
/// its columns.
pub struct IdFile<'a> {
    path: &'a Path,
    /// The `PART` of `FILE:PART:COLUMN`, which names a layer, a sheet or a file in an archive.
    part: Option<&'a str>,
    /// The text after the last colon. It names columns, unless it turns out to name a layer of a GeoPackage or a file
    /// in a zip archive.
    column: Option<&'a str>,
}

/// The unpacked content of an [`IdFile`].
enum Content {
    Text(Input<'static>),
    Layer(Layer),
}

impl Content {
    /// Returns the content as a text table in UTF-8.
    fn into_table(self) -> Result<Input<'static>, Fault> {
        Ok(match self {
            Self::Text(input) => input.in_utf8()?,
            Self::Layer(layer) => Input::new(Cursor::new(layer.as_csv()))?,
        })
    }

    /// Returns the function that words a fault's location: as a feature for a layer, and as a line for text.
    fn fault_locator(&self) -> fn(Fault) -> Fault {
        match self {
            Self::Text(_) => identity,
            Self::Layer(_) => Fault::in_feature,
        }
    }

    fn into_points(
        self,
        columns: Option<&str>,
        are_nodes: bool,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<places::Rows, Fault> {
        match self {
            Self::Layer(layer) if !columns.is_some_and(|it| it.contains(',')) => {
                places::of_layer(&layer, columns, notes)
            }
            Self::Layer(_) => places::read(self.into_table()?, columns, are_nodes, None, notes),
            Self::Text(input) => places::read(input, columns, are_nodes, options.decimal, notes),
        }
    }
}

impl<'a> IdFile<'a> {
    /// Parses `FILE`, `FILE:COLUMN`, `FILE:PART` or `FILE:PART:COLUMN`. If the whole text is the path of an existing
    /// file, its colons are taken as part of that path.
    pub fn named(text: &'a str) -> Self {
        let is_file = |file: &str| file == "-" || Path::new(file).is_file();
        let Some((rest, last)) = text.rsplit_once(':').filter(|_| !Path::new(text).exists()) else {
            return Self::at(Path::new(text));
        };
        match rest.rsplit_once(':') {
            _ if is_file(rest) => Self { path: Path::new(rest), part: None, column: Some(last) },
            Some((file, part)) if is_file(file) => Self { path: Path::new(file), part: Some(part), column: Some(last) },
            _ => Self::at(Path::new(text)),
        }
    }

    /// Refers to the file at `path`, without interpreting any colons in it.
    pub fn at(path: &'a Path) -> Self {
        Self { path, part: None, column: None }
    }

    /// Returns the file's path, without the part and the column.
    pub fn path(&self) -> &'a Path {
        self.path
    }

    /// Reads the file as a list of ids, and returns their vertices in the file's order. Each guess that was needed is
    /// added to `notes`.
    pub fn read(
        &self,
        ids: &Ids,
        role: Role,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Vec<u32>, ReadError> {
        self.parse(Purpose::Table, options, notes, |content, column, notes| {
            vertices::read(content.into_table()?, ids, column, role, notes)
        })
    }

    /// Opens the file as a table of pairs. `FILE:FROM,TO` names its columns of ids, and `FILE:X1,Y1,X2,Y2` names its
    /// columns of coordinates.
    pub fn pairs(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<PairTable<'a>, ReadError> {
        self.parse(Purpose::Table, options, notes, |content, column, _| {
            let input = content.into_table()?;
            let trips = TripTable::of(&input, column)?;
            Ok(PairTable { name: container::name_of(self.path), input, column, trips, mark: options.decimal })
        })
    }

    /// Reads an amount for each vertex, which is the sum over the vertex's rows, or 0 if it has none. `FILE:AMOUNT` or
    /// `FILE:ID,AMOUNT` names the columns.
    pub fn amounts(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<f64>, ReadError> {
        self.parse(Purpose::Table, options, notes, |content, column, notes| {
            amounts::read(content.into_table()?, ids, column, options.decimal, notes)
        })
    }

    /// Reads the amount in each row, if this is `FILE:AMOUNT` and its rows are the same points as those of `points`.
    ///
    /// The amounts are then matched to the points by row, so the points need no ids. In any other case it returns
    /// `None`, and the caller must match them by id.
    pub fn amounts_at(
        &self,
        points: &IdFile<'_>,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Option<Vec<f64>>, ReadError> {
        if self.path != points.path || !self.path.is_file() {
            return Ok(None);
        }
        let places = points.points(options, &mut Vec::new())?.points;
        let named: Vec<_> = points.column.iter().flat_map(|text| text.split(',')).collect();
        let axes = named.last_chunk::<2>().map_or(&[][..], |axes| axes);
        self.parse(Purpose::Table, options, &mut Vec::new(), |content, column, _| {
            // We read the column of amounts in place of the ids, so that the same rows are skipped as for the points.
            let Some(amount) = column.filter(|column| !column.contains(',')) else { return Ok(None) };
            let (locate, columns) = (content.fault_locator(), [&[amount], axes].concat().join(","));
            let rows = content.into_points(Some(&columns), false, options, &mut Vec::new()).ok();
            rows.filter(|rows| rows.points == places).map(|rows| rows.amounts(notes)).transpose().map_err(locate)
        })
    }

    /// Reads an origin-destination matrix from TNTP, OMX, a text matrix or a list. `axes` give the zones of its rows
    /// and of its columns.
    ///
    /// `FILE:AMOUNT` or `FILE:FROM,TO,AMOUNT` names the columns of a list. `FILE:MATRIX` or `FILE:MATRIX:LOOKUP` names
    /// the parts of an OMX file.
    pub fn trips(&self, axes: [Axis; 2], options: &ReadOptions, notes: &mut Vec<String>) -> Result<Demand, ReadError> {
        if demand::is_omx(self.path) {
            let (matrix, lookup) = self.part.map_or((self.column, None), |matrix| (Some(matrix), self.column));
            let read = |notes: &mut _| demand::read_omx(self.path, [matrix, lookup], axes, notes);
            return under_name(&container::name_of(self.path), notes, read);
        }
        self.parse(Purpose::Table, options, notes, |content, columns, notes| {
            demand::read_text(content.into_table()?, columns, options.decimal, axes, notes)
        })
    }

    /// Reads the nodes that the table marks as centroids. A file without such marks is read as a list of ids, all of
    /// which are centroids.
    pub(crate) fn centroids(
        &self,
        ids: &Ids,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Zones, ReadError> {
        self.parse(Purpose::Table, options, notes, |content, column, notes| {
            zones::centroids(content.into_table()?, ids, column, notes)
        })
    }

    /// Reads the zones from a table of nodes. These are the nodes that are marked as centroids, or else the nodes that
    /// stand for a `zone_id`.
    pub fn zones(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Zones, ReadError> {
        self.parse(Purpose::Points, options, notes, |content, _, notes| zones::read(content.into_table()?, ids, notes))
    }

    /// Reads the points of a table or a layer. `FILE:ID`, `FILE:X,Y` or `FILE:ID,X,Y` names the columns.
    pub fn points(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Places, ReadError> {
        self.places(false, options, notes)
    }

    /// Reads the coordinates of a network's nodes. Unlike points, nodes must have ids and may lack coordinates. A
    /// DIMACS coordinate file is accepted too.
    pub(crate) fn nodes(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Places, ReadError> {
        self.places(true, options, notes)
    }

    fn places(&self, are_nodes: bool, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Places, ReadError> {
        self.parse(Purpose::Points, options, notes, |content, column, notes| {
            let locate = content.fault_locator();
            content.into_points(column, are_nodes, options, notes)?.labelled(are_nodes, notes).map_err(locate)
        })
    }

    /// Unpacks and decodes the file, and calls `parse` with the content and the columns that the user chose. The file's
    /// name is added to any error and to each note.
    fn parse<T>(
        &self,
        purpose: Purpose,
        options: &ReadOptions,
        notes: &mut Vec<String>,
        parse: impl FnOnce(Content, Option<&'a str>, &mut Vec<String>) -> Result<T, Fault>,
    ) -> Result<T, ReadError> {
        let (stream, name) = container::open(self.path)?;
        under_name(&name, notes, |notes| {
            let is_member =
                |text: &&str| self.part.is_none() && name.ends_with(".zip") && Format::of_name(text).is_some();
            let mut column = self.column;
            let part = Part::of_other_file(column.take_if(|text| is_member(&&**text)).or(self.part));
            let mut content = container::unpack(stream, &name, part, None)?;
            // We cut the advice off these notes. It may name `--part`, which applies only to the network's file.
            notes.extend(content.notes.drain(..).filter_map(|note| note.split(';').next().map(String::from)));
            let binary = Format::of_binary(content.input.head())?;
            if content.part.name.is_some() && binary != Some(Format::GeoPackage) {
                return Err(Fault::new("only a GeoPackage, a workbook or a zip archive has parts; write FILE:COLUMN"));
            }
            if binary.is_some_and(Format::is_layer) {
                let mut stored = Stored::of(content, Some(self.path), None, notes)?;
                column.take_if(|name| stored.choose(name));
                return parse(Content::Layer(stored.layer(purpose, notes)?), column, notes);
            } else if let Some(format) = binary {
                return Err(Fault::new(format!("this is {}, not a table or a layer", format.title())));
            }
            let mut input = content.input;
            // The user's encoding is that of the network's file, and this file may differ. So we apply it only if this
            // file is not valid UTF-8.
            let label = options.encoding.as_deref().filter(|_| str::from_utf8(input.head_lines()).is_err());
            if let Some(encoding) = encoding::stated(input.head(), label)? {
                input = input.decoded(encoding)?;
            }
            match geojson::is_geojson(input.head()) {
                true => parse(Content::Layer(geojson::read(input.into_reader())?), column, notes),
                false => parse(Content::Text(input), column, notes),
            }
        })
    }
}

/// Runs `work`, and prefixes its error and its notes with the file's name.
pub(super) fn under_name<T>(
    name: &str,
    notes: &mut Vec<String>,
    work: impl FnOnce(&mut Vec<String>) -> Result<T, Fault>,
) -> Result<T, ReadError> {
    let mut own_notes = Vec::new();
    let result = work(&mut own_notes);
    notes.extend(own_notes.into_iter().map(|note| format!("{name}: {note}")));
    result.map_err(|fault| fault.in_file(name))
}
