//! Traffic assignment, which the command and the Python package share.
//!
//! ```text
//! options, classes and the links' columns → Model → Equilibrium → flows and congested networks
//! ```
//!
//! A [`Model`] holds the validated input: each link's delay function, and each class's trips and costs. It is solved by
//! the Frank-Wolfe method. In each iteration, the engine loads all trips on to their shortest paths under the present
//! times, and the flows then move a part of the distance towards that loading. `directions` chooses the direction of
//! the move, and `line_search` its step size.
//!
//! This crate is internal to reknit: its interface may change in any release.

#![forbid(unsafe_code)]

mod classes;
mod delay;
mod directions;
mod equilibrium;
mod error;
mod line_search;
mod link_values;
mod model;
mod results;
mod trips;

pub use classes::{ClassOptions, read_classes};
pub use delay::Delay;
pub use equilibrium::{Equilibrium, Goal};
pub use error::Error;
pub use link_values::{LinkColumns, Values};
pub use model::{Class, Model, Options};
pub use trips::{TripAccount, axes};
