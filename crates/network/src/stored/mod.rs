//! Serialises networks and snapped points, so that they can be stored or sent to another machine.
//!
//! The encoding is postcard, which writes the fields of a struct in their order and without their names. The order and
//! the types of all serialised fields are therefore part of the formats.

mod envelope;
mod network;
mod older;
mod points;
