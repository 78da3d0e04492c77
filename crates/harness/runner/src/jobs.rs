//! Expands a plan's tasks into jobs, each of which is one contender on one graph with fixed settings. Also tells
//! whether two recorded rows belong to the same job.

use std::num::NonZeroUsize;

use reknit_harness_peers::Peer;
use reknit_harness_records::{Measurement, Outputs};
use reknit_harness_timing::{Contender, Job, LimitSettings, Subject};

use crate::peers::Peers;
use crate::plan::{Plan, Task};

/// Unless a plan says how many rows to verify, a peer is asked for rows of about this many cells in all (48 MB).
const ASKED_CELLS: usize = 4_000_000;
const FEWEST_ASKED_ROWS: usize = 32;

/// Returns the jobs that a plan asks for on one graph. Equivalent tasks, such as one thread and "all cores" on a
/// machine with one core, give one job.
pub(crate) fn jobs_of(plan: &Plan, peers: &Peers, group: &str, subject: &Subject, place: usize) -> Vec<Job> {
    let tasks = || plan.tasks_for(group).filter(|task| task.graphs.is_none_or(|count| place < count.get()));
    let mut jobs = Vec::new();
    for task in tasks() {
        let settings = if task.limits.is_empty() { &[LimitSettings::default()] } else { &task.limits[..] };
        // A run is faster right after one of the same contender, so the contenders alternate under all limits.
        for &limits in settings {
            jobs.extend(task.names(peers).map(|name| job(plan, task, name, peers, limits, subject, place)));
        }
    }
    if tasks().any(|task| task.outputs.is_none() && task.names(peers).any(|name| peers.lacks_predecessors(name))) {
        jobs.extend(copies_without_predecessors(plan, &jobs));
    }
    let is_first = |at: usize| !jobs[..at].contains(&jobs[at]);
    (0..jobs.len()).filter(|&at| is_first(at)).map(|at| jobs[at].clone()).collect()
}

/// Further jobs that time the subject and the baseline on distances only, unless `jobs` does so already.
///
/// A speedup needs the same outputs on both sides, so without these a peer that gives no predecessors would have none.
fn copies_without_predecessors(plan: &Plan, jobs: &[Job]) -> Vec<Job> {
    let compared = [plan.subject.as_deref(), Some(plan.baseline.as_deref().unwrap_or("dijkstra-4ary"))];
    let has_copy = |name: &str| jobs.iter().any(|job| job.name == name && job.outputs == Outputs::Distances);
    let needs_copy =
        |job: &&Job| job.outputs == Outputs::Paths && compared.contains(&Some(&job.name)) && !has_copy(&job.name);
    jobs.iter().filter(needs_copy).map(|job| Job { outputs: Outputs::Distances, ..job.clone() }).collect()
}

fn job(
    plan: &Plan,
    task: &Task,
    name: &str,
    peers: &Peers,
    limits: LimitSettings,
    subject: &Subject,
    place: usize,
) -> Job {
    let (contender, peer, vertices) = (Contender::named(name), peers.get(name), subject.vertex_count());
    let size = task.submatrix.map_or(vertices, |size| size.get().min(vertices));
    let sample = task.sample.filter(|_| peer.map_or(contender.can_be_sampled(), Peer::can_be_sampled));
    let has_asked_rows = peer.is_some_and(Peer::writes_asked_rows);
    let asked_rows = has_asked_rows.then(|| (ASKED_CELLS / vertices.max(1)).max(FEWEST_ASKED_ROWS));
    Job {
        name: name.to_owned(),
        threads: if contender.takes_threads() { task.threads.count() } else { 1 },
        outputs: if peers.lacks_predecessors(name) { Outputs::Distances } else { task.outputs.unwrap_or_default() },
        radius: task.radius,
        memory: task.memory,
        limits: if contender.own_limits().is_some() { limits } else { LimitSettings::default() },
        vertices,
        weight_bytes: subject.weight_type().1,
        size,
        sources_timed: sample.map_or(size, |sample| sample.sources(vertices).min(size)),
        rows_verified: plan.rows_verified.map(NonZeroUsize::get).or(asked_rows),
        has_asked_rows,
        place: place as u64,
    }
}

/// Whether two rows are timings of the same job.
pub(crate) fn same_job(a: &Measurement, b: &Measurement) -> bool {
    let settings = |row: &Measurement| {
        (row.threads, row.outputs, row.matrix_memory, row.d_max, row.i_max, row.n_min, row.sources, row.sources_timed)
    };
    (&a.group, &a.graph, &a.contender) == (&b.group, &b.graph, &b.contender)
        && settings(a) == settings(b)
        && a.radius == b.radius
}

