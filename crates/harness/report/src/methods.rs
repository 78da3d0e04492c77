//! What tables and charts call each contender, and how charts draw it. A contender has one colour in all charts.

use std::collections::{BTreeMap, BTreeSet};

use reknit_harness_records::Run;

use crate::chart::Mark::{Circle, Cross, Diamond, Down, Right, Square, Up};
use crate::chart::{Mark, Style};
use crate::escape::printable;

/// The name, label, colour and mark of reknit's own contenders, and of the peers whose drivers are in `scripts/`.
/// The most used colours are Okabe and Ito's, which colour-blind readers can tell apart.
const KNOWN: [(&str, &str, u32, Mark); 19] = [
    ("paper", "Paper's method", 0xD55E00, Square),
    ("paper-literal", "Paper's method, literal reading", 0x8C3B00, Diamond),
    ("sweep", "reknit sweep", 0x0072B2, Circle),
    ("phast", "PHAST", 0x009E73, Down),
    ("fill", "Memory limit (writes only)", 0x999933, Cross),
    ("dijkstra-4ary", "Dijkstra (4-ary heap)", 0x000000, Up),
    ("dijkstra-relaxed", "Dijkstra (relaxed heap)", 0x332288, Right),
    ("dijkstra-fibonacci", "Dijkstra (Fibonacci heap)", 0x117733, Diamond),
    ("dijkstra-pairing", "Dijkstra (pairing heap)", 0x44AA99, Square),
    ("dijkstra-priority-queue", "Dijkstra (priority-queue crate)", 0x775533, Circle),
    ("dijkstra-keyed", "Dijkstra (keyed queue crate)", 0x556677, Down),
    ("boost-4ary", "Boost Dijkstra (4-ary heap)", 0x882255, Up),
    ("boost-relaxed", "Boost Dijkstra (relaxed heap)", 0xAA4499, Right),
    ("boost-fibonacci", "Boost Dijkstra (Fibonacci heap)", 0xCC6677, Diamond),
    ("scipy", "SciPy", 0x6699CC, Square),
    ("igraph", "igraph", 0x997700, Circle),
    ("networkit", "NetworKit", 0x004488, Down),
    ("petgraph", "petgraph", 0x661100, Right),
    ("cch", "CCH (cch crate)", 0xEE3377, Up),
];

/// For a user's peers. Any further ones get generated colours.
const SPARE_COLOURS: [u32; 4] = [0xCC79A7, 0xE69F00, 0x56B4E9, 0x7030A0];
const SPARE_MARKS: [Mark; 6] = [Diamond, Right, Square, Circle, Down, Up];

/// Whether the contender is a user's own peer, of which reknit knows only what it reports.
pub fn is_users(contender: &str) -> bool {
    KNOWN.iter().all(|known| known.0 != contender)
}

pub struct Methods {
    labels: BTreeMap<String, String>,
    /// Sorted by name, so that no choice of subject or baseline changes a colour.
    users_peers: BTreeSet<String>,
}

impl Methods {
    pub fn new(run: &Run, labels: BTreeMap<String, String>) -> Self {
        let contenders = run.measurements.iter().map(|row| &row.contender);
        Self { labels, users_peers: contenders.filter(|name| is_users(name)).cloned().collect() }
    }

    /// The label that the user gave to a contender or a group.
    pub fn given_label(&self, name: &str) -> Option<String> {
        self.labels.get(name).map(|label| printable(label))
    }

    pub fn label(&self, contender: &str) -> String {
        let known = KNOWN.iter().find(|known| known.0 == contender);
        self.given_label(contender).unwrap_or_else(|| printable(known.map_or(contender, |known| known.1)))
    }

    pub fn style(&self, contender: &str) -> Style {
        if let Some(&(.., colour, mark)) = KNOWN.iter().find(|known| known.0 == contender) {
            return Style::new(colour, mark);
        }
        let position = self.users_peers.iter().position(|name| name == contender).unwrap_or(0);
        // The mask keeps a generated colour dark enough to be seen on white.
        let generated = || (position as u32).wrapping_mul(0x9E37_79B9) >> 8 & 0xBF_BFBF;
        let colour = SPARE_COLOURS.get(position).copied().unwrap_or_else(generated);
        Style::new(colour, SPARE_MARKS[position % SPARE_MARKS.len()])
    }
}
