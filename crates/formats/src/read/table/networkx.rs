//! Reads NetworkX's default edge list. Each line has two ids and then the edge's attributes as a Python dictionary, as
//! in `1 2 {'weight': 7}`.

use std::io::BufRead;

use reknit_network::settings::UNWEIGHTED;

use crate::error::{Fault, shown};
use crate::format::Format;
use crate::links::{Header, LinkTable, Reading};
use crate::options::ReadOptions;
use crate::table::Sample;
use crate::table::line::{COMMENT_MARKERS, comment_marker};
use crate::text::cells::{Cells, SPACES};
use crate::text::lines::{Lines, trim};

/// The most attributes that an edge may have.
const MAX_ATTRIBUTES: usize = 1000;

/// One parsed line: the edge's two ids, and the name and value of each attribute.
struct Edge<'a> {
    ends: Cells,
    attributes: Vec<(&'a [u8], &'a [u8])>,
}

impl<'a> Edge<'a> {
    fn of(line: &'a [u8]) -> Option<Self> {
        let (ids, dictionary) = line.split_at(memchr::memchr(b'{', line)?);
        // The delimiter is the character before the dictionary.
        let ends = Cells::of_line(
            ids,
            ids.last().map(|&last| if last == b'\t' && !trim(ids).contains(&b'\t') { SPACES } else { last })?,
        );
        let inside = trim(dictionary).strip_prefix(b"{")?.strip_suffix(b"}")?;
        let attribute = |item: &'a [u8]| match split_outside_brackets(item, b':')[..] {
            [name, value] => Some((bare(name), bare(value))),
            _ => None,
        };
        let items = split_outside_brackets(inside, b',').into_iter().filter(|item| !trim(item).is_empty());
        let attributes: Vec<_> = items.map(attribute).collect::<Option<_>>()?;
        (ends.width() == 2 && attributes.len() <= MAX_ATTRIBUTES).then_some(Self { ends, attributes })
    }

    fn cells(&self, names: &[String]) -> Cells {
        let value =
            |name: &String| self.attributes.iter().find(|(own, _)| *own == name.as_bytes()).map_or(&[][..], |it| it.1);
        self.ends.iter().chain(names[2..].iter().map(value)).collect()
    }
}

/// Splits `text` at each `separator` that is outside all quotes and brackets.
fn split_outside_brackets(text: &[u8], separator: u8) -> Vec<&[u8]> {
    let (mut depth, mut quote, mut is_escaped) = (0usize, None, false);
    let separates = |&byte: &u8| {
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{' | b'<') => depth += 1,
            (None, b')' | b']' | b'}' | b'>') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0 && byte == separator,
        }
        false
    };
    text.split(separates).take(MAX_ATTRIBUTES + 2).collect()
}

/// Removes the quotes around a value, and a wrapper such as the `np.float64(...)` that NumPy 2 writes.
fn bare(value: &[u8]) -> &[u8] {
    let value = trim(value);
    let wrapped =
        value.strip_prefix(b"np.").and_then(|rest| rest[memchr::memchr(b'(', rest)? + 1..].strip_suffix(b")"));
    match wrapped.unwrap_or(value) {
        [b'\'', inside @ .., b'\''] | [b'"', inside @ .., b'"'] => inside,
        other => other,
    }
}

/// Returns a header if the sample is in NetworkX's format. Its columns are the two ids, and the attributes that occur
/// in the sample.
pub fn header(sample: &Sample) -> Option<Header> {
    Edge::of(&sample.lines.first()?.text)?;
    let edges: Vec<_> = sample.lines.iter().filter_map(|line| Edge::of(&line.text)).collect();
    let mut names = vec!["first id".to_owned(), "second id".to_owned()];
    for (name, _) in edges.iter().flat_map(|edge| &edge.attributes) {
        let name = String::from_utf8_lossy(name).into_owned();
        if names.len() < MAX_ATTRIBUTES && !names.contains(&name) {
            names.push(name);
        }
    }
    let sample = edges.iter().map(|edge| edge.cells(&names)).collect();
    Some(Header {
        sample,
        ends: Some([0, 1]),
        weights: &["weight", "length"],
        has_attributes: true,
        ..Header::named(names)
    })
}

pub fn read(mut lines: Lines<impl BufRead>, header: Header, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut table = LinkTable::new(header, options)?;
    while lines.advance_to_content()? {
        let line = lines.number();
        let edge = Edge::of(lines.line());
        if line <= options.skip_lines || edge.is_none() && comment_marker(lines.line(), COMMENT_MARKERS).is_some() {
            continue;
        }
        let edge = edge
            .ok_or_else(|| Fault::at(line, "the line is not two ids and a dictionary, as NetworkX writes an edge"))?;
        let is_new = |name: &[u8]| !table.header().names.iter().any(|known| known.as_bytes() == name);
        if let Some((name, _)) =
            edge.attributes.iter().find(|(name, _)| table.weight().is_none() && !options.unweighted && is_new(name))
        {
            return Err(Fault::at(
                line,
                format!("the edge has {}, and the first edges have no weight; give {UNWEIGHTED}", shown(name)),
            ));
        }
        table.add(&edge.cells(&table.header().names), None, line)?;
    }
    table.into_reading(Format::EdgeList)
}
