//! Watches the memory that a network will need while it is being read, so that one that is too large gets an error
//! before an allocation fails.

use reknit_system::check_memory;

use crate::error::Error;

/// Adds up the bytes that the items read so far will need later. It compares the sum with the free memory whenever the
/// sum has grown by an eighth.
#[derive(Default)]
pub struct Growth {
    bytes: u64,
    next_check: u64,
}

impl Growth {
    /// Records that `bytes` more will be needed.
    ///
    /// # Errors
    /// [`Error::TooLargeForMemory`] if a check finds that the sum no longer fits in the free memory.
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
