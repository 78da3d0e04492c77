//! A run as its report sees it: in groups, under labels, and with a subject and a baseline.

use reknit_harness_records::{Choices, Kind, Outputs, Run};

use crate::Error;
use crate::escape::printable;
use crate::figure::Figure;
use crate::group::{Group, distinct, groups};
use crate::methods::{Methods, is_users};
use crate::number::exact;
use crate::series::Series;
use crate::setup::{Demand, PAPER, Rival, SWEEP, Setup};
use crate::table::{Cell, Table};

/// The built-in groups other than U1, U2 and so on, each with what it holds.
const OTHER_GROUPS: [(&str, &str); 6] = [
    ("R", "the roads of Russian cities"),
    ("NY", "the whole road network of New York"),
    ("BAY", "the whole road network of the San Francisco Bay Area"),
    ("U10-f64", "the graphs of U10 with floating-point weights"),
    ("U10-one-way", "the graphs of U10 with some roads made one-way"),
    ("U10-zero", "the graphs of U10 with a tenth of the weights set to zero"),
];

pub struct View<'a> {
    pub run: &'a Run,
    pub groups: Vec<Group<'a>>,
    pub methods: Methods,
    /// Each contender with each of its settings, such as threads and outputs. The subject's variants come first.
    pub variants: Vec<Setup>,
    /// What the plan or the flags chose.
    pub choices: Choices,
    pub subject: String,
}

impl<'a> View<'a> {
    /// `later` are the choices made after the run. They override the plan's.
    pub fn new(run: &'a Run, later: Choices) -> Result<Self, Error> {
        let groups = groups(run);
        let mut variants = distinct(groups.iter().flat_map(|group| &group.series).map(|it| it.setup.variant()));
        let contenders = distinct(variants.iter().map(|setup| setup.contender.clone()));
        check(&later, &contenders, &groups)?;

        let mut planned = run.metadata.report.clone();
        // Whoever makes the plan's baseline the subject, or its subject the baseline, gets the two swapped.
        let takes = |chosen: &Option<String>, other_role: &Option<String>| chosen.is_some() && chosen == other_role;
        if takes(&later.subject, &planned.baseline) || takes(&later.baseline, &planned.subject) {
            std::mem::swap(&mut planned.subject, &mut planned.baseline);
        }
        let choices = later.over(planned);
        // Unless the user names a subject, it is the contender that comes first in this order.
        let order = |name: &&String| match name.as_str() {
            PAPER if run.metadata.kind == Kind::Reproduce => 0,
            name if is_users(name) => 1,
            SWEEP => 2,
            PAPER => 3,
            name if !Rival::Ours.heaps().contains(&name) => 4,
            _ => 5,
        };
        let candidates = contenders.iter().filter(|&name| Some(name) != choices.baseline.as_ref());
        let subject =
            choices.subject.as_ref().or(candidates.min_by_key(order)).map_or(PAPER, String::as_str).to_owned();
        variants.sort_by_key(|setup| setup.contender != subject);
        Ok(Self { run, groups, methods: Methods::new(run, choices.labels.clone()), variants, choices, subject })
    }

    /// The names of the run's contenders, with the subject first.
    pub fn contenders(&self) -> Vec<&str> {
        distinct(self.variants.iter().map(|variant| variant.contender.as_str()))
    }

    /// Whether the user has named a subject or a baseline.
    pub fn has_choice(&self) -> bool {
        self.choices.subject.is_some() || self.choices.baseline.is_some()
    }

    /// Whether the contender is the subject, or the baseline that the user has named.
    pub fn is_chosen(&self, contender: &str) -> bool {
        contender == self.subject || Some(contender) == self.choices.baseline.as_deref()
    }

