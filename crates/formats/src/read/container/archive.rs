//! Reads a zip archive, and chooses which of its files to use.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use reknit_network::settings::PART;
use zip::ZipArchive;

use super::{Part, whole};
use crate::error::{Fault, shown};
use crate::foreign;
use crate::format::Format;
use crate::text::names::{has_word, listed};

const SHAPEFILE_COMPANIONS: [&str; 4] = ["shx", "dbf", "prj", "cpg"];

/// A zip archive. It is held in memory as a whole, because its directory is at its end.
pub struct Archive {
    pub zip: ZipArchive<Cursor<Vec<u8>>>,
    names: Vec<String>,
}

pub fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "the zip archive or workbook cannot be read, and may be truncated: {}",
        error.to_string().escape_debug()
    ))
}

impl Archive {
    pub fn read(stream: impl Read) -> Result<Self, Fault> {
        let zip = ZipArchive::new(Cursor::new(whole(stream)?)).map_err(damaged)?;
        let names = zip.file_names().map(|name| name.map(String::from)).collect::<Result<_, _>>().map_err(damaged)?;
        Ok(Self { zip, names })
    }

    pub fn is_workbook(&self) -> bool {
        self.names.iter().any(|name| name == "xl/workbook.xml")
    }

    pub fn member(&mut self, name: &str) -> Result<Vec<u8>, Fault> {
        whole(self.zip.by_name(name).map_err(damaged)?)
    }

    /// If `name` is a `.shp` file, returns the contents of the shapefile's other files, keyed by their extensions.
    pub fn companions(&mut self, name: &str) -> Result<BTreeMap<&'static str, Vec<u8>>, Fault> {
        let (name, mut found) = (name.to_lowercase(), BTreeMap::new());
        let Some(stem) = name.strip_suffix("shp") else { return Ok(found) };
        for extension in SHAPEFILE_COMPANIONS {
            if let Some(other) = self.names.iter().find(|it| it.to_lowercase() == format!("{stem}{extension}")) {
                found.insert(extension, self.member(&other.clone())?);
            }
        }
        Ok(found)
    }

    /// Whether `wanted` names no file of the archive, but may name a layer of a GeoPackage in the archive.
    pub fn may_have_layer(&self, wanted: &str) -> bool {
        self.names.iter().all(|name| name != wanted && base(name) != wanted)
            && self.names.iter().any(|name| Format::of_name(name) == Some(Format::GeoPackage))
    }

    /// Returns the name of the file to read. That is the file which `part` names, or else the only file that is likely
    /// to hold the data. It is an error if no single file stands out.
    pub fn choose(&self, part: Part<'_>, notes: &mut Vec<String>) -> Result<String, Fault> {
        let is_file =
            |name: &&String| !name.starts_with("__MACOSX") && !base(name).is_empty() && !base(name).starts_with('.');
        let mut files: Vec<_> = self.names.iter().filter(is_file).collect();
        let shapefiles: Vec<_> =
            files.iter().filter_map(|it| Some(it.to_lowercase().strip_suffix("shp")?.to_owned())).collect();
        files.retain(|name| !is_beside_a_shapefile(name, &shapefiles));
        let such = |test: &dyn Fn(&String) -> bool| files.iter().copied().filter(|name| test(name)).collect::<Vec<_>>();
        let is_layer = |name: &String| matches!(Format::of_name(name), Some(Format::GeoPackage | Format::Shapefile));
        let is_other_network = |name: &String| {
            let may_be_table = name.ends_with(".txt") && shapefiles.is_empty() || name.ends_with(".xlsx");
            (Format::of_name(name).is_some() || may_be_table) && !is_layer(name)
        };
        if let Some(advice) = files
            .iter()
            .find_map(|name| foreign::of_member(name))
            .filter(|_| part.name.is_none() && !files.iter().any(|name| Format::of_name(name).is_some()))
        {
            return Err(Fault::new(advice));
        }
        let tiers = match part.name {
            Some(wanted) => vec![
                such(&|name| name == wanted),
                such(&|name| base(name) == wanted),
                such(&|name| base(name).strip_suffix(".shp") == Some(wanted)),
            ],
            None => vec![
                files.clone(),
                such(&|name| is_other_network(name) && !has_word(base(name), "readme license licence")),
                such(&|name| {
                    is_other_network(name)
                        && has_word(base(name), "link links edge edges net")
                        && !has_word(base(name), "tod")
                }),
                such(&is_layer),
                such(&|name| {
                    is_layer(name) && part.is_of_network && has_word(base(name), "link links edge edges roads streets")
                }),
            ],
        };
        let Some(&[name]) = tiers.iter().map(Vec::as_slice).find(|tier| tier.len() == 1) else {
            return Err(Fault::new(format!("the archive's files are {}; {}", listed(files), part.how_to_choose())));
        };
        if part.name.is_none() && files.len() > 1 {
            let confirm = if part.is_of_network { PART.with(name) } else { format!("FILE:{name}") };
            notes.push(format!(
                "of the archive's {} files, {} was read; to confirm this, give {confirm}",
                files.len(),
                shown(name)
            ));
        }
        Ok(name.clone())
    }
}

fn base(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or_default()
}

/// Whether `name` is one of the extra files of a shapefile. `stems` are the names of the shapefiles in lower case, up
/// to and including the dot.
fn is_beside_a_shapefile(name: &str, stems: &[String]) -> bool {
    let name = name.to_lowercase();
    Format::of_name(&name).is_none() && stems.iter().any(|stem| name.starts_with(stem))
}
