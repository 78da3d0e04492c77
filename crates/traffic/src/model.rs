//! Builds and validates the assignment problem: each link's delay function, and each class's trips, costs and allowed
//! links.

use std::borrow::Cow;
use std::sync::Arc;

use reknit_formats::internal::Demand;
use reknit_network::Network;
use reknit_network::settings::{ALPHA, BETA, CAPACITY, FIXED_COST};

use crate::classes::ClassOptions;
use crate::delay::{Curve, Delay, LinkTimes, conical_beta};
use crate::error::Error;
use crate::link_values::{LinkColumns, Values};

const BPR_ALPHA: &str = "0.15";
const BPR_BETA: &str = "4";
const CONICAL_ALPHA: &str = "4";

/// The user's options for the links' delay functions and costs. An option that is `None` takes its default.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub delay: Delay,
    pub capacity: Option<Values>,
    pub alpha: Option<Values>,
    pub beta: Option<Values>,
    /// The fixed cost of each link, for the classes that have no fixed cost of their own.
    pub fixed_cost: Option<Values>,
}

/// An assignment problem that is ready to be solved.
pub struct Model {
    /// The network, whose weights are the free-flow times.
    pub network: Arc<Network>,
    pub(crate) links: LinkTimes,
    pub classes: Vec<Class>,
    /// A description for the user of the delay function and of where its parameters come from.
    pub account: String,
}

/// A class of traffic, such as cars or lorries, with its own trips, costs and allowed links.
pub struct Class {
    pub name: Option<String>,
    pub demand: Arc<Demand>,
    /// The passenger-car equivalent (PCE): the number of cars that one vehicle counts as.
    pub(crate) pce: f64,
    /// The fixed cost of each link. It is 0 on the links that the class cannot use.
    pub(crate) fixed_costs: Option<Vec<f64>>,
    allowed: Option<Vec<bool>>,
}

impl Model {
    /// Builds and validates the model. A note for the user is added to `notes` for each guess that was made, and for
    /// anything in the input that looks odd.
    pub fn new(
        columns: &LinkColumns<'_>,
        options: &Options,
        classes: Vec<(ClassOptions, Arc<Demand>)>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let network = Arc::clone(columns.network);
        let given = options.resolved(columns, notes)?;
        let [capacities, alphas, betas] = [(0, CAPACITY), (1, ALPHA), (2, BETA)]
            .map(|(index, setting)| columns.values(&given[index], setting, notes));
        let (capacities, alphas, betas) = (capacities?, alphas?, betas?);

        let mut links =
            LinkTimes { empty: network.links()?.map(|link| link.weight.to_f64()).collect(), curves: Vec::new() };
        for (link, time) in links.empty.iter_mut().enumerate().filter(|(_, time)| **time > 0.0 && time.is_finite()) {
            let curve = curve(options.delay, time, [capacities[link], alphas[link], betas[link]]);
            links.curves.extend(curve.map_err(|fault| columns.error_in(link, &fault))?.map(|curve| (link, curve)));
        }

        check_names(&classes)?;
        let class = |(own, demand)| Class::new(own, demand, (columns, &links), options.fixed_cost.as_ref(), notes);
        let classes = classes.into_iter().map(class).collect::<Result<_, _>>()?;
        let [capacity, alpha, beta] = given.map(|values| values.account());
        let account = match options.delay {
            Delay::Bpr => format!("BPR, with capacity {capacity}, alpha {alpha} and beta {beta}"),
            Delay::Conical => format!("conical, with capacity {capacity} and alpha {alpha}"),
        };
        Ok(Self { network, links, classes, account })
    }
}

impl Options {
    /// Returns the sources of the capacity, α and β, with the defaults filled in.
    fn resolved(&self, columns: &LinkColumns<'_>, notes: &mut Vec<String>) -> Result<[Values; 3], Error> {
        let (alpha, beta) = match self.delay {
            Delay::Conical if self.beta.is_some() => {
                return Err(Error::Invalid(format!(
                    "{BETA} does not apply, since a conical function's beta follows from its alpha"
                )));
            }
            Delay::Conical => (CONICAL_ALPHA, "0"),
            Delay::Bpr if columns.is_tntp => ("b", "power"),
            Delay::Bpr => (BPR_ALPHA, BPR_BETA),
        };
        let unused = [
            (&self.alpha, ALPHA, "alpha|b|vdf_alpha|vdf_alpha1|bpr_alpha"),
            (&self.beta, BETA, "beta|power|vdf_beta|vdf_beta1|bpr_beta"),
        ];
        for (_, setting, spellings) in
            unused.iter().filter(|it| it.0.is_none() && !columns.is_tntp && self.delay == Delay::Bpr)
        {
            notes.extend(columns.find(spellings).map(|name| {
                format!("column {name:?} is not used; if it belongs to the delay function, give {}", setting.with(name))
            }));
        }
        if let Some(lanes) = columns.find("lanes").filter(|_| self.capacity.is_none()) {
            notes.push(format!(
                "the capacity was assumed to be for the whole link ({}); if it is for one lane, as in GMNS, give {}",
                CAPACITY.with("capacity"),
                CAPACITY.with(&format!("capacity * {{{lanes}}}").replace("{lanes}", "lanes"))
            ));
        }
        let or = |given: &Option<Values>, default: &str| given.clone().unwrap_or_else(|| Values::Text(default.into()));
        Ok([or(&self.capacity, "capacity"), or(&self.alpha, alpha), or(&self.beta, beta)])
    }
}

