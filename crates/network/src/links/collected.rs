//! Links as the user gives them, under ids that have no vertices yet.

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

/// What making the network takes beyond the links themselves: for an arc, its row and its copies while it is sorted.
const BYTES_PER_ARC: usize = 72;
/// For a link, the room for the lists to grow into.
const BYTES_PER_LINK: usize = 16;
/// For a vertex: its id, its lists of arcs and the search for components.
const BYTES_PER_VERTEX: usize = 96;

/// What became of the links that were given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    /// Links from a vertex to itself, which no shortest path uses.
    pub loops: u64,
    /// Links of infinite weight, which cannot be used.
    pub infinite: u64,
    /// Arcs (edges, in an undirected network) dropped for a parallel one that is no heavier.
    pub merged: u64,
}

/// Which of a network's first vertices are zones, as a TNTP file says it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Zones {
    /// The vertices with an id up to this one are zones.
    pub last_zone: i64,
    /// A vertex with a lower id starts or ends a path and is never passed through.
    pub first_through: i64,
}

/// Collects the links of a network.
///
/// The ends of a link are the user's own numbers, or, for `into_named_network`, positions in a list of names.
#[derive(Default)]
pub struct Links {
    ends: Vec<[i64; 2]>,
    weights: Weights,
    ways: Vec<Directedness>,
    numbers: Vec<u32>,
    names: Names,
    /// Each link's quantities for the way there, and then for the way back.
    quantities: Vec<f64>,
    lone_vertices: Vec<i64>,
    growth: Growth,
    /// Where the links come from.
    pub origins: Origins,
    pub(crate) is_directed: bool,
    pub(crate) tally: Tally,
}

impl Links {
    /// No links and no vertices.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same, for links with quantities.
    pub fn named(names: Names) -> Self {
        Self { names, ..Self::new() }
    }

    /// Adds a vertex that may have no link.
    ///
    /// # Errors
    /// If memory is running out.
    pub fn add_vertex(&mut self, id: i64) -> Result<(), Error> {
        self.growth.add(2 * size_of::<i64>())?;
        self.lone_vertices.push(id);
        Ok(())
    }

    /// Adds a link and its ends. Real weights that are all whole, such as `6.0`, are computed as integers.
    ///
    /// # Errors
    /// If the weight is negative or NaN, or there are too many links for the limit or the memory.
    pub fn add(&mut self, from: i64, to: i64, weight: Length, way: Directedness) -> Result<(), Error> {
        self.add_numbered(self.ends.len() as u32, [from, to], weight, way, [&[]; 2])
    }

    /// As [`Links::add`], with the link's place in its file, and with a value for each quantity on the way there and on
    /// the way back. A loop and a link of infinite weight need none.
    ///
    /// # Errors
    /// Also if a quantity is not finite.
    pub fn add_numbered(
        &mut self,
        number: u32,
        [from, to]: [i64; 2],
        weight: Length,
        way: Directedness,
        quantities: [&[f64]; 2],
    ) -> Result<(), Error> {
        if self.ends.len() as u64 >= MAX_LINKS {
            return Err(Error::TooManyLinks);
        }
        self.growth.add(BYTES_PER_LINK + BYTES_PER_ARC * if way == Directedness::Both { 2 } else { 1 })?;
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
        self.is_directed |= way == Directedness::Forward;
        self.ends.push([from, to]);
        self.ways.push(way);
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
            // No point may travel along a loop whose sums would be unknown.
            *self.weights.reals.last_mut().expect("the weight comes first") = f64::INFINITY;
        }
        // They are held here, where the list grows, and again in the table and for the graph's arcs.
        self.growth.add(4 * count * size_of::<f64>())?;
        self.quantities.extend(values.iter().copied().chain(std::iter::repeat(f64::NAN)).take(count));
        Ok(())
    }

    /// Replaces every id so far by another.
    pub fn renumber(&mut self, mut new_id: impl FnMut(i64) -> i64) {
        for id in self.ends.as_flattened_mut().iter_mut().chain(&mut self.lone_vertices) {
            *id = new_id(*id);
        }
    }

    /// How the links so far relate to those in the opposite order.
    pub fn opposites(&self) -> Opposites {
        let links = self.ends.iter().zip(&self.weights.reals).zip(&self.ways);
        let usable = links.filter(|(([from, to], weight), _)| from != to && weight.is_finite());
        // Reals of 0 or more are ordered as their bits are.
        Opposites::of(usable.map(|((&ends, weight), &way)| (ends, weight.to_bits(), way)))
    }

    /// Gives every link so far this way.
    pub fn set_directedness(&mut self, way: Directedness) {
        self.ways.fill(way);
        self.is_directed = way == Directedness::Forward;
    }

    /// The lowest and the highest id so far.
    pub fn id_range(&self) -> Option<(i64, i64)> {
        let first = self.all_ids().next()?;
        Some(self.all_ids().fold((first, first), |(lowest, highest), id| (lowest.min(id), highest.max(id))))
    }

    fn all_ids(&self) -> impl Iterator<Item = i64> {
        self.ends.as_flattened().iter().chain(&self.lone_vertices).copied()
    }

    /// Replaces each id by its position among the ascending ids, and returns those.
    pub(crate) fn number_vertices(&mut self) -> Result<Vec<i64>, Error> {
        let Some((lowest, highest)) = self.id_range() else { return Ok(Vec::new()) };
        let mentions = 2 * self.ends.len() + self.lone_vertices.len();
        let mut ids = Vec::new();
        // Ids that lie close together, as most do, are numbered through a table, without sorting.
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

    /// Replaces each position in `names` by a vertex, and returns the ids. Equal names are one vertex.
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

    /// The table, once the ends are vertices.
    pub(crate) fn into_table(self) -> LinkTable {
        let mut order = Vec::from_iter(0..self.ends.len() as u32);
        // A reader holds back the links that it cannot read until it has seen the whole file.
        if !self.numbers.is_sorted() {
            order.sort_by_key(|&link| self.numbers[link as usize]);
        }
        let rows = order.len() + self.ways.iter().filter(|&&way| way == Directedness::Both).count();
        let (mut links, mut ends, mut quantities) = (Vec::with_capacity(rows), Vec::with_capacity(rows), Vec::new());
        let count = self.names.along().len();
        for link in order {
            let ([from, to], is_two_way) = (self.ends[link as usize], self.ways[link as usize] == Directedness::Both);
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
