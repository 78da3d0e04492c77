//! Finds vertices by the ids that users type, either one at a time or in a comma-separated list.

use reknit_network::{Id, Ids};
use reknit_output::without_guard;

use crate::error::{Fault, shown};
use crate::text::cells::{Cells, MAX_CELLS};
use crate::text::names;
use crate::text::number::{WholeId, whole_id};

/// Finds the vertex whose id is `text`. It accepts every spelling that the readers treat as the same id, such as `12.0`
/// for `12`, and the spelling in reknit's own output.
pub fn find_id(ids: &Ids, text: &str) -> Result<u32, String> {
    lookup(ids, text).ok_or_else(|| format!("the network has no vertex {}", shown(text)))
}

/// Finds the vertex whose id is in `cell`. An error names `line`.
pub fn vertex_in(ids: &Ids, line: u64, cell: &[u8]) -> Result<u32, Fault> {
    find_id(ids, &String::from_utf8_lossy(cell)).map_err(|message| Fault::at(line, message))
}

pub fn is_vertex(ids: &Ids, cell: &[u8]) -> bool {
    lookup(ids, &String::from_utf8_lossy(cell)).is_some()
}

/// Returns whether the first non-empty cell of the row is the id of a vertex.
pub fn starts_with_vertex(ids: &Ids, row: &Cells) -> bool {
    is_vertex(ids, row.get(row.indentation()))
}

fn lookup(ids: &Ids, text: &str) -> Option<u32> {
    let name = names::clean_id(text);
    let as_number = || match whole_id(&name)? {
        WholeId::Exact(number) => ids.find(Id::Number(number)),
        WholeId::Rounded => None,
    };
    ids.find(Id::Name(&name)).or_else(|| ids.find(Id::Name(without_guard(&name)))).or_else(as_number)
}

/// Finds the vertices of a comma-separated list of ids, in the list's order. An id that contains a comma must be
/// quoted, unless it is the whole list.
pub fn find_ids(ids: &Ids, list: &str) -> Result<Vec<u32>, String> {
    // The whole text is only tried as a name. If ids are numbers, `5,0` is two ids and not 5 with a decimal comma.
    if let Some(vertex) = ids.find(Id::Name(&names::clean_id(list))) {
        return Ok(vec![vertex]);
    }
    let cells = Cells::of_line(list.as_bytes(), b',');
    if cells.width() == 0 {
        return Err(format!("{} is not a list of ids", shown(list)));
    }
    if cells.count() > MAX_CELLS {
        return Err(format!("the line has more ids than the limit of {MAX_CELLS}; put each on a line of its own"));
    }
    cells.iter().map(|cell| find_id(ids, &String::from_utf8_lossy(cell))).collect()
}
