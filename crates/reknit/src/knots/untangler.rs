//! Checks a row's predecessors within the knots, and replaces those that form a cycle.

use std::collections::HashMap;

use super::components::Knots;
use crate::Weight;
use crate::dijkstra::Dijkstra;
use crate::predecessor::Label;

/// A knot, with the columns of its members and of its entries' tails.
struct Placed {
    knot: u32,
    members: Vec<u32>,
    tails: Vec<u32>,
}

/// Two neighbours in a knot that is a tree.
struct Pair {
    columns: [u32; 2],
    vertices: [u32; 2],
    placed: u32,
}

/// Repairs the predecessors of rows that all have the same columns.
pub(crate) struct Untangler<'a, W> {
    knots: &'a Knots<W>,
    placed: Vec<Placed>,
    pairs: Vec<Pair>,
    /// The indices in `placed` of the knots that are not trees.
    meshes: Vec<u32>,
    /// Each column that repeats a member of a knot, paired with that member's first column.
    repeats: Vec<(u32, u32)>,
    walks: Vec<u32>,
}

impl<'a, W: Weight> Untangler<'a, W> {
    /// Prepares the repair of rows whose targets are `columns`. It appends to `columns` the further vertices that the
    /// repair needs: all members of the knots that occur, and the tails of the arcs that enter those knots.
    pub fn new(knots: &'a Knots<W>, columns: &mut Vec<u32>) -> Self {
        let mut this = Self {
            knots,
            placed: Vec::new(),
            pairs: Vec::new(),
            meshes: Vec::new(),
            repeats: Vec::new(),
            walks: Vec::new(),
        };
        let mut present: Vec<u32> = columns.iter().filter_map(|&vertex| Some(knots.place(vertex)?.0)).collect();
        if present.is_empty() {
            return this;
        }
        present.sort_unstable();
        present.dedup();

        let mut column_of = HashMap::with_capacity(columns.len());
        for (&vertex, column) in columns.iter().zip(0..) {
            let first = *column_of.entry(vertex).or_insert(column);
            if first != column && knots.place(vertex).is_some() {
                this.repeats.push((column, first));
            }
        }
        let mut column = |vertex: u32| {
            *column_of.entry(vertex).or_insert_with(|| {
                columns.push(vertex);
                columns.len() as u32 - 1
            })
        };
        for (index, placed) in present.into_iter().zip(0..) {
            let knot = &knots.knots[index as usize];
            let members: Vec<u32> = knot.members.iter().map(|&vertex| column(vertex)).collect();
            let tails = knot.entries.iter().map(|&(tail, _, _)| column(tail)).collect();
            if knot.is_tree() {
                this.pairs.extend(knot.neighbours.iter().map(|ends| Pair {
                    columns: ends.map(|end| members[end as usize]),
                    vertices: ends.map(|end| knot.members[end as usize]),
                    placed,
                }));
            } else {
                this.meshes.push(placed);
            }
            this.placed.push(Placed { knot: index, members, tails });
        }
        this
    }

    /// Repairs the predecessors in the row of `source`, so that they form a tree.
    pub fn untangle<P: Label>(&mut self, source: u32, distances: &[W], labels: &mut [P]) {
        for Pair { columns, vertices, placed } in &self.pairs {
            // With `&` there is one branch, which is almost never taken. `&&` would add one that is hard to predict.
            if (labels[columns[0] as usize] == P::naming(vertices[1]))
                & (labels[columns[1] as usize] == P::naming(vertices[0]))
            {
                self.rebuild(*placed, source, distances, labels);
            }
        }
        for index in 0..self.meshes.len() {
            if self.has_cycle(self.meshes[index], labels) {
                self.rebuild(self.meshes[index], source, distances, labels);
            }
        }
        for &(repeat, first) in &self.repeats {
            labels[repeat as usize] = labels[first as usize];
        }
    }

    fn has_cycle<P: Label>(&mut self, placed: u32, labels: &[P]) -> bool {
        let Placed { knot, members, .. } = &self.placed[placed as usize];
        self.walks.clear();
        self.walks.resize(members.len(), u32::MAX);
        (0..members.len() as u32).any(|start| {
            let mut member = start as usize;
            while self.walks[member] == u32::MAX {
                self.walks[member] = start;
                match labels[members[member] as usize].named().and_then(|vertex| self.knots.place(vertex)) {
                    Some((same, before)) if same == *knot => member = before as usize,
                    _ => return false,
                }
            }
            self.walks[member] == start
        })
    }

    #[cold]
    fn rebuild<P: Label>(&self, placed: u32, source: u32, distances: &[W], labels: &mut [P]) {
        let placed = &self.placed[placed as usize];
        let knot = &self.knots.knots[placed.knot as usize];
        let (mut within, mut tree) = (vec![W::INFINITY; knot.members.len()], vec![P::BLANK; knot.members.len()]);
        if let Some((_, member)) = self.knots.place(source).filter(|&(knot, _)| knot == placed.knot) {
            within[member as usize] = W::ZERO;
        }
        for (&(tail, member, weight), &column) in knot.entries.iter().zip(&placed.tails) {
            let through = distances[column as usize].plus(weight);
            if through < within[member as usize] {
                (within[member as usize], tree[member as usize]) = (through, P::naming(tail));
            }
        }
        Dijkstra::new(within.len()).spread(&mut within, &mut tree, |from, _| {
            let label = P::naming(knot.members[from as usize]);
            knot.inner[from as usize].iter().map(move |&(to, weight)| (to, weight, label))
        });
        placed.members.iter().zip(tree).for_each(|(&column, label)| labels[column as usize] = label);
    }
}
