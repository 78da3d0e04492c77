//! Ids as users type them: one, or a list between commas.

use reknit_network::{Id, Ids};
use reknit_output::without_guard;

use crate::error::{Fault, shown};
use crate::text::cells::{Cells, MAX_CELLS};
use crate::text::names;
use crate::text::number::{WholeId, whole_id};

/// The vertex that `text` names, spelled in any way that a reader takes for the same id, or as reknit writes it.
pub fn find_id(ids: &Ids, text: &str) -> Result<u32, String> {
    lookup(ids, text).ok_or_else(|| format!("the network has no vertex {}", shown(text)))
}

/// The vertex in a cell on this line.
pub fn vertex_in(ids: &Ids, line: u64, cell: &[u8]) -> Result<u32, Fault> {
    find_id(ids, &String::from_utf8_lossy(cell)).map_err(|message| Fault::at(line, message))
}

pub fn is_vertex(ids: &Ids, cell: &[u8]) -> bool {
    lookup(ids, &String::from_utf8_lossy(cell)).is_some()
}

/// Whether the row's first cell that is not empty is an id.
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
    if cells.count() > MAX_CELLS {
        return Err(format!("the line has more ids than the limit of {MAX_CELLS}; put each on a line of its own"));
    }
    cells.iter().map(|cell| find_id(ids, &String::from_utf8_lossy(cell))).collect()
}
