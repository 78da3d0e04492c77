//! The sources or the targets of a question.

use std::sync::Arc;

use crate::ids::{Id, Ids};
use crate::map::Snapped;

/// The sources or the targets of a [`Question`](crate::Question): a list of vertices, or of points on the roads.
///
/// [`Network::select`](crate::Network::select) and [`Network::snap`](crate::Network::snap) make one. An entry may be
/// repeated. A side also serves the networks that are derived from its own, such as one with new weights.
#[derive(Clone)]
pub struct Side(pub(crate) Entries);

#[derive(Clone)]
pub(crate) enum Entries {
    Vertices(Arc<Ids>, Arc<[u32]>),
    Points(Arc<Snapped>),
}

impl Side {
    /// The number of entries.
    pub fn len(&self) -> usize {
        match &self.0 {
            Entries::Vertices(_, vertices) => vertices.len(),
            Entries::Points(points) => points.stops.len(),
        }
    }

    /// Whether there is no entry.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The id of an entry. A point's id is its label.
    ///
    /// # Panics
    /// If there is no such entry.
    pub fn id(&self, index: usize) -> Id<'_> {
        match &self.0 {
            Entries::Vertices(ids, vertices) => ids.get(vertices[index]),
            Entries::Points(points) => Id::Name(&points.labels[index]),
        }
    }

    /// The id of each entry in turn.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = Id<'_>> {
        (0..self.len()).map(|index| self.id(index))
    }

    /// For points, how far each lies from its road: in metres, or in a plane's own unit. No distance includes that gap.
    pub fn gaps(&self) -> Option<&[f64]> {
        self.points().map(|points| &points.gaps[..])
    }

    /// The entries at these indices.
    ///
    /// # Panics
    /// If an index is out of range.
    #[must_use]
    pub fn picked(&self, indices: &[usize]) -> Self {
        Self(match &self.0 {
            Entries::Vertices(ids, all) => Entries::Vertices(ids.clone(), indices.iter().map(|&it| all[it]).collect()),
            Entries::Points(points) => Entries::Points(points.picked(indices).into()),
        })
    }

    /// The vertices, unless the entries are points.
    pub fn vertices(&self) -> Option<&[u32]> {
        if let Entries::Vertices(_, vertices) = &self.0 { Some(vertices) } else { None }
    }

    /// Whether every vertex of the network is among the entries.
    #[doc(hidden)]
    pub fn has_all_vertices(&self) -> bool {
        let Entries::Vertices(ids, vertices) = &self.0 else { return false };
        let mut is_listed = vec![false; ids.len()];
        vertices.iter().for_each(|&vertex| is_listed[vertex as usize] = true);
        !is_listed.contains(&false)
    }

    #[doc(hidden)]
    pub fn points(&self) -> Option<&Snapped> {
        if let Entries::Points(points) = &self.0 { Some(points) } else { None }
    }

    /// The ids under which amounts can be given for the entries, and the position of each entry among them.
    #[doc(hidden)]
    pub fn keys(&self) -> (Arc<Ids>, Vec<u32>) {
        match &self.0 {
            Entries::Vertices(ids, vertices) => (ids.clone(), vertices.to_vec()),
            Entries::Points(points) => {
                let (ids, positions) = Ids::from_names(points.labels.clone());
                (ids.into(), positions)
            }
        }
    }

    /// Takes the mass of each entry out of `amounts`, which are by [key](Self::keys). An entry that is listed twice has
    /// its amount once.
    #[doc(hidden)]
    pub fn take_masses(&self, amounts: &mut [f64]) -> Vec<f64> {
        self.keys().1.into_iter().map(|key| std::mem::take(&mut amounts[key as usize])).collect()
    }
}

/// Two sides are equal if they list the same vertices, or the same points under the same labels.
impl PartialEq for Side {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Entries::Vertices(own_ids, own), Entries::Vertices(ids, vertices)) => {
                own == vertices && (Arc::ptr_eq(own_ids, ids) || own_ids == ids)
            }
            (Entries::Points(own), Entries::Points(points)) => own.stops == points.stops,
            _ => false,
        }
    }
}

impl std::fmt::Debug for Side {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.ids()).finish()
    }
}
