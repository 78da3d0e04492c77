//! Parses the lists that users give alongside a network: sources and targets, pairs of vertices or of points, amounts
//! at vertices, zones, and coordinates.
//!
//! These parsers are given input that is already open. `read::id_file` opens the files.

pub mod amounts;
mod centroid;
mod find;
mod pairs;
pub mod places;
pub mod trips;
pub mod vertex_rows;
pub mod vertex_table;
pub mod vertices;
pub mod zones;

pub use centroid::centroid_mark;
pub use find::{find_id, find_ids};
pub use pairs::Pairs;
pub use places::{Conversion, Places, coordinate_columns, plain_id_column};
pub use vertices::Role;
