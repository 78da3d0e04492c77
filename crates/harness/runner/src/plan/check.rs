//! Finds the mistakes in a plan that its syntax does not show, before anything is timed.

use std::fmt::Display;
use std::time::Duration;

use anyhow::Result;
use reknit_harness_records::{Memory, Outputs};
use reknit_harness_timing::Contender;

use super::{Plan, Task};
use crate::groups::{Catalogue, Definition};
use crate::peers::Peers;

/// `run.toml` holds each piece's seed as a TOML integer, which has 63 bits. This leaves room for the plan's `seed`.
const LARGEST_FIRST_SEED: u64 = 1 << 62;

impl Plan {
    fn require(&self, holds: bool, place: &[&dyn Display], cause: impl Display) -> Result<()> {
        if holds { Ok(()) } else { Err(self.origin.mistake(place, cause)) }
    }

    /// The built-in groups, and then the plan's own.
    pub(super) fn known_groups(&self) -> Result<Vec<String>> {
        Ok(Catalogue::embedded()?.groups.names().chain(self.own_groups.names()).map(String::from).collect())
    }

    /// Checks all that does not depend on the peers.
    pub(super) fn check(&self) -> Result<()> {
        let known = self.known_groups()?;
        for (name, definition) in self.own_groups.iter() {
            self.check_definition(name, definition, &known)?;
        }
        let require_group = |name: &String, place: &[&dyn Display]| {
            let advice = format!("choose from {}, or define it under [group.NAME]", known.join(", "));
            self.require(known.contains(name), place, format!("there is no group {name:?}; {advice}"))
        };
        let example = "add a line such as groups = [\"U1\"] above the first table, or define a [group.NAME]";
        self.require(!self.groups.is_empty(), &[&"groups"], format!("the plan has no groups; {example}"))?;
        for (at, name) in self.groups.iter().enumerate() {
            require_group(name, &[&"groups", &at])?;
            self.require(!self.groups[..at].contains(name), &[&"groups", &at], format!("{name} is listed twice"))?;
        }
        self.graphs.keys().try_for_each(|name| require_group(name, &[&"graphs", name]))?;

        let has_timeout = Duration::try_from_secs_f64(self.timeout_seconds).is_ok_and(|timeout| !timeout.is_zero());
        self.require(has_timeout, &[&"timeout_seconds"], "give a number of seconds above 0")?;
        let example = "add [[tasks]] with a line such as contenders = [\"sweep\", \"dijkstra-4ary\"]";
        self.require(!self.tasks.is_empty(), &[&"tasks"], format!("the plan has no tasks; {example}"))?;
        for (number, task) in self.tasks.iter().enumerate() {
            for (at, name) in task.groups.iter().flatten().enumerate() {
                require_group(name, &[&"tasks", &number, &"groups", &at])?;
            }
            self.check_task(number, task)?;
        }
        for (at, name) in self.groups.iter().enumerate() {
            let cause = format!("no task times the group {name}; add it to a task's `groups`");
            let place: &[&dyn Display] =
                if self.own_groups.get(name).is_some() { &[&"group", name] } else { &[&"groups", &at] };
            self.require(self.tasks_for(name).next().is_some(), place, cause)?;
        }
        Ok(())
    }

