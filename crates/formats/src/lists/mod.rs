//! What users say about a network's vertices: which ones they mean, pairs of them, amounts at them, which are zones, and where they lie.

mod amounts;
mod find;
mod id_file;
mod pairs;
mod places;
mod table;
mod zones;

pub use find::{find_id, find_ids};
pub use id_file::Role;
pub use pairs::PairFile;
pub use places::{Places, coordinate_columns, plain_id_column};
pub use table::IdFile;
pub use zones::centroid_mark;
