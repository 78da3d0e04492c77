//! A run of rows, with all that its passes need looked up once.

use std::ops::Range;

use super::formula::Input;
use super::plan::Sweep;
use super::schedule::Step;
use super::seeds::{NO_SEED, SeedNumber, Seeds};
use super::workspace::Tile;
use crate::Weight;
use crate::lanes::LANES;
use crate::predecessor::Label;

pub(super) struct Run<W, P> {
    pub rows: Vec<RunRow>,
    pub inputs: Vec<Input<W>>,
    /// For each row, by ascending column: the columns whose target is the head of one of its upward arcs, each with
    /// the vertex before that head.
    pub last_arcs: Vec<(u32, P)>,
    /// The rows of the result that have the cells of these rows.
    pub outputs: Vec<u32>,
}

pub(super) struct RunRow {
    pub position: u32,
    /// Its first block.
    pub start: u32,
    /// A row of the core has been computed with the seeds already.
    pub is_core: bool,
    /// Its parts of the run's lists. Of the last arcs, only those of the strips to come are left.
    pub inputs: Range<usize>,
    pub outputs: Range<usize>,
    last_arcs: Range<usize>,
    pub next_seed: SeedNumber,
    /// The next column that has a seed or a last arc. Few strips have one.
    pub next_special_column: u32,
}

impl<W, P> Default for Run<W, P> {
    fn default() -> Self {
        Self { rows: Vec::new(), inputs: Vec::new(), last_arcs: Vec::new(), outputs: Vec::new() }
    }
}

impl<W: Weight, P: Label> Run<W, P> {
    /// Becomes the run of these steps.
    pub fn load<F>(&mut self, sweep: &Sweep<'_, W>, tile: &Tile<'_, W, P, F>, steps: &[Step]) {
        let (Sweep { hierarchy, schedule, .. }, Tile { seeds, starts, .. }) = (sweep, tile);
        self.rows.clear();
        self.inputs.clear();
        self.last_arcs.clear();
        self.outputs.clear();
        for step in steps {
            let (position, start) = (step.position, starts[step.slot as usize]);
            let (first_input, first_last_arc, first_output) =
                (self.inputs.len(), self.last_arcs.len(), self.outputs.len());
            schedule.outputs[position as usize].iter().for_each(|&output| self.outputs.push(output));
            for arc in &hierarchy.upward[position as usize] {
                self.inputs
                    .push(Input { start: starts[schedule.slot_of[arc.other as usize] as usize], weight: arc.weight });
                if P::IS_KEPT {
                    seeds.own_columns(arc.other).for_each(|column| self.last_arcs.push((column, P::naming(arc.last))));
                }
            }
            self.last_arcs[first_last_arc..].sort_unstable_by_key(|&(column, _)| column);
            let is_core = (position as usize) < hierarchy.core_size;
            let mut row = RunRow {
                is_core,
                position,
                start,
                outputs: first_output..self.outputs.len(),
                inputs: first_input..self.inputs.len(),
                last_arcs: first_last_arc..self.last_arcs.len(),
                next_seed: if is_core { NO_SEED } else { seeds.first_of(position) },
                next_special_column: 0,
            };
            row.find_special_column(seeds, &self.last_arcs);
            self.rows.push(row);
        }
    }
}

impl RunRow {
    /// The next of its last arcs, if that comes before the column `end`.
    #[inline(always)]
    pub fn take_last_arc<'a, P>(&mut self, all: &'a [(u32, P)], end: usize) -> Option<&'a (u32, P)> {
        let next = all[self.last_arcs.clone()].first().filter(|&&(column, _)| (column as usize) < end)?;
        self.last_arcs.start += 1;
        Some(next)
    }

    #[inline(always)]
    pub fn find_special_column<W: Weight, P: Label>(&mut self, seeds: &Seeds<W, P>, last_arcs: &[(u32, P)]) {
        let of_arc = last_arcs[self.last_arcs.clone()].first().map_or(u32::MAX, |&(column, _)| column);
        self.next_special_column = of_arc.min(seeds.block_of(self.next_seed).saturating_mul(LANES as u32));
    }
}
