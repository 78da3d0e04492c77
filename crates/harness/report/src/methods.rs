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
    ("fill", "Only writing the result", 0x999933, Cross),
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

/// The colours of a user's first peers. Any further peers get generated colours.
const SPARE_COLOURS: [u32; 4] = [0xCC79A7, 0xE69F00, 0x56B4E9, 0x7030A0];
const SPARE_MARKS: [Mark; 6] = [Diamond, Right, Square, Circle, Down, Up];

/// Whether the contender is a user's own peer, of which reknit knows only what it reports.
pub fn is_users(contender: &str) -> bool {
    KNOWN.iter().all(|known| known.0 != contender)
}

/// Sorts contenders so that related ones stand together. The user's own peers come first.
pub fn sorted(mut contenders: Vec<&str>) -> Vec<&str> {
    contenders.sort_by_key(|&name| KNOWN.iter().position(|known| known.0 == name));
    contenders
}

/// Says what a contender is, in a phrase for a reader who does not have the manual.
pub fn description(contender: &str) -> &'static str {
    match contender {
        "paper" => {
            "the method of Timeryaev and Sherykhalina (2014). It removes the vertices one by one and adds shortcuts \
             (the disassembly, usually called contraction), and then puts them back to fill in the result (the \
             assembly)"
        }
        "paper-literal" => "the paper's method, with the order of removal taken literally from the paper's text",
        "sweep" => {
            "reknit's own algorithm. It contracts the graph as Timeryaev and Sherykhalina (2014) do, and then computes \
             the result row by row with SIMD instructions"
        }
        "phast" => {
            "our implementation of PHAST (Delling, Goldberg, Nowatzyk and Werneck), which builds a contraction \
             hierarchy and then scans it once for each source"
        }
        "fill" => "computes nothing and only writes the result, to show the least time that the memory allows",
        "dijkstra-4ary" => "reknit's Dijkstra, written in Rust and run from each source, with a 4-ary heap",
        "dijkstra-relaxed" => "reknit's Dijkstra with a rank-relaxed heap",
        "dijkstra-fibonacci" => "reknit's Dijkstra with a Fibonacci heap",
        "dijkstra-pairing" => "reknit's Dijkstra with a pairing heap",
        "dijkstra-priority-queue" => "reknit's Dijkstra with the binary heap of the Rust crate `priority-queue`",
        "dijkstra-keyed" => "reknit's Dijkstra with the binary heap of the Rust crate `keyed_priority_queue`",
        "boost-4ary" => "the Dijkstra of the Boost Graph Library in C++, run from each source, with a 4-ary heap",
        "boost-relaxed" => "Boost's Dijkstra with a relaxed heap",
        "boost-fibonacci" => "Boost's Dijkstra with a Fibonacci heap",
        "scipy" => "the Python library's `csgraph.dijkstra`",
        "igraph" => "the Python library's `Graph.distances`",
        "networkit" => "the Python library's `distance.SPSP`",
        "petgraph" => "the Rust library's `algo::dijkstra`, run from each source",
        "cch" => "a customizable contraction hierarchy, from the Rust crate `cch`",
        _ => "an outside program, which is not part of reknit",
    }
}

pub struct Methods {
    labels: BTreeMap<String, String>,
    /// The user's own peers, sorted by name, so that no choice of subject or baseline changes a colour.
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
