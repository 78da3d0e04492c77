//! Ids that the user gives to choose vertices: one, a list between commas, or a file.

use std::path::Path;

use reknit_network::{Id, Ids};

use super::table::cells::Cells;
use crate::error::{Fault, shown};
use crate::text::input::Input;
use crate::text::lines::{Lines, trim};
use crate::text::number::{WholeId, whole_id};
use crate::text::{encoding, names};
use crate::write::csv::without_guard;
use crate::{ReadError, ReadOptions};

/// The vertex that `text` names, spelled in any way that a reader takes for the same id, or as reknit writes it.
pub fn find_id(ids: &Ids, text: &str) -> Result<u32, String> {
    let name = names::clean_id(text);
    let as_number = || match whole_id(&name)? {
        WholeId::Exact(number) => ids.find(Id::Number(number)),
        WholeId::Rounded => None,
    };
    let found = ids.find(Id::Name(&name)).or_else(|| ids.find(Id::Name(without_guard(&name)))).or_else(as_number);
    found.ok_or_else(|| format!("the network has no vertex {}", shown(text)))
}

/// The vertices of a list between commas, in its order. An id that has a comma stands alone or in quotes.
pub fn find_ids(ids: &Ids, list: &str) -> Result<Vec<u32>, String> {
    // Among numbers, `5,0` is two ids.
    if let Some(vertex) = ids.find(Id::Name(&names::clean_id(list))) {
        return Ok(vec![vertex]);
    }
    let cells = Cells::of_line(list.as_bytes(), b',');
    if cells.width() == 0 {
        return Err(format!("{} is no list of ids", shown(list)));
    }
    cells.iter().map(|cell| find_id(ids, &String::from_utf8_lossy(cell))).collect()
}

/// The vertices of a file with an id on each line, or with one line of them. The first line may be a header such as `id`.
pub fn read_ids(ids: &Ids, path: &Path, options: &ReadOptions) -> Result<Vec<u32>, ReadError> {
    let (stream, name) = super::open(path)?;
    let vertices = Input::unpacked(stream).map_err(Fault::from).and_then(|input| read_lines(ids, input, options));
    vertices.map_err(|fault| fault.in_file(name))
}

fn read_lines(ids: &Ids, mut input: Input<'_>, options: &ReadOptions) -> Result<Vec<u32>, Fault> {
    // The network's encoding need not be this file's, so it applies only to what is not UTF-8.
    let label = options.encoding.as_deref().filter(|_| str::from_utf8(input.head_lines()).is_err());
    if let Some(encoding) = encoding::stated(input.head(), label)? {
        input = input.decoded(encoding)?;
    }
    let mut lines = Lines::new(input.into_reader());
    let (mut numbers, mut texts) = (Vec::new(), Vec::new());
    while lines.advance_to_content()? {
        numbers.push(lines.number());
        texts.push(trim(lines.line()).to_vec());
    }
    let (mut vertices, line_count) = (Vec::new(), texts.len());
    for (index, (text, line)) in encoding::decode_all(texts).0.iter().zip(numbers).enumerate() {
        // Other columns may hold numbers that happen to be ids.
        let cells = Cells::of_line(text.as_bytes(), b',').width();
        if line_count > 1 && cells > 1 && ids.find(Id::Name(&names::clean_id(text))).is_none() {
            return Err(Fault::at(line, format!("the line has {cells} columns; give one id on each line")));
        }
        match find_ids(ids, text) {
            Ok(found) => vertices.extend(found),
            Err(_) if index == 0 && is_header(text) => {}
            Err(message) => return Err(Fault::at(line, message)),
        }
    }
    if vertices.is_empty() { Err(Fault::new("the file has no ids")) } else { Ok(vertices) }
}

/// Any other first line may be a mistyped id, which must not vanish.
fn is_header(line: &str) -> bool {
    let key = names::column_key(line);
    let stem = key.strip_suffix('s').unwrap_or(&key);
    let stem = stem.strip_suffix("id").unwrap_or(stem);
    ["", "vertex", "node", "zone", "source", "target", "origin", "destination", "from", "to", "name", "osm"]
        .contains(&stem)
        && !key.is_empty()
}
