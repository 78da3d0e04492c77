//! Streams through an XML document, and passes its elements and text to a [`Visitor`] with their line numbers. Memory
//! use is bounded, whatever the document holds.

use std::io::BufRead;

use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use reknit_network::settings::FORMAT;

use super::encoding;
use super::input::Input;
use super::lines::{MAX_LINE_BYTES, too_long, trim};
use crate::error::Fault;

/// The most elements that may be open at once. Real files have fewer than twenty.
const MAX_DEPTH: usize = 256;
/// The limit on the length of an element's name. It is needed because the parser keeps the name of each open element.
const MAX_NAME_BYTES: usize = 1024;

pub struct Element<'a> {
    start: &'a BytesStart<'a>,
    pub line: u64,
}

pub trait Visitor {
    fn open(&mut self, element: &Element<'_>) -> Result<(), Fault>;
    fn close(&mut self, name: &str) -> Result<(), Fault>;

    fn text(&mut self, _text: &str, _line: u64) -> Result<(), Fault> {
        Ok(())
    }
}

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub fn attribute(&self, name: &str) -> Result<Option<String>, Fault> {
        let damaged = |error: &dyn std::error::Error| Fault::at(self.line, format!("the XML is damaged: {error}"));
        // We turn off the check for repeated attributes, because it takes quadratic time.
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| damaged(&error))?;
            if attribute.key.0 == name {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| damaged(&error))?;
                return Ok(Some(value.trim().to_owned()));
            }
        }
        Ok(None)
    }

    pub fn required(&self, name: &str) -> Result<String, Fault> {
        self.attribute(name)?.ok_or_else(|| Fault::at(self.line, format!("<{}> has no {name}", self.name())))
    }
}

/// Converts the document to UTF-8 from the encoding that it declares.
///
/// An editor may have saved the file in another encoding and left the declaration as it was. So if a document should be
/// UTF-8 but is not, its code page is guessed and a note says so.
pub fn decoded<'a>(input: Input<'a>, notes: &mut Vec<String>) -> Result<Input<'a>, Fault> {
    let head = input.head_lines();
    let declared = match Reader::from_reader(trim(head)).read_event() {
        Ok(Event::Decl(declaration)) => declaration.encoding().and_then(|label| encoding::for_label(&label.ok()?)),
        _ => None,
    };
    let mut chosen = declared.map_or(UTF_8, Encoding::output_encoding);
    if chosen == UTF_8 && !encoding::is_mostly_utf8(std::iter::once(head)) {
        chosen = encoding::guess(std::iter::once(head));
        notes.push(encoding::guess_note(chosen));
    }
    Ok(input.decoded(chosen)?)
}

/// Passes every element and text to `visitor`, until the element named `root` is closed.
pub fn walk(stream: impl BufRead, root: &str, visitor: &mut impl Visitor) -> Result<(), Fault> {
    let mut reader = Reader::from_reader(stream.take(0));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut buffer, mut line, mut depth, mut has_root) = (Vec::new(), 1, 0, false);
    loop {
        buffer.clear();
        reader.get_mut().set_limit(MAX_LINE_BYTES as u64);
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().limit() == 0 {
            return Err(too_long(line, "an element"));
        }
        let event = event.map_err(|error| {
            Fault::at(line, format!("the XML is damaged or truncated: {}", error.to_string().escape_debug()))
        })?;
        match &event {
            Event::Start(_) if depth == MAX_DEPTH => {
                return Err(Fault::at(line, format!("elements are nested deeper than the limit of {MAX_DEPTH}")));
            }
            Event::Start(start) if start.name().0.len() > MAX_NAME_BYTES => {
                return Err(Fault::at(
                    line,
                    format!("a tag's name is longer than the limit of {MAX_NAME_BYTES} bytes"),
                ));
            }
            Event::Start(start) => {
                let element = Element { start, line };
                (depth, has_root) = (depth + 1, has_root || element.name() == root);
                visitor.open(&element)?;
            }
            Event::End(end) if end.local_name().as_ref() == root => return Ok(()),
            Event::End(end) => {
                depth -= 1;
                visitor.close(end.local_name().as_ref())?;
            }
            Event::Text(_) | Event::CData(_) => visitor.text(&event, line)?,
            Event::GeneralRef(reference) => {
                match (reference.resolve_char_ref(), quick_xml::escape::resolve_xml_entity(reference)) {
                    (Ok(Some(character)), _) => visitor.text(character.encode_utf8(&mut [0; 4]), line)?,
                    (_, Some(text)) => visitor.text(text, line)?,
                    _ => visitor.text(&format!("&{};", &**reference), line)?,
                }
            }
            Event::Eof if has_root => return Err(Fault::new(format!("the file is truncated: </{root}> is missing"))),
            Event::Eof => return Err(Fault::new(format!("there is no <{root}>; for another format, give {FORMAT}"))),
            _ => {}
        }
        line += event.bytes().filter(|&byte| byte == b'\n').count() as u64;
    }
}
