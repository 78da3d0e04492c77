//! GraphML, as OSMnx, NetworkX and igraph write it.

use std::io::BufRead;

use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use reknit_network::Way;

use super::collector::Collector;
use super::id_table::IdTable;
use crate::error::{Fault, shown};
use crate::text::encoding;
use crate::text::input::Input;
use crate::text::lines::{MAX_LINE_BYTES, too_long, trim};
use crate::text::names::{find_columns, is_weight_name, listed};
use crate::{Format, ReadOptions, Reading};

/// An attribute that edges can have.
#[derive(Clone)]
struct Key {
    /// NetworkX writes a key for each type that an attribute takes, such as `long` and `double`.
    ids: Vec<String>,
    name: String,
    is_numeric: bool,
    default: Option<String>,
}

struct Edge {
    ends: [i64; 2],
    way: Way,
    line: u64,
    weight: Option<(String, u64)>,
}

/// What the text of the open element is.
#[derive(Clone, Copy, PartialEq)]
enum Capture {
    Nothing,
    KeyDefault,
    EdgeWeight,
}

struct Document<'a> {
    options: &'a ReadOptions,
    collector: Collector<'a>,
    ids: IdTable,
    keys: Vec<Key>,
    in_edge_key: bool,
    weight_key: Option<Key>,
    /// The default way of each open graph; graphs can be nested in nodes.
    open_graphs: Vec<Way>,
    has_graph: bool,
    edge: Option<Edge>,
    capture: Capture,
    line: u64,
}

pub fn read(mut input: Input<'_>, is_decoded: bool, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut collector = Collector::new(options);
    if !is_decoded {
        let encoding = choose_encoding(input.head_lines(), &mut collector.notes);
        input = input.decoded(encoding)?;
    }
    let mut document = Document {
        options,
        collector,
        ids: IdTable::default(),
        keys: Vec::new(),
        in_edge_key: false,
        weight_key: None,
        open_graphs: Vec::new(),
        has_graph: false,
        edge: None,
        capture: Capture::Nothing,
        line: 1,
    };
    document.read(input.into_reader())?;
    let (links, mut notes) = document.collector.finish()?;
    let network = document.ids.into_network(links, &mut notes)?;
    let is_named = |key: &Key, name: &str| key.name.eq_ignore_ascii_case(name);
    let took_length =
        options.weight.is_none() && document.weight_key.as_ref().is_some_and(|key| is_named(key, "length"));
    if took_length && document.keys.iter().any(|key| is_named(key, "weight")) {
        notes.push("the edges have both length and weight, and length is taken; --weight chooses".to_owned());
    }
    let weight = document.weight_key.map(|key| format!("attribute {}", shown(key.name)));
    Ok(Reading { network, format: Format::GraphMl, weight, notes })
}

/// The declared encoding, unless an editor has saved the text in another and left the declaration.
fn choose_encoding(head: &[u8], notes: &mut Vec<String>) -> &'static Encoding {
    let declared = match Reader::from_reader(trim(head)).read_event() {
        Ok(Event::Decl(declaration)) => declaration.encoding().and_then(|label| encoding::for_label(&label.ok()?)),
        _ => None,
    };
    let declared = declared.map_or(UTF_8, Encoding::output_encoding);
    if declared != UTF_8 || encoding::is_mostly_utf8(std::iter::once(head)) {
        return declared;
    }
    let guessed = encoding::guess(std::iter::once(head));
    notes.push(encoding::guess_note(guessed));
    guessed
}

