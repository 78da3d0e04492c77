//! The `Side` type, which lists the sources or the targets of a question.

use std::sync::Arc;

use crate::ids::{Id, Ids};
use crate::map::Snapped;

/// The sources or the targets of a [`Question`](crate::Question). A side is either a list of vertices or a list of
/// points on the roads, and may have the same entry more than once.
///
/// [`Network::select`](crate::Network::select) makes a side of vertices, and [`Network::snap`](crate::Network::snap)
/// makes a side of points. A side can also be used with any network that is derived from the one that made it, such as
/// a copy with new weights.
#[derive(Clone)]
pub struct Side(pub(crate) Entries);

#[derive(Clone)]
pub(crate) enum Entries {
    Vertices(Arc<Ids>, Arc<[u32]>),
    Points(Arc<Snapped>),
}

impl Side {
    /// Returns the number of entries.
    pub fn len(&self) -> usize {
        match &self.0 {
            Entries::Vertices(_, vertices) => vertices.len(),
            Entries::Points(points) => points.stops.len(),
        }
    }

    /// Returns whether the side has no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the id of the entry at `index`. The id of a point is its label.
    ///
    /// # Panics
    /// If there is no such entry.
    pub fn id(&self, index: usize) -> Id<'_> {
        match &self.0 {
            Entries::Vertices(ids, vertices) => ids.get(vertices[index]),
            Entries::Points(points) => Id::Name(&points.labels[index]),
        }
    }

    /// Iterates over the ids of the entries.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = Id<'_>> {
        (0..self.len()).map(|index| self.id(index))
    }

    /// Returns how far each point lies from the road that it was snapped to, or `None` for a side of vertices.
    ///
    /// A gap is in metres if the map is in degrees, and otherwise in the unit of the map's coordinates. The distances
    /// that a question returns do not include the gaps.
    pub fn gaps(&self) -> Option<&[f64]> {
        self.points().map(|points| &points.gaps[..])
    }

    /// Returns a side of the entries at these indices, in the given order.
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

    /// Returns the vertices, or `None` for a side of points.
    pub fn vertices(&self) -> Option<&[u32]> {
        if let Entries::Vertices(_, vertices) = &self.0 { Some(vertices) } else { None }
    }

    /// Returns whether every vertex of the network is among the entries.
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

    /// Returns the *keys* by which a user can give amounts for the entries, and the index of each entry's key. The keys
    /// are all ids of the network for a side of vertices, and the distinct labels for a side of points.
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

    /// Returns the mass of each entry, and sets it to 0 in `amounts`, which is indexed by [key](Self::keys). So if an
    /// entry is listed twice, only its first occurrence gets the amount.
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
