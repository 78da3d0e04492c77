//! Keeps predecessors and sums from running in circles.
//!
//! Each column of a row chooses its predecessor alone. Where arcs of weight zero, or too light to change a sum, form
//! a cycle, its vertices can all name one another while every distance is right. Such a cycle lies within a *knot*: a
//! strong component of the negligible arcs. So each row is checked in the knots alone, and a knot with a cycle gets a
//! new tree from the distances around it. Sums take a fixed path through each knot, which `crossings` gives. Trips are
//! loaded on to a copy of the graph without knots, which `untied` makes. A graph without knots pays nothing.

mod closures;
mod components;
mod crossings;
mod untangler;
mod untied;

pub(crate) use closures::Closures;
pub(crate) use components::Knots;
pub(crate) use crossings::Crossings;
pub(crate) use untangler::Untangler;
pub(crate) use untied::Untied;