    fn check_definition(&self, name: &str, definition: &Definition, known: &[String]) -> Result<()> {
        let require = |holds, key: &str, cause: &str| self.require(holds, &[&"group", &name, &key], cause);
        // The name becomes a folder's, on systems that may ignore letter case, and an item of `--groups`.
        let is_barred = |letter: char| letter.is_control() || r#"/\:*?"<>|,"#.contains(letter);
        let is_plain = !name.is_empty() && name == name.trim_matches([' ', '.']) && !name.contains(is_barred);
        require(is_plain, "", &format!("{name:?} cannot name a folder; choose a plainer name, and give it a label"))?;
        let is_unique = known.iter().filter(|other| other.to_lowercase() == name.to_lowercase()).count() == 1;
        require(is_unique, "", &format!("there is a group named {name} already; choose another name"))?;

        let Definition { pieces, files, variant, stand_in, .. } = definition;
        require(pieces.is_some() != files.is_some(), "", "a group needs either `pieces` or `files`, and not both")?;
        require(files.as_ref().is_none_or(|files| !files.is_empty()), "files", "the list of files is empty")?;
        if let Some(pieces) = pieces {
            require(!pieces.of.is_empty(), "pieces", "`of` lists no network to cut the pieces from")?;
            require(pieces.first_seed <= LARGEST_FIRST_SEED, "pieces", "`first_seed` must be at most 2^62")?;
        }
        require(variant.is_none(), "variant", "only built-in groups can have a `variant`")?;
        require(stand_in.is_none(), "stand_in", "only built-in groups can have a `stand_in`")
    }

    fn check_task(&self, number: usize, task: &Task) -> Result<()> {
        let require = |holds, key: &str, cause: &str| self.require(holds, &[&"tasks", &number, &key], cause);
        require(task.adds_peers() || !task.contenders.is_empty(), "contenders", "the task lists no `contenders`")?;
        require(task.groups.as_ref().is_none_or(|groups| !groups.is_empty()), "groups", "the task has no groups")?;
        let contenders = || task.contenders.iter().map(|name| Contender::named(name));
        if matches!(task.outputs, Some(Outputs::Summary | Outputs::Mass)) {
            let can = !task.adds_peers() && contenders().all(|it| it.gives_summaries(task.threads.count()));
            require(can, "outputs", "only sweep, and dijkstra-4ary on one thread, give summaries")?;
            require(
                task.submatrix.is_none(),
                "submatrix",
                "a summary is of all vertices, so it cannot have a `submatrix`",
            )?;
            require(task.memory == Memory::Mapped, "memory", "a summary has no matrix whose memory could be fresh")?;
        } else {
            require(task.radius.is_none(), "radius", "a `radius` needs outputs = \"summary\" or \"mass\"")?;
        }
        let has_paper = contenders().any(|it| matches!(it, Contender::Paper | Contender::PaperLiteral));
        require(
            task.submatrix.is_none() || !has_paper,
            "submatrix",
            "the contender paper always computes the whole matrix, so its task cannot have a `submatrix`",
        )?;
        let has_limits = contenders().any(|it| it.own_limits().is_some());
        require(task.limits.is_empty() || has_limits, "limits", "only paper and sweep have `limits`")
    }

    /// Checks every name of a contender.
    pub(crate) fn check_contenders(&self, peers: &Peers) -> Result<()> {
        for (number, task) in self.tasks.iter().enumerate() {
            for (at, name) in task.contenders.iter().enumerate() {
                let place: &[&dyn Display] = &[&"tasks", &number, &"contenders", &at];
                peers.check_name(name).map_err(|cause| self.origin.mistake(place, cause))?;
            }
        }
        let has_contender = self.tasks.iter().any(|task| task.names(peers).next().is_some());
        self.require(has_contender, &[&"tasks", &0], "the tasks time only peers, and there is no peers file")?;
        for (key, name) in [("subject", &self.subject), ("baseline", &self.baseline)] {
            let Some(name) = name else { continue };
            peers.check_name(name).map_err(|cause| self.origin.mistake(&[&key], cause))?;
            let cause = format!("no task times the {key} {name}; add it to a task's `contenders`");
            self.require(self.times(name, peers), &[&key], cause)?;
        }
        let are_two = self.subject.is_none() || self.subject != self.baseline;
        self.require(are_two, &[&"baseline"], "the subject and the baseline must be two different contenders")?;

        let groups = self.known_groups()?;
        for (name, label) in &self.labels {
            let is_known = peers.check_name(name).is_ok() || groups.contains(name);
            self.require(is_known, &[&"labels", name], format!("there is no contender or group {name:?} to label"))?;
            self.require(!label.trim().is_empty(), &[&"labels", name], format!("the label of {name} is empty"))?;
        }
        Ok(())
    }
}
