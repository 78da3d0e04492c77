//! Collects links as a reader finds them. Their ends are the user's ids, which are numbered as vertices only when all
//! links are known.

use serde::{Deserialize, Serialize};

use super::origins::Origins;
use super::table::{LinkTable, Weights, check_finite};
use crate::directedness::Directedness;
use crate::error::Error;
use crate::growth::Growth;
use crate::ids::Ids;
use crate::length::Length;
use crate::limits::{MAX_LINKS, MAX_VERTICES};
use crate::names::Names;
use crate::opposites::Opposites;

/// The memory that building the network takes for each arc, beyond the collected links: the arc's row in the table, and
/// its copies while the arcs are sorted.
const BYTES_PER_ARC: usize = 72;
/// The memory for each link that the lists need as room to grow.
const BYTES_PER_LINK: usize = 16;
/// The memory for each vertex: its id, its lists of arcs, and its part in the search for components.
const BYTES_PER_VERTEX: usize = 96;

/// Counts of the links that were given but are not in the graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    /// Links from a vertex to itself, which no shortest path uses.
    pub loops: u64,
    /// Links of infinite weight, which cannot be used.
    pub infinite: u64,
    /// Arcs that were dropped because a parallel one is no heavier. In an undirected network, this counts edges.
    pub merged: u64,
}

/// Says which vertices are zones, as a TNTP file does: they are the vertices with the lowest ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Zones {
    /// The vertices with an id up to this one are zones.
    pub last_zone: i64,
    /// The lowest id that paths may pass through. A vertex with a lower id can only start or end a path.
    pub first_through: i64,
}

/// Collects the links of a network.
///
/// The ends of a link are the user's own numbers. For `into_named_network`, they are indices into a list of names
/// instead.
#[derive(Default)]
pub struct Links {
    ends: Vec<[i64; 2]>,
    weights: Weights,
    directedness: Vec<Directedness>,
    numbers: Vec<u32>,
    names: Names,
    /// For each link in turn, its quantities in the forward direction and then those in the reverse direction.
    quantities: Vec<f64>,
    lone_vertices: Vec<i64>,
    growth: Growth,
    /// The rows of the user's file that the links come from.
    pub origins: Origins,
    pub(crate) is_directed: bool,
    pub(crate) tally: Tally,
}

impl Links {
    /// Starts an empty collection for links without quantities.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts an empty collection for links whose weight and quantities have these names.
    pub fn named(names: Names) -> Self {
        Self { names, ..Self::new() }
    }

    /// Adds a vertex, which is then in the network even if no link touches it.
    ///
    /// # Errors
    /// If memory is running out.
    pub fn add_vertex(&mut self, id: i64) -> Result<(), Error> {
        self.growth.add(2 * size_of::<i64>())?;
        self.lone_vertices.push(id);
        Ok(())
    }

    /// Adds a link and the vertices at its ends. If all real weights are whole numbers, such as `6.0`, the network
    /// computes with integers.
    ///
    /// # Errors
    /// If the weight is negative or NaN, or there are too many links for the limit or the memory.
    pub fn add(&mut self, from: i64, to: i64, weight: Length, directedness: Directedness) -> Result<(), Error> {
        self.add_numbered(self.ends.len() as u32, [from, to], weight, directedness, [&[]; 2])
    }

    /// Works like [`Links::add`], but also takes the link's `number` in its file and its `quantities`. These are a
    /// value for each quantity in the forward direction, and a value for each in the reverse direction. A loop or a
    /// link of infinite weight needs no values.
    ///
    /// # Errors
    /// As for [`Links::add`], and also if a quantity is not finite.
    pub fn add_numbered(
        &mut self,
        number: u32,
        [from, to]: [i64; 2],
        weight: Length,
        directedness: Directedness,
        quantities: [&[f64]; 2],
    ) -> Result<(), Error> {
        if self.ends.len() as u64 >= MAX_LINKS {
            return Err(Error::TooManyLinks);
        }
        self.growth.add(BYTES_PER_LINK + BYTES_PER_ARC * if directedness == Directedness::Both { 2 } else { 1 })?;
        self.weights.push(weight)?;
        let is_usable = from != to && weight != Length::Real(f64::INFINITY);
        if is_usable {
            self.weights.any_real |= matches!(weight, Length::Real(_));
        } else if from == to {
            self.tally.loops += 1;
        } else {
            self.tally.infinite += 1;
        }
        if !self.names.along().is_empty() {
            quantities.into_iter().try_for_each(|values| self.push_quantities(values, is_usable))?;
        }
        self.is_directed |= directedness == Directedness::Forward;
        self.ends.push([from, to]);
        self.directedness.push(directedness);
        self.numbers.push(number);
        Ok(())
    }

    fn push_quantities(&mut self, values: &[f64], are_needed: bool) -> Result<(), Error> {
        let count = self.names.along().len();
        assert!(values.len() == count || !are_needed, "a link has a value for each quantity");
        let checked = check_finite(&self.names, values);
        if are_needed {
            checked?;
        } else if checked.is_err() || values.len() < count {
            // The link is closed, so that a trip from a point cannot use a loop whose quantities are unknown.
            *self.weights.reals.last_mut().expect("the weight comes first") = f64::INFINITY;
        }
        // The values are held here, in a list that needs room to grow, and again in the table and for the graph's arcs.
        self.growth.add(4 * count * size_of::<f64>())?;
        self.quantities.extend(values.iter().copied().chain(std::iter::repeat(f64::NAN)).take(count));
        Ok(())
    }

