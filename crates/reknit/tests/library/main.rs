//! The library, through its public surface.

mod faults;
mod generators;
mod hubs;
mod loading;
mod methods;
mod oracle;
mod properties;
mod questions;
mod refusals;
mod shapes;
mod skims;
mod stored;
mod trials;
mod verifier;
