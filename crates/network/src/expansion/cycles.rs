//! Unrolls the small cycles of weight zero whose links carry a quantity.
//!
//! A sweep finds shortest walks, and a walk that goes round such a cycle has the sums of no path. The library notices
//! that and repairs the row, but slowly. So each member of a strong component of zero weights gets an *exit*, from which
//! the links leave the component, and a tree of copies leads from each member to every exit. No walk can then go round.

use std::collections::BTreeMap;

use super::copies::Copies;
use crate::components::Components;
use crate::links::LinkTable;

/// A component of k members takes about k² arcs. Larger ones are left to the library.
const MOST_MEMBERS: u32 = 16;

/// An arc of weight zero that the expansion adds: its tail, its head, and the row that it stands for, if any.
pub(super) type AddedArc = (u32, u32, Option<u32>);

/// Adds the copies and their arcs. Returns the rows that those replace, in ascending order.
pub(super) fn unroll(links: &LinkTable, copies: &mut Copies, added: &mut Vec<AddedArc>) -> Vec<u32> {
    let ends = |row: u32| links.ends[row as usize];
    let is_free = |row: u32| links.weight_of(row) == 0.0;
    let changes_a_sum = |row: u32| is_free(row) && links.quantities_of(row).iter().any(|&value| value != 0.0);
    let passable = (0..links.len() as u32)
        .filter(|&row| links.is_usable(row as usize) && !ends(row).iter().any(|&end| copies.is_closed(end)));
    if links.quantity_count() == 0 || !passable.clone().any(changes_a_sum) {
        return Vec::new();
    }
    let free_arcs = passable.clone().filter(|&row| is_free(row)).map(|row| ends(row).into());
    let components = Components::of_arcs(copies.vertex_count(), free_arcs);
    let (sizes, mut inner_rows) = (components.sizes(), BTreeMap::<u32, Vec<u32>>::new());
    for row in passable {
        let [own, other] = ends(row).map(|end| components.of_vertex[end as usize]);
        if own == other && sizes[own as usize] <= MOST_MEMBERS {
            inner_rows.entry(own).or_default().push(row);
        }
    }
    let mut replaced = Vec::new();
    for mut rows in inner_rows.into_values().filter(|rows| rows.iter().any(|&row| changes_a_sum(row))) {
        replaced.extend(&rows);
        rows.retain(|&row| is_free(row));
        let mut members: Vec<_> = rows.iter().map(|&row| ends(row)[0]).collect();
        members.sort_unstable();
        members.dedup();
        members.iter().for_each(|&member| copies.add_exit(member));
        members.iter().for_each(|&root| add_tree(links, &rows, root, copies, added));
    }
    replaced.sort_unstable();
    replaced
}

/// Adds a breadth-first tree over `rows`, from `root` to the exit of every member.
fn add_tree(links: &LinkTable, rows: &[u32], root: u32, copies: &mut Copies, added: &mut Vec<AddedArc>) {
    added.push((root, copies.exit(root), None));
    // Each member that has been reached, with the copy and the row that it was reached from.
    let (mut reached, mut next) = (vec![(root, None)], 0);
    while let Some(&(member, step)) = reached.get(next) {
        // A member needs a copy in this tree only if paths go on from it.
        let mut own_copy = step.is_none().then_some(root);
        for &row in rows {
            let [tail, head] = links.ends[row as usize];
            if tail == member && reached.iter().all(|&(other, _)| other != head) {
                let from = *own_copy.get_or_insert_with(|| {
                    let copy = copies.add(member);
                    added.extend(step.map(|(before, row)| (before, copy, Some(row))));
                    copy
                });
                added.push((from, copies.exit(head), Some(row)));
                reached.push((head, Some((from, row))));
            }
        }
        next += 1;
    }
}