    /// Replaces every id that has been added so far by the result of `new_id`.
    pub fn renumber(&mut self, mut new_id: impl FnMut(i64) -> i64) {
        for id in self.ends.as_flattened_mut().iter_mut().chain(&mut self.lone_vertices) {
            *id = new_id(*id);
        }
    }

    /// Counts how often the links so far join the same two vertices in both orders.
    pub fn opposites(&self) -> Opposites {
        let links = self.ends.iter().zip(&self.weights.reals).zip(&self.directedness);
        let usable = links.filter(|(([from, to], weight), _)| from != to && weight.is_finite());
        // Reals of 0 or more sort in the same order as their bits.
        Opposites::of(usable.map(|((&ends, weight), &directedness)| (ends, weight.to_bits(), directedness)))
    }

    /// Makes all links that have been added so far one-way, or all of them two-way.
    pub fn set_directedness(&mut self, directedness: Directedness) {
        self.directedness.fill(directedness);
        self.is_directed = directedness == Directedness::Forward;
    }

    /// Returns the lowest and the highest id that have been added so far.
    pub fn id_range(&self) -> Option<(i64, i64)> {
        let first = self.all_ids().next()?;
        Some(self.all_ids().fold((first, first), |(lowest, highest), id| (lowest.min(id), highest.max(id))))
    }

    fn all_ids(&self) -> impl Iterator<Item = i64> {
        self.ends.as_flattened().iter().chain(&self.lone_vertices).copied()
    }

    /// Replaces each id by its vertex, which is its index among the ascending ids, and returns those ids.
    pub(crate) fn number_vertices(&mut self) -> Result<Vec<i64>, Error> {
        let Some((lowest, highest)) = self.id_range() else { return Ok(Vec::new()) };
        let mentions = 2 * self.ends.len() + self.lone_vertices.len();
        let mut ids = Vec::new();
        // Most networks have ids that lie close together. Those are numbered through a look-up table, without sorting.
        if highest.abs_diff(lowest) < 2 * mentions as u64 {
            let mut table = vec![0u32; (highest - lowest) as usize + 1];
            self.all_ids().for_each(|id| table[(id - lowest) as usize] = 1);
            for (offset, entry) in table.iter_mut().enumerate().filter(|(_, entry)| **entry == 1) {
                *entry = ids.len() as u32;
                ids.push(lowest + offset as i64);
            }
            self.renumber(|id| table[(id - lowest) as usize].into());
        } else {
            ids.extend(self.all_ids());
            ids.sort_unstable();
            ids.dedup();
            ids.shrink_to_fit();
            self.renumber(|id| ids.partition_point(|&other| other < id) as i64);
        }
        self.make_room_for_vertices(ids.len())?;
        Ok(ids)
    }

    /// Replaces each index into `names` by its vertex, and returns the ids. Equal names become one vertex.
    pub(crate) fn name_vertices(&mut self, names: Vec<String>) -> Result<Ids, Error> {
        self.make_room_for_vertices(names.len())?;
        if let Some(position) = self.all_ids().find(|&position| position as u64 >= names.len() as u64) {
            return Err(Error::UnnamedVertex { position, names: names.len() });
        }
        let (ids, vertices) = Ids::from_names(names);
        self.renumber(|position| vertices[position as usize].into());
        Ok(ids)
    }

    fn make_room_for_vertices(&mut self, count: usize) -> Result<(), Error> {
        if count as u64 > MAX_VERTICES {
            return Err(Error::TooManyVertices(count as u64));
        }
        self.growth.add(count * BYTES_PER_VERTEX)
    }

    /// Converts the links to the network's table. Their ends must have been replaced by vertices.
    pub(crate) fn into_table(self) -> LinkTable {
        let mut order = Vec::from_iter(0..self.ends.len() as u32);
        // Links may come out of order, because a reader holds back those that it cannot interpret until it has seen the
        // whole file.
        if !self.numbers.is_sorted() {
            order.sort_by_key(|&link| self.numbers[link as usize]);
        }
        let rows =
            order.len() + self.directedness.iter().filter(|&&directedness| directedness == Directedness::Both).count();
        let (mut links, mut ends, mut quantities) = (Vec::with_capacity(rows), Vec::with_capacity(rows), Vec::new());
        let count = self.names.along().len();
        for link in order {
            let ([from, to], is_two_way) =
                (self.ends[link as usize], self.directedness[link as usize] == Directedness::Both);
            links.push(link);
            ends.push([from as u32, to as u32]);
            if is_two_way {
                links.push(link);
                ends.push([to as u32, from as u32]);
            }
            if count > 0 {
                quantities.extend(&self.quantities[2 * link as usize * count..][..count << u8::from(is_two_way)]);
            }
        }
        let numbers = links.iter().map(|&link| self.numbers[link as usize]).collect();
        let weights = self.weights.picked(&links);
        LinkTable {
            ends,
            numbers,
            weights,
            names: self.names,
            quantities,
            is_numbered: true,
            origins: self.origins.into(),
        }
    }
}
