//! A row that is stored as another row plus a constant, as the sweep in `sharing` hands it to a reducer.

use fearless_simd::Simd;

use crate::Weight;
use crate::lanes::{LANES, lanes_at_most};
use crate::tally::Tally;

/// A tally, and the total mass of the cells that it counts.
type Weighed<W> = (Tally<W, <W as Weight>::Total>, f64);

/// Cached facts about a *base*, which is a row that was computed cell by cell.
#[derive(Clone, Copy)]
pub(super) struct Facts<W: Weight> {
    pub least: W,
    pub most: W,
    /// The tally of the base's finite cells. It is computed on first use.
    whole: Option<Weighed<W>>,
    /// A number that a reducer may store here, to recognise the base when another row uses it.
    mark: Option<u32>,
}

impl<W: Weight> Facts<W> {
    pub const UNREACHED: Self = Self { least: W::INFINITY, most: W::INFINITY, whole: None, mark: None };

    #[inline(always)]
    pub fn of<S: Simd>(simd: S, cells: &[[W; LANES]]) -> Self {
        let (least, most) = W::extremes(simd, cells);
        Self { least, most, whole: None, mark: None }
    }
}

/// One source's distances to a tile's columns. Each distance is an entry of `cells` plus `shift`, and at least one of
/// them is within `radius`.
pub(crate) struct SharedRow<'a, W: Weight> {
    pub(super) cells: &'a [[W; LANES]],
    pub(super) facts: &'a mut Facts<W>,
    pub(super) shift: W,
    pub(super) radius: W,
    pub position: u32,
    /// The number by which a follower knows the first block of `cells`.
    pub first_block: usize,
}

impl<W: Weight> SharedRow<'_, W> {
    /// The smallest distance in the row.
    #[inline(always)]
    pub fn least(&self) -> W {
        self.facts.least.plus(self.shift)
    }

    /// Whether every lane of every block is within the radius.
    #[inline(always)]
    pub fn is_complete(&self) -> bool {
        self.facts.most.plus(self.shift) <= self.radius
    }

    /// A number that the reducer may set. All rows with the same base share it, and it is `None` for the first of them.
    #[inline(always)]
    pub fn mark(&mut self) -> &mut Option<u32> {
        &mut self.facts.mark
    }

    /// Appends to `masks`, for each block, a bit mask of the lanes that are within the radius.
    #[inline(always)]
    pub fn push_reached_lanes<S: Simd>(&self, simd: S, masks: &mut Vec<u32>) {
        for cells in self.cells {
            masks.push(lanes_at_most(simd, W::shifted(simd, cells, self.shift), &[self.radius; LANES]));
        }
    }

    /// The distance in one column, or infinity if that is beyond the radius.
    pub fn distance(&self, column: usize) -> W {
        Some(self.cells.as_flattened()[column].plus(self.shift)).filter(|&it| it <= self.radius).unwrap_or(W::INFINITY)
    }

    /// Calls `visit` with each column whose distance is at most `bound`, and with that distance. Each call returns the
    /// bound for the remaining columns. The bound must not exceed the radius.
    #[inline(always)]
    pub fn for_each_within<S: Simd>(&self, simd: S, mut bound: W, mut visit: impl FnMut(usize, W) -> W) {
        for (block, cells) in self.cells.iter().enumerate() {
            let distances = W::shifted(simd, cells, self.shift);
            let mut lanes = lanes_at_most(simd, distances, &[bound; LANES]);
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize % LANES;
                if distances[lane] <= bound {
                    bound = visit(block * LANES + lane, distances[lane]);
                }
                lanes &= lanes - 1;
            }
        }
    }

    /// Returns the tally of the distances within the radius, and the sum of their `masses`. `masses` may be empty.
    ///
    /// If all finite distances of the row are within the radius, the result is derived from the base's cached tally.
    /// The cells are then read only once for all such rows of a base.
    #[inline(always)]
    pub fn tally<S: Simd>(&mut self, simd: S, masses: &[[f64; LANES]]) -> Weighed<W> {
        let Facts { least, most, .. } = *self.facts;
        let may_be_whole = most == W::INFINITY || most.plus(self.shift) <= self.radius;
        if may_be_whole {
            let ((count, total, largest), mass) = match self.facts.whole {
                Some(whole) => whole,
                None => {
                    let tally = match W::tally_all(self.cells, (least, most)) {
                        Some(tally) => tally,
                        None => W::tally_within(simd, self.cells, W::ZERO, W::LARGEST),
                    };
                    *self.facts.whole.insert((tally, W::mass_within(simd, self.cells, masses, W::ZERO, W::LARGEST)))
                }
            };
            if largest.plus(self.shift) <= self.radius {
                return ((count, total + self.shift.times(count), largest.plus(self.shift)), mass);
            }
        }
        let tally = W::tally_within(simd, self.cells, self.shift, self.radius);
        (tally, W::mass_within(simd, self.cells, masses, self.shift, self.radius))
    }
}
