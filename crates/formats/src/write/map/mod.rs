//! Draws maps as SVG. There are two kinds: a [`Drawing`] shows a value for each source, and [`Bandwidths`] shows a flow
//! for each link.
//!
//! A [`Drawing`] holds the values and the texts, and a [`Scene`] says where the sources and destinations lie. The
//! command and the Python package both create their drawings with the constructors in `subjects`, so their maps have
//! the same titles, classes and colours.

mod arrangement;
mod bandwidths;
mod breaks;
mod classes;
mod drawing;
mod extent;
mod frame;
mod legend;
mod measure;
mod numbers;
mod page;
mod roads;
mod scale_bar;
mod scene;
mod subjects;
mod symbols;
mod text;

pub use bandwidths::Bandwidths;
pub use drawing::{Better, Drawing};
pub use measure::{Measure, Unit};
pub use scene::{Scene, Sources};
pub use subjects::Totals;
