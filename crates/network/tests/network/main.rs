//! The network against Floyd-Warshall and a search of all simple paths, and its treatment of ids and weights.

mod building;
mod points;
mod random_networks;
mod towns;
