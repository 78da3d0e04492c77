//! Flags that count something.

use std::num::NonZeroUsize;

/// The standard library's own message for 0 speaks of a "non-zero type".
pub fn count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "give a whole number of 1 or more")
}
