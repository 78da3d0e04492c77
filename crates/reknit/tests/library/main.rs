//! The library, through its public surface.

mod faults;
mod generators;
mod oracle;
mod properties;
mod refusals;
mod shapes;
mod stored;
mod verifier;
