//! The flags for threads and memory.

use std::num::NonZero;

use bytesize::ByteSize;
use reknit_network::Question;
use reknit_system::{available_memory, promise_memory};

use super::interrupt;

#[derive(clap::Args)]
pub struct ResourceFlags {
    /// The maximum number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = reknit_output::parse_count)]
    pub threads: Option<NonZero<usize>>,
    /// The memory limit for results and working data, such as 500M or 2GiB [default: half of the free memory]
    #[arg(long, value_name = "SIZE")]
    pub memory: Option<ByteSize>,
}

impl ResourceFlags {
    /// Lets `--memory` overrule the system's estimate of what is free, from here on.
    pub fn promise(&self) {
        if let Some(memory) = self.memory {
            // The budget is nine tenths of what is free, at most.
            promise_memory((memory.as_u64() / 9).saturating_add(1).saturating_mul(10));
        }
    }

    /// Applies the thread and memory limits to the query, and lets Ctrl-C cancel it. A `--memory` above a hard limit is
    /// reduced.
    pub fn applied_to<'a>(&self, question: Question<'a>) -> Question<'a> {
        let question = question.threads(self.threads.map_or(0, NonZero::get)).cancel(interrupt::flag());
        self.memory.map_or(question, |memory| question.memory(memory.as_u64().min(available_memory() / 10 * 9)))
    }
}
