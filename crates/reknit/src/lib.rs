//! Exact all-pairs shortest paths of road networks.
