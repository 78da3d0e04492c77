//! The search for the user equilibrium, in which no trip has a cheaper path than its own.

use std::sync::atomic::AtomicBool;

use reknit::Loads;
use reknit::internal::Reloader;
use reknit_network::settings::{BETA, CAPACITY};

use crate::directions::{Directions, Flows};
use crate::error::Error;
use crate::model::{Class, Model};
use crate::step::best_step;
use crate::trips::TripAccount;

/// The public test networks reach a gap of 10⁻⁶ in a tenth of this.
const DEFAULT_ITERATIONS: usize = 10_000;
/// Sioux Falls, a heavily congested test network, takes about twice its free-flow time.
const PLAUSIBLE_SLOWDOWN: f64 = 10.0;

/// When to stop, and with which means.
pub struct Goal<'a> {
    /// The relative gap: the share of the total cost that all trips would save on their cheapest paths.
    pub gap: f64,
    /// The most iterations. The first is the loading of the empty network.
    pub iterations: Option<usize>,
    /// As for a question.
    pub threads: usize,
    pub cancel: &'a AtomicBool,
    /// Is told each iteration's number and gap.
    pub progress: &'a dyn Fn(usize, f64),
}

impl Goal<'_> {
    pub const DEFAULT_GAP: f64 = 1e-4;
}

/// The flows at which the search has stopped. Each list has an entry for each of the network's links.
pub struct Equilibrium {
    /// In passenger-car equivalents.
    pub flows: Vec<f64>,
    /// By class, in vehicles.
    pub class_flows: Vec<Vec<f64>>,
    /// Without fixed costs.
    pub times: Vec<f64>,
    /// The gap of each iteration. The last is that of these flows.
    pub gaps: Vec<f64>,
    /// Beckmann's objective, with the fixed costs.
    pub objective: f64,
    /// What became of each class's trips.
    pub accounts: Vec<TripAccount>,
    /// Why the search has stopped short of its gap, if it has.
    pub shortfall: Option<String>,
    /// The note on a congestion so heavy that the capacities may be in another unit than the trips.
    pub overload: Option<String>,
}

impl Model {
    /// Finds the equilibrium by the bi-conjugate Frank-Wolfe method.
    pub fn solve(&self, goal: &Goal<'_>) -> Result<Equilibrium, Error> {
        let mut loaders = Vec::new();
        for class in &self.classes {
            let question = self.network.question().sources(&class.demand.sides[0]).targets(&class.demand.sides[1]);
            loaders.push(question.reloader(&class.demand.trips, &|link| class.allows(link))?);
        }
        let first = self.load(&mut loaders, &self.links.empty, goal)?;
        let account = |(class, loads): (&Class, &Loads)| {
            TripAccount::new(class.demand.trips.total(), loads.without_path(), loads.staying())
        };
        let accounts = self.classes.iter().zip(&first).map(account).collect();

        let (mut flows, mut directions, mut gaps, mut step) =
            (self.flows_of(&first), Directions::default(), Vec::new(), 0.5);
        let (times, shortfall) = loop {
            let (times, slopes) = self.links.at(&flows.total);
            if self.links.curves.iter().any(|(link, _)| !times[*link].is_finite()) {
                return Err(Error::Invalid(format!(
                    "a link's time has grown beyond all bounds; check {CAPACITY} and {BETA}"
                )));
            }
            let loading = self.flows_of(&self.load(&mut loaders, &times, goal)?);
            let (cost, descent) = (self.cost(&flows, &times), self.descent(&flows, &loading, &times));
            let gap = if cost > 0.0 { (-descent / cost).max(0.0) } else { 0.0 };
            gaps.push(gap);
            (goal.progress)(gaps.len(), gap);
            if gap <= goal.gap || gaps.len() >= goal.iterations.unwrap_or(DEFAULT_ITERATIONS) {
                break (times, (gap > goal.gap).then(|| shortfall(&gaps, goal.gap)));
            }

            let mut target = directions.target(&flows, &loading, &slopes);
            let mut towards_target = self.descent(&flows, &target, &times);
            if towards_target >= 0.0 {
                directions.forget();
                (target, towards_target) = (loading, descent);
            }
            let change = Vec::from_iter(target.total.iter().zip(&flows.total).map(|(target, flow)| target - flow));
            step = best_step(&self.links, (&flows.total, &times), &change, towards_target, step);
            flows.mix(1.0 - step, step, &target);
            directions.record(target, step);
        };
        let objective = self.links.integral(&flows.total) + self.fixed_cost(&flows);
        let overload = overload(dot(&flows.total, &times) / dot(&flows.total, &self.links.empty));
        let Flows { total, by_class } = flows;
        Ok(Equilibrium { flows: total, class_flows: by_class, times, gaps, objective, accounts, shortfall, overload })
    }

    /// Each class's trips on its cheapest paths.
    fn load(&self, loaders: &mut [Reloader<'_>], times: &[f64], goal: &Goal<'_>) -> Result<Vec<Loads>, Error> {
        let classes = self.classes.iter().zip(loaders);
        classes.map(|(class, loader)| Ok(loader.load(&class.costs(times), goal.threads, goal.cancel)?)).collect()
    }

    fn flows_of(&self, loads: &[Loads]) -> Flows {
        let mut total = vec![0.0; self.links.empty.len()];
        for (class, loads) in self.classes.iter().zip(loads) {
            total.iter_mut().zip(loads.arcs()).for_each(|(total, flow)| *total += class.pce * flow);
        }
        Flows { by_class: loads.iter().map(|loads| loads.arcs().to_vec()).collect(), total }
    }

    /// The cost of all flows, in which each class counts by its equivalents.
    fn cost(&self, flows: &Flows, times: &[f64]) -> f64 {
        dot(&flows.total, times) + self.fixed_cost(flows)
    }

    /// By how much that cost changes from some flows to others, while the times stay as they are.
    fn descent(&self, from: &Flows, to: &Flows, times: &[f64]) -> f64 {
        self.cost(to, times) - self.cost(from, times)
    }

    fn fixed_cost(&self, flows: &Flows) -> f64 {
        let classes = self.classes.iter().zip(&flows.by_class);
        classes.filter_map(|(class, flows)| Some(class.pce * dot(flows, class.fixed_costs.as_ref()?))).sum()
    }
}

/// A closed link has no flow and an infinite cost, and counts nothing.
fn dot(flows: &[f64], costs: &[f64]) -> f64 {
    // Several sums let the processor add in parallel.
    let mut sums = [0.0; 8];
    for (flows, costs) in flows.chunks(sums.len()).zip(costs.chunks(sums.len())) {
        for ((sum, flow), cost) in sums.iter_mut().zip(flows).zip(costs) {
            *sum += flow * cost.min(f64::MAX);
        }
    }
    sums.iter().sum()
}

fn overload(slowdown: f64) -> Option<String> {
    (slowdown > PLAUSIBLE_SLOWDOWN).then(|| {
        format!("the trips take {slowdown:.0} times their free-flow time; check that they cover the same period as {CAPACITY}")
    })
}

fn shortfall(gaps: &[f64], wanted: f64) -> String {
    let (iterations, gap) = (reknit_output::counted(gaps.len() as u64, "iteration"), gaps[gaps.len() - 1]);
    format!(
        "after {iterations} the relative gap is {gap:.2e}, which is short of {wanted:e}, so these flows are not at equilibrium yet"
    )
}
