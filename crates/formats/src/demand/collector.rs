//! Checks the amounts that a reader finds, and builds the origin-destination matrix from them.

use reknit_network::internal::Growth;
use reknit_network::settings::SOURCES_AND_TARGETS;
use reknit_network::{Side, Trips};
use reknit_output::amount;

use super::axis::Axis;
use crate::decimal_mark::DecimalMark;
use crate::error::{Fault, ReadError, shown};
use crate::links::decimal::{Weight, Weights};
use crate::text::number::Meanings;

/// An origin-destination matrix, with the sources that its rows stand for and the targets that its columns stand for.
#[derive(Clone)]
pub struct Demand {
    /// The sources and the targets.
    pub sides: [Side; 2],
    /// The number of trips from each source to each target.
    pub trips: Trips,
}

impl Demand {
    /// Builds the matrix from a list of trips that is in memory.
    ///
    /// `axes`, `ids` and `ends` each have one element for the origins and one for the destinations. Row `i` of the list
    /// has `amounts[i]` trips from `ids[0][ends[0][i]]` to `ids[1][ends[1][i]]`.
    pub fn of_list(
        axes: &[Axis; 2],
        ids: [Vec<String>; 2],
        ends: [Vec<u32>; 2],
        amounts: &[f64],
        notes: &mut Vec<String>,
    ) -> Result<Self, ReadError> {
        let mut collect = || {
            let mut collector = Collector::new(axes, None);
            let entries = |axis: usize| ids[axis].iter().map(|id| axes[axis].entry(id.as_bytes())).collect();
            let [origins, destinations]: [Result<Vec<_>, _>; 2] = [0, 1].map(entries);
            let entries = [origins?, destinations?];
            for (entries, is_named) in entries.iter().zip(&mut collector.is_named) {
                entries.iter().flatten().for_each(|&entry| is_named[entry as usize] = true);
            }
            for ((&from, &to), &amount) in ends[0].iter().zip(&ends[1]).zip(amounts) {
                let (from, to) = (from as usize, to as usize);
                let place = || format!("from {} to {}", shown(&ids[0][from]), shown(&ids[1][to]));
                collector.add([entries[0][from], entries[1][to]], amount).map_err(|fault| fault.within(&place()))?;
            }
            collector.finish(notes)
        };
        collect().map_err(|fault| fault.in_file(""))
    }
}

/// A trip's origin and destination, as entries of the two axes. `None` is a zone that the user has not chosen.
pub type Ends = [Option<u32>; 2];

/// Gathers the amounts of one file, until [`finish`](Self::finish) turns them into a [`Demand`].
pub struct Collector<'a> {
    pub axes: &'a [Axis; 2],
    pub numbers: Weights,
    stated: Option<DecimalMark>,
    list: Vec<(u32, u32, f64)>,
    /// The amounts that cannot be parsed until the file's decimal mark is known, each with its line number.
    ambiguous: Vec<(Ends, Meanings, u64)>,
    /// Whether the file names a zone, indexed by axis and then by entry.
    is_named: [Vec<bool>; 2],
    /// The sum of all amounts so far, including those that are left out.
    pub total: f64,
    /// The sum of the amounts that are left out, because the user has not chosen their origin or their destination.
    left_out: f64,
    growth: Growth,
}

impl<'a> Collector<'a> {
    /// Creates an empty collector. `stated` is the decimal mark to use if the file does not reveal its own.
    pub fn new(axes: &'a [Axis; 2], stated: Option<DecimalMark>) -> Self {
        let (list, ambiguous, total, left_out, growth) = Default::default();
        let is_named = axes.each_ref().map(|axis| vec![false; axis.side.len()]);
        Self {
            axes,
            numbers: Weights::called("amount", None),
            stated,
            list,
            ambiguous,
            is_named,
            total,
            left_out,
            growth,
        }
    }

    /// Looks up the zone in `cell` on the axis of the origins (0) or of the destinations (1).
    pub fn entry(&self, axis: usize, cell: &[u8], line: u64) -> Result<Option<u32>, Fault> {
        self.axes[axis].entry(cell).map_err(|fault| fault.on_line(line))
    }

