//! The sweep for answers that keep no matrix, such as summaries. It computes as few cells as it can.
//!
//! Here the targets of a tile lie close together. From far away, all paths to them start along the same arcs, so most
//! rows are an earlier row plus a constant. Such a row is a *view* of that earlier row, which is its *base*. Only bases
//! have cells. A row with no cell within the radius is *dead*, and the others are *live*. A row that has only dead
//! inputs and no seed is not even visited.

use std::hint::select_unpredictable;
use std::ops::ControlFlow;

use fearless_simd::Simd;

use super::follower::{Follower, Wins};
use super::formula::{Cells, Input};
use super::plan::Sweep;
use super::seeds::Seeds;
use super::shared_row::{Facts, SharedRow};
use super::workspace::{Tile, Workspace};
use crate::Weight;
use crate::cancel::proceed;
use crate::disassembly::Shortcut;
use crate::hierarchy::Frontier;
use crate::instruction_set::with_simd;
use crate::lanes::{GROUP_BLOCKS, LANES, is_nowhere_above};
use crate::lists::Lists;

const NOT_SCHEDULED: u32 = u32::MAX;

/// Receives the live rows of one tile, and reduces them to an answer.
pub(crate) trait Reducer<W: Weight, F = ()> {
    /// Takes one row, which stands for each of the result rows in `outputs`. This method is inlined into code that is
    /// compiled for the query's instruction set.
    fn accept<S: Simd>(&mut self, simd: S, outputs: &[u32], row: SharedRow<'_, W>, follower: &mut F);
}

/// A sweep, with the extra lists that let it visit only the live rows.
pub(crate) struct Sharing<'a, W> {
    sweep: Sweep<'a, W>,
    /// For each task, its upward arcs. Their `other` field holds the slot of the row that the arc leads to.
    inputs: Lists<Shortcut<W>>,
    /// The task of each position, and the tasks that read each task's row. This is `None` if there is no radius, since
    /// nearly every row is then live.
    readers: Option<(Vec<u32>, Lists<u32>)>,
}

#[derive(Clone, Copy)]
struct View<W> {
    base: u32,
    shift: W,
}

impl<W: Copy> View<W> {
    /// Chooses without a branch. The compiler would take a whole view of 16 bytes through memory, which is slow.
    #[inline(always)]
    fn select(condition: bool, yes: Self, no: Self) -> Self {
        Self {
            base: select_unpredictable(condition, yes.base, no.base),
            shift: select_unpredictable(condition, yes.shift, no.shift),
        }
    }
}

/// An input of the row being computed, and the number of the upward arc that it comes over.
#[derive(Clone, Copy)]
struct Candidate<W> {
    view: View<W>,
    arc: u32,
}

/// The rows of one tile.
struct Rows<'a, W: Weight> {
    /// For each slot, the row that it holds and the position of that row's last reader.
    views: Vec<(View<W>, u32)>,
    cells: Cells<'a, W, ()>,
    /// The first block of each base. One extra base, which has no cells and no entry here, is that of the dead rows.
    starts: Vec<u32>,
    facts: Vec<Facts<W>>,
    /// The reference count of each base.
    holders: Vec<u32>,
    /// The bases that are free for reuse.
    unused: Vec<u32>,
    /// The number of blocks in a row, without the padding after its last column's block.
    blocks: usize,
    radius: W,
    /// The distinct inputs of the row being computed, as views.
    candidates: Vec<Candidate<W>>,
    /// The same inputs, in the form that the formula takes.
    inputs: Vec<Input<W>>,
    wins: Wins,
}

impl<'a, W: Weight> Sharing<'a, W> {
    pub fn of(sweep: Sweep<'a, W>) -> Self {
        let readers = (sweep.radius < W::LARGEST).then(|| {
            let tasks = sweep.schedule.tasks.iter().zip(0..);
            let mut task_of = vec![NOT_SCHEDULED; sweep.hierarchy.vertex_at.len()];
            tasks.clone().for_each(|(task, index)| task_of[task.position as usize] = index);
            let reads = tasks.flat_map(|(task, reader)| {
                let task_of = &task_of;
                sweep.hierarchy.upward[task.position as usize]
                    .iter()
                    .map(move |arc| (task_of[arc.other as usize], reader))
            });
            let readers = Lists::grouped(sweep.schedule.tasks.len(), reads);
            (task_of, readers)
        });
        let Sweep { hierarchy, schedule, .. } = &sweep;
        let mut inputs = Lists::with_capacity(schedule.tasks.len(), hierarchy.upward.items().len());
        for task in &schedule.tasks {
            let arcs = hierarchy.upward[task.position as usize].iter();
            inputs.push(arcs.map(|arc| Shortcut { other: schedule.slot_of[arc.other as usize], ..*arc }));
        }
        Self { sweep, inputs, readers }
    }

    pub fn workspace<F: Follower>(&self, follower: F) -> Workspace<W, (), F> {
        Workspace::new(&self.sweep, follower)
    }

