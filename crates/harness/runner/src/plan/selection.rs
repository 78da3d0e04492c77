//! Replaces a plan's groups or contenders by those that flags name.

use anyhow::{Result, bail};

use super::{Plan, Task};
use crate::peers::Peers;

impl Plan {
    /// Takes these groups, named in any letter case, instead of the plan's. An empty list changes nothing.
    pub fn select_groups(&mut self, given: &[String]) -> Result<()> {
        if given.is_empty() {
            return Ok(());
        }
        let mut names = self.known_groups()?;
        let means = |given: &str, name: &str| given.trim().to_lowercase() == name.to_lowercase();
        if let Some(unknown) = given.iter().find(|given| !names.iter().any(|name| means(given, name))) {
            bail!("there is no group {unknown:?}; choose from {}", names.join(", "));
        }
        names.retain(|name| given.iter().any(|given| means(given, name)));
        if let Some(group) = names.iter().find(|group| self.tasks_for(group).next().is_none()) {
            bail!("the plan {} times nothing on the group {group}", self.name());
        }
        self.groups = names;
        Ok(())
    }

    /// Times only these contenders, each on every graph. An empty list changes nothing.
    ///
    /// A contender keeps the settings of its tasks. One that the plan lacks gets those of the first task, and the
    /// plan's first sample.
    pub(crate) fn select_contenders(&mut self, given: &[String], peers: &mut Peers) -> Result<()> {
        let given: Vec<_> = given.iter().map(|name| name.trim()).collect();
        if given.is_empty() {
            return Ok(());
        }
        given.iter().try_for_each(|name| peers.check_name(name))?;
        for (role, name) in [("subject", &self.subject), ("baseline", &self.baseline)] {
            if let Some(name) = name.as_deref().filter(|name| !given.contains(name)) {
                bail!("--contenders leaves out {name}, which is the plan's {role}");
            }
        }
        peers.keep(&given);
        let added: Vec<_> = given.iter().filter(|name| !self.times(name, peers)).map(ToString::to_string).collect();
        if let Some(first) = self.tasks.first().filter(|_| !added.is_empty()) {
            let sample = self.tasks.iter().find_map(|task| task.sample);
            let without_peers = Task { all_peers: false, optional_peers: Vec::new(), ..first.clone() };
            self.tasks.push(Task { contenders: added, groups: None, sample, ..without_peers });
            self.check()?;
        }
        for task in &mut self.tasks {
            task.contenders.retain(|name| given.contains(&name.as_str()));
            task.graphs = None;
        }
        Ok(())
    }
}
