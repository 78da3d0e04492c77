//! Prepares an *experiment*: a plan together with its loaded graphs, its peers and the jobs on each graph.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use reknit_harness_records::{Build, Kind, Metadata, Outputs};
use reknit_harness_timing::{Contender, Job, SEEDS, Subject};
use reknit_output::remark;

use crate::jobs::jobs_of;
use crate::older::OlderBinary;
use crate::supervisor::Supervisor;
use crate::{Dataset, Peers, Plan, digest, environment};

pub struct Experiment {
    pub(crate) plan: Plan,
    pub(crate) peers: Peers,
    pub(crate) groups: Vec<Group>,
    pub(crate) older: Option<OlderBinary>,
    /// Where the graphs came from. Its own list of graphs is empty, since they have been moved to `groups`.
    pub data: Dataset,
}

pub(crate) struct Group {
    pub name: String,
    /// Each graph with the jobs on it.
    pub members: Vec<(Subject, Vec<Job>)>,
}

impl Experiment {
    /// Builds the experiment for a plan, on the graphs that `load` makes for it.
    ///
    /// `peers_file` replaces the plan's own, and so do `contenders` unless they are empty.
    pub fn planned(
        mut plan: Plan,
        peers_file: Option<&Path>,
        contenders: &[String],
        load: impl FnOnce(&Plan) -> Result<Dataset>,
    ) -> Result<Self> {
        let mut peers = match peers_file {
            Some(_) => Peers::read(peers_file)?,
            None => Peers::read(plan.peers_file().as_deref()).map_err(|it| plan.origin.mistake(&[&"peers"], it))?,
        };
        plan.check_contenders(&peers)?;
        plan.select_contenders(contenders, &mut peers)?;
        if plan.kind == Kind::Plan {
            settle_outputs(&mut plan, &peers);
        }
        let data = load(&plan)?;
        Ok(Self::new(plan, peers, data))
    }

    /// Builds an experiment that runs a plan's tasks on a user's graphs. Each graph is a group of its own.
    pub fn on_graphs(mut plan: Plan, subjects: Vec<Subject>, peers: Peers) -> Result<Self> {
        plan.check_contenders(&peers)?;
        let mut data = Dataset::default();
        for subject in subjects {
            ensure!(subject.vertex_count() > 0, "{} has no vertices, so there is nothing to time", subject.name);
            // The graph as read is hashed, since reader flags change it and standard input is no file.
            let earlier = data.inputs.insert(subject.name.clone(), digest::of_json(&subject.packed())?);
            ensure!(earlier.is_none(), "{} is given twice", subject.name);
            plan.groups.push(subject.name.clone());
            data.groups.push((subject.name.clone(), vec![subject]));
        }
        plan.kind = Kind::Bench;
        Ok(Self::new(plan, peers, data))
    }

    fn new(plan: Plan, peers: Peers, mut data: Dataset) -> Self {
        let group = |(name, subjects): (String, Vec<Subject>)| {
            let member = |(place, subject)| {
                let jobs = jobs_of(&plan, &peers, &name, &subject, place);
                (subject, jobs)
            };
            let members = subjects.into_iter().enumerate().map(member).collect();
            Group { name, members }
        };
        let groups = std::mem::take(&mut data.groups).into_iter().map(group).collect();
        Self { plan, peers, groups, older: None, data }
    }

    /// Has every job timed by an older reknit too, in turns with this one.
    pub fn against(self, program: &Path) -> Result<Self> {
        let contenders: BTreeSet<_> = self.groups.iter().flat_map(Group::jobs).map(|job| job.name.as_str()).collect();
        let older = OlderBinary::examine(program, &Vec::from_iter(contenders))?;
        Ok(Self { older: Some(older), ..self })
    }

    /// A supervisor for this binary's worker, and one for the older binary's if there is one.
    pub(crate) fn supervisors(&self) -> Result<Vec<Supervisor<'_>>> {
        // Both binaries must be timed by the same clock.
        let watches_waits = self.older.as_ref().is_some_and(|older| !older.reports_cpu_time);
        let programs = [environment::executable()?].into_iter().chain(self.older.as_ref().map(|it| it.program.clone()));
        programs.map(|program| Ok(Supervisor::new(program, self.timeout()?, watches_waits))).collect()
    }

    pub(crate) fn timeout(&self) -> Result<Duration> {
        Duration::try_from_secs_f64(self.plan.timeout_seconds).context("the timeout is out of range")
    }

    pub(crate) fn metadata(&self, build: Build) -> Result<Metadata> {
        let jobs: Vec<_> = self.groups.iter().flat_map(Group::jobs).collect();
        let mut seeds: BTreeMap<_, _> = SEEDS.iter().map(|&(purpose, seed)| (purpose.to_owned(), seed)).collect();
        for group in &self.groups {
            let name = |subject: &Subject| format!("{}/{}", group.name, subject.name);
            seeds.extend(group.members.iter().filter_map(|(subject, _)| Some((name(subject), subject.seed?))));
        }
        let heaps = jobs.iter().filter_map(|job| match job.contender() {
            Contender::Dijkstra(heap) => Some((job.name.clone(), heap.description().to_owned())),
            _ => None,
        });
        let synthetic = self.data.synthetic_because.is_some();
        let against = self.older.as_ref().map(|older| older.hash().to_owned());
        Ok(Metadata {
            kind: self.plan.kind,
            preset: self.plan.origin.preset().map(String::from).filter(|_| self.plan.kind == Kind::Reproduce),
            synthetic,
            plan: digest::of_json(&(&self.plan, &jobs, &self.data.inputs, &self.peers.digest, synthetic, &against))?,
            against,
            binary: digest::of_file(&environment::executable()?).context("cannot read reknit's own executable")?,
            started: Some(humantime::format_rfc3339_seconds(SystemTime::now()).to_string()),
            build,
            machine: environment::machine(jobs.iter().map(|job| job.threads).max().unwrap_or(1)),
            seeds,
            inputs: self.data.inputs.clone(),
            pieces_of: self.data.pieces_of.clone(),
            report: self.plan.choices(),
            contenders: heaps.collect(),
            ..Metadata::default()
        })
    }
}

impl Group {
    pub fn jobs(&self) -> impl Iterator<Item = &Job> {
        self.members.iter().flat_map(|(_, jobs)| jobs)
    }
}

/// Gives a task that names a peer without predecessors the outputs that all its contenders can give.
fn settle_outputs(plan: &mut Plan, peers: &Peers) {
    for task in plan.tasks.iter_mut().filter(|task| task.outputs.is_none()) {
        if let Some(peer) = task.contenders.iter().find(|name| peers.lacks_predecessors(name)) {
            remark(format!(
                "note: {peer} gives no predecessors, so every contender of its task computes distances only; \
                 set the task's `outputs` to choose otherwise"
            ));
            task.outputs = Some(Outputs::Distances);
        }
    }
}
