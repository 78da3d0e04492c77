//! Refuses a network that outgrows the free memory while it is being read, before the allocator gives up.

use reknit_system::check_memory;

use crate::error::Error;

/// Counts the bytes that the items so far will still need, and compares them with the free memory now and then.
#[derive(Default)]
pub struct Growth {
    bytes: u64,
    next_check: u64,
}

impl Growth {
    /// # Errors
    /// [`Error::TooLargeForMemory`].
    #[inline]
    pub fn add(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes += bytes as u64;
        if self.bytes > self.next_check { self.check() } else { Ok(()) }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Error> {
        self.next_check = self.bytes + self.bytes / 8;
        check_memory(self.bytes.into())
            .map_err(|shortage| Error::TooLargeForMemory { needed: self.bytes, available: shortage.available })
    }
}
