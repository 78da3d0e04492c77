//! Runs PHAST's upward search and downward sweep, for one source in each SIMD lane.

use bytemuck::Zeroable;
use pulp::Arch;
use reknit::{Predecessor, Weight};

use super::hierarchy::ContractionHierarchy;
use super::kernel::{Kernel, Label, with_kernel};
use super::lanes::{LANES, Shortcut};
use crate::streaming::{LINE, Line};

pub(super) struct Sweep<'a, W, P> {
    hierarchy: &'a ContractionHierarchy<W>,
    /// Lanes of `W` and of `P` for each place, aligned so that none straddles two cache lines.
    distances: Vec<Line>,
    predecessors: Vec<Line>,
    /// A bit for each place that the upward search has reached. All others hold what an earlier sweep left.
    reached: Vec<u64>,
    predecessor: std::marker::PhantomData<P>,
}

impl<'a, W: Weight, P: Predecessor> Sweep<'a, W, P> {
    pub fn new(hierarchy: &'a ContractionHierarchy<W>, has_paths: bool) -> Self {
        let count = hierarchy.places.len();
        let lines = |cell: usize| vec![Line::zeroed(); (count * LANES * cell).div_ceil(LINE)];
        Self {
            hierarchy,
            distances: lines(size_of::<W>()),
            predecessors: lines(if has_paths { size_of::<P>() } else { 0 }),
            reached: vec![0; count.div_ceil(64)],
            predecessor: std::marker::PhantomData,
        }
    }

    pub fn distances(&self) -> &[[W; LANES]] {
        bytemuck::cast_slice(&self.distances)
    }

    pub fn predecessors(&self) -> &[[P; LANES]] {
        bytemuck::cast_slice(&self.predecessors)
    }

    pub fn run(&mut self, sources: &[u32], arch: Arch) {
        let Self { hierarchy, reached, .. } = self;
        let distances: &mut [[W; LANES]] = bytemuck::cast_slice_mut(&mut self.distances);
        let predecessors: &mut [[P; LANES]] = bytemuck::cast_slice_mut(&mut self.predecessors);
        with_kernel!(arch, kernel => if predecessors.is_empty() {
            Labels::<W, P, false> { distances, predecessors, reached }.solve(kernel, hierarchy, sources);
        } else {
            Labels::<W, P, true> { distances, predecessors, reached }.solve(kernel, hierarchy, sources);
        });
    }
}

struct Labels<'a, W, P, const PATHS: bool> {
    distances: &'a mut [[W; LANES]],
    predecessors: &'a mut [[P; LANES]],
    reached: &'a mut [u64],
}

impl<W: Weight, P: Predecessor, const PATHS: bool> Labels<'_, W, P, PATHS> {
    #[inline(always)]
    fn get(&self, place: usize) -> Label<W, P> {
        if self.reached[place / 64] >> (place % 64) & 1 == 0 {
            return Label([W::INFINITY; LANES], [P::NONE; LANES]);
        }
        Label(self.distances[place], if PATHS { self.predecessors[place] } else { [P::NONE; LANES] })
    }

    #[inline(always)]
    fn set(&mut self, place: usize, label: Label<W, P>) {
        self.distances[place] = label.0;
        if PATHS {
            self.predecessors[place] = label.1;
        }
    }

    #[inline(always)]
    fn reach(&mut self, place: usize, label: Label<W, P>) {
        self.set(place, label);
        self.reached[place / 64] |= 1 << (place % 64);
    }

    #[inline(always)]
    fn solve(mut self, kernel: impl Kernel, hierarchy: &ContractionHierarchy<W>, sources: &[u32]) {
        self.reached.fill(0);
        for (lane, &source) in sources.iter().enumerate() {
            let place = hierarchy.places[source as usize] as usize;
            self.reach(place, self.get(place));
            self.distances[place][lane] = W::ZERO;
        }
        // Upward arcs lead to earlier places, so going backwards settles each place without a heap.
        for word in (0..self.reached.len()).rev() {
            let mut unvisited = u64::MAX;
            while let Some(bit) = (self.reached[word] & unvisited).checked_ilog2() {
                unvisited = (1 << bit) - 1;
                let place = word * 64 + bit as usize;
                let tail = self.distances[place];
                for arc in hierarchy.upward.at(place) {
                    let label = kernel.relax(self.get(arc.higher as usize), tail, arc);
                    self.reach(arc.higher as usize, label);
                }
            }
        }
        for run in &hierarchy.runs {
            let arcs = hierarchy.downward.within(run.clone());
            match hierarchy.downward.at(run.start).len() {
                1 => self.sweep_run::<1>(kernel, run.start, arcs),
                2 => self.sweep_run::<2>(kernel, run.start, arcs),
                3 => self.sweep_run::<3>(kernel, run.start, arcs),
                4 => self.sweep_run::<4>(kernel, run.start, arcs),
                _ => {
                    for place in run.clone() {
                        self.settle(kernel, place, hierarchy.downward.at(place));
                    }
                }
            }
        }
    }

    /// Sweeps a run of vertices with `DEGREE` downward arcs each. The constant degree lets the compiler unroll the
    /// inner loop.
    #[inline(always)]
    fn sweep_run<const DEGREE: usize>(&mut self, kernel: impl Kernel, first: usize, arcs: &[Shortcut<W>]) {
        for (arcs, place) in arcs.as_chunks::<DEGREE>().0.iter().zip(first..) {
            self.settle(kernel, place, arcs);
        }
    }

    #[inline(always)]
    fn settle(&mut self, kernel: impl Kernel, place: usize, arcs: &[Shortcut<W>]) {
        let mut label = self.get(place);
        for arc in arcs {
            label = kernel.relax(label, self.distances[arc.higher as usize], arc);
        }
        self.set(place, label);
    }
}