    pub fn add_cell(&mut self, ends: Ends, cell: &[u8], line: u64) -> Result<(), Fault> {
        match self.numbers.parse(cell, line)? {
            Weight::Known(amount) => self.add(ends, amount.to_f64()).map_err(|fault| fault.on_line(line)),
            Weight::Ambiguous(meanings) => {
                self.growth.add(2 * size_of::<(Ends, Meanings, u64)>())?;
                self.ambiguous.push((ends, meanings, line));
                Ok(())
            }
        }
    }

    pub fn add(&mut self, ends: Ends, amount: f64) -> Result<(), Fault> {
        self.total += amount;
        if amount < 0.0 {
            return Err(Fault::new(format!("the amount {amount} is negative; trips must be 0 or more")));
        } else if !amount.is_finite() {
            return Err(Fault::new(format!("the amount {amount} is not a finite number")));
        } else if !self.total.is_finite() {
            return Err(Fault::new(format!("the amount {amount:e} makes the total too large")));
        }
        let [Some(origin), Some(destination)] = ends else {
            self.left_out += amount;
            return Ok(());
        };
        (self.is_named[0][origin as usize], self.is_named[1][destination as usize]) = (true, true);
        if amount > 0.0 {
            self.growth.add(2 * size_of::<(u32, u32, f64)>())?;
            self.list.push((origin, destination, amount));
        }
        Ok(())
    }

    pub fn finish(mut self, notes: &mut Vec<String>) -> Result<Demand, Fault> {
        // `--decimal` describes the network's file, so it applies here only if this file does not reveal its own mark.
        let mark = self.numbers.mark().or(self.stated).map_or_else(|| self.numbers.final_mark(notes), Ok);
        let advice = "that applies to the network's file too, so if the two files have different decimal marks, \
             rewrite this amount instead";
        let mark = mark.map_err(|fault| fault.with_advice(advice))?;
        for (ends, meanings, line) in std::mem::take(&mut self.ambiguous) {
            let amount = meanings.with(mark).expect("an ambiguous amount has both meanings");
            self.add(ends, amount.to_f64()).map_err(|fault| fault.on_line(line))?;
        }
        if self.left_out > 0.0 {
            let (left_out, total) = (amount(self.left_out), amount(self.total));
            notes.push(format!(
                "{left_out} of its {total} trips were left out, since they start or end outside {SOURCES_AND_TARGETS}"
            ));
        } else if self.total == 0.0 {
            notes.push("the table has no trips".into());
        }
        let sides = self.narrowed_sides();
        let trips =
            Trips::from_list(sides[0].len(), sides[1].len(), &self.list).map_err(reknit_network::Error::from)?;
        let repeats = self.list.len() - trips.entries().count();
        if repeats > 0 {
            notes.push(format!(
                "the amounts of a pair that is given several times were added up ({repeats} more rows than pairs)"
            ));
        }
        Ok(Demand { sides, trips })
    }

    /// Returns the two sides of the matrix. An axis that holds all vertices is cut down to those that the file names,
    /// and `list` is renumbered to match.
    fn narrowed_sides(&mut self) -> [Side; 2] {
        let [origins, destinations] = &mut self.is_named;
        // The origins and the destinations get the same set of zones, so that skim matrices between them are square.
        if self.axes.iter().all(|axis| axis.is_open) {
            origins.iter_mut().zip(&*destinations).for_each(|(origin, destination)| *origin |= destination);
            destinations.clone_from(origins);
        }
        let [rows, columns] = [0, 1].map(|axis| {
            let is_kept = |&entry: &usize| self.is_named[axis][entry] || !self.axes[axis].is_open;
            Vec::from_iter((0..self.axes[axis].side.len()).filter(is_kept))
        });
        let renumbered = |kept: &[usize], entry: u32| kept.partition_point(|&it| it < entry as usize) as u32;
        for (origin, destination, _) in self.list.iter_mut().filter(|_| self.axes.iter().any(|axis| axis.is_open)) {
            (*origin, *destination) = (renumbered(&rows, *origin), renumbered(&columns, *destination));
        }
        [self.axes[0].side.picked(&rows), self.axes[1].side.picked(&columns)]
    }
}
