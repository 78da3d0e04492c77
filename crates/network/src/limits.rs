//! The limits on the size of a network.

/// The largest number of vertices in a network. The road graph of the whole USA has 24 million.
pub const MAX_VERTICES: u64 = 500_000_000;
/// The largest number of links in a network. The road graph of the whole USA has 58 million.
pub const MAX_LINKS: u64 = 1_500_000_000;
