//! What must be the same for two timings to be repeats of each other.

use reknit_harness_records::{Measurement, Memory, Outputs};

use crate::number::exact;

pub const PAPER: &str = "paper";
pub const PAPER_LITERAL: &str = "paper-literal";
pub const SWEEP: &str = "sweep";
pub const PHAST: &str = "phast";
pub const FILL: &str = "fill";
pub const FOUR_ARY: &str = "dijkstra-4ary";
pub const RELAXED: &str = "dijkstra-relaxed";
pub const FIBONACCI: &str = "dijkstra-fibonacci";
pub const BOOST_FOUR_ARY: &str = "boost-4ary";
pub const BOOST_RELAXED: &str = "boost-relaxed";
pub const BOOST_FIBONACCI: &str = "boost-fibonacci";

/// The heaps of [`Rival::heaps`], as a reader knows them.
pub const HEAP_NAMES: [&str; 3] = ["4-ary", "relaxed", "Fibonacci"];

/// Whose Dijkstra a speedup is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rival {
    Ours,
    /// The Boost Graph Library's, with which the paper compared its method.
    Boost,
}

impl Rival {
    /// Returns this rival's contenders with the paper's three heaps, in the paper's order from fastest to slowest.
    pub fn heaps(self) -> [&'static str; 3] {
        match self {
            Self::Ours => [FOUR_ARY, RELAXED, FIBONACCI],
            Self::Boost => [BOOST_FOUR_ARY, BOOST_RELAXED, BOOST_FIBONACCI],
        }
    }

    /// Returns the name that readers see. It avoids "our", which in a user's own paper would be taken for theirs.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ours => "reknit's Dijkstra",
            Self::Boost => "Boost's Dijkstra",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Setup {
    pub contender: String,
    pub threads: usize,
    pub demand: Demand,
    pub weight_type: String,
    pub limits: Limits,
}

/// The work that was asked for. Only timings under the same demand make a fair ratio.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Demand {
    pub outputs: Outputs,
    pub memory: Memory,
    /// The numbers of sources and of targets, unless the timing is of the whole matrix.
    pub submatrix: Option<(usize, usize)>,
    pub radius: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Limits {
    pub d_max: Option<usize>,
    pub i_max: Option<i64>,
    pub n_min: Option<usize>,
}

impl Setup {
    pub fn of(row: &Measurement) -> Self {
        let submatrix = Some((row.sources, row.targets)).filter(|&size| size != (row.vertices, row.vertices));
        Self {
            contender: row.contender.clone(),
            threads: row.threads,
            demand: Demand { outputs: row.outputs, memory: row.matrix_memory, submatrix, radius: row.radius },
            weight_type: row.weight_type.clone(),
            // Leaving one vertex is no limit.
            limits: Limits { d_max: row.d_max, i_max: row.i_max, n_min: row.n_min.filter(|&count| count > 1) },
        }
    }

    /// Returns the *variant*: the set-up without the weight type, which depends on the graph and not on the contender.
    pub fn variant(&self) -> Self {
        Self { weight_type: String::new(), ..self.clone() }
    }

    /// Names the contender, and each setting that is not the default. By default, one thread writes both whole matrices
    /// into mapped memory. CSV files and the keys of LaTeX macros use this text, so it must not change.
    pub fn label(&self) -> String {
        let parts = [
            Some(self.contender.clone()),
            (self.threads > 1).then(|| format!("{} threads", self.threads)),
            (self.demand.outputs != Outputs::Paths).then(|| format!("{} only", self.demand.outputs.name())),
            self.demand.radius.map(|radius| format!("within {}", exact(radius as f64))),
            (self.demand.memory == Memory::Fresh).then(|| "fresh memory".into()),
            self.demand.submatrix.map(|(rows, columns)| format!("{} × {}", exact(rows as f64), exact(columns as f64))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// Returns sentences that explain the terms in the labels of these set-ups.
    pub fn notes_on_terms(setups: &[&Self]) -> Vec<String> {
        type Test = fn(&Demand) -> bool;
        let notes: [(Test, &str); 5] = [
            (
                |demand| matches!(demand.outputs, Outputs::Summary | Outputs::Mass),
                "A summary is a few totals for each source, in place of the matrix.",
            ),
            (
                |demand| demand.outputs == Outputs::Mass,
                "With mass, a summary also adds up a made-up value of each vertex that the source reaches.",
            ),
            (
                |demand| demand.radius.is_some(),
                "A distance after the word within is a radius: longer paths are \
            ignored.",
            ),
            (
                |demand| demand.memory == Memory::Fresh,
                "With fresh memory, the time includes allocating the result and its page faults.",
            ),
            (|demand| demand.submatrix.is_some(), "A size M × N is that of a submatrix of M sources by N targets."),
        ];
        let used = notes.into_iter().filter(|(test, _)| setups.iter().any(|setup| test(&setup.demand)));
        used.map(|(_, note)| note.to_owned()).collect()
    }

    pub fn label_with_limits(&self) -> String {
        if self.limits == Limits::default() {
            self.label()
        } else {
            format!("{}, {}", self.label(), self.limits.label())
        }
    }
}

impl Limits {
    /// The limits that are set, with their names.
    pub fn named(self) -> Vec<(&'static str, f64)> {
        let all = [
            ("d_max", self.d_max.map(|limit| limit as f64)),
            ("I_max", self.i_max.map(|limit| limit as f64)),
            ("n_min", self.n_min.map(|limit| limit as f64)),
        ];
        all.into_iter().filter_map(|(name, limit)| Some((name, limit?))).collect()
    }

    pub fn label(self) -> String {
        let parts: Vec<_> = self.named().iter().map(|(name, limit)| format!("{name} = {}", exact(*limit))).collect();
        if parts.is_empty() { "no limits".into() } else { parts.join(", ") }
    }
}
