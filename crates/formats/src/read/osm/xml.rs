//! Reads the roads and their nodes from OSM XML, as openstreetmap.org, Overpass and JOSM write it.

use std::io::BufRead;
use std::str::FromStr;

use reknit_network::Point;
use reknit_network::internal::{Growth, Space};

use super::overpass::Omissions;
use super::roads::{Extract, Road, Wanted};
use super::versions::{Version, Ways};
use crate::error::{Fault, shown};
use crate::profile::Tags;
use crate::text::xml::{self, Element, Visitor};

/// Marks a node without coordinates. An `Option` would make the list of all nodes a quarter larger.
const NO_PLACE: Point = [f64::NAN; 2];

#[derive(Default)]
struct Way {
    id: Option<i64>,
    version: Version,
    line: u64,
    nodes: Vec<i64>,
    places: Vec<(i64, Point)>,
    lacks_node_ids: bool,
    tags: Vec<(String, String)>,
}

struct Node {
    id: i64,
    version: Version,
    degrees: Point,
    is_barrier: bool,
}

#[derive(Default)]
struct Document<'a> {
    wanted: Wanted<'a>,
    nodes: Vec<Node>,
    /// The tags of the currently open node, which is the last in `nodes`. They are collected only if there is a
    /// profile.
    node_tags: Option<Vec<(String, String)>>,
    ways: Ways,
    way: Option<Way>,
    /// The number of `<nd>` elements without a node id that have been read so far.
    clipped_nodes: i64,
    omissions: Omissions,
    is_in_remark: bool,
    growth: Growth,
    /// The memory of the currently open way or node. It is counted separately, since most of them are discarded.
    way_growth: Growth,
}

pub fn read(stream: impl BufRead, wanted: Wanted<'_>) -> Result<Extract, Fault> {
    let mut document = Document { wanted, ..Document::default() };
    xml::walk(stream, "osm", &mut document)?;
    let mut extract = document.ways.into_extract();
    // Overpass and JOSM write ways in any order. We sort them so that the order of the links does not depend on that.
    extract.roads.sort_by_key(|road| road.id);
    document.omissions.check(&extract.roads)?;
    for node in document.nodes {
        extract.nodes.update(node.id, node.version, node.degrees, || node.is_barrier);
    }
    Ok(extract)
}

impl Visitor for Document<'_> {
    fn open(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        match (element.name(), &mut self.way) {
            ("node", _) => self.open_node(element)?,
            ("way", _) => {
                let id = element.attribute("id")?.and_then(|id| id.parse().ok());
                self.way = Some(Way { id, version: version(element)?, line: element.line, ..Way::default() });
                self.way_growth = Growth::default();
            }
            ("nd", Some(way)) => {
                self.way_growth.add(4 * size_of::<i64>() + 2 * size_of::<(i64, Point)>())?;
                if let Some(id) = element.attribute("ref")? {
                    let id = parsed(element, "ref", &id)?;
                    way.nodes.push(id);
                    way.places.extend(place(id, element)?.map(|degrees| (id, degrees)));
                } else {
                    // Overpass writes an empty element for a node outside its bounding box. We give it an id that no
                    // node has, so the road ends there, as it does at the border of any extract.
                    way.nodes.push(i64::MAX - self.clipped_nodes);
                    self.clipped_nodes += 1;
                    way.lacks_node_ids |= element.attribute("lat")?.is_some();
                }
            }
            ("tag", way) => {
                let Some(tags) = way.as_mut().map(|way| &mut way.tags).or(self.node_tags.as_mut()) else {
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
        // If a query runs out of time or memory, Overpass still writes well-formed XML, and adds such a remark.
        if self.is_in_remark && text.contains("error") {
            return Err(Fault::at(line, format!("the download is truncated: the server says {}", shown(text.trim()))));
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Fault> {
        self.is_in_remark = false;
        if let Some((tags, profile)) = self.node_tags.take_if(|_| name == "node").zip(self.wanted.profile)
            && let Some(node) = self.nodes.last_mut()
        {
            node.is_barrier = profile.is_stopped_by(&Tags(borrowed(&tags).collect()));
        }
        self.way.take_if(|_| name == "way").map_or(Ok(()), |way| self.close_way(way))
    }
}

impl Document<'_> {
    fn open_node(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        let (id, version) = (number(element, "id")?, version(element)?);
        let degrees = if version.is_deleted() { None } else { place(id, element)? };
        self.growth.add(2 * size_of::<Node>())?;
        self.nodes.push(Node { id, version, degrees: degrees.unwrap_or(NO_PLACE), is_barrier: false });
        self.node_tags = self.wanted.profile.map(|_| Vec::new());
        self.way_growth = Growth::default();
        Ok(())
    }

    fn close_way(&mut self, way: Way) -> Result<(), Fault> {
        if way.version.is_deleted() {
            return self.ways.add(way.id, way.version, None);
        }
        let mut road = Road::of(way.id, borrowed(&way.tags), way.nodes.into_iter(), self.wanted);
        self.omissions.note_way(!way.tags.is_empty(), road.as_ref());
        if road.take_if(|_| way.lacks_node_ids).is_some() {
            self.growth.add(2 * size_of::<(Option<i64>, u64)>())?;
            self.omissions.note_road_without_node_ids(way.id, way.line);
        }
        self.ways.add_places(way.version, way.places)?;
        self.ways.add(way.id, way.version, road)
    }
}

fn borrowed(tags: &[(String, String)]) -> impl Iterator<Item = (&str, &str)> + Clone {
    tags.iter().map(|(key, value)| (key.as_str(), value.as_str()))
}

/// Returns the longitude and latitude of a `<node>` or an `<nd>`, if it has them.
fn place(id: i64, element: &Element<'_>) -> Result<Option<Point>, Fault> {
    let Some(latitude) = element.attribute("lat")? else { return Ok(None) };
    let degrees = [number(element, "lon")?, parsed(element, "lat", &latitude)?];
    if !Space::Degrees.holds(degrees) {
        return Err(Fault::at(element.line, format!("the node {id} is not at a latitude and longitude in degrees")));
    }
    Ok(Some(degrees))
}

fn version(element: &Element<'_>) -> Result<Version, Fault> {
    let is_deleted = element.attribute("action")?.as_deref() == Some("delete")
        || element.attribute("visible")?.as_deref() == Some("false");
    Ok(Version::new(element.attribute("version")?.and_then(|number| number.parse().ok()), is_deleted))
}

fn number<T: FromStr>(element: &Element<'_>, name: &str) -> Result<T, Fault> {
    parsed(element, name, &element.required(name)?)
}

fn parsed<T: FromStr>(element: &Element<'_>, name: &str, text: &str) -> Result<T, Fault> {
    text.parse().map_err(|_| Fault::at(element.line, format!("{name} is {}, not a number", shown(text))))
}
