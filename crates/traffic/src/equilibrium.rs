//! Finds the user equilibrium, in which no trip could switch to a cheaper path than its own.

use std::sync::atomic::AtomicBool;

use reknit::Loads;
use reknit::internal::Reloader;
use reknit_network::settings::{BETA, CAPACITY};

use crate::directions::{Directions, Flows};
use crate::error::Error;
use crate::line_search::best_step_size;
use crate::model::{Class, Model};
use crate::trips::TripAccount;

/// The default limit on iterations. The public test networks reach a gap of 10⁻⁶ in a tenth of this.
const DEFAULT_ITERATIONS: usize = 10_000;
/// The user gets a note if the trips take more than this multiple of their free-flow time. In Sioux Falls, a heavily
/// congested test network, they take about twice that time.
const PLAUSIBLE_SLOWDOWN: f64 = 10.0;

/// The criteria for stopping the search, and the resources that it may use.
pub struct Goal<'a> {
    /// The relative gap at which to stop. That gap is the share of the total cost that the trips would save if each
    /// took its cheapest path.
    pub gap: f64,
    /// The largest number of iterations, or `None` for the default. The first iteration is the loading of the empty
    /// network.
    pub iterations: Option<usize>,
    /// The largest number of threads to use, or 0 for one thread for each core.
    pub threads: usize,
    pub cancel: &'a AtomicBool,
    /// A callback that receives the number and the gap of each iteration.
    pub progress: &'a dyn Fn(usize, f64),
}

impl Goal<'_> {
    pub const DEFAULT_GAP: f64 = 1e-4;
}

/// The state in which the search has stopped. Flows and times have an entry for each direction of each link, in the
/// order of `Network::links`.
pub struct Equilibrium {
    /// The total flow on each link, in passenger-car equivalents.
    pub flows: Vec<f64>,
    /// The flows in vehicles, indexed by class and then by link.
    pub class_flows: Vec<Vec<f64>>,
    /// The congested time of each link, without fixed costs.
    pub times: Vec<f64>,
    /// The relative gap of each iteration. The last is the gap of these flows.
    pub gaps: Vec<f64>,
    /// Beckmann's objective, including the fixed costs.
    pub objective: f64,
    /// What became of each class's trips.
    pub accounts: Vec<TripAccount>,
    /// A message for the user, if the search ran out of iterations before it reached the wanted gap.
    pub shortfall: Option<String>,
    /// A note for the user, if congestion is so heavy that the capacities and the trips may be in different units.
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

        let (mut flows, mut directions, mut gaps, mut step_size) =
            (self.flows_of(&first), Directions::default(), Vec::new(), 0.5);
        let (times, shortfall) = loop {
            let (times, slopes) = self.links.at(&flows.total);
            if self.links.curves.iter().any(|(link, _)| !times[*link].is_finite()) {
                return Err(Error::Invalid(format!("a link's time has become infinite; check {CAPACITY} and {BETA}")));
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
            step_size = best_step_size(&self.links, (&flows.total, &times), &change, towards_target, step_size);
            flows.mix(1.0 - step_size, step_size, &target);
            directions.record(target, step_size);
        };
        let objective = self.links.integral(&flows.total) + self.fixed_cost(&flows);
        let overload = overload(dot(&flows.total, &times) / dot(&flows.total, &self.links.empty));
        let Flows { total, by_class } = flows;
        Ok(Equilibrium { flows: total, class_flows: by_class, times, gaps, objective, accounts, shortfall, overload })
    }

    /// Loads each class's trips on to its cheapest paths under these times.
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

    /// Returns the total cost of the flows, in which each class counts by its passenger-car equivalents.
    fn cost(&self, flows: &Flows, times: &[f64]) -> f64 {
        dot(&flows.total, times) + self.fixed_cost(flows)
    }

    /// Returns how much the total cost changes from one set of flows to another, if the times stay fixed. It is
    /// negative if the cost falls.
    fn descent(&self, from: &Flows, to: &Flows, times: &[f64]) -> f64 {
        self.cost(to, times) - self.cost(from, times)
    }

    fn fixed_cost(&self, flows: &Flows) -> f64 {
        let classes = self.classes.iter().zip(&flows.by_class);
        classes.filter_map(|(class, flows)| Some(class.pce * dot(flows, class.fixed_costs.as_ref()?))).sum()
    }
}

/// Returns the dot product of flows and costs. A closed link, which has no flow and an infinite cost, adds 0 and not
/// NaN.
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
        "after {iterations} the relative gap is {gap:.2e}, which is above the target of {wanted:e}, so these flows \
         are not at equilibrium yet"
    )
}