    /// Sweeps the tile of `targets`, and passes the live rows of its sources to the reducer, in the order of positions.
    pub fn run<F: Follower>(
        &self,
        workspace: &mut Workspace<W, (), F>,
        targets: &[u32],
        reducer: &mut impl Reducer<W, F>,
    ) -> ControlFlow<()> {
        let Tile { seeds, cells, starts, follower, .. } = workspace.start_tile(&self.sweep, targets)?;
        let mut rows = Rows::new(&self.sweep, cells, starts, targets.len());
        with_simd!(self.sweep.instruction_set, simd => self.descend(simd, seeds, &mut rows, (reducer, follower)))
    }

    #[inline(always)]
    fn descend<S: Simd, F: Follower>(
        &self,
        simd: S,
        seeds: &Seeds<W, ()>,
        rows: &mut Rows<'_, W>,
        (reducer, follower): (&mut impl Reducer<W, F>, &mut F),
    ) -> ControlFlow<()> {
        let Sweep { hierarchy, schedule, cancel, .. } = &self.sweep;
        // Tasks must run in ascending order, but a frontier yields its highest number first. So the frontier holds
        // `last - task` for each task.
        let last = schedule.tasks.len() as u32 - 1;
        let (mut frontier, mut all) = (Frontier::new(schedule.tasks.len()), 0..=last);
        if let Some((task_of, _)) = &self.readers {
            let tasks =
                seeds.positions().chain(0..hierarchy.core_size as u32).map(|position| task_of[position as usize]);
            tasks.filter(|&task| task != NOT_SCHEDULED).for_each(|task| frontier.insert(last - task));
        }
        while let Some(index) = if self.readers.is_some() { frontier.pop().map(|it| last - it) } else { all.next() } {
            proceed(*cancel)?;
            let (task, inputs) = (&schedule.tasks[index as usize], &self.inputs[index as usize]);
            let view = if (task.position as usize) < hierarchy.core_size {
                rows.new_base(simd, task.position)
            } else {
                let first_arc = if F::IS_PRESENT { hierarchy.upward.start(task.position as usize) as u32 } else { 0 };
                rows.compute(simd, (task.position, inputs, first_arc), seeds, follower)
            };
            rows.holders[view.base as usize] += 1;
            rows.release_inputs(inputs, task.position);

            let is_live = rows.is_live(view);
            let outputs = &schedule.outputs[task.position as usize];
            if is_live && !outputs.is_empty() {
                reducer.accept(simd, outputs, rows.show(view, task.position), follower);
            }
            if is_live && task.last_reader > 0 {
                rows.views[task.slot as usize] = (view, task.last_reader);
                if let Some((_, readers)) = &self.readers {
                    readers[index as usize].iter().for_each(|&reader| frontier.insert(last - reader));
                }
            } else {
                rows.release(view.base);
            }
        }
        ControlFlow::Continue(())
    }
}

impl<'a, W: Weight> Rows<'a, W> {
    /// Creates a base for each of `starts`. The bases of the core come first, and their cells are already filled.
    fn new(sweep: &Sweep<'_, W>, cells: Cells<'a, W, ()>, starts: Vec<u32>, columns: usize) -> Self {
        let (count, core_size) = (starts.len(), sweep.hierarchy.core_size);
        let mut holders = vec![0; count + 1];
        // The base of the dead rows is never released.
        holders[count] = 1;
        Self {
            views: vec![(View { base: count as u32, shift: W::INFINITY }, 0); count],
            cells,
            starts,
            facts: vec![Facts::UNREACHED; count + 1],
            holders,
            unused: (core_size as u32..count as u32).rev().collect(),
            blocks: columns.div_ceil(LANES),
            radius: sweep.radius,
            candidates: Vec::new(),
            inputs: Vec::new(),
            wins: Wins::default(),
        }
    }

    #[inline(always)]
    fn dead(&self) -> View<W> {
        View { base: self.starts.len() as u32, shift: W::INFINITY }
    }

    #[inline(always)]
    fn least(&self, view: View<W>) -> W {
        self.facts[view.base as usize].least.plus(view.shift)
    }

    #[inline(always)]
    fn is_live(&self, view: View<W>) -> bool {
        self.least(view) <= self.radius
    }

    #[inline(always)]
    fn cells_of(&self, base: u32) -> &[[W; LANES]] {
        &self.cells.distances[self.starts[base as usize] as usize..][..self.blocks]
    }

