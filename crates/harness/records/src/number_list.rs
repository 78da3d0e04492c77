//! Serialises a list of numbers as one CSV cell, with spaces between them.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serializer};

pub fn serialize<S: Serializer>(numbers: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(" "))
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    let number = |word: &str| word.parse().map_err(|_| D::Error::custom(format!("{word:?} is not a number")));
    String::deserialize(deserializer)?.split_whitespace().map(number).collect()
}
