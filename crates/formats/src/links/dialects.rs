//! Recognises the tables of known programs, such as OSMnx and pgRouting, by their column names.
//!
//! A *dialect* is one program's convention for a table of links: which columns hold the ends and the weight, and how a
//! row's direction is given. `docs/formats.md` lists the dialects.

use super::codes::{self, Codes, Passage};
use super::header::Header;

pub struct Dialect {
    pub name: &'static str,
    /// The columns by which the dialect is recognised, as plain names. A table must have all of them. Alternative
    /// spellings are separated by `|`.
    marks: &'static [&'static str],
    /// The columns of the ends, if the dialect's rule holds only when those columns are the ends.
    pub ends: Option<[&'static str; 2]>,
    pub rule: Rule,
    /// The names of the columns to use as the default weight, in order of preference.
    pub weights: &'static [&'static str],
    /// The columns that look like a direction but add nothing to the rule, so that they need no note.
    pub explained: &'static [&'static str],
    /// The column whose cells are lists of single letters without a separator.
    pub letters: Option<&'static str>,
}

/// Where a row's direction comes from.
#[derive(Clone, Copy)]
pub enum Rule {
    OneWay,
    /// Every row is one-way, and a two-way road has two rows.
    RowForEachDirection,
    TwoWay,
    /// The last column of `marks` gives the direction, in one of these sets of codes.
    Column(&'static [&'static Codes], Certainty),
    /// The last two columns of `marks` hold the forward and the reverse cost. A direction is closed if its cost is
    /// negative, or is at least this value.
    Costs(f64),
}

/// How certain it is, from a column's name, that the column gives the direction.
#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    /// The dialect defines the column, so a value that is not a known code is an error.
    Defined,
    /// The name leaves no doubt, but a value that is not a known code only causes a note.
    Sure,
    /// Like `Sure`, provided that at least half of the non-empty cells in the first rows are known codes.
    IfCodesFit,
    /// The column is used only if all non-empty cells in the first rows are known codes. The user gets a note, and an
    /// option such as `--directed` overrules the guess.
    Guess,
}

const ONEWAY: &str = "oneway|one_way|is_oneway|is_one_way|isoneway";
const GMNS_ENDS: Option<[&str; 2]> = Some(["from_node_id", "to_node_id"]);
const LENGTH: &[&str] = &["weight", "length"];
static DIRECTED: [&Codes; 1] = [&codes::DIRECTED];
static SIGNED: [&Codes; 1] = [&codes::SIGNED];
static WORDS: [&Codes; 1] = [&codes::WORDS];
/// The reverse cost that osm2po writes for a one-way street.
pub const PROHIBITIVE_COST: f64 = 1e6;

