//! The sums of quantities along the walks that win.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask64x8};

use super::follower::{Follower, Win};
use crate::Weight;
use crate::hierarchy::{ArcSums, Ends};
use crate::lanes::{LANES, lanes_at_most};
use crate::outlet::Plane;

/// For each block of a tile and each seed, the sums of its columns.
pub(crate) struct Sums<'a> {
    arcs: &'a ArcSums,
    /// A plane for each quantity. If walks can cross knots, more follow: one with the member at which each walk leaves
    /// the knot that it starts in, and then one for each quantity with the finished sums, which include that first knot.
    planes: Vec<Plane>,
    /// The planes that a walk carries from row to row, and the first of the finished ones.
    carried: usize,
    first_finished: usize,
    /// The two ends of the last crossing of a knot, and its sums. Neighbouring columns mostly have the same crossing.
    crossing: Option<[u32; 2]>,
    crossing_sums: Vec<f64>,
}

impl<'a> Sums<'a> {
    pub fn new(arcs: &'a ArcSums) -> Self {
        let carried = arcs.count() + usize::from(arcs.has_crossings());
        Self {
            arcs,
            planes: vec![Plane::default(); Self::plane_count(arcs)],
            carried,
            first_finished: if arcs.has_crossings() { carried } else { 0 },
            crossing: None,
            crossing_sums: vec![0.0; arcs.count()],
        }
    }

    /// The number of reals that are kept for each cell.
    pub fn plane_count(arcs: &ArcSums) -> usize {
        if arcs.has_crossings() { 2 * arcs.count() + 1 } else { arcs.count() }
    }

    /// Completes the walks in some `lanes` that have just been given an arc with these `ends`. Their sums are in the
    /// planes from `first_plane` on.
    #[inline(never)]
    fn cross(&mut self, block: usize, lanes: u32, ends: Ends, first_plane: usize) {
        let count = self.arcs.count();
        for lane in (0..LANES).filter(|lane| lanes >> lane & 1 == 1) {
            if let Some(entry) = ends.entry() {
                let crossing = [entry, self.planes[count].block(block)[lane] as u32];
                if self.crossing.replace(crossing) != Some(crossing) {
                    self.crossing_sums.fill(0.0);
                    self.arcs.add_crossing(crossing, &mut self.crossing_sums);
                }
                for (plane, sum) in self.planes[first_plane..].iter_mut().zip(&self.crossing_sums) {
                    plane.block_mut(block)[lane] += sum;
                }
            }
            if let Some(exit) = ends.exit() {
                self.planes[count].block_mut(block)[lane] = exit.into();
            }
        }
    }
}

impl Follower for Sums<'_> {
    #[inline(always)]
    fn make_room(&mut self, blocks: usize) {
        self.planes.iter_mut().for_each(|plane| plane.make_room(blocks));
    }

    #[inline(always)]
    fn arrive(&mut self, block: usize, lane: usize, position: u32) {
        self.planes[..self.carried].iter_mut().for_each(|plane| plane.block_mut(block)[lane] = 0.0);
        if let Some(member) = self.arcs.member_at(position) {
            self.planes[self.arcs.count()].block_mut(block)[lane] = member.into();
        }
    }

    #[inline(always)]
    fn follow<S: Simd>(&mut self, simd: S, Win { to, from, arc, lanes, is_first }: Win) {
        if lanes == 0 {
            return;
        }
        let quantities = arc.map_or(&[][..], |arc| self.arcs.of_arc(arc));
        for (index, plane) in self.planes[..self.carried].iter_mut().enumerate() {
            let ([own, onward], quantity) =
                (plane.blocks_mut([to, from]), quantities.get(index).copied().unwrap_or(0.0));
            if is_first || lanes == u32::MAX {
                for (sum, onward) in own.iter_mut().zip(&*onward) {
                    *sum = onward + quantity;
                }
            } else if lanes.is_power_of_two() {
                // This is how the core's rows are found, where a whole block would be too much to fetch.
                let lane = lanes.trailing_zeros() as usize;
                own[lane] = onward[lane] + quantity;
            } else {
                for (part, (own, onward)) in own.chunks_exact_mut(8).zip(onward.chunks_exact(8)).enumerate() {
                    let wins = mask64x8::from_bitmask(simd, u64::from(lanes >> (8 * part)));
                    wins.select(f64x8::from_slice(simd, onward) + quantity, f64x8::from_slice(simd, own))
                        .store_slice(own);
                }
            }
        }
        if let Some(ends) = arc.map(|arc| self.arcs.ends(arc)).filter(|&ends| ends != Ends::NEITHER) {
            self.cross(to, lanes, ends, 0);
        }
    }

    #[inline(always)]
    fn finish<S: Simd, W: Weight>(&mut self, simd: S, block: usize, position: u32, distances: &[W; LANES]) {
        let reached = lanes_at_most(simd, *distances, &[W::LARGEST; LANES]);
        if reached == u32::MAX && self.first_finished == 0 {
            return;
        }
        for quantity in 0..self.arcs.count() {
            let mut sums = *self.planes[quantity].block(block);
            for (sum, &distance) in sums.iter_mut().zip(distances) {
                *sum = if distance < W::INFINITY { *sum } else { f64::INFINITY };
            }
            *self.planes[self.first_finished + quantity].block_mut(block) = sums;
        }
        if let Some(member) = self.arcs.member_at(position) {
            self.cross(block, reached, Ends::entering(member), self.first_finished);
        }
    }

    #[inline(always)]
    fn sums(&self) -> &[Plane] {
        &self.planes[self.first_finished..]
    }
}
