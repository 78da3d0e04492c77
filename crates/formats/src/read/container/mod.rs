//! Opens a file, and takes its content out of whatever packs it: a compressor, a zip archive or a workbook.

#[cfg(feature = "all-formats")]
mod archive;
#[cfg(feature = "all-formats")]
mod workbook;
#[cfg(feature = "all-formats")]
mod zstd;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

#[cfg(feature = "all-formats")]
use self::archive::Archive;
use crate::error::{Fault, ReadError};
use crate::options::ReadOptions;
use crate::text::input::Input;

/// The most layers around a file. An archive can hold itself.
const MAX_LAYERS: usize = 4;

/// What is inside all the layers.
pub struct Content<'a> {
    pub input: Input<'a>,
    /// The innermost name, whose extension hints at the format.
    pub name: String,
    /// Whether it is a workbook's sheet, written out as CSV in UTF-8.
    pub is_sheet: bool,
    /// Whether an archive or a workbook was among the layers.
    pub had_parts: bool,
    pub notes: Vec<String>,
}

/// The stream of a file, or of standard input for `-`, and its name in messages.
pub fn open(path: &Path) -> Result<(Box<dyn Read + Send>, String), ReadError> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), "standard input".into()));
    }
    let file = File::open(path).map_err(|error| Fault::from(error).in_file(path.display()))?;
    Ok((Box::new(file), path.display().to_string()))
}

pub fn unpack<'a>(stream: impl Read + Send + 'a, name: &str, options: &ReadOptions) -> Result<Content<'a>, Fault> {
    let mut content = Content {
        input: Input::new(stream)?,
        name: name.to_owned(),
        is_sheet: false,
        had_parts: false,
        notes: Vec::new(),
    };
    for _ in 0..=MAX_LAYERS {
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
                let archive = Archive::read(input.into_reader())?;
                let part = options.part.as_deref().filter(|_| !content.had_parts || archive.is_workbook());
                content.had_parts = true;
                if archive.is_workbook() {
                    let text = workbook::sheet_as_csv(archive, part, options.decimal, &mut content.notes)?;
                    return Ok(Content { input: Input::new(io::Cursor::new(text))?, is_sheet: true, ..content });
                }
                let bytes;
                (content.name, bytes) = archive.member(part, &mut content.notes)?;
                Input::new(io::Cursor::new(bytes))?
            }
            _ => return Ok(Content { input, ..content }),
        };
    }
    Err(Fault::new(format!("the file is packed more than {MAX_LAYERS} times over; unpack it")))
}
