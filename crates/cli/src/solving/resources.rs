//! The flags for threads and memory.

use std::num::NonZero;
use std::sync::OnceLock;

use bytesize::ByteSize;

use crate::count::count;

#[derive(clap::Args)]
pub struct ResourceFlags {
    /// The most threads to compute on [default: one for each core]
    #[arg(long, value_name = "N", value_parser = count)]
    pub threads: Option<NonZero<usize>>,
    /// The memory for results and working space, such as 500M or 2GiB [default: half of what is free]
    #[arg(long, value_name = "SIZE")]
    pub memory: Option<ByteSize>,
}

impl ResourceFlags {
    /// The bytes that the work may take beside the network itself. A `--memory` beyond what is free is cut down.
    pub fn budget(&self) -> u64 {
        static FREE: OnceLock<u64> = OnceLock::new();
        let free = *FREE.get_or_init(reknit::internal::available_memory);
        self.memory.map_or(free / 2, |memory| memory.as_u64().min(free / 10 * 9))
    }
}
