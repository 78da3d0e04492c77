//! Reports of made-up runs, whose right figures follow from how they were made.

mod choices;
mod compare;
mod experiments;
mod fixture;
mod made_up;
mod print;
mod reproduce;
mod rounds;
mod surface;
mod text;
