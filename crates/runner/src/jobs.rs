//! Turns a plan's tasks into jobs, and knows a job by its rows.

use reknit_records::{Measurement, Outputs};
use reknit_timing::{Contender, Job, LimitSettings, Subject};

use crate::peers::Peers;
use crate::plan::Plan;

/// What a plan asks for on one graph. Tasks that come to the same, such as "all cores" on one core, give one job.
pub(crate) fn jobs_of(plan: &Plan, peers: &Peers, group: &str, subject: &Subject, place: usize) -> Vec<Job> {
    let vertices = subject.vertex_count();
    let mut jobs = Vec::new();
    for task in plan.tasks_for(group).filter(|task| task.graphs.is_none_or(|count| place < count)) {
        let peer_names = peers.names().filter(|_| task.all_peers);
        let names: Vec<_> = task.contenders.iter().map(String::as_str).chain(peer_names).collect();
        let settings = if task.limits.is_empty() { &[LimitSettings::default()] } else { &task.limits[..] };
        let size = task.block.map_or(vertices, |size| size.min(vertices));
        // A run is faster right after one of the same contender, so the contenders alternate under all limits.
        for (name, &limits) in settings.iter().flat_map(|limits| names.iter().map(move |&name| (name, limits))) {
            let contender = Contender::named(name);
            let sample = task.sample.filter(|_| contender.can_be_sampled());
            let lacks_predecessors = peers.get(name).is_some_and(|peer| !peer.has_predecessors());
            let job = Job {
                name: name.to_owned(),
                threads: if contender.takes_threads() { task.threads.count() } else { 1 },
                outputs: if lacks_predecessors { Outputs::Distances } else { task.outputs },
                radius: task.radius,
                memory: task.memory,
                limits: if contender.own_limits().is_some() { limits } else { LimitSettings::default() },
                vertices,
                weight_bytes: subject.weight_type().1,
                size,
                sources_timed: sample.map_or(size, |sample| sample.sources(vertices).min(size)),
                rows_verified: plan.rows_verified,
                place: place as u64,
            };
            if !jobs.contains(&job) {
                jobs.push(job);
            }
        }
    }
    jobs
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
    use reknit_network::AnyGraph;

    use super::*;

    fn jobs(plan: &str, group: &str, vertices: usize) -> Vec<Job> {
        let subject =
            Subject { name: String::new(), seed: None, graph: AnyGraph::U32(Graph::directed(vertices, []).unwrap()) };
        jobs_of(&Plan::named(plan).unwrap(), &Peers::default(), group, &subject, 1)
    }

    #[test]
    fn the_full_preset_estimates_nothing_of_the_papers_and_verifies_every_row() {
        for job in jobs("full", "U20", 20_000) {
            let is_extra = ["dijkstra-pairing", "dijkstra-priority-queue", "dijkstra-keyed"].contains(&&*job.name);
            assert_eq!(job.sources_timed < 20_000, is_extra, "{job:?}");
            assert!(job.rows_to_verify(0).into_iter().eq(0..job.sources_timed as u32));
        }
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
    fn dijkstra_is_timed_on_some_of_a_blocks_own_sources() {
        let blocks: Vec<_> = jobs("targets", "NY", 70_000).into_iter().filter(|job| job.size == 5000).collect();
        let [sweep, dijkstra] = &blocks[..] else { panic!("{blocks:?}") };
        assert_eq!((sweep.sources(0).len(), sweep.targets().unwrap().len()), (5000, 5000));
        let (all, sample) = (sweep.sources(0), dijkstra.sources(0));
        assert!(sample.len() == 100 && sample.iter().all(|source| all.contains(source)));
        assert_eq!(dijkstra.columns(), 70_000);
    }
}