#[cfg(test)]
mod tests {
    use reknit::Graph;
    use reknit_network::internal::AnyGraph;

    use super::*;

    fn islands(vertices: usize) -> Subject {
        Subject { name: String::new(), seed: None, graph: AnyGraph::U32(Graph::directed(vertices, []).unwrap()) }
    }

    fn jobs(plan: &str, group: &str, vertices: usize) -> Vec<Job> {
        jobs_of(&Plan::built_in(plan).unwrap(), &Peers::default(), group, &islands(vertices), 1)
    }

    #[test]
    fn the_full_preset_samples_only_the_slower_heaps_and_verifies_every_row() {
        for job in jobs("full", "U20", 20_000) {
            let is_slower_heap = job.name.starts_with("dijkstra-") && job.name != "dijkstra-4ary";
            assert_eq!(job.sources_timed < 20_000, is_slower_heap, "{job:?}");
            assert!(job.rows_to_verify(0).into_iter().eq(0..job.sources_timed as u32));
        }
    }

    #[test]
    fn boosts_4ary_heap_is_timed_on_every_source_in_the_full_preset_alone() {
        let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../scripts/boost.toml");
        let peers = Peers::read(Some(&file)).unwrap();
        let unsampled_peers = |plan| {
            let jobs = jobs_of(&Plan::built_in(plan).unwrap(), &peers, "U20", &islands(20_000), 1).into_iter();
            let unsampled = jobs.filter(|job| job.contender() == Contender::Peer && job.sources_timed == 20_000);
            unsampled.map(|job| (job.name, job.has_asked_rows)).collect::<Vec<_>>()
        };
        assert_eq!(unsampled_peers("full"), [("boost-4ary".to_owned(), true)]);
        assert_eq!(unsampled_peers("quick"), []);
    }

    fn jobs_with_peer(plan: &str, settings: &str) -> Vec<Job> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("[[peer]]\nname = 'mine'\ncommand = ['mine']\n{settings}")).unwrap();
        jobs_of(&Plan::built_in(plan).unwrap(), &Peers::read(Some(file.path())).unwrap(), "U20", &islands(20_000), 1)
    }

    #[test]
    fn a_peer_without_predecessors_gets_a_baseline_without_them() {
        let distances_only = |settings| {
            let jobs = jobs_with_peer("quick", settings).into_iter().filter(|job| job.outputs == Outputs::Distances);
            jobs.map(|job| job.name).collect::<Vec<_>>()
        };
        assert_eq!(distances_only(""), ["mine", "dijkstra-4ary"]);
        assert_eq!(distances_only("predecessors = true"), [""; 0]);
    }

    #[test]
    fn in_a_full_run_a_peer_that_is_asked_computes_every_row_and_writes_few() {
        let job = jobs_with_peer("full", "rows = 'asked'").into_iter().find(|job| job.name == "mine").unwrap();
        assert_eq!((job.sources_timed, job.rows_to_verify(0).len()), (20_000, 200));
    }

    #[test]
    fn in_the_study_no_job_follows_one_of_the_same_contender() {
        let jobs = jobs("study", "U1", 1000);
        assert!(jobs.len() > 2 && jobs.windows(2).all(|pair| pair[0].name != pair[1].name));
    }

    #[test]
    fn the_estimates_are_checked_on_the_very_samples_of_the_quick_preset() {
        let checked = jobs("estimates", "R", 5000);
        for job in jobs("quick", "R", 5000).iter().filter(|job| job.sources_timed < 5000) {
            assert!(checked.contains(job), "{job:?}");
            assert!(checked.iter().any(|full| full.name == job.name && full.sources_timed == 5000));
        }
    }

    #[test]
    fn sampled_rows_have_both_ends_and_change_with_the_repeat() {
        let job = &jobs("quick", "U1", 1000)[0];
        let rows = job.rows_to_verify(0);
        assert!(rows.is_sorted_by(|a, b| a < b) && matches!(rows[..], [0, .., 999]));
        assert_ne!(rows, job.rows_to_verify(1));
    }

    #[test]
    fn dijkstra_is_timed_on_some_of_the_sources_of_a_submatrix() {
        let on_submatrix: Vec<_> = jobs("targets", "NY", 70_000).into_iter().filter(|job| job.size == 5000).collect();
        let [sweep, dijkstra] = &on_submatrix[..] else { panic!("{on_submatrix:?}") };
        assert_eq!((sweep.sources(0).len(), sweep.targets().unwrap().len()), (5000, 5000));
        let (all, sample) = (sweep.sources(0), dijkstra.sources(0));
        assert!(sample.len() == 100 && sample.iter().all(|source| all.contains(source)));
        assert_eq!(dijkstra.columns(), 70_000);
    }
}