/// Validates a link's parameters and returns its curve. The free-flow `time` must be above 0.
///
/// If the link's time does not depend on its flow, this returns `None` and leaves the constant time in `time`. An error
/// is a clause about the link, such as "has no capacity".
fn curve(delay: Delay, time: &mut f64, [capacity, alpha, beta]: [f64; 3]) -> Result<Option<Curve>, String> {
    let check = |name: &str, value: f64, is_valid: bool, rule: &str| match is_valid {
        true => Ok(()),
        false if value.is_nan() => Err(format!("has no {name}; {rule}")),
        false => Err(format!("has the {name} {value}; {rule}")),
    };
    let beta = match delay {
        Delay::Conical => {
            check("alpha", alpha, alpha > 1.0 && alpha.is_finite(), "a conical function needs an alpha above 1")?;
            conical_beta(alpha)
        }
        Delay::Bpr => {
            check("alpha", alpha, alpha >= 0.0 && alpha.is_finite(), "BPR needs an alpha of 0 or more")?;
            check("beta", beta, alpha == 0.0 || beta >= 0.0 && beta.is_finite(), "BPR needs a beta of 0 or more")?;
            if alpha == 0.0 || beta == 0.0 {
                *time *= 1.0 + alpha;
                return Ok(None);
            }
            beta
        }
    };
    check("capacity", capacity, capacity > 0.0, "a link with delay needs a capacity above 0, and inf means no delay")?;
    Ok(capacity.is_finite().then_some(Curve { delay, free_flow_time: *time, per_vehicle: 1.0 / capacity, alpha, beta }))
}

fn check_names(classes: &[(ClassOptions, Arc<Demand>)]) -> Result<(), Error> {
    let names = Vec::from_iter(classes.iter().filter_map(|(options, _)| options.name.as_deref()));
    match names.iter().enumerate().find(|&(place, name)| name.trim().is_empty() || names[..place].contains(name)) {
        _ if classes.is_empty() => Err(Error::Invalid("there is no class of traffic".into())),
        Some((_, name)) => {
            Err(Error::Invalid(format!("each class needs a name of its own, and {name:?} is empty or given twice")))
        }
        None => Ok(()),
    }
}

impl Class {
    /// Builds and validates a class. `shared_cost` is the fixed cost to use if the class has none of its own.
    fn new(
        ClassOptions { name, pce, fixed_cost, filters, mut allowed }: ClassOptions,
        demand: Arc<Demand>,
        (columns, links): (&LinkColumns<'_>, &LinkTimes),
        shared_cost: Option<&Values>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let (count, of_class) =
            (links.empty.len(), name.as_ref().map(|name| format!("class {name:?}: ")).unwrap_or_default());
        let invalid = |cause: String| Error::Invalid(format!("{of_class}{cause}"));
        if !(pce > 0.0 && pce.is_finite()) {
            return Err(invalid(format!(
                "pce is {pce}; give the number of passenger cars that one vehicle counts as, which must be above 0"
            )));
        } else if let Some(found) = allowed.as_ref().map(Vec::len).filter(|&found| found != count) {
            return Err(invalid(format!("allowed has {found} values, and the network's links have {count} rows")));
        }
        let mut own_notes = Vec::new();
        if filters.iter().any(|filters| !filters.is_empty()) {
            let passes = columns.passes(filters, &mut own_notes).map_err(|error| invalid(error.to_string()))?;
            allowed
                .get_or_insert_with(|| vec![true; count])
                .iter_mut()
                .zip(passes)
                .for_each(|(it, passes)| *it &= passes);
        }
        let mut class = Self { name, demand, pce, fixed_costs: None, allowed };
        if let Some(values) = fixed_cost.as_ref().or(shared_cost) {
            let costs = class.checked_costs(values, (columns, links), &mut own_notes);
            class.fixed_costs = Some(costs.map_err(|error| invalid(error.to_string()))?);
        }
        notes.extend(own_notes.into_iter().map(|note| format!("{of_class}{note}")));
        Ok(class)
    }

    fn checked_costs(
        &self,
        values: &Values,
        (columns, links): (&LinkColumns<'_>, &LinkTimes),
        notes: &mut Vec<String>,
    ) -> Result<Vec<f64>, Error> {
        let mut costs = columns.values(values, FIXED_COST, notes)?;
        // If a line was cut into several links, they share its cost, so that a trip along the line pays only once.
        if let Some(table) = columns.table.filter(|_| matches!(values, Values::Text(_))) {
            costs.iter_mut().zip(table.shares()).for_each(|(cost, share)| *cost *= share);
        }
        for (link, (cost, time)) in costs.iter_mut().zip(&links.empty).enumerate() {
            if !self.allows(link) || time.is_infinite() {
                *cost = 0.0;
            } else if !cost.is_finite() {
                return Err(columns.error_in(
                    link,
                    &format!("has the fixed cost {cost}; an empty cell or a division by 0 causes that"),
                ));
            } else if time + *cost < 0.0 {
                return Err(columns.error_in(
                    link,
                    &format!("has the time {time} and the fixed cost {cost}; their sum must be 0 or more"),
                ));
            }
        }
        Ok(costs)
    }

    pub(crate) fn allows(&self, link: usize) -> bool {
        self.allowed.as_ref().is_none_or(|allowed| allowed[link])
    }

    /// Returns the generalised cost of each link, which is its time plus its fixed cost.
    pub(crate) fn costs<'a>(&self, times: &'a [f64]) -> Cow<'a, [f64]> {
        // If time and cost add up to 0 on an empty link, rounding may take their sum just below 0.
        let with_fixed =
            |fixed: &Vec<f64>| times.iter().zip(fixed).map(|(time, cost)| (time + cost).max(0.0)).collect();
        self.fixed_costs.as_ref().map_or(times.into(), with_fixed)
    }
}