    #[inline(always)]
    fn show(&mut self, View { base, shift }: View<W>, position: u32) -> SharedRow<'_, W> {
        let first_block = self.starts[base as usize] as usize;
        let (cells, facts) = (&self.cells.distances[first_block..][..self.blocks], &mut self.facts[base as usize]);
        SharedRow { cells, facts, shift, radius: self.radius, position, first_block }
    }

    #[inline(always)]
    fn new_base<S: Simd>(&mut self, simd: S, base: u32) -> View<W> {
        self.facts[base as usize] = Facts::of(simd, self.cells_of(base));
        View { base, shift: W::ZERO }
    }

    /// Returns the view of the paths that start with `arc` and then continue like those of the row that it leads to.
    #[inline(always)]
    fn over(&self, arc: &Shortcut<W>) -> View<W> {
        let (above, _) = self.views[arc.other as usize];
        let view = View { shift: above.shift.plus(arc.weight), ..above };
        View::select(self.is_live(view), view, self.dead())
    }

    /// Computes the row at `position`. `inputs` are its upward arcs, which are numbered from `first_arc` on.
    #[inline(always)]
    fn compute<S: Simd, F: Follower>(
        &mut self,
        simd: S,
        (position, inputs, first_arc): (u32, &[Shortcut<W>], u32),
        seeds: &Seeds<W, ()>,
        follower: &mut F,
    ) -> View<W> {
        let (mut best, mut best_arc, mut has_two_bases) = (self.dead(), 0, false);
        for (arc, number) in inputs.iter().zip(first_arc..) {
            let view = self.over(arc);
            has_two_bases |= (view.base != best.base) & (view.shift < W::INFINITY) & (best.shift < W::INFINITY);
            best_arc = select_unpredictable(view.shift < best.shift, number, best_arc);
            best = View::select(view.shift < best.shift, view, best);
        }
        let has_seeds = seeds.has_any(position);
        if !(has_two_bases | has_seeds) {
            if best.shift < W::INFINITY {
                follower.share(position, best_arc as usize);
            }
            return best;
        }
        self.gather_candidates(inputs, first_arc);
        if !has_seeds {
            self.drop_beaten_candidates(simd);
            if let [only] = self.candidates[..] {
                follower.share(position, only.arc as usize);
                return only.view;
            }
        }
        let base = self.unused.pop().expect("there is a base for each slot");
        let input = |it: &Candidate<W>| Input { start: self.starts[it.view.base as usize], weight: it.view.shift };
        self.inputs.clear();
        self.inputs.extend(self.candidates.iter().map(input));
        let (start, blocks) = (self.starts[base as usize], 0..self.blocks.next_multiple_of(GROUP_BLOCKS) as u32);
        let Self { cells, inputs, wins, candidates, .. } = self;
        let arc_of = |input: usize| candidates[input].arc as usize;
        wins.combine(simd, (cells, &mut ()), (start, inputs, blocks), (follower, arc_of));
        seeds.apply_to_row(simd, position, (cells, start as usize), follower);
        self.new_base(simd, base)
    }

    /// Fills `candidates` with each live base among the inputs, once and with its smallest shift. The candidate that
    /// has the smallest distance comes first.
    #[inline(always)]
    fn gather_candidates(&mut self, inputs: &[Shortcut<W>], first_arc: u32) {
        self.candidates.clear();
        let mut least = W::INFINITY;
        for (input, arc) in inputs.iter().zip(first_arc..) {
            let view @ View { base, shift } = self.over(input);
            if shift == W::INFINITY {
                continue;
            }
            let known = self.candidates.iter().position(|known| known.view.base == base);
            let index = known.unwrap_or(self.candidates.len());
            match self.candidates.get_mut(index) {
                Some(known) if shift < known.view.shift => *known = Candidate { view, arc },
                Some(_) => {}
                None => self.candidates.push(Candidate { view, arc }),
            }
            if self.least(view) < least {
                least = self.least(view);
                self.candidates.swap(0, index);
            }
        }
    }

    /// Drops candidates from the end of the list, for as long as the first one is at least as short in every column.
    #[inline(always)]
    fn drop_beaten_candidates<S: Simd>(&mut self, simd: S) {
        while let [Candidate { view: first, .. }, .., Candidate { view: other, .. }] = self.candidates[..] {
            let (own, theirs) = (self.facts[first.base as usize].most, self.facts[other.base as usize]);
            if own.plus(first.shift) > theirs.most.plus(other.shift) {
                return;
            }
            if own.plus(first.shift) > theirs.least.plus(other.shift) {
                for (own, theirs) in self.cells_of(first.base).iter().zip(self.cells_of(other.base)) {
                    if !is_nowhere_above(
                        simd,
                        W::shifted(simd, own, first.shift),
                        &W::shifted(simd, theirs, other.shift),
                    ) {
                        return;
                    }
                }
            }
            self.candidates.pop();
        }
    }

    /// Frees the slots of the rows whose last reader is the task at `position`. A free slot holds a dead row, so a row
    /// that is never visited appears dead to its readers.
    #[inline(always)]
    fn release_inputs(&mut self, inputs: &[Shortcut<W>], position: u32) {
        for arc in inputs {
            let slot = arc.other as usize;
            let (view, last_reader) = self.views[slot];
            let is_done = last_reader == position;
            self.views[slot] =
                (View::select(is_done, self.dead(), view), select_unpredictable(is_done, 0, last_reader));
            self.holders[view.base as usize] -= u32::from(is_done);
            if self.holders[view.base as usize] == 0 {
                self.unused.push(view.base);
            }
        }
    }

    #[inline(always)]
    fn release(&mut self, base: u32) {
        self.holders[base as usize] -= 1;
        if self.holders[base as usize] == 0 {
            self.unused.push(base);
        }
    }
}
