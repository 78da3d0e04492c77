//! A map in SVG that shows a value for each source.
//!
//! A [`Drawing`] says what is shown, and a [`Scene`] says where. The command and the Python package both make their
//! drawings with the constructors in `subjects`, so their maps have the same titles, classes and colours.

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

pub use drawing::{Better, Drawing};
pub use measure::{Measure, Unit};
pub use scene::{Scene, Sources};
pub use subjects::Totals;
