//! Traffic assignment, for the command and for Python alike.
//!
//! ```text
//! options, classes and the links' columns → Model → Equilibrium → flows and congested networks
//! ```
//!
//! A [`Model`] has each link's delay function and each class's trips and costs, all checked. Solving it repeats one step:
//! the engine loads all trips on to their shortest paths under the present times, and the flows move some way towards that
//! loading. `directions` and `step` say which way and how far.
//!
//! This crate is internal to reknit: its interface may change in any release.

#![forbid(unsafe_code)]

mod classes;
mod delay;
mod directions;
mod equilibrium;
mod error;
mod link_values;
mod model;
mod results;
mod step;
mod trips;

pub use classes::{ClassOptions, read_classes};
pub use delay::Delay;
pub use equilibrium::{Equilibrium, Goal};
pub use error::Error;
pub use link_values::{LinkColumns, Values};
pub use model::{Class, Model, Options};
pub use trips::{TripAccount, axes};
