//! Derives the results from an equilibrium: the columns of the table of flows, and each class's congested network and
//! skims.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use reknit_formats::internal::{Dtype, Lookup, OmxFile};
use reknit_network::internal::Names;
use reknit_network::{Network, Side};

use crate::equilibrium::Equilibrium;
use crate::error::Error;
use crate::model::{Class, Model};

const TIME: &str = "time";
const COST: &str = "cost";

impl Model {
    /// Returns the name and the values of each column of the table of flows.
    pub fn columns<'a>(&self, equilibrium: &'a Equilibrium) -> Vec<(String, &'a [f64])> {
        let named = self.classes.iter().zip(&equilibrium.class_flows).filter(|(class, _)| class.name.is_some());
        let of_classes = named.map(|(class, flows)| (format!("flow{}", class.suffix()), &flows[..]));
        [("flow".into(), &equilibrium.flows[..]), (TIME.into(), &equilibrium.times)]
            .into_iter()
            .chain(of_classes)
            .collect()
    }

    /// Returns each link's volume-to-capacity ratio, or NaN for a link whose time does not depend on its flow.
    pub fn saturations(&self, flows: &[f64]) -> Vec<f64> {
        let mut ratios = vec![f64::NAN; flows.len()];
        self.links.curves.iter().for_each(|&(link, curve)| ratios[link] = flows[link] * curve.per_vehicle);
        ratios
    }

    /// Returns the origins and the destinations of the skims, which are those of the trips. If the classes differ in
    /// them, it returns their union.
    pub fn zones(&self) -> [Side; 2] {
        [0, 1].map(|axis| {
            let sides = Vec::from_iter(self.classes.iter().map(|class| &class.demand.sides[axis]));
            if sides.iter().all(|&side| side == sides[0]) {
                return sides[0].clone();
            }
            let vertices = BTreeSet::from_iter(sides.iter().flat_map(|side| side.vertices().unwrap_or_default()));
            self.network.all().picked(&Vec::from_iter(vertices.into_iter().map(|&vertex| vertex as usize)))
        })
    }

    /// Writes every class's skims between the [`zones`](Self::zones) to an OMX file. The file is synced to the disk,
    /// and the caller must still commit it.
    pub fn write_skims(
        &self,
        equilibrium: &Equilibrium,
        (path, lookups): (&Path, [Lookup; 2]),
        threads: usize,
        cancel: &AtomicBool,
    ) -> Result<OmxFile, Error> {
        let ([sources, targets], failed) = (self.zones(), |error| Error::Write(path.into(), error));
        let networks: Vec<_> =
            self.classes.iter().map(|class| self.congested(class, equilibrium)).collect::<Result<_, _>>()?;
        // At an equilibrium, many routes tie. Python's networks are always prepared, and an unprepared one could choose
        // other routes than they do.
        networks.iter().try_for_each(|network| network.prepare_unless(cancel))?;
        let questions =
            networks.iter().map(|network| network.question().sources(&sources).targets(&targets).threads(threads));
        let questions = Vec::from_iter(questions.zip(self.classes.iter().map(Class::suffix)));
        let mut file = OmxFile::create_for_several(path, &questions, lookups, Dtype::F64).map_err(failed)?;
        (0..questions.len()).try_for_each(|index| file.fill(index, questions[index].0, cancel, &failed))?;
        file.sync().map_err(failed)?;
        Ok(file)
    }

    /// Returns the network with the weights that a class meets at the equilibrium.
    ///
    /// The weight is called `time`. If the class has fixed costs, the weight is called `cost` instead, and `time`
    /// becomes the first quantity along the paths. A quantity of the user's that has one of these two names gets the
    /// suffix `_along`.
    pub fn congested(&self, class: &Class, equilibrium: &Equilibrium) -> Result<Network, Error> {
        let mut costs = class.costs(&equilibrium.times).into_owned();
        costs
            .iter_mut()
            .enumerate()
            .filter(|(link, _)| !class.allows(*link))
            .for_each(|(_, cost)| *cost = f64::INFINITY);
        let times = class.fixed_costs.as_ref().map(|_| &equilibrium.times[..]);
        let renamed =
            |name: &String| if [TIME, COST].contains(&&**name) { format!("{name}_along") } else { name.clone() };
        let along = times.map(|_| TIME.to_owned()).into_iter().chain(self.network.quantities().iter().map(renamed));
        let names = Names::new(Some(if times.is_some() { COST } else { TIME }.into()), along.collect())?;
        Ok(self.network.with_named_weights(names, &costs, times)?)
    }
}

impl Class {
    /// Returns the suffix for the names of the class's columns and matrices.
    fn suffix(&self) -> String {
        self.name.as_ref().map(|name| format!("_{name}")).unwrap_or_default()
    }
}
