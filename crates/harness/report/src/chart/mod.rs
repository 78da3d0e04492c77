//! Charts for one column of a paper, as SVG and as pgfplots source.
//!
//! In SVG, four units are one point at a width of 3.5 inches, so text is 8 points. Series differ in mark as well as in
//! colour, so that greyscale loses nothing.

mod axis;
mod canvas;
mod dots;
mod lines;
mod pgfplots;
mod style;
mod surround;

pub use dots::{DotChart, DotRow};
pub use lines::{Line, LineChart, Point};
pub use style::{Mark, Style};
use surround::Surround;

use crate::Error;
use crate::table::Table;

pub trait Chart {
    /// The legend and the notes.
    fn surround(&self) -> Surround;

    /// Exactly the points that are plotted.
    fn points(&self) -> Table;

    fn svg(&self, surround: &Surround) -> Result<String, Error>;

    fn pgfplots(&self, surround: &Surround) -> String;
}
