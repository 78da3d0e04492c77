//! Reads the `.gr` format of the DIMACS shortest path challenge.
//!
//! A file has an optional header line `p sp VERTICES ARCS`, and then a line `a FROM TO WEIGHT` for each arc. Lines that
//! start with `c` are comments.

use std::io::BufRead;

use reknit_network::settings::FORMAT;

use super::announced::{add_vertices, check_announced, check_complete, natural};
use crate::error::{Fault, shown};
use crate::format::Format;
use crate::links::{Header, LinkTable, Passage, Reading};
use crate::options::ReadOptions;
use crate::text::lines::{Lines, words};

struct Counts {
    vertices: u64,
    arcs: u64,
}

pub fn read(mut lines: Lines<impl BufRead>, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut table = LinkTable::new(Header::of_arcs(true, (Passage::Forward, "one-way, as always in DIMACS")), options)?;
    table.account.weight = Some("each arc's third value".into());
    let mut header: Option<Counts> = None;
    let mut title = None;
    let mut arcs = 0;
    while lines.advance_to_content()? {
        let line = lines.number();
        let mut words = words(lines.line());
        let before_all = header.is_none() && arcs == 0;
        match words.next().unwrap_or_default() {
            b"a" | b"A" => {
                let ends = [natural(words.next(), "the arc's start", line)?, natural(words.next(), "its end", line)?];
                let weight = words.next().unwrap_or_default();
                if words.next().is_some_and(|more| !matches!(more, b"c" | [b'#', ..])) {
                    return Err(Fault::at(line, "the arc has more than three values; it is `a FROM TO WEIGHT`"));
                }
                let highest = ends[0].max(ends[1]);
                if let Some(Counts { vertices, .. }) = header.as_ref().filter(|header| highest > header.vertices) {
                    return Err(Fault::at(
                        line,
                        format!("vertex {highest} is beyond the header's {vertices} vertices"),
                    ));
                }
                table.add_between(ends.map(|end| end as i64), &[&[][..], &[], weight][..], None, line)?;
                arcs += 1;
            }
            b"p" | b"P" if before_all => header = Some(read_header(words, line)?),
            b"p" | b"P" => return Err(Fault::at(line, "a `p` line may appear only once, before all arcs")),
            [] | [b'c' | b'C' | b'#' | b'%', ..] => {}
            _ if before_all => _ = title.get_or_insert_with(|| (line, shown(lines.line()))),
            _ => return Err(foreign_line(line, &shown(lines.line()))),
        }
    }
    // Unknown text above the `p` line is a title. If the file has no `p` line, the text may be a damaged arc instead.
    match (title, &header) {
        (Some((line, text)), None) => return Err(foreign_line(line, &text)),
        (Some((line, _)), Some(_)) => table.note(format!("line {line} was skipped as a title")),
        (None, None) if arcs == 0 => return Err(Fault::new("there is neither a `p` line nor an arc")),
        (None, _) => {}
    }

    table.into_reading_with(Format::Dimacs, |mut links, _, _| {
        if let Some(Counts { vertices, arcs: announced }) = header {
            check_complete(announced, arcs, "arcs")?;
            match links.id_range() {
                Some((0, highest)) if highest as u64 == vertices => {
                    let used = format!("the arcs use both 0 and {vertices}");
                    return Err(Fault::new(format!("the header announces {vertices} vertices, and {used}")));
                }
                Some((0, _)) => add_vertices(&mut links, 0..=vertices - 1)?,
                _ => add_vertices(&mut links, 1..=vertices)?,
            }
        }
        Ok(links.into_network()?)
    })
}

fn read_header<'a>(mut words: impl Iterator<Item = &'a [u8]>, line: u64) -> Result<Counts, Fault> {
    match words.next().unwrap_or_default().to_ascii_lowercase().as_slice() {
        b"sp" => {}
        b"aux" => return Err(Fault::at(line, "this file has coordinates or queries; the graph is in the .gr file")),
        other => return Err(Fault::at(line, format!("the problem is {}, and only `p sp` is read", shown(other)))),
    }
    let vertices = natural(words.next(), "the number of vertices", line)?;
    let arcs = natural(words.next(), "the number of arcs", line)?;
    check_announced(vertices, arcs, line)?;
    Ok(Counts { vertices, arcs })
}

fn foreign_line(line: u64, text: &str) -> Fault {
    Fault::at(line, format!("{text} is not a DIMACS line (`c`, `p` or `a`); for another format, give {FORMAT}"))
}