    /// A group's series in the order of the variants, which is the same in every group.
    pub fn series_in_order<'g>(&self, group: &'g Group<'a>) -> Vec<&'g Series<'a>> {
        let mut all: Vec<_> = group.series.iter().collect();
        all.sort_by_key(|series| self.variants.iter().position(|variant| *variant == series.setup.variant()));
        all
    }

    /// Returns the baseline for the speedup of `series`. Both have the same outputs.
    ///
    /// Unless the user has named a baseline, it is the fastest of our Dijkstra's three main heaps, or else the slowest
    /// contender. It has the same number of threads if it was timed with that number.
    fn baseline<'g>(&self, group: &'g Group<'a>, series: &Series) -> Option<&'g Series<'a>> {
        let Setup { threads, demand, .. } = series.setup;
        let timed = group.series.iter().filter(|other| other.setup.demand == demand && !other.timings().is_empty());
        if let Some(name) = &self.choices.baseline {
            let named = timed.filter(|other| other.setup.contender == *name);
            return named.min_by_key(|other| (other.setup.threads != threads, other.setup.threads));
        }
        [threads, 1].into_iter().find_map(|threads| group.fastest_rival(Rival::Ours, threads, demand)).or_else(|| {
            let timed = timed.filter_map(|other| Some((other, other.seconds()?.value)));
            timed.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(slowest, _)| slowest)
        })
    }

    /// How many times as fast as its baseline a series is, and that baseline. The baseline itself has no speedup.
    pub fn speedup<'g>(&self, group: &'g Group<'a>, series: &Series) -> Option<(Figure, &'g Series<'a>)> {
        let baseline = self.baseline(group, series).filter(|baseline| baseline.setup != series.setup)?;
        Some((baseline.time_over(series)?, baseline))
    }

    /// Whether another contender's speedup in this group is measured against the variant.
    pub fn is_baseline_of_others(&self, group: &Group<'a>, variant: &Setup) -> bool {
        let others = group.series.iter().filter(|other| other.setup.contender != variant.contender);
        others.filter_map(|other| self.baseline(group, other)).any(|baseline| baseline.setup.variant() == *variant)
    }

    /// The speedup of a variant in a group, if the variant has a result there.
    pub fn speedup_of_variant<'g>(&self, group: &'g Group<'a>, variant: &Setup) -> Option<(Figure, &'g Series<'a>)> {
        self.speedup(group, group.variant(variant)?)
    }

    /// The variant that stands for a contender: one with a speedup, on the fewest threads and with the fullest output.
    pub fn main_variant(&self, contender: &str) -> Option<&Setup> {
        let has_speedup = |variant: &Setup| {
            let mut all = self.groups.iter().filter_map(|group| Some((group, group.variant(variant)?)));
            all.any(|(group, series)| self.baseline(group, series).is_some())
        };
        let variants = self.variants.iter().filter(|variant| variant.contender == contender);
        variants.min_by_key(|variant| (!has_speedup(variant), variant.threads, variant.demand))
    }

    /// The outputs of every contender, if all have the same. Labels then leave them out, and a note names them.
    fn common_outputs(&self) -> Option<Outputs> {
        let [outputs] = distinct(self.variants.iter().map(|it| it.demand.outputs))[..] else { return None };
        Some(outputs)
    }

    /// Says what a contender computes where its label does not, and explains the terms in the labels.
    pub fn note_on_outputs(&self) -> String {
        let outputs = self.common_outputs().unwrap_or_default().in_words().to_lowercase();
        let mut notes =
            vec![format!("Unless its label says otherwise, a contender computes {outputs}, on one thread.")];
        notes.extend(self.notes_on_terms());
        notes.join(" ")
    }

    /// Returns sentences that explain the terms in the labels of the run's variants.
    pub fn notes_on_terms(&self) -> Vec<String> {
        Setup::notes_on_terms(&Vec::from_iter(&self.variants))
    }

    fn with_limits(&self, setup: &Setup, text: String) -> String {
        let differs = |other: &Setup| other.contender == setup.contender && other.limits != setup.limits;
        if self.variants.iter().any(differs) { format!("{text}, {}", setup.limits.label()) } else { text }
    }

    /// The name of a series in CSV files. Programs rely on it, so labels do not change it.
    pub fn name(&self, setup: &Setup) -> String {
        self.with_limits(setup, setup.label())
    }

    /// The name of a series in tables, charts and sentences.
    pub fn label(&self, setup: &Setup) -> String {
        self.described(self.methods.label(&setup.contender), setup)
    }

    /// The label of the subject's main variant, or its plain label if the run has not timed it.
    pub fn subject_label(&self) -> String {
        self.main_variant(&self.subject).map_or_else(|| self.methods.label(&self.subject), |it| self.label(it))
    }

    /// The name of a series in `\reknitValue`: the contender's name, and any settings that set the series apart.
    pub fn key(&self, setup: &Setup) -> String {
        self.described(setup.contender.clone(), setup)
    }

    fn described(&self, contender: String, setup: &Setup) -> String {
        let outputs = if self.common_outputs().is_some() { Outputs::default() } else { setup.demand.outputs };
        let demand = Demand { outputs, ..setup.demand };
        self.with_limits(setup, Setup { contender, demand, ..setup.clone() }.label())
    }

    pub fn contender_cell(&self, setup: &Setup) -> Cell {
        Cell::Named { name: self.name(setup), label: self.label(setup) }
    }

    /// A group's label in a table, where a note explains the built-in names.
    pub fn group_label(&self, group: &Group) -> String {
        self.methods.given_label(&group.name).unwrap_or_else(|| printable(&group.name))
    }

    pub fn group_cell(&self, group: &Group) -> Cell {
        Cell::Named { name: group.name.clone(), label: self.group_label(group) }
    }

    /// Whether the group goes by a built-in name that a reader needs explained.
    fn is_cryptic(&self, group: &Group) -> bool {
        let is_built_in = self.run.metadata.kind != Kind::Bench && (group.name == "R" || group.is_usa_pieces);
        is_built_in && self.methods.given_label(&group.name).is_none()
    }

    /// A group's label in a chart or a sentence, where it must be clear by itself.
    pub fn group_in_words(&self, group: &Group) -> String {
        let stand_in = if self.run.metadata.synthetic { "stand-ins for " } else { "" };
        match group.name.as_str() {
            _ if !self.is_cryptic(group) => self.group_label(group),
            "R" => format!("{stand_in}Russian cities"),
            _ => format!("{stand_in}US roads, {} vertices", exact(group.vertices().round())),
        }
    }

    /// Adds the notes that say what the built-in groups of this run are.
    pub fn explain_groups(&self, table: &mut Table) {
        self.notes_on_groups().into_iter().for_each(|note| table.note(note));
    }

    /// Returns sentences that explain the built-in names of this run's groups, unless the user has labelled them.
    pub fn notes_on_groups(&self) -> Vec<String> {
        let verb = if self.run.metadata.synthetic { "stands in for" } else { "holds" };
        let mut notes = Vec::new();
        if let Some(group) = self.groups.iter().find(|group| group.is_usa_pieces && self.is_cryptic(group)) {
            let (name, vertices) = (&group.name, exact(group.vertices().round()));
            notes.push(format!(
                "Each U group {verb} pieces of US road networks, and is named for their size: those of {name} have \
                 {vertices} vertices."
            ));
        }
        let is_unlabelled =
            |name: &str| self.groups.iter().any(|group| group.name == name) && self.methods.given_label(name).is_none();
        let others =
            OTHER_GROUPS.iter().filter(|(name, _)| self.run.metadata.kind != Kind::Bench && is_unlabelled(name));
        notes.extend(others.map(|(name, graphs)| format!("Group {name} {verb} {graphs}.")));
        notes
    }
}

fn check(choices: &Choices, contenders: &[String], groups: &[Group]) -> Result<(), Error> {
    let listed = contenders.join(", ");
    let refuse = |cause: String| Err(Error::Choice(cause));
    if let Some(name) = choices.subject.iter().chain(&choices.baseline).find(|name| !contenders.contains(name)) {
        return refuse(format!("the run has no contender {name:?}; choose from {listed}"));
    }
    if choices.subject.is_some() && choices.subject == choices.baseline {
        return refuse("the subject and the baseline must be two different contenders".into());
    }
    let is_known = |name: &&String| contenders.contains(name) || groups.iter().any(|group| group.name == **name);
    match choices.labels.keys().find(|name| !is_known(name)) {
        Some(name) => {
            refuse(format!("the run has no contender or group {name:?} to label; its contenders are {listed}"))
        }
        None => Ok(()),
    }
}
