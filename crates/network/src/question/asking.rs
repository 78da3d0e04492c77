//! What is asked, and with which means.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::atomic::AtomicBool;

use crate::error::Error;
use crate::length::Length;
use crate::map::Stop;
use crate::network::Network;
use crate::side::{Entries, Side};
use crate::solver::{IntoLength, with_solver};

static NEVER: AtomicBool = AtomicBool::new(false);

/// A question about the paths from some sources to some targets. A *row* of an answer is an index among the sources, and
/// a *column* is one among the targets.
///
/// # Errors
/// Every answer fails if a side belongs to another network, the radius is negative, memory is short, or the question is
/// cancelled.
#[derive(Clone, Copy)]
#[must_use = "a question does nothing until it is asked"]
pub struct Question<'a> {
    pub(super) network: &'a Network,
    /// `None` stands for all vertices.
    sides: [Option<&'a Side>; 2],
    /// The start and end of the entries that count, where a band of a matrix takes only some.
    windows: [Option<[usize; 2]>; 2],
    pub(super) radius: Length,
    pub(super) threads: usize,
    pub(super) memory: Option<u64>,
    pub(super) cancel: &'a AtomicBool,
    pub(super) progress: Option<&'a (dyn Fn(u64) + Sync)>,
}

/// The sources or the targets, as far as distances depend on them.
#[derive(Clone, Copy)]
pub(super) enum Ends<'a> {
    Vertices(&'a [u32]),
    Points(&'a [Stop]),
}

/// One source or target.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Vertex(u32),
    Point(Stop),
}

impl Ends<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Vertices(vertices) => vertices.len(),
            Self::Points(stops) => stops.len(),
        }
    }

    pub fn get(self, index: u32) -> End {
        match self {
            Self::Vertices(vertices) => End::Vertex(vertices[index as usize]),
            Self::Points(stops) => End::Point(stops[index as usize]),
        }
    }
}

impl Network {
    /// Starts a question about all pairs of vertices, which [`Question::sources`] and [`Question::targets`] change.
    pub fn question(&self) -> Question<'_> {
        Question {
            network: self,
            sides: [None; 2],
            windows: [None; 2],
            radius: Length::Real(f64::INFINITY),
            threads: 0,
            memory: None,
            cancel: &NEVER,
            progress: None,
        }
    }
}

impl<'a> Question<'a> {
    /// Where the paths start.
    pub fn sources(self, sources: &'a Side) -> Self {
        Self { sides: [Some(sources), self.sides[1]], ..self }
    }

    /// Where the paths end.
    pub fn targets(self, targets: &'a Side) -> Self {
        Self { sides: [self.sides[0], Some(targets)], ..self }
    }

    /// Counts a path that is longer than `radius` as none, in every kind of answer.
    pub fn within(self, radius: impl Into<Length>) -> Self {
        Self { radius: radius.into(), ..self }
    }

    /// The most threads to use. The default, and 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The bytes of working memory that all threads together may use, beside the network and the answer.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// A flag that ends the work soon after it is set.
    pub fn cancel(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: flag, ..self }
    }

    /// Is told, from any thread, how many more pairs are done.
    pub fn progress(self, report: &'a (dyn Fn(u64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// The network that is asked.
    pub fn network(&self) -> &'a Network {
        self.network
    }

    /// The sources and the targets.
    pub fn sides(&self) -> [&'a Side; 2] {
        self.sides.map(|side| side.unwrap_or_else(|| self.network.all()))
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.ends().map(Ends::len).into()
    }

    /// A length that no distance exceeds. It is [`Length::Whole`] exactly if all distances are integers.
    #[doc(hidden)]
    pub fn distance_bound(&self) -> Length {
        let bound = with_solver!(&self.network.expansion.solver, it => it.graph().distance_bound().into_length());
        if !self.has_points() {
            return bound;
        }
        // A trip between points adds a part of a link at each end.
        let open = self.network.parts.links.weights.reals.iter().filter(|weight| weight.is_finite());
        Length::Real(bound.to_f64() + 2.0 * open.copied().fold(0.0, f64::max))
    }

    /// Hashes all that decides the cells of a matrix, so that a partly written result can be recognised as this one's.
    #[doc(hidden)]
    pub fn hash_matrix(&self, state: &mut impl Hasher) {
        let (parts, links) = (&self.network.parts, &self.network.parts.links);
        (parts.ids.len(), &parts.closed, &links.ends, self.network.weight_type()).hash(state);
        (0..links.len()).for_each(|row| (links.weights.whole(row), links.weights.reals[row].to_bits()).hash(state));
        links.quantities.iter().for_each(|value| value.to_bits().hash(state));
        for side in self.sides() {
            side.vertices().hash(state);
            side.points()
                .map(|points| (points.map_checksum, Vec::from_iter(points.stops.iter().map(|it| it.key()))))
                .hash(state);
        }
    }

    /// The same question about these rows and columns of its matrix.
    pub(super) fn window(self, rows: &Range<usize>, columns: &Range<usize>) -> Self {
        Self { windows: [rows, columns].map(|range| Some([range.start, range.end])), ..self }
    }

    pub(super) fn ends(&self) -> [Ends<'a>; 2] {
        let sides = self.sides();
        [0, 1].map(|axis| {
            let [start, end] = self.windows[axis].unwrap_or([0, sides[axis].len()]);
            match &sides[axis].0 {
                Entries::Vertices(_, vertices) => Ends::Vertices(&vertices[start..end]),
                Entries::Points(points) => Ends::Points(&points.stops[start..end]),
            }
        })
    }

    /// With points, distances are reals whatever the weights are.
    pub(super) fn has_points(&self) -> bool {
        self.sides.into_iter().flatten().any(|side| side.points().is_some())
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        if !(0.0..=f64::INFINITY).contains(&self.radius.to_f64()) {
            return Err(Error::InvalidRadius(self.radius.to_f64()));
        }
        self.sides.into_iter().flatten().try_for_each(|side| self.network.check_side(side))
    }

    /// Visits each row and column in which the source is the target, although the library cannot know it: a vertex that
    /// paths reach at a copy, or a point that is on both sides. For the library, that trip is a path like any other. It
    /// has a step, and a round trip of weight zero ties with it.
    pub(super) fn for_each_hidden_self_pair(&self, mut visit: impl FnMut(usize, usize)) {
        fn join<K: Ord + Copy>(
            sources: impl Iterator<Item = K>,
            mut columns: Vec<(K, usize)>,
            most: usize,
            visit: &mut dyn FnMut(usize, usize),
        ) {
            columns.sort_unstable();
            for (row, source) in sources.enumerate() {
                let rest = &columns[columns.partition_point(|&(target, _)| target < source)..];
                rest.iter().take_while(|it| it.0 == source).take(most).for_each(|&(_, column)| visit(row, column));
            }
        }
        let copies = &self.network.expansion.copies;
        match self.ends() {
            [Ends::Vertices(sources), Ends::Vertices(targets)] if !copies.is_empty() => {
                let columns = targets.iter().copied().zip(0..).filter(|&(target, _)| copies.entry(target) != target);
                join(sources.iter().copied(), columns.collect(), usize::MAX, &mut visit);
            }
            // A list may hold several points with one label in one place. Each is itself, and not the others.
            [Ends::Points(sources), Ends::Points(targets)] => {
                let columns = targets.iter().map(|stop| stop.key()).zip(0..).collect();
                join(sources.iter().map(|stop| stop.key()), columns, 1, &mut visit);
            }
            _ => {}
        }
    }
}

impl std::fmt::Debug for Question<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Question").field("shape", &self.shape()).finish_non_exhaustive()
    }
}
