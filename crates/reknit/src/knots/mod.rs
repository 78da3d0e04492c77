//! Handles cycles of weight zero, which would otherwise corrupt predecessors, sums and loads.
//!
//! Each column of a row chooses its predecessor independently. An arc is *negligible* if it weighs zero, or is too
//! light to change a floating-point sum. Where such arcs form a cycle, the predecessors of its vertices can form that
//! cycle too, although every distance is right. Such a cycle always lies within a *knot*, which is a strongly connected
//! component of the negligible arcs.
//!
//! So `untangler` checks each row's predecessors within the knots only, and gives a knot that has a cycle a new tree,
//! computed from the distances around it. Sums follow a fixed path through each knot, which `crossings` provides. Trips
//! are loaded on to a copy of the graph without knots, which `untied` builds. None of this costs anything in a graph
//! without knots.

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
