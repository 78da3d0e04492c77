//! Reads a layer from a GeoPackage, which is an SQLite database with a table for each layer.

use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OptionalExtension};

use super::{Layer, Purpose};
use crate::error::{Fault, shown};
use crate::text::geometry::Geometry;
use crate::text::names::listed;

/// A GeoPackage that has been loaded into memory, and the list of its layers.
pub struct Package {
    database: Connection,
    entries: Vec<Entry>,
}

/// A layer, as the GeoPackage's table of contents describes it.
struct Entry {
    name: String,
    /// The name of the geometry column, the geometry type, and the id of the coordinate system. This is `None` for a
    /// plain table of attributes.
    geometry: Option<(String, String, i64)>,
}

impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Self {
        Self::new(format!("the GeoPackage cannot be read, and may be truncated: {}", error.to_string().escape_debug()))
    }
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl Package {
    pub fn open(mut bytes: Vec<u8>) -> Result<Self, Fault> {
        // We check that the file ends with a whole page, because SQLite would silently fill the rest with zeros. In the
        // header's page size, the value 1 stands for 65,536.
        let page_bytes = bytes.get(16..18).map_or(0, |size| usize::from(size[0]) << 8 | usize::from(size[1]) << 16);
        if !bytes.len().is_multiple_of(page_bytes) {
            return Err(Fault::new("the GeoPackage is damaged or truncated"));
        }
        // SQLite cannot open a database in write-ahead mode from memory, and QGIS may leave a file in that mode. These
        // two bytes are then 2, so we reset them.
        bytes.iter_mut().skip(18).take(2).for_each(|version| *version = 1);
        let mut database = Connection::open_in_memory()?;
        database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true)?;
        database.pragma_update(None, "trusted_schema", false)?;
        let has = |table: &str| database.prepare("SELECT 1 FROM sqlite_master WHERE name = ?1")?.exists([table]);
        if !has("gpkg_contents")? {
            return Err(Fault::new(
                "this is an SQLite database, but not a GeoPackage; convert it with `ogr2ogr layer.gpkg FILE`",
            ));
        }
        let query = match has("gpkg_geometry_columns")? {
            true => {
                "SELECT table_name, column_name, geometry_type_name, g.srs_id FROM gpkg_contents
                 LEFT JOIN gpkg_geometry_columns AS g USING (table_name) WHERE data_type IN ('features', 'attributes')"
            }
            false => "SELECT table_name, NULL FROM gpkg_contents WHERE data_type = 'attributes'",
        };
        let entry = |row: &rusqlite::Row<'_>| {
            let described = |column| Ok::<_, rusqlite::Error>((column, row.get(2)?, row.get(3)?));
            Ok(Entry { name: row.get(0)?, geometry: row.get::<_, Option<String>>(1)?.map(described).transpose()? })
        };
        let entries = database.prepare(query)?.query_map([], entry)?.collect::<Result<_, _>>()?;
        Ok(Self { database, entries })
    }

    pub fn has_layer(&self, name: &str) -> bool {
        self.entries.iter().any(|entry| entry.name.eq_ignore_ascii_case(name))
    }

    /// Reads the layer named `wanted`. If no name is given, it reads the file's only layer, or else the only layer that
    /// suits `purpose`.
    ///
    /// `how_to_choose` is the advice on choosing a layer that is appended to notes and errors.
    pub fn layer(
        &self,
        wanted: Option<&str>,
        purpose: Purpose,
        how_to_choose: &str,
        notes: &mut Vec<String>,
    ) -> Result<Layer, Fault> {
        let is_meant = |entry: &&Entry| {
            wanted.map_or_else(|| self.suits(entry, purpose), |it| entry.name.eq_ignore_ascii_case(it))
        };
        let names = listed(self.entries.iter().map(|entry| &entry.name));
        let noun = match purpose {
            Purpose::Lines => " of lines",
            Purpose::Points => " of points",
            Purpose::Table => "",
        };
        match (&self.entries.iter().filter(is_meant).collect::<Vec<_>>()[..], wanted, &self.entries[..]) {
            (_, _, []) => Err(Fault::new("the GeoPackage has no layer of features")),
            ([], None, [entry]) | (&[entry, ..], Some(_), _) | (&[entry], None, [_]) => self.read(entry),
            ([entry], None, _) => {
                notes.push(format!(
                    "the layer {} was read, since it is the only layer{noun}; {how_to_choose}",
                    shown(&entry.name)
                ));
                self.read(entry)
            }
            ([], Some(wanted), _) => {
                Err(Fault::new(format!("there is no layer {}; the layers are {names}", shown(wanted))))
            }
            ([], None, _) => Err(Fault::new(format!("there is no layer{noun} among {names}; {how_to_choose}"))),
            (several, None, _) => {
                let names = listed(several.iter().map(|entry| &entry.name));
                Err(Fault::new(format!("there are several layers{noun}: {names}; {how_to_choose}")))
            }
        }
    }

    fn suits(&self, entry: &Entry, purpose: Purpose) -> bool {
        let Some((column, kind, _)) = &entry.geometry else { return purpose == Purpose::Table };
        let mut kind = kind.to_uppercase();
        // A layer of mixed types, such as LineString and MultiLineString, is judged by its first geometry.
        if kind == "GEOMETRY" {
            let query = format!("SELECT {0} FROM {1} WHERE {0} NOT NULL LIMIT 1", quoted(column), quoted(&entry.name));
            let first = self.database.query_row(&query, [], |row| Ok(geometry(row.get_ref(0)?)));
            kind = first.unwrap_or_default().kind().to_uppercase();
        }
        match purpose {
            Purpose::Lines => kind.contains("STRING") || kind.ends_with("CURVE"),
            Purpose::Points => kind.contains("POINT"),
            Purpose::Table => true,
        }
    }

    fn read(&self, entry: &Entry) -> Result<Layer, Fault> {
        let mut statement = self.database.prepare(&format!("SELECT * FROM {}", quoted(&entry.name)))?;
        let mut names: Vec<_> = statement.column_names().map(str::to_owned).collect();
        let (shapes, system) = match &entry.geometry {
            Some((column, _, id)) => (names.iter().position(|it| it.eq_ignore_ascii_case(column)), self.system(*id)?),
            None => (None, None),
        };
        let others: Vec<_> = (0..names.len()).filter(|&column| Some(column) != shapes).collect();
        shapes.into_iter().for_each(|column| drop(names.remove(column)));
        let (mut layer, mut rows) = (Layer::new(names, system), statement.query([])?);
        while let Some(row) = rows.next()? {
            let shape = shapes.map(|column| row.get_ref(column)).transpose()?.map(geometry).unwrap_or_default();
            let cells: Result<Vec<_>, _> = others.iter().map(|&column| row.get_ref(column).map(cell)).collect();
            layer.push(cells?, shape)?;
        }
        Ok(layer)
    }

    /// Returns the coordinate system with this id. The result is a code such as `EPSG:27700` if we know that code, and
    /// otherwise the system's well-known text, if the file has it.
    fn system(&self, id: i64) -> Result<Option<String>, Fault> {
        let query =
            "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?1";
        let row = self.database.query_row(query, [id], |row| <(String, i64, String)>::try_from(row)).optional()?;
        // The ids 0 and -1 stand for undefined systems. GDAL writes a third such system, which we recognise by its
        // name.
        let defined = row.filter(|(.., text)| id > 0 && !text.contains("Undefined"));
        Ok(defined.map(|(authority, code, text)| {
            let code = format!("{authority}:{code}");
            if super::system::is_in_table(&code) || !text.contains('[') { code } else { text }
        }))
    }
}

fn cell(value: ValueRef<'_>) -> String {
    match value {
        ValueRef::Null | ValueRef::Blob(_) => String::new(),
        ValueRef::Integer(integer) => integer.to_string(),
        ValueRef::Real(real) => real.to_string(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into_owned(),
    }
}

/// Parses a geometry cell. The cell has a header of eight bytes, then a bounding box whose size depends on the header's
/// flags, and then the geometry as well-known binary (WKB).
fn geometry(value: ValueRef<'_>) -> Geometry {
    const BOX_BYTES: [usize; 5] = [0, 32, 48, 48, 64];
    let binary = match value {
        ValueRef::Null => return Geometry::Absent,
        ValueRef::Blob(blob @ [b'G', b'P', _, flags, ..]) => {
            BOX_BYTES.get(usize::from(flags >> 1 & 7)).and_then(|bytes| blob.get(8 + bytes..))
        }
        _ => None,
    };
    binary.map_or(Geometry::Faulty("the geometry is damaged"), Geometry::of_binary)
}
