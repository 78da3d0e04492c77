//! Finds shortest trips between points that lie on roads, between vertices.
//!
//! A trip leaves or enters such a point through a vertex at either end of its road, which is called a *gate*. One
//! search from both gates at once costs little more than a search from one.

use super::top::TopTable;
use super::upward::Side;
use crate::Weight;
use crate::hierarchy::{Frontier, Hierarchy};

/// The two gates of a point. Each is a vertex, with the length of the road between that vertex and the point. The
/// length is infinite if the vertex cannot be used as a gate.
pub type Gates = [(u32, f64); 2];

/// The length of a shortest trip, and the index of the gate that it takes at each end.
pub type GatedTrip = (f64, [u8; 2]);

/// One thread's workspace for such trips. The hierarchy's core must have no arcs.
pub(crate) struct GateClimber<'a, W> {
    hierarchy: &'a Hierarchy<W>,
    table: &'a TopTable<W>,
    sides: [Side<f64>; 2],
    frontier: Frontier,
}

impl<'a, W: Weight> GateClimber<'a, W> {
    pub fn new(hierarchy: &'a Hierarchy<W>, table: &'a TopTable<W>) -> Self {
        let size = hierarchy.vertex_at.len();
        Self { hierarchy, table, sides: [Side::new(size), Side::new(size)], frontier: Frontier::new(size) }
    }

    pub fn bytes(vertex_count: usize) -> usize {
        2 * Side::<f64>::bytes(vertex_count)
    }

    pub fn best_trip(&mut self, ends: &[Gates; 2]) -> GatedTrip {
        let Self { hierarchy, table, sides, frontier } = self;
        let ends = ends.map(|gates| gates.map(|(vertex, length)| (hierarchy.position_of[vertex as usize], length)));
        for ((side, gates), arcs) in sides.iter_mut().zip(ends).zip([&hierarchy.upward, &hierarchy.incoming]) {
            let starts = gates.into_iter().filter(|gate| gate.1.is_finite());
            let arcs = |position: u32| arcs[position as usize].iter().map(|arc| (arc.other, arc.weight.to_f64()));
            side.climb(frontier, starts, (f64::MAX, Some(&table.top)), arcs);
        }
        let (below, summit) = sides[0].best_meeting(&sides[1]);
        let over_top = table.best_between([&sides[0].entries, &sides[1].entries], below, W::to_f64);
        let (length, summits) = over_top.unwrap_or((below, [summit; 2]));
        let gate = |end: usize| {
            let start = sides[end].hops(summits[end]).last().map_or(summits[end], |(start, _)| start);
            // On a road that is a loop, both gates are the same vertex. The gate with the shorter length is then the
            // one taken.
            let length = |gate: usize| if ends[end][gate].0 == start { ends[end][gate].1 } else { f64::INFINITY };
            u8::from(length(1) < length(0))
        };
        (length, if length.is_finite() { [gate(0), gate(1)] } else { [0; 2] })
    }
}
