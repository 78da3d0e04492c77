//! Opens a file, and unpacks its content from any containers around it: compression (gzip, bzip2, xz or zstd), a zip
//! archive or an Excel workbook. Containers are recognised by their first bytes, and may be nested.

#[cfg(feature = "all-formats")]
mod archive;
#[cfg(feature = "all-formats")]
mod workbook;
#[cfg(feature = "all-formats")]
mod zstd;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use reknit_network::internal::Growth;
use reknit_network::settings::PART;

#[cfg(feature = "all-formats")]
use self::archive::Archive;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, ReadError};
use crate::text::input::Input;

/// The most containers that may be nested. A limit is needed because an archive can contain itself.
const MAX_NESTING: usize = 4;

const CHUNK_BYTES: u64 = 1 << 20;

/// The user's choice within a container: a file of an archive, a sheet of a workbook or a layer of a GeoPackage.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub name: Option<&'a str>,
    /// Whether the container holds the network, which decides the advice in messages. The network's part is chosen with
    /// an option, and the part of any other file is written as `FILE:NAME`.
    is_of_network: bool,
}

impl<'a> Part<'a> {
    pub fn of_network(name: Option<&'a str>) -> Self {
        Self { name, is_of_network: true }
    }

    pub fn of_other_file(name: Option<&'a str>) -> Self {
        Self { name, is_of_network: false }
    }

    pub fn how_to_choose(self) -> String {
        format!("choose one with {}", if self.is_of_network { PART.to_string() } else { "FILE:NAME".into() })
    }
}

/// The content of a file, after all its containers have been unpacked.
pub struct Content<'a, 'b> {
    pub input: Input<'a>,
    /// The name of the innermost file. Its extension is a hint at the format.
    pub name: String,
    /// Whether the content is a sheet of a workbook, which has been converted to CSV in UTF-8.
    pub is_sheet: bool,
    /// The user's choice of a part. Its name is `None` if an archive or a workbook has already used it.
    pub part: Part<'b>,
    /// This is `Some` if the content comes from an archive. For a shapefile, it then holds the other files, keyed by
    /// their extensions.
    pub companions: Option<BTreeMap<&'static str, Vec<u8>>>,
    pub notes: Vec<String>,
}

/// Reads a whole stream into memory. Returns an error if it would not fit.
pub fn whole(mut stream: impl Read) -> Result<Vec<u8>, Fault> {
    let (mut bytes, mut growth) = (Vec::new(), Growth::default());
    loop {
        match stream.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes)? {
            0 => return Ok(bytes),
            count => growth.add(2 * count)?,
        }
    }
}

/// Opens a file, or standard input for the path `-`. Returns the stream, and the name that messages use for it.
pub fn open(path: &Path) -> Result<(Box<dyn Read + Send>, String), ReadError> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), name_of(path)));
    }
    let file = File::open(path).map_err(|error| Fault::from(error).in_file(path.display()))?;
    Ok((Box::new(file), name_of(path)))
}

pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// Unpacks one container after another until it reaches the content. `decimal` is the decimal mark with which a
/// workbook's numbers are written as text.
pub fn unpack<'a, 'b>(
    stream: impl Read + Send + 'a,
    name: &str,
    part: Part<'b>,
    decimal: Option<DecimalMark>,
) -> Result<Content<'a, 'b>, Fault> {
    let (input, name) = (Input::new(stream)?, name.to_owned());
    let mut content = Content { input, name, is_sheet: false, part, companions: None, notes: Vec::new() };
    for _ in 0..=MAX_NESTING {
        let input = content.input;
        content.input = match input.head() {
            [0x1F, 0x8B, ..] => Input::new(flate2::read::MultiGzDecoder::new(input.into_reader()))?,
            #[cfg(feature = "all-formats")]
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => {
                Input::new(bzip2::read::MultiBzDecoder::new(input.into_reader()))?
            }
            #[cfg(feature = "all-formats")]
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => {
                let kibibytes = u32::try_from(reknit_system::available_memory() / 2048).unwrap_or(u32::MAX);
                Input::new(lzma_rust2::XzReader::new_mem_limit(input.into_reader(), true, kibibytes))?
            }
            #[cfg(feature = "all-formats")]
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                Input::new(zstd::Frames::new(input.into_reader()))?
            }
            #[cfg(feature = "all-formats")]
            [b'P', b'K', 3, 4, ..] => {
                let mut archive = Archive::read(input.into_reader())?;
                if archive.is_workbook() {
                    content.part.name = None;
                    let text = workbook::sheet_as_csv(archive, part.name, decimal, &mut content.notes)?;
                    return Ok(Content { input: Input::new(io::Cursor::new(text))?, is_sheet: true, ..content });
                }
                let name = content.part.name.take_if(|name| !archive.may_have_layer(name));
                content.name = archive.choose(Part { name, ..part }, &mut content.notes)?;
                content.companions = Some(archive.companions(&content.name)?);
                let bytes = archive.member(&content.name)?;
                Input::new(io::Cursor::new(bytes))?
            }
            _ => return Ok(Content { input, ..content }),
        };
    }
    Err(Fault::new(format!("the file has more than {MAX_NESTING} nested levels of archives or compression; unpack it")))
}