const fn dialect(name: &'static str, marks: &'static [&'static str], rule: Rule) -> Dialect {
    Dialect { name, marks, ends: None, rule, weights: &[], explained: &[], letters: None }
}

/// The known dialects. The first that fits a table gives its directions. The name is empty for a convention that does
/// not belong to one program.
static DIALECTS: [Dialect; 17] = [
    Dialect {
        ends: GMNS_ENDS,
        weights: &["length"],
        explained: &["dir_flag"],
        ..dialect("GMNS", &["from_node_id", "to_node_id", "directed"], Rule::Column(&DIRECTED, Certainty::Defined))
    },
    dialect("", &["directed"], Rule::Column(&DIRECTED, Certainty::Defined)),
    dialect("osm2po", &["clazz|kmh|osm_source_id", "cost", "reverse_cost"], Rule::Costs(PROHIBITIVE_COST)),
    Dialect {
        weights: &["weight", "cost"],
        explained: &["oneway", "one_way", "dir"],
        ..dialect("pgRouting", &["cost", "reverse_cost"], Rule::Costs(f64::INFINITY))
    },
    Dialect {
        ends: Some(["from", "to"]),
        weights: LENGTH,
        ..dialect(
            "OSMnx, undirected",
            &["u", "v", "from", "to", ONEWAY],
            Rule::Column(&codes::OF_ONEWAY, Certainty::Sure),
        )
    },
    Dialect {
        ends: Some(["from", "to"]),
        weights: LENGTH,
        explained: &["reversed"],
        ..dialect(
            "OSMnx, undirected",
            &["source", "target", "osmid", "from", "to", ONEWAY],
            Rule::Column(&codes::OF_ONEWAY, Certainty::Sure),
        )
    },
    Dialect { weights: LENGTH, ..dialect("OSMnx, undirected", &["u", "v", "key", "from", "to"], Rule::TwoWay) },
    Dialect {
        ends: Some(["u", "v"]),
        weights: LENGTH,
        explained: &["oneway", "reversed"],
        ..dialect("OSMnx", &["u", "v", "key"], Rule::RowForEachDirection)
    },
    Dialect {
        weights: LENGTH,
        explained: &["oneway"],
        ..dialect("MATSim", &["link|link_id|id", "from_node", "to_node", "freespeed"], Rule::OneWay)
    },
    Dialect {
        weights: &["weight", "distance"],
        letters: Some("modes"),
        ..dialect("AequilibraE", &["a_node", "b_node", "direction"], Rule::Column(&SIGNED, Certainty::IfCodesFit))
    },
    // pyrosm, Geofabrik and ArcGIS all use this column name, but with different codes.
    Dialect { explained: &["reversed"], ..dialect("", &[ONEWAY], Rule::Column(&codes::OF_ONEWAY, Certainty::Sure)) },
    Dialect { ends: GMNS_ENDS, weights: &["length"], ..dialect("GMNS", &["from_node_id", "to_node_id"], Rule::OneWay) },
    Dialect { weights: LENGTH, ..dialect("TransCAD", &["id", "dir"], Rule::Column(&SIGNED, Certainty::IfCodesFit)) },
    dialect("Gephi", &["source", "target", "type"], Rule::Column(&WORDS, Certainty::IfCodesFit)),
    dialect("", &["direction|dir"], Rule::Column(&SIGNED, Certainty::Guess)),
    dialect("", &["direction|dir"], Rule::Column(&WORDS, Certainty::Guess)),
    dialect("", &["type"], Rule::Column(&WORDS, Certainty::Guess)),
];

/// The comments above an edge list that state its direction.
///
/// Each entry has the possible starts of the comment, as plain names separated by `|`, then the direction, and then a
/// description for the user. The first spelling in each entry is SNAP's, and `asym` and `sym` are KONECT's.
pub const STATEMENTS: [(&str, Passage, &str); 2] = [
    (
        "directed_graph|directed_network|directed_true|directed_yes|directed|asym",
        Passage::Forward,
        "one-way, as the comment says",
    ),
    (
        "undirected_graph|undirected_network|directed_false|directed_no|undirected|sym",
        Passage::Both,
        "two-way, as the comment says",
    ),
];

impl Dialect {
    /// Returns every dialect that the header fits, in order of precedence.
    pub fn all_of(header: &Header) -> Vec<&'static Self> {
        DIALECTS.iter().filter(|dialect| header.ends.is_none() && dialect.fits(header)).collect()
    }

    fn fits(&self, header: &Header) -> bool {
        self.marks.iter().all(|mark| header.find(mark).is_some())
            && match self.rule {
                Rule::Column(codes, certainty @ (Certainty::IfCodesFit | Certainty::Guess)) => {
                    let [column] = self.last_marks(header);
                    let cells = header.sample.iter().map(|row| row.get(column)).filter(|cell| !cell.is_empty());
                    let (fitting, others): (Vec<_>, Vec<_>) = cells.partition(|cell| codes[0].meaning(cell).is_some());
                    let tolerated = if certainty == Certainty::Guess { 0 } else { fitting.len() };
                    !fitting.is_empty() && others.len() <= tolerated
                }
                _ => true,
            }
    }

    /// Returns the columns of the last `COUNT` entries of `marks`. The header must fit the dialect.
    pub fn last_marks<const COUNT: usize>(&self, header: &Header) -> [usize; COUNT] {
        std::array::from_fn(|at| header.find(self.marks[self.marks.len() - COUNT + at]).unwrap_or_default())
    }

    pub fn has_mark(&self, header: &Header, column: usize) -> bool {
        self.marks.iter().any(|mark| header.find(mark) == Some(column))
    }
}
