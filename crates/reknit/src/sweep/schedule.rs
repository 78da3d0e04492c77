//! Which rows a query computes, and where each is kept until its last reader is done.

use super::Hierarchy;
use crate::Weight;
use crate::disassembly::Shortcut;
use crate::lists::Lists;

const UNREAD: u32 = u32::MAX;

pub(super) struct Step {
    pub position: u32,
    pub slot: u32,
}

/// The same for every tile. The core's rows are its first steps, and a core row's slot is its position.
pub(super) struct Schedule<W> {
    pub steps: Vec<Step>,
    /// By step: its upward arcs, with the slot of the row that each leads to.
    pub inputs: Lists<Shortcut<W>>,
    /// By position: the rows of the result that it is the source of.
    pub outputs: Lists<u32>,
    pub slot_count: usize,
}

impl<W: Weight> Schedule<W> {
    pub fn of(hierarchy: &Hierarchy<W>, sources: &[u32]) -> Self {
        let size = hierarchy.vertex_at.len();
        let outputs =
            Lists::grouped(size, sources.iter().map(|&source| hierarchy.position_of[source as usize]).zip(0..));
        let is_needed = |position: usize, last_reader: &[u32]| {
            position < hierarchy.core_size || last_reader[position] != UNREAD || !outputs[position].is_empty()
        };
        let mut last_reader = vec![UNREAD; size];
        for position in (0..size).rev() {
            if is_needed(position, &last_reader) {
                for arc in &hierarchy.upward[position] {
                    let reader = &mut last_reader[arc.other as usize];
                    *reader = if *reader == UNREAD { position as u32 } else { *reader };
                }
            }
        }

        let mut steps = Vec::with_capacity(sources.len());
        let mut inputs = Lists::with_capacity(sources.len(), hierarchy.upward.items().len());
        let (mut slot_of, mut slot_count) = (vec![0; size], 0);
        // The slot released last is the one most likely to be in cache.
        let mut released = Vec::new();
        // A row is handed out while the next one is computed, so even an unread row keeps its slot that long.
        let mut lingering = None;
        for position in (0..size).filter(|&position| is_needed(position, &last_reader)) {
            let slot = released.pop().unwrap_or_else(|| {
                slot_count += 1;
                slot_count - 1
            });
            slot_of[position] = slot;
            steps.push(Step { position: position as u32, slot });
            let upward = &hierarchy.upward[position];
            inputs.push(upward.iter().map(|arc| Shortcut { other: slot_of[arc.other as usize], ..*arc }));
            let done = upward.iter().filter(|arc| last_reader[arc.other as usize] == position as u32);
            released.extend(done.map(|arc| slot_of[arc.other as usize]));
            released.extend(lingering);
            lingering = (last_reader[position] == UNREAD && position >= hierarchy.core_size).then_some(slot);
        }
        Self { steps, inputs, outputs, slot_count: slot_count as usize }
    }
}
