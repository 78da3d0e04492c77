//! Prepares a *run*, which is a few consecutive rows that the kernel computes together. Everything that the passes over
//! those rows need is looked up once, here.

use std::ops::Range;

use super::formula::Input;
use super::plan::Sweep;
use super::schedule::RowTask;
use super::seeds::{NO_SEED, SeedNumber, Seeds};
use super::workspace::Tile;
use crate::Weight;
use crate::lanes::LANES;
use crate::predecessor::Label;

pub(super) struct Run<W, P> {
    pub rows: Vec<RunRow>,
    pub inputs: Vec<Input<W>>,
    /// For each row, the columns whose target is the head of one of the row's upward arcs, in ascending order. Each
    /// column is paired with the vertex before that head, which is the predecessor if that arc wins.
    pub last_arcs: Vec<(u32, P)>,
    /// For each row, the indices of the result rows that receive its cells.
    pub outputs: Vec<u32>,
}

pub(super) struct RunRow {
    pub position: u32,
    /// The row's first block.
    pub start: u32,
    /// Whether the row belongs to the core. Such a row is already complete, including its seeds.
    pub is_core: bool,
    /// The row's ranges in the run's lists. `last_arcs` shrinks as the strips are computed, and covers only the rest.
    pub inputs: Range<usize>,
    pub outputs: Range<usize>,
    last_arcs: Range<usize>,
    pub next_seed: SeedNumber,
    /// The next column that has a seed or a last arc. Few strips contain such a column.
    pub next_special_column: u32,
}

impl<W, P> Default for Run<W, P> {
    fn default() -> Self {
        Self { rows: Vec::new(), inputs: Vec::new(), last_arcs: Vec::new(), outputs: Vec::new() }
    }
}

impl<W: Weight, P: Label> Run<W, P> {
    /// Replaces the contents with the rows of `tasks`.
    pub fn load<F>(&mut self, sweep: &Sweep<'_, W>, tile: &Tile<'_, W, P, F>, tasks: &[RowTask]) {
        let (Sweep { hierarchy, schedule, .. }, Tile { seeds, starts, .. }) = (sweep, tile);
        self.rows.clear();
        self.inputs.clear();
        self.last_arcs.clear();
        self.outputs.clear();
        for task in tasks {
            let (position, start) = (task.position, starts[task.slot as usize]);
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
    /// Takes the row's next last arc, if its column is before `end`.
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
