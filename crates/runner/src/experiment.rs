//! A plan together with its graphs and peers.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, bail, ensure};
use reknit_records::{Build, Kind, Metadata, Skipped};
use reknit_timing::{Contender, Job, SEEDS, Subject};

use crate::jobs::jobs_of;
use crate::{DataSource, Peers, Plan, data, digest, environment};

pub struct Experiment {
    /// The plan's name, unless the graphs are a user's.
    name: Option<String>,
    pub(crate) plan: Plan,
    pub(crate) peers: Peers,
    pub(crate) groups: Vec<Group>,
    /// The groups whose files cannot be had.
    pub(crate) missing: Vec<Skipped>,
    inputs: BTreeMap<String, String>,
    synthetic_because: Option<String>,
}

pub(crate) struct Group {
    pub name: String,
    /// Each graph with the jobs on it.
    pub members: Vec<(Subject, Vec<Job>)>,
}

impl Experiment {
    /// A plan of `bench-data/plans/`, on its own groups if `groups` is empty.
    pub fn planned(name: &str, groups: &[String], source: &DataSource, peers: Peers) -> Result<Self> {
        let mut plan = Plan::named(name)?;
        if !groups.is_empty() {
            plan.groups = data::group_names(groups)?;
        }
        if let Some(group) = plan.groups.iter().find(|group| plan.tasks_for(group).next().is_none()) {
            bail!("the plan {name} times nothing on the group {group}");
        }
        let count = |group| plan.graphs.get(group).copied().unwrap_or(usize::MAX);
        let wanted: Vec<_> = plan.groups.iter().map(|group| (group.as_str(), count(group))).collect();
        let data::Dataset { groups, missing, inputs, synthetic_because } = data::load(&wanted, source)?;
        let groups = grouped(&plan, &peers, groups);
        Ok(Self { name: Some(name.to_owned()), plan, peers, groups, missing, inputs, synthetic_because })
    }

    /// A plan on a user's graphs, each of which is a group of its own.
    pub fn on_graphs(mut plan: Plan, subjects: Vec<Subject>, peers: Peers) -> Result<Self> {
        let known: Vec<_> = Contender::built_in().map(|(name, _)| -> &str { name }).chain(peers.names()).collect();
        for name in plan.tasks.iter().flat_map(|task| &task.contenders) {
            let advice = format!("choose from {}, or describe it in a --peers file", known.join(", "));
            ensure!(known.contains(&name.as_str()), "there is no contender {name:?}; {advice}");
        }
        let mut inputs = BTreeMap::new();
        for subject in &subjects {
            ensure!(subject.vertex_count() > 0, "{} has no vertices, so there is nothing to time", subject.name);
            // The graph as read is hashed, since reader flags change it and standard input is no file.
            let earlier = inputs.insert(subject.name.clone(), digest::of_json(&subject.packed())?);
            ensure!(earlier.is_none(), "{} is given twice", subject.name);
        }
        plan.groups = subjects.iter().map(|subject| subject.name.clone()).collect();
        let groups = grouped(&plan, &peers, subjects.into_iter().map(|subject| vec![subject]));
        Ok(Self { name: None, plan, peers, groups, missing: Vec::new(), inputs, synthetic_because: None })
    }

    /// Why generated graphs stand in for the real ones, if they do.
    pub fn synthetic_because(&self) -> Option<&str> {
        self.synthetic_because.as_deref()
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
        let synthetic = self.synthetic_because.is_some();
        Ok(Metadata {
            kind: self.plan.kind,
            preset: self.name.clone().filter(|_| self.plan.kind == Kind::Reproduce),
            synthetic,
            plan: digest::of_json(&(&self.plan, &jobs, &self.inputs, &self.peers.digest, synthetic))?,
            binary: digest::of_file(&environment::executable()?).context("cannot read reknit's own executable")?,
            started: Some(humantime::format_rfc3339_seconds(SystemTime::now()).to_string()),
            build,
            machine: environment::machine(jobs.iter().map(|job| job.threads).max().unwrap_or(1)),
            seeds,
            inputs: self.inputs.clone(),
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

fn grouped(plan: &Plan, peers: &Peers, graphs: impl IntoIterator<Item = Vec<Subject>>) -> Vec<Group> {
    let group = |(name, subjects): (&String, Vec<Subject>)| {
        let member = |(place, subject)| {
            let jobs = jobs_of(plan, peers, name, &subject, place);
            (subject, jobs)
        };
        Group { name: name.clone(), members: subjects.into_iter().enumerate().map(member).collect() }
    };
    plan.groups.iter().zip(graphs).map(group).collect()
}
