//! SVG charts for one column of a paper.
//!
//! Four units are one point at a width of 3.5 inches, so text is 8 points. Series differ in mark and dash as well as
//! in colour, so that greyscale loses nothing.

mod axis;
mod canvas;
mod dots;
mod lines;
mod style;

pub use canvas::Chart;
pub use dots::{DotChart, DotRow};
pub use lines::{Line, LineChart, Point};
pub use style::Style;
