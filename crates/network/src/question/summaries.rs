//! Summarises each source's row of the matrix in a few numbers, without keeping the matrix.

use super::asking::Question;
use super::posed::Posed;
use crate::error::Error;
use crate::length::Length;
use crate::solver::{IntoLength, with_solver};

/// A summary of the paths from one source to the targets. If the source is also a target, it counts only towards
/// `mass`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of targets that the source can reach.
    pub reachable: u64,
    /// The sum of the distances to those targets.
    pub total: Length,
    /// The largest distance to one of those targets, or 0 if there is none.
    pub eccentricity: Length,
    /// The sum of the masses of those targets, plus the source's own mass if it is a target.
    pub mass: f64,
}

impl Question<'_> {
    /// Computes a [`Summary`] for each source, without keeping the matrix. If `masses` is given, it has an amount for
    /// each target, such as its number of jobs.
    ///
    /// # Errors
    /// As for every [`Question`], and also if the number of masses is wrong or a mass is not finite.
    pub fn summaries(&self, masses: Option<&[f64]>) -> Result<Vec<Summary>, Error> {
        self.summarise(masses, None)
    }

    /// Works like [`summaries`](Self::summaries), but multiplies each mass by exp(-`rate` × distance). This is the
    /// gravity measure of accessibility.
    ///
    /// # Errors
    /// As for [`summaries`](Self::summaries), and also if the rate is negative or not finite.
    pub fn summaries_with_decay(&self, masses: &[f64], rate: f64) -> Result<Vec<Summary>, Error> {
        self.summarise(Some(masses), Some(rate))
    }

    fn summarise(&self, masses: Option<&[f64]>, decay: Option<f64>) -> Result<Vec<Summary>, Error> {
        let posed = Posed::matrix(self)?;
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
