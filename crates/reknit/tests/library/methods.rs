//! Runs a query by every method, and asserts that it was that method which ran.

use std::sync::Mutex;

use reknit::internal::{InstructionSet, Method, Work};
use reknit::{Disassembly, Query, Weight};

/// All that `ask` has the query do.
pub fn work_of<W: Weight>(query: &Query<'_, W>, ask: impl FnOnce(&Query<'_, W>)) -> Vec<Work> {
    let work = Mutex::new(Vec::new());
    ask(&query.clone().observe(&|done| work.lock().unwrap().push(done)));
    work.into_inner().unwrap()
}

/// The methods that can give distances. A descent needs a core without arcs.
pub fn for_distances<W: Weight>(disassembly: &Disassembly<W>) -> Vec<Method> {
    let descent = (disassembly.core_vertex_count() <= 1).then_some(Method::Descend);
    [Method::Search, Method::Climb, Method::Sweep].into_iter().chain(descent).collect()
}

/// A table of the top serves listed pairs, if the core has no arcs.
pub fn with_table<W: Weight>(methods: &[Method], disassembly: &Disassembly<W>) -> Vec<Method> {
    methods.iter().copied().chain((disassembly.core_vertex_count() <= 1).then_some(Method::Table)).collect()
}

/// Calls `check` with the query as the planner answers it, and with each method and instruction set asked for.
///
/// A method that is `able` must be the one that runs, and any other may give way to a search. If the question is
/// `empty`, nothing runs.
pub fn by_every_method<W: Weight>(query: &Query<'_, W>, able: &[Method], empty: bool, check: impl Fn(&Query<'_, W>)) {
    let sweeps = InstructionSet::available().into_iter().map(|set| (Method::Sweep, set));
    let others =
        [Method::Search, Method::Climb, Method::Table, Method::Descend].map(|method| (method, InstructionSet::best()));
    for (method, set) in others.into_iter().chain(sweeps) {
        let work = work_of(&query.clone().method(method).instruction_set(set), &check);
        let is_allowed =
            |&done| done == Work::Answer(method) || !able.contains(&method) && done == Work::Answer(Method::Search);
        assert!(work.is_empty() == empty && work.iter().all(is_allowed), "{method:?} was asked for, and {work:?} ran");
    }
    check(query);
}
