//! Opens a file that says something about vertices or places, and hands its text to the parser for that in `lists`.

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

/// A file with an id on each line, with one line of them, or with a table or a layer that has them in its columns.
pub struct IdFile<'a> {
    path: &'a Path,
    /// The layer, the sheet or the archive's file in `FILE:PART:COLUMN`.
    part: Option<&'a str>,
    /// What follows the last colon. It is taken for the part if the file has such a part.
    column: Option<&'a str>,
}

/// What is in such a file.
enum Content {
    Text(Input<'static>),
    Layer(Layer),
}

impl Content {
    /// As a table in UTF-8.
    fn into_table(self) -> Result<Input<'static>, Fault> {
        Ok(match self {
            Self::Text(input) => input.in_utf8()?,
            Self::Layer(layer) => Input::new(Cursor::new(layer.as_csv()))?,
        })
    }

    /// The function that makes a fault name its place: a feature in a layer, and a line in text.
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
    /// From `FILE`, `FILE:COLUMN`, `FILE:PART` or `FILE:PART:COLUMN`. A file whose own name has a colon comes first.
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

    /// From a path, whatever its name.
    pub fn at(path: &'a Path) -> Self {
        Self { path, part: None, column: None }
    }

    /// The file, without the column.
    pub fn path(&self) -> &'a Path {
        self.path
    }

    /// The vertices in the file's order. Each guess is added to `notes`.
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

    /// Opens the file as a table of pairs. `FILE:FROM,TO` names its columns of ids, and `FILE:X1,Y1,X2,Y2` those of
    /// coordinates.
    pub fn pairs(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<PairTable<'a>, ReadError> {
        self.parse(Purpose::Table, options, notes, |content, column, _| {
            let input = content.into_table()?;
            let trips = TripTable::of(&input, column)?;
            Ok(PairTable { name: container::name_of(self.path), input, column, trips, mark: options.decimal })
        })
    }

    /// The amount at each vertex: the sum of its rows, or 0. `FILE:AMOUNT` or `FILE:ID,AMOUNT` names the columns.
    pub fn amounts(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<f64>, ReadError> {
        self.parse(Purpose::Table, options, notes, |content, column, notes| {
            amounts::read(content.into_table()?, ids, column, options.decimal, notes)
        })
    }

    /// The amount in each row, if this is `FILE:AMOUNT` and its rows are the same points as those of `points`.
    /// Amounts are then matched to points by row, so the points need no ids. Otherwise it returns `None`, and the caller
    /// must match them by id.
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
            // The amounts' column is read in place of the ids, so that the same rows are passed over as for the points.
            let Some(amount) = column.filter(|column| !column.contains(',')) else { return Ok(None) };
            let (locate, columns) = (content.fault_locator(), [&[amount], axes].concat().join(","));
            let rows = content.into_points(Some(&columns), false, options, &mut Vec::new()).ok();
            rows.filter(|rows| rows.points == places).map(|rows| rows.amounts(notes)).transpose().map_err(locate)
        })
    }

    /// The trips between the zones of two axes, from TNTP, OMX, a matrix or a list. `FILE:AMOUNT` or `FILE:FROM,TO,AMOUNT`
    /// names a list's columns, and `FILE:MATRIX` or `FILE:MATRIX:LOOKUP` the parts of an OMX file.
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

    /// The nodes that the table marks as centroids. A file without such marks is a list of ids, all of them centroids.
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

    /// The nodes that the table marks as centroids, or else those that stand for a `zone_id`.
    pub fn zones(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Zones, ReadError> {
        self.parse(Purpose::Points, options, notes, |content, _, notes| zones::read(content.into_table()?, ids, notes))
    }

    /// The points of a table or of a layer. `FILE:ID`, `FILE:X,Y` or `FILE:ID,X,Y` names the columns.
    pub fn points(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Places, ReadError> {
        self.places(false, options, notes)
    }

    /// The same for the nodes of a network, which must have ids and may lack coordinates. It reads DIMACS's too.
    pub(crate) fn nodes(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Places, ReadError> {
        self.places(true, options, notes)
    }

    fn places(&self, are_nodes: bool, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Places, ReadError> {
        self.parse(Purpose::Points, options, notes, |content, column, notes| {
            let locate = content.fault_locator();
            content.into_points(column, are_nodes, options, notes)?.labelled(are_nodes, notes).map_err(locate)
        })
    }

    /// Gives `parse` the unpacked content and the chosen columns, and puts the file's name before its faults and notes.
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
            // `--part` is about the network's file, so advice that names it does not apply.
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
                return Err(Fault::new(format!("this is {}, and no table or layer", format.title())));
            }
            let mut input = content.input;
            // The network's encoding need not be this file's, so it applies only to what is not UTF-8.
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

/// Does `work`, and puts the file's name before its fault and its notes.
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
