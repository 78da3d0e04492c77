//! Collects the nodes of a GraphML file, with their coordinates. If the user asks for it, an attribute of the nodes
//! replaces their GraphML ids as the ids of the network.

use std::collections::{HashMap, HashSet};

use reknit_network::Point;
use reknit_network::internal::{Growth, Links};
use reknit_network::settings::NODE_IDS;

use super::keys::Keys;
use crate::error::{Fault, shown};
use crate::links::IdTable;
use crate::lists::coordinate_columns;
use crate::options::ReadOptions;
use crate::text::names::{find_columns, listed};

/// An estimate of the memory that a node needs here, apart from its strings.
const BYTES_PER_NODE: usize = 100;

#[derive(Default)]
pub struct Nodes {
    /// For each node: its id, its line, and its value of the attribute that `--node-ids` names.
    all: Vec<(String, u64, String)>,
    /// The ids of the keys for the attribute that `--node-ids` names.
    naming_keys: Vec<String>,
    /// The ids of the keys for x, and of those for y. They are empty unless a map is wanted.
    placing_keys: [Vec<String>; 2],
    /// The x and y of each node, as text. The list ends with the last node that has a coordinate.
    places: Vec<[String; 2]>,
    growth: Growth,
}

impl Nodes {
    pub fn choose_names(&mut self, keys: &Keys, options: &ReadOptions) -> Result<(), Fault> {
        let Some(wanted) = options
            .node_ids
            .as_deref()
            .filter(|wanted| *wanted != "id" || keys.of_nodes.iter().any(|key| key.1 == "id"))
        else {
            return Ok(());
        };
        let names: Vec<_> = keys.of_nodes.iter().map(|(_, name)| name.clone()).collect();
        self.naming_keys = find_columns(&names, wanted).into_iter().map(|key| keys.of_nodes[key].0.clone()).collect();
        if self.naming_keys.is_empty() {
            return Err(Fault::new(format!(
                "for {NODE_IDS}, the nodes have no attribute {}; they have {}",
                shown(wanted),
                listed(&names)
            )));
        }
        Ok(())
    }

    pub fn choose_coordinates(&mut self, keys: &Keys) {
        let names: Vec<_> = keys.of_nodes.iter().map(|(_, name)| name.clone()).collect();
        let named = |wanted: &str| {
            keys.of_nodes.iter().filter(|key| key.1 == wanted).map(|key| key.0.clone()).collect::<Vec<_>>()
        };
        // A projected graph may have both x and y, and longitude and latitude. We prefer x and y, because the edges'
        // geometries use those coordinates.
        let plain = Some(["x", "y"].map(named)).filter(|keys| keys.iter().all(|ids| !ids.is_empty()));
        let others = || coordinate_columns(&names).map(|(columns, _)| columns.map(|column| named(&names[column])));
        self.placing_keys = plain.or_else(others).unwrap_or_default();
    }

    pub fn have_coordinates(&self) -> bool {
        !self.placing_keys[0].is_empty()
    }

    /// Returns 0 if `key` holds the x coordinate, and 1 if it holds the y coordinate.
    pub fn axis_of(&self, key: &str) -> Option<usize> {
        self.placing_keys.iter().position(|ids| ids.iter().any(|id| id == key))
    }

    /// Appends text to a coordinate of the most recent node.
    pub fn extend_coordinate(&mut self, axis: usize, text: &str) -> Result<(), Fault> {
        self.growth.add(BYTES_PER_NODE + 2 * text.len())?;
        self.places.resize(self.all.len(), Default::default());
        self.places.last_mut().into_iter().for_each(|place| place[axis].push_str(text));
        Ok(())
    }

    /// Returns each node's id in the network, with its coordinates. A coordinate that is not a number becomes NaN.
    pub fn places(&self) -> Vec<(String, Point)> {
        let ids =
            self.all.iter().map(|(id, _, name)| if self.naming_keys.is_empty() { id.clone() } else { name.clone() });
        ids.zip(self.places.iter().map(|place| place.each_ref().map(|text| text.trim().parse().unwrap_or(f64::NAN))))
            .collect()
    }

    pub fn add(&mut self, id: String, line: u64) -> Result<(), Fault> {
        self.growth.add(BYTES_PER_NODE + id.len())?;
        self.all.push((id, line, String::new()));
        Ok(())
    }

    pub fn is_naming(&self, key: &str) -> bool {
        self.naming_keys.iter().any(|naming| naming == key)
    }

    /// Appends text to the name of the most recent node.
    pub fn extend_name(&mut self, text: &str) -> Result<(), Fault> {
        self.growth.add(2 * text.len())?;
        self.all.last_mut().into_iter().for_each(|(.., name)| name.push_str(text));
        Ok(())
    }

    /// Returns a note that suggests `--node-ids` if the nodes are numbered n0, n1 and so on. igraph numbers its nodes
    /// like that, and keeps the user's ids in an attribute.
    pub fn naming_note(&self, keys: &Keys, options: &ReadOptions) -> Option<String> {
        let is_numbered =
            !self.all.is_empty() && self.all.iter().zip(0..).all(|((id, ..), number)| *id == format!("n{number}"));
        let name = ["name", "label", "id"].into_iter().find(|name| keys.of_nodes.iter().any(|key| key.1 == *name))?;
        (is_numbered && options.node_ids.is_none()).then(|| {
            format!(
                "the ids are n0, n1 and so on; for the nodes' attribute {name:?} instead, give {}",
                NODE_IDS.with(name)
            )
        })
    }

    /// Adds the nodes to `links` as vertices, and renames them if an attribute gives their names.
    ///
    /// The ends of the links are keys into `ids`. Returns the id table that they are keys into afterwards.
    pub fn add_to(&self, links: &mut Links, mut ids: IdTable) -> Result<IdTable, Fault> {
        let (mut names, mut key_of_name, mut taken) = (IdTable::default(), HashMap::new(), HashSet::new());
        for (id, line, name) in &self.all {
            let key = ids.key(id.as_bytes(), *line)?;
            links.add_vertex(key)?;
            if !self.naming_keys.is_empty() {
                if name.trim().is_empty() || !taken.insert(name.trim()) {
                    return Err(Fault::at(
                        *line,
                        format!("for {NODE_IDS}, the node {} has no name of its own", shown(id)),
                    ));
                }
                key_of_name.insert(key, names.key(name.trim().as_bytes(), *line)?);
            }
        }
        if self.naming_keys.is_empty() {
            return Ok(ids);
        }
        let mut has_unnamed = false;
        links.renumber(|key| {
            key_of_name.get(&key).copied().unwrap_or_else(|| {
                has_unnamed = true;
                key
            })
        });
        if has_unnamed {
            Err(Fault::new(format!("for {NODE_IDS}, an edge ends at a node that is not listed")))
        } else {
            Ok(names)
        }
    }
}
