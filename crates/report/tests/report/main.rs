//! Reports of made-up runs, whose right figures follow from how they were made.

mod compare;
mod experiments;
mod fixture;
mod made_up;
mod reproduce;
mod surface;
mod text;
