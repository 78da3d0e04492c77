//! The network against Floyd-Warshall, and its treatment of ids and weights.

mod building;
mod random_networks;
