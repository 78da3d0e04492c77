//! A few numbers for each source.

use super::asking::Question;
use super::posed::Posed;
use crate::error::Error;
use crate::length::Length;
use crate::solver::{IntoLength, with_solver};

/// What one source reaches among the targets other than itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// How many of them have a path from it.
    pub reachable: u64,
    /// The sum of their distances.
    pub total: Length,
    /// The largest of their distances, or 0.
    pub eccentricity: Length,
    /// The sum of their masses, and its own if it is a target.
    pub mass: f64,
}

impl Question<'_> {
    /// One summary for each source, without keeping the matrix. `masses` has an amount for each target, such as its jobs.
    ///
    /// # Errors
    /// Also if the number of masses is wrong, or one is not finite.
    pub fn summaries(&self, masses: Option<&[f64]>) -> Result<Vec<Summary>, Error> {
        self.summarise(masses, None)
    }

    /// As [`summaries`](Self::summaries), but each mass is weighed by exp(-`rate` × distance). This is the gravity measure
    /// of accessibility.
    ///
    /// # Errors
    /// Also if the rate is negative or not finite.
    pub fn summaries_with_decay(&self, masses: &[f64], rate: f64) -> Result<Vec<Summary>, Error> {
        self.summarise(Some(masses), Some(rate))
    }

    fn summarise(&self, masses: Option<&[f64]>, decay: Option<f64>) -> Result<Vec<Summary>, Error> {
        let posed = Posed::block(self)?;
        let mut summaries: Vec<_> = with_solver!(posed.solver(), solver => {
            let query = posed.query(solver);
            let summaries = match (masses, decay) {
                (Some(masses), Some(rate)) => query.summary_with_decay(masses, rate)?,
                (Some(masses), None) => query.summary_with_masses(masses)?,
                (None, _) => query.summary()?,
            };
            let converted = summaries.iter().map(|summary| Summary {
                reachable: summary.reachable(),
                total: summary.total().into_length(),
                eccentricity: summary.eccentricity().into_length(),
                mass: summary.mass(),
            });
            converted.collect()
        });
        self.for_each_hidden_self_pair(|row, _| summaries[row].reachable -= 1);
        Ok(summaries)
    }
}
