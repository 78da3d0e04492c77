//! Volume-delay functions: how a link's time grows with its flow.

use std::fmt;
use std::str::FromStr;

/// A volume-delay function. It gives the factor by which the free-flow time is multiplied, where x is the flow divided
/// by the capacity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Delay {
    /// 1 + αx^β, from the US Bureau of Public Roads.
    #[default]
    Bpr,
    /// 2 + √(α²(1 − x)² + β²) − α(1 − x) − β, from Spiess (1990). β follows from α.
    Conical,
}

impl FromStr for Delay {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match &*name.to_lowercase() {
            "bpr" => Ok(Self::Bpr),
            "conical" => Ok(Self::Conical),
            _ => Err(format!("there is no delay function {name:?}; give bpr or conical")),
        }
    }
}

impl fmt::Display for Delay {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Bpr => "BPR",
            Self::Conical => "conical",
        })
    }
}

/// Returns the β with which a conical function is 1 without flow and 2 at capacity.
pub(crate) fn conical_beta(alpha: f64) -> f64 {
    (2.0 * alpha - 1.0) / (2.0 * alpha - 2.0)
}

/// The delay function of one link whose time depends on its flow, with that link's parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    pub delay: Delay,
    pub free_flow_time: f64,
    /// The reciprocal of the capacity.
    pub per_vehicle: f64,
    pub alpha: f64,
    pub beta: f64,
}

impl Curve {
    /// Returns the time at a flow, and its derivative, which is the time that one more vehicle adds.
    #[inline(always)]
    pub fn time_and_slope(&self, flow: f64) -> (f64, f64) {
        let (Self { alpha, beta, .. }, x) = (*self, flow * self.per_vehicle);
        let (factor, slope) = match self.delay {
            // Most networks have this power, and the general `powf` takes ten times as long.
            Delay::Bpr if beta == 4.0 => (1.0 + alpha * (x * x) * (x * x), 4.0 * alpha * (x * x) * x),
            // A power below 1 has an infinite slope at 0, which would be of no use to the callers.
            Delay::Bpr if x <= 0.0 => (1.0, if beta == 1.0 { alpha } else { 0.0 }),
            Delay::Bpr => {
                let added = alpha * x.powf(beta);
                (1.0 + added, beta * added / x)
            }
            Delay::Conical => {
                let room = alpha * (1.0 - x);
                let root = (room * room + beta * beta).sqrt();
                (2.0 + root - room - beta, alpha * (1.0 - room / root))
            }
        };
        (self.free_flow_time * factor, self.free_flow_time * slope * self.per_vehicle)
    }

    /// Returns the integral of the time over the flows from 0 to `flow`.
    pub fn integral(&self, flow: f64) -> f64 {
        let (Self { alpha, beta, .. }, x) = (*self, flow * self.per_vehicle);
        let of_factor = match self.delay {
            Delay::Bpr => x + alpha * x.powf(beta + 1.0) / (beta + 1.0),
            Delay::Conical => {
                let primitive = |room: f64| room * room.hypot(beta) + beta * beta * (room / beta).asinh() - room * room;
                (2.0 - beta) * x + (primitive(alpha) - primitive(alpha * (1.0 - x))) / (2.0 * alpha)
            }
        };
        self.free_flow_time * of_factor / self.per_vehicle
    }
}

/// The travel times of all links, as functions of their flows.
pub(crate) struct LinkTimes {
    /// The time of each link when it has no flow. It is infinite for a closed link.
    pub empty: Vec<f64>,
    /// The index and the curve of each link whose time depends on its flow.
    pub curves: Vec<(usize, Curve)>,
}

impl LinkTimes {
    /// Returns the time and the slope of each link at these flows.
    pub fn at(&self, flows: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut times, mut slopes) = (self.empty.clone(), vec![0.0; flows.len()]);
        for (link, curve) in &self.curves {
            (times[*link], slopes[*link]) = curve.time_and_slope(flows[*link]);
        }
        (times, slopes)
    }

    /// Returns Beckmann's objective without the fixed costs: the sum of the integrals of all links' times. The
    /// equilibrium is the minimum of that objective.
    pub fn integral(&self, flows: &[f64]) -> f64 {
        let mut integrals = Vec::from_iter(
            self.empty.iter().zip(flows).map(|(time, &flow)| if flow > 0.0 { time * flow } else { 0.0 }),
        );
        self.curves.iter().for_each(|(link, curve)| integrals[*link] = curve.integral(flows[*link]));
        integrals.iter().sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slopes_and_integrals_agree_with_differences_of_the_times() {
        let kinds = [
            (Delay::Bpr, 0.15, 4.0),
            (Delay::Bpr, 0.8, 5.5),
            (Delay::Bpr, 1.0, 1.0),
            (Delay::Conical, 4.0, conical_beta(4.0)),
        ];
        for (delay, alpha, beta) in kinds {
            let curve = Curve { delay, free_flow_time: 3.0, per_vehicle: 1.0 / 800.0, alpha, beta };
            let rate = |of: &dyn Fn(f64) -> f64, flow: f64| (of(flow + 0.01) - of(flow - 0.01)) / 0.02;
            for flow in [300.0, 800.0, 2500.0] {
                let (time, slope) = curve.time_and_slope(flow);
                assert!((rate(&|flow| curve.time_and_slope(flow).0, flow) / slope - 1.0).abs() < 1e-7, "{curve:?}");
                assert!((rate(&|flow| curve.integral(flow), flow) / time - 1.0).abs() < 1e-7, "{curve:?}");
            }
            let at_capacity = if delay == Delay::Bpr { 1.0 + alpha } else { 2.0 };
            let errors = [
                curve.time_and_slope(0.0).0 - 3.0,
                curve.time_and_slope(800.0).0 - 3.0 * at_capacity,
                curve.integral(0.0),
            ];
            assert!(errors.iter().all(|error| error.abs() < 1e-12), "{curve:?}");
        }
    }
}
