//! The `Question` type and its builder methods, which set the sources, the targets, the radius and the resources to
//! use.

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

/// A question about the shortest paths from some sources to some targets.
///
/// [`Network::question`] starts a question, and methods such as [`sources`](Self::sources) and [`within`](Self::within)
/// refine it. Nothing is computed until you call a method that returns an answer, such as
/// [`distances`](Self::distances) or [`routes`](Self::routes). In an answer, a *row* is the index of a source in its
/// side, and a *column* is the index of a target.
///
/// # Errors
/// Every method that computes an answer fails if a side belongs to another network, the radius is negative or NaN,
/// memory is short, or the question is cancelled.
#[derive(Clone, Copy)]
#[must_use = "a question does nothing until it is asked"]
pub struct Question<'a> {
    pub(super) network: &'a Network,
    /// The sources and the targets. `None` stands for all vertices.
    sides: [Option<&'a Side>; 2],
    /// For each side, the start and the end of the range of entries to use, if the question is only a submatrix of a
    /// larger one.
    windows: [Option<[usize; 2]>; 2],
    pub(super) radius: Length,
    pub(super) threads: usize,
    pub(super) memory: Option<u64>,
    pub(super) cancel: &'a AtomicBool,
    pub(super) progress: Option<&'a (dyn Fn(u64) + Sync)>,
}

/// The sources or the targets, reduced to what the distances depend on.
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
    /// Starts a question about all pairs of vertices. Use [`Question::sources`] and [`Question::targets`] to ask about
    /// other pairs.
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
    /// Sets the sources, where the paths start. The default is all vertices.
    pub fn sources(self, sources: &'a Side) -> Self {
        Self { sides: [Some(sources), self.sides[1]], ..self }
    }

    /// Sets the targets, where the paths end. The default is all vertices.
    pub fn targets(self, targets: &'a Side) -> Self {
        Self { sides: [self.sides[0], Some(targets)], ..self }
    }

    /// Sets the radius. Every kind of answer treats a pair whose distance is greater than `radius` as having no path.
    pub fn within(self, radius: impl Into<Length>) -> Self {
        Self { radius: radius.into(), ..self }
    }

    /// Sets the largest number of threads to use. The default is 0, which means one thread for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Limits the working memory of all threads together, in bytes. The network and the answer do not count towards the
    /// limit.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Sets a flag for cancelling the question. Soon after the flag becomes true, the work stops with an error.
    pub fn cancel(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: flag, ..self }
    }

    /// Sets a callback for progress. Each call passes the number of further pairs that are done, and not a running
    /// total. The calls may come from any thread.
    pub fn progress(self, report: &'a (dyn Fn(u64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Returns the network that the question is about.
    pub fn network(&self) -> &'a Network {
        self.network
    }

    /// Returns the sources and the targets.
    pub fn sides(&self) -> [&'a Side; 2] {
        self.sides.map(|side| side.unwrap_or_else(|| self.network.all()))
    }

    /// Returns the numbers of rows and columns, which are the numbers of sources and targets.
    pub fn shape(&self) -> (usize, usize) {
        self.ends().map(Ends::len).into()
    }

    /// Returns an upper bound on all distances. It is a [`Length::Whole`] exactly if the distances are computed as
    /// integers.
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

    /// Hashes the network and the sides, which determine the cells of the matrix, so that a later run can recognise a
    /// partly written result as its own. The radius is not included.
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

    /// Restricts the question to these rows and columns of its matrix.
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

    /// Returns whether either side is a list of points. Distances are then reals, even if all weights are integers.
    pub(super) fn has_points(&self) -> bool {
        self.sides.into_iter().flatten().any(|side| side.points().is_some())
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        if !(0.0..=f64::INFINITY).contains(&self.radius.to_f64()) {
            return Err(Error::InvalidRadius(self.radius.to_f64()));
        }
        self.sides.into_iter().flatten().try_for_each(|side| self.network.check_side(side))
    }

    /// Visits the row and the column of each pair whose source is also its target, but for which the engine cannot know
    /// that.
    ///
    /// This happens for a closed zone, whose paths arrive at its copy, and for a point that is on both sides. The
    /// engine sees two different vertices and an ordinary path between them. That path has at least one arc, and a
    /// round trip of weight zero ties with it. So the caller must correct the predecessor, the sums or the count of
    /// such a pair.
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
            // A list may hold several points with the same label and place. A source is identical to only one of them,
            // and the others count as ordinary targets.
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
