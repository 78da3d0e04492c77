//! OSM's XML syntax, as openstreetmap.org, Overpass and JOSM write it.

use std::cmp::Reverse;
use std::io::BufRead;
use std::str::FromStr;

use reknit_network::internal::{Growth, Space};

use super::roads::{Extract, Road, Wanted};
use crate::error::{Fault, shown};
use crate::profile::Tags;
use crate::text::xml::{self, Element, Visitor};

#[derive(Default)]
struct Way {
    id: Option<i64>,
    version: u64,
    is_deleted: bool,
    nodes: Vec<i64>,
    tags: Vec<(String, String)>,
}

#[derive(Default)]
struct Document<'a> {
    wanted: Wanted<'a>,
    places: Vec<(i64, [f64; 2])>,
    /// The open node's id and tags, if there is a profile.
    node: Option<(i64, Vec<(String, String)>)>,
    barriers: Vec<i64>,
    /// Each way's id and version, and the way if it is a road.
    ways: Vec<(Option<i64>, u64, Option<Road>)>,
    way: Option<Way>,
    is_in_remark: bool,
    growth: Growth,
    /// For the open way or node alone, since most are dropped.
    way_growth: Growth,
}

pub fn read(stream: impl BufRead, wanted: Wanted<'_>) -> Result<Extract, Fault> {
    let mut document = Document { wanted, ..Document::default() };
    xml::walk(stream, "osm", &mut document)?;
    // A file of history, or of merged extracts, has a way several times, and the latest counts.
    document.ways.sort_by_key(|&(id, version, _)| (id, Reverse(version)));
    document.ways.dedup_by(|older, latest| older.0.is_some() && older.0 == latest.0);
    let mut extract = Extract::of(document.ways.into_iter().filter_map(|(.., road)| road).collect());
    for (id, degrees) in document.places {
        extract.place(id, degrees);
    }
    document.barriers.into_iter().for_each(|id| extract.bar(id));
    Ok(extract)
}

impl Visitor for Document<'_> {
    fn open(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        match (element.name(), &mut self.way) {
            ("node", _) if is_deleted(element)? => {}
            ("node", _) => {
                let id = number(element, "id")?;
                self.node = self.wanted.profile.map(|_| (id, Vec::new()));
                self.way_growth = Growth::default();
                self.place(id, element)?;
            }
            ("way", _) => {
                let id = element.attribute("id")?.and_then(|id| id.parse().ok());
                let version = element.attribute("version")?.and_then(|version| version.parse().ok()).unwrap_or(0);
                self.way = Some(Way { id, version, is_deleted: is_deleted(element)?, ..Way::default() });
                self.way_growth = Growth::default();
            }
            ("nd", Some(way)) => {
                let id = number(element, "ref")?;
                self.way_growth.add(4 * size_of::<i64>())?;
                way.nodes.push(id);
                self.place(id, element)?;
            }
            ("tag", way) => {
                let Some(tags) = way.as_mut().map(|way| &mut way.tags).or(self.node.as_mut().map(|node| &mut node.1))
                else {
                    return Ok(());
                };
                let tag = (element.required("k")?, element.required("v")?);
                self.way_growth.add(4 * size_of_val(&tag) + tag.0.len() + tag.1.len())?;
                tags.push(tag);
            }
            ("remark", _) => self.is_in_remark = true,
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str, line: u64) -> Result<(), Fault> {
        // Overpass ends a download that ran out of time or memory in good order, with such a remark.
        if self.is_in_remark && text.contains("error") {
            return Err(Fault::at(line, format!("the download is cut short: the server says {}", shown(text.trim()))));
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Fault> {
        self.is_in_remark = false;
        if let Some(((id, tags), profile)) = self.node.take_if(|_| name == "node").zip(self.wanted.profile) {
            let tags = Tags(tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect());
            self.barriers.extend(profile.is_stopped_by(&tags).then_some(id));
        }
        let Some(way) = self.way.take_if(|_| name == "way") else { return Ok(()) };
        let tags = way.tags.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        let road = Road::of(tags, way.nodes.into_iter(), self.wanted).filter(|_| !way.is_deleted);
        road.iter().try_for_each(|road| road.count_in(&mut self.growth))?;
        self.growth.add(3 * size_of::<Road>())?;
        self.ways.push((way.id, way.version, road));
        Ok(())
    }
}

impl Document<'_> {
    /// Overpass and osmium can put a node's place on the way that uses it.
    fn place(&mut self, id: i64, element: &Element<'_>) -> Result<(), Fault> {
        if element.attribute("lat")?.is_none() {
            return Ok(());
        }
        let degrees: [f64; 2] = [number(element, "lon")?, number(element, "lat")?];
        if !Space::Degrees.holds(degrees) {
            return Err(Fault::at(
                element.line,
                format!("the node {id} is not at a latitude and longitude in degrees"),
            ));
        }
        self.growth.add(2 * size_of::<(i64, [f64; 2])>())?;
        self.places.push((id, degrees));
        Ok(())
    }
}

fn is_deleted(element: &Element<'_>) -> Result<bool, Fault> {
    Ok(element.attribute("action")?.as_deref() == Some("delete")
        || element.attribute("visible")?.as_deref() == Some("false"))
}

fn number<T: FromStr>(element: &Element<'_>, name: &str) -> Result<T, Fault> {
    let text = element.required(name)?;
    text.parse().map_err(|_| Fault::at(element.line, format!("{name} is {}, not a number", shown(text))))
}
