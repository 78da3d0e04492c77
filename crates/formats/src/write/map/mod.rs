//! Maps in SVG. One kind shows a value for each source, and [`Bandwidths`] show a flow for each link.
//!
//! A [`Drawing`] says what is shown, and a [`Scene`] says where. The command and the Python package both make their
//! drawings with the constructors in `subjects`, so their maps have the same titles, classes and colours.

mod bandwidths;
mod breaks;
mod classes;
mod drawing;
mod extent;
mod frame;
mod layout;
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
