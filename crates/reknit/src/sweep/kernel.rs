//! The row formula: `row(v) = min over v→z of w(v,z) + row(z)`, with the predecessor of the winner.
//!
//! These are plain loops. They are inlined into code compiled for each instruction set, where they vectorise.

use crate::Weight;
use crate::disassembly::Shortcut;
use crate::predecessor::Label;

/// One row of a tile.
pub(super) struct Row<'a, W, P> {
    pub distances: &'a mut [W],
    pub labels: &'a mut [P],
}

impl<W, P> Default for Row<'_, W, P> {
    fn default() -> Self {
        Self { distances: &mut [], labels: &mut [] }
    }
}

/// A finished row, and the weight of the arc that leads to it.
#[derive(Clone, Copy)]
pub(super) struct Input<'a, W, P> {
    pub weight: W,
    pub distances: &'a [W],
    pub labels: &'a [P],
}

/// Computes `row` from the `rows` that `arcs` name. The first arc wins ties.
#[inline(always)]
pub(super) fn combine<W: Weight, P: Label>(row: &mut Row<'_, W, P>, arcs: &[Shortcut<W>], rows: &[Row<'_, W, P>]) {
    let input = |arc: &Shortcut<W>| {
        let Row { distances, labels } = &rows[arc.other as usize];
        Input { weight: arc.weight, distances, labels }
    };
    let Row { distances, labels } = row;
    // The first pass takes what the later ones, of three rows each, leave over.
    let (first, later) = arcs.as_rchunks::<3>();
    let later = match (first, later) {
        ([a], _) => {
            start(distances, labels, input(a), []);
            later
        }
        ([a, b], _) => {
            start(distances, labels, input(a), [input(b)]);
            later
        }
        (_, [[a, b, c], rest @ ..]) => {
            start(distances, labels, input(a), [input(b), input(c)]);
            rest
        }
        _ => {
            distances.fill(W::INFINITY);
            labels.fill(P::BLANK);
            later
        }
    };
    for [a, b, c] in later {
        improve(distances, labels, [input(a), input(b), input(c)]);
    }
}

#[inline(always)]
fn start<W: Weight, P: Label, const N: usize>(
    distances: &mut [W],
    labels: &mut [P],
    first: Input<'_, W, P>,
    others: [Input<'_, W, P>; N],
) {
    let width = distances.len();
    let (labels, [first], others) = (&mut labels[..width], trimmed([first], width), trimmed(others, width));
    for column in 0..width {
        let best = (first.distances[column].plus(first.weight), first.labels[column]);
        (distances[column], labels[column]) = best_of(best, &others, column);
    }
}

/// Lowers a row wherever an input gives less.
#[inline(always)]
pub(super) fn improve<W: Weight, P: Label, const N: usize>(
    distances: &mut [W],
    labels: &mut [P],
    inputs: [Input<'_, W, P>; N],
) {
    let width = distances.len();
    let (labels, inputs) = (&mut labels[..width], trimmed(inputs, width));
    for column in 0..width {
        (distances[column], labels[column]) = best_of((distances[column], labels[column]), &inputs, column);
    }
}

#[inline(always)]
fn best_of<W: Weight, P: Label, const N: usize>(
    mut best: (W, P),
    inputs: &[Input<'_, W, P>; N],
    column: usize,
) -> (W, P) {
    for input in inputs {
        let (distance, label) = (input.distances[column].plus(input.weight), input.labels[column]);
        let wins = distance < best.0;
        best.0 = if wins { distance } else { best.0 };
        best.1 = if wins { label } else { best.1 };
    }
    best
}

/// Equal lengths let the compiler drop the bounds checks.
#[inline(always)]
fn trimmed<W, P, const N: usize>(mut inputs: [Input<'_, W, P>; N], width: usize) -> [Input<'_, W, P>; N] {
    for input in &mut inputs {
        (input.distances, input.labels) = (&input.distances[..width], &input.labels[..width]);
    }
    inputs
}
