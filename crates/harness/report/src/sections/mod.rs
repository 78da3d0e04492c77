//! The parts that the reports of several kinds of run share.

pub mod by_size;
pub mod failures;
pub mod graphs;
pub mod introduction;
pub mod paper_shape;
pub mod provenance;
pub mod speedups;
pub mod steadiness;
pub mod subject;
pub mod table2;
pub mod timings;
