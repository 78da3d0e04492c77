//! Networks and snapped points as bytes, to be stored or sent to another machine.

mod envelope;
mod network;
mod older;
mod points;
