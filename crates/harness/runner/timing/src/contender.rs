//! Lists the *contenders*, the methods that the benchmark can time, and says what each of them supports.

use reknit::Limits;
use reknit_harness_baselines::Heap;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Contender {
    Paper,
    /// The paper's method without our cap on the recursive removal.
    PaperLiteral,
    Sweep,
    Dijkstra(Heap),
    Phast,
    Fill,
    /// A program of its own, which a peers file describes.
    Peer,
}

impl Contender {
    /// Every name that is not a peer's.
    pub fn built_in() -> impl Iterator<Item = (&'static str, Self)> {
        [("paper", Self::Paper), ("paper-literal", Self::PaperLiteral), ("sweep", Self::Sweep)]
            .into_iter()
            .chain(Heap::ALL.into_iter().map(|heap| (heap.name(), Self::Dijkstra(heap))))
            .chain([("phast", Self::Phast), ("fill", Self::Fill)])
    }

    pub fn named(name: &str) -> Self {
        Self::built_in().find(|&(known, _)| known == name).map_or(Self::Peer, |(_, contender)| contender)
    }

    /// Returns the contender's default limits for the disassembly, or `None` if it has no disassembly.
    pub fn own_limits(self) -> Option<Limits> {
        match self {
            Self::Paper | Self::PaperLiteral => Some(Limits::paper()),
            Self::Sweep => Some(Limits::default()),
            _ => None,
        }
    }

    /// Whether each source costs the same, so that a sample's time can be scaled up. A peer says this itself.
    pub fn can_be_sampled(self) -> bool {
        matches!(self, Self::Dijkstra(_))
    }

    /// Whether the contender, on this many threads, can summarise each source's distances instead of writing them.
    pub fn gives_summaries(self, threads: usize) -> bool {
        self == Self::Sweep || (self == Self::Dijkstra(Heap::FourAry) && threads == 1)
    }

    pub fn takes_threads(self) -> bool {
        !matches!(self, Self::Paper | Self::PaperLiteral | Self::Peer)
    }

    /// A guess at the seconds for each pair. It weighs the progress bar's steps, and enters no result.
    pub fn nominal_seconds_per_pair(self) -> f64 {
        let nanoseconds = match self {
            Self::Fill | Self::Sweep => 0.4,
            Self::Phast => 1.5,
            Self::Paper => 7.0,
            Self::PaperLiteral => 11.0,
            Self::Dijkstra(Heap::FourAry) => 50.0,
            Self::Dijkstra(_) | Self::Peer => 110.0,
        };
        nanoseconds * 1e-9
    }
}
