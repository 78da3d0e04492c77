//! A zip archive, and the one file in it that is the network.

use std::io::{Cursor, Read};

use reknit_network::internal::Growth;
use reknit_network::settings::PART;
use zip::ZipArchive;

use crate::error::{Fault, shown};
use crate::foreign;
use crate::format::Format;
use crate::text::names::{has_word, listed};

const CHUNK_BYTES: u64 = 1 << 20;

/// Its directory is at its end, so all of it is held in memory.
pub struct Archive {
    pub zip: ZipArchive<Cursor<Vec<u8>>>,
    names: Vec<String>,
}

/// All of a stream, unless it outgrows the memory.
fn whole(mut stream: impl Read) -> Result<Vec<u8>, Fault> {
    let (mut bytes, mut growth) = (Vec::new(), Growth::default());
    loop {
        match stream.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes)? {
            0 => return Ok(bytes),
            count => growth.add(2 * count)?,
        }
    }
}

pub fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "the zip archive or workbook cannot be read, and may be cut short: {}",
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

    /// The name and the bytes of the file that is `wanted`, or else of the one that can be the network.
    pub fn member(mut self, wanted: Option<&str>, notes: &mut Vec<String>) -> Result<(String, Vec<u8>), Fault> {
        let name = self.choose(wanted, notes)?;
        let bytes = whole(self.zip.by_name(&name).map_err(damaged)?)?;
        Ok((name, bytes))
    }

    fn choose(&self, wanted: Option<&str>, notes: &mut Vec<String>) -> Result<String, Fault> {
        let base = |name: &String| name.rsplit('/').next().unwrap_or_default().to_owned();
        let is_file =
            |name: &&String| !name.starts_with("__MACOSX") && !base(name).is_empty() && !base(name).starts_with('.');
        let files: Vec<_> = self.names.iter().filter(is_file).collect();
        let such = |test: &dyn Fn(&String) -> bool| files.iter().copied().filter(|name| test(name)).collect::<Vec<_>>();
        let has_format =
            |name: &String| Format::of_name(name).is_some() || name.ends_with(".txt") || name.ends_with(".xlsx");
        if let Some(advice) = files
            .iter()
            .find_map(|name| foreign::of_member(name))
            .filter(|_| wanted.is_none() && !files.iter().any(|name| Format::of_name(name).is_some()))
        {
            return Err(Fault::new(advice));
        }
        let tiers = match wanted {
            Some(wanted) => vec![such(&|name| name == wanted), such(&|name| base(name) == wanted)],
            None => vec![
                files.clone(),
                such(&|name| has_format(name) && !has_word(&base(name), "readme license licence")),
                such(&|name| {
                    has_format(name)
                        && has_word(&base(name), "link links edge edges net")
                        && !has_word(&base(name), "tod")
                }),
            ],
        };
        let Some(&[name]) = tiers.iter().map(Vec::as_slice).find(|tier| tier.len() == 1) else {
            return Err(Fault::new(format!(
                "the archive's files are {}; name the network's with {PART}",
                listed(files)
            )));
        };
        if wanted.is_none() && files.len() > 1 {
            notes.push(format!(
                "of the archive's {} files, {} was read; {} confirms it",
                files.len(),
                shown(name),
                PART.with(name)
            ));
        }
        Ok(name.clone())
    }
}
