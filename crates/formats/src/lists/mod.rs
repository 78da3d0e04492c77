//! What users say about a network's vertices: which ones they mean, pairs of them or of points, amounts at them, which are zones, and
//! where they lie. These parsers take text; `read::id_file` opens the files.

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