impl Document<'_> {
    fn read(&mut self, stream: impl BufRead) -> Result<(), Fault> {
        let mut reader = Reader::from_reader(stream.take(0));
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            reader.get_mut().set_limit(MAX_LINE_BYTES as u64);
            let event = reader.read_event_into(&mut buffer);
            if reader.get_ref().limit() == 0 {
                return Err(too_long(self.line, "an element"));
            }
            let event = event.map_err(|error| {
                Fault::at(self.line, format!("the XML is damaged or cut short: {}", error.to_string().escape_debug()))
            })?;
            match &event {
                Event::Start(element) => self.open(element)?,
                Event::End(element) if element.local_name().as_ref() == "graphml" => {
                    return if self.has_graph { Ok(()) } else { Err(Fault::new("there is no <graph>")) };
                }
                Event::End(element) => self.close(element.local_name().as_ref())?,
                Event::Text(_) | Event::CData(_) => self.capture(&event)?,
                Event::GeneralRef(reference) => match reference.resolve_char_ref() {
                    Ok(Some(character)) => self.capture(character.encode_utf8(&mut [0; 4]))?,
                    _ => self.capture(&format!("&{};", &**reference))?,
                },
                Event::Eof if self.has_graph => return Err(Fault::new("the file is cut short: </graphml> is missing")),
                Event::Eof => return Err(Fault::new("there is no <graph>; for another format, give --format")),
                _ => {}
            }
            self.line += event.bytes().filter(|&byte| byte == b'\n').count() as u64;
        }
    }

    fn attribute(&self, element: &BytesStart<'_>, name: &str) -> Result<Option<String>, Fault> {
        let damaged = |error: &dyn std::error::Error| Fault::at(self.line, format!("the XML is damaged: {error}"));
        // The check for repeated attributes takes quadratic time.
        for attribute in element.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| damaged(&error))?;
            if attribute.key.0 == name {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| damaged(&error))?;
                return Ok(Some(value.trim().to_owned()));
            }
        }
        Ok(None)
    }

    fn vertex(&mut self, element: &BytesStart<'_>, name: &str) -> Result<i64, Fault> {
        let missing = || Fault::at(self.line, format!("<{}> has no {name}", element.local_name().as_ref()));
        let id = self.attribute(element, name)?.ok_or_else(missing)?;
        Ok(self.ids.key(id.as_bytes(), self.line))
    }

    /// The way that an attribute gives, whose two values are `words`: for one-way, and for two-way.
    fn way(&self, element: &BytesStart<'_>, name: &str, words: [&str; 2]) -> Result<Option<Way>, Fault> {
        match self.attribute(element, name)?.map(|value| value.to_lowercase()) {
            None => Ok(None),
            Some(value) if value == words[0] || value == "1" => Ok(Some(Way::Forward)),
            Some(value) if value == words[1] || value == "0" => Ok(Some(Way::Both)),
            Some(value) => Err(Fault::at(self.line, format!("{name} is {}, not {}", shown(value), words.join(" or ")))),
        }
    }

    fn open(&mut self, element: &BytesStart<'_>) -> Result<(), Fault> {
        match (element.local_name().as_ref(), self.open_graphs.last().copied()) {
            ("key", None) => self.open_key(element)?,
            ("default", None) if self.in_edge_key => self.capture = Capture::KeyDefault,
            ("graph", None) if self.has_graph => {
                return Err(Fault::at(self.line, "a second graph starts here; keep one graph in a file"));
            }
            ("graph", outer) => {
                if outer.is_none() {
                    self.weight_key = self.choose_weight()?;
                }
                let way = self.way(element, "edgedefault", ["directed", "undirected"])?.or(outer);
                self.open_graphs.push(self.collector.usual_way(way.unwrap_or(Way::Both)));
                self.has_graph = true;
            }
            ("node", Some(_)) => {
                let vertex = self.vertex(element, "id")?;
                self.collector.add_vertex(vertex);
            }
            ("edge", Some(_)) if self.edge.is_some() => {
                return Err(Fault::at(self.line, "an edge lies inside another"));
            }
            ("edge", Some(usual)) => {
                let ends = [self.vertex(element, "source")?, self.vertex(element, "target")?];
                let way = self.way(element, "directed", ["true", "false"])?.unwrap_or(usual);
                self.edge = Some(Edge { ends, way, line: self.line, weight: None });
            }
            ("data", Some(_)) if self.edge.is_some() => {
                let key = self.attribute(element, "key")?;
                if let (Some(edge), Some(weight_key)) = (&mut self.edge, &self.weight_key)
                    && key.is_some_and(|key| weight_key.ids.contains(&key))
                {
                    edge.weight = Some((String::new(), self.line));
                    self.capture = Capture::EdgeWeight;
                }
            }
            ("hyperedge", Some(_)) => return Err(Fault::at(self.line, "hyperedges are not read")),
            _ => {}
        }
        Ok(())
    }

    fn open_key(&mut self, element: &BytesStart<'_>) -> Result<(), Fault> {
        self.in_edge_key = matches!(self.attribute(element, "for")?.as_deref(), None | Some("edge" | "all"));
        if self.in_edge_key {
            let id = self.attribute(element, "id")?.unwrap_or_default();
            let name = self.attribute(element, "attr.name")?.unwrap_or_else(|| id.clone());
            let kind = self.attribute(element, "attr.type")?;
            let is_numeric = matches!(kind.as_deref(), Some("int" | "long" | "float" | "double"));
            self.keys.push(Key { ids: vec![id], name, is_numeric, default: None });
        }
        Ok(())
    }

    fn capture(&mut self, text: &str) -> Result<(), Fault> {
        let target = match self.capture {
            Capture::Nothing => None,
            Capture::KeyDefault => self.keys.last_mut().map(|key| key.default.get_or_insert_default()),
            Capture::EdgeWeight => self.edge.as_mut().and_then(|edge| edge.weight.as_mut()).map(|(text, _)| text),
        };
        match target {
            Some(target) if target.len() > MAX_LINE_BYTES => return Err(too_long(self.line, "an element")),
            Some(target) => target.push_str(text),
            None => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Fault> {
        self.capture = Capture::Nothing;
        if name == "graph" {
            self.open_graphs.pop();
        }
        let Some(edge) = self.edge.take_if(|_| name == "edge") else { return Ok(()) };
        let (weight, line) = match (&edge.weight, &self.weight_key) {
            (Some((text, line)), _) => (Some(text), *line),
            (None, Some(Key { default: None, name, .. })) => {
                return Err(Fault::at(edge.line, format!("the edge has no {}, which is the weight", shown(name))));
            }
            (None, key) => (key.as_ref().and_then(|key| key.default.as_ref()), edge.line),
        };
        self.collector.add(edge.ends, weight.map(|text| trim(text.as_bytes())), edge.way, line)
    }

    fn choose_weight(&self) -> Result<Option<Key>, Fault> {
        let names: Vec<_> = self.keys.iter().map(|key| key.name.clone()).collect();
        let such = |test: fn(&Key) -> bool| (0..names.len()).filter(|&key| test(&self.keys[key])).collect();
        let candidates: Vec<Vec<usize>> = match &self.options.weight {
            _ if self.options.unweighted => return Ok(None),
            Some(wanted) => vec![find_columns(&names, wanted)],
            None => vec![
                find_columns(&names, "length"),
                find_columns(&names, "weight"),
                such(|key| is_weight_name(&key.name)),
                such(|key| key.is_numeric && key.name != "id"),
            ],
        };
        let problem = match (candidates.into_iter().find(|keys| !keys.is_empty()), &self.options.weight) {
            (Some(keys), _) if keys.iter().all(|&key| names[key] == names[keys[0]]) => {
                let ids = keys.iter().flat_map(|&key| self.keys[key].ids.clone()).collect();
                return Ok(Some(Key { ids, ..self.keys[keys[0]].clone() }));
            }
            (None, None) if names.is_empty() => return Ok(None),
            (None, Some(wanted)) => format!("the edges have no attribute {wanted:?}"),
            _ => "it is not clear which attribute is the weight".to_owned(),
        };
        Err(Fault::new(format!("{problem}; give --unweighted, or --weight one of {}", listed(&names))))
    }
}
