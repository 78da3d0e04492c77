//! Finds which columns hold the ids, the weight and the direction.

use super::cells::Cells;
use super::layout::Layout;
use crate::error::{Fault, shown};
use crate::text::encoding;
use crate::text::names::{bare_column_key, column_key, find_columns, is_weight_name, listed};
use crate::text::number::is_number;
use crate::{Direction, ReadOptions};

const GMNS_ENDS: [&str; 2] = ["fromnodeid", "tonodeid"];
/// The keys of the two id columns. The earlier pair wins, since OSMnx writes `from` and `to` beside `u` and `v`.
const END_NAMES: [[&str; 2]; 12] = [
    GMNS_ENDS,
    ["u", "v"],
    ["source", "target"],
    ["from", "to"],
    ["init", "term"],
    ["tail", "head"],
    ["src", "dst"],
    ["source", "destination"],
    ["origin", "destination"],
    ["start", "end"],
    ["node1", "node2"],
    ["anode", "bnode"],
];
/// What may follow those names.
const END_SUFFIXES: [&str; 5] = ["", "id", "node", "nodeid", "vertex"];

pub struct Columns {
    pub ends: [usize; 2],
    pub weight: Option<usize>,
    pub directed: Option<usize>,
    pub is_gmns: bool,
    /// No row has more cells than this.
    pub width: usize,
}

/// A few short names are too little to guess a code page from, so the `rows` below them count too.
pub fn header_names(cells: &Cells, rows: &[Cells]) -> Vec<String> {
    let pieces = cells.iter().chain(rows.iter().flat_map(Cells::iter));
    let mut names = encoding::decode_all(pieces.map(<[u8]>::to_vec).collect()).0;
    names.truncate(cells.iter().count());
    names
}

/// The id columns, if the header has the names that the user gave, or usual ones.
pub fn find_ends(header: &[String], options: &ReadOptions) -> Option<[usize; 2]> {
    if let Some((from, to)) = &options.columns
        && let ([from, ..], [to, ..]) = (&find_columns(header, from)[..], &find_columns(header, to)[..])
    {
        return Some([*from, *to]);
    }
    let keys: Vec<_> = header.iter().map(|name| bare_column_key(name)).collect();
    let mut spellings = END_NAMES.iter().flat_map(|names| END_SUFFIXES.map(|suffix| (names, suffix)));
    spellings.find_map(|(names, suffix)| {
        let [from, to] = names.map(|name| keys.iter().position(|key| key.strip_prefix(name) == Some(suffix)));
        Some([from?, to?])
    })
}

impl Columns {
    pub fn choose(layout: &Layout, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Self, Fault> {
        let header = layout.header.as_deref().unwrap_or_default();
        let width = if header.is_empty() { usual_width(&layout.rows) } else { header.len() };
        let ends = match (&options.columns, find_ends(header, options)) {
            (Some((from, to)), _) => [named(header, width, from)?, named(header, width, to)?],
            (None, Some(ends)) => ends,
            (None, None) if header.is_empty() => [0, 1],
            (None, None)
                if width <= 3
                    && !is_row_number(&header[0])
                    && !header.iter().take(2).any(|name| is_weight_name(name)) =>
            {
                let taken = format!("the header {} was taken for from, to and weight", listed(header));
                notes.push(format!("{taken}; otherwise give --columns or --no-header"));
                [0, 1]
            }
            (None, None) => {
                let advice = format!("give --columns FROM,TO with two of {}", listed(header));
                return Err(Fault::new(format!("no columns have the usual names for a link's ends; {advice}")));
            }
        };
        if ends[0] == ends[1] {
            return Err(Fault::new("--columns names one column twice"));
        }
        let is_gmns = ends.iter().zip(GMNS_ENDS).all(|(&end, key)| {
            // SNAP's `FromNodeId` is no GMNS.
            header.get(end).is_some_and(|name| column_key(name) == key && name.contains(['_', ' ']))
        });
        let directed = find_columns(header, "directed").first().copied();
        let mut columns = Self { ends, weight: None, directed, is_gmns, width };
        columns.weight = match &options.weight {
            _ if options.unweighted => None,
            Some(wanted) => Some(named(header, width, wanted)?),
            None => columns.usual_weight(header, &layout.rows)?,
        };
        let is_undirected = options.direction == Some(Direction::Undirected);
        let unread = ["oneway", "direction"].into_iter().find(|name| !find_columns(header, name).is_empty());
        if let Some(name) = unread.filter(|_| directed.is_none() && !is_undirected) {
            let advice = "name it \"directed\", with true or 1 for one-way rows and false or 0 for two-way ones";
            notes.push(format!("the column {name:?} is not read; if it gives each row's direction, {advice}"));
        }
        let guessed = columns.weight.filter(|_| options.weight.is_none()).and_then(|column| header.get(column));
        if let Some(name) = guessed.filter(|name| !is_weight_name(name)) {
            let advice = "otherwise give --weight or --unweighted";
            notes
                .push(format!("{} is the only column of numbers, and was taken for the weight; {advice}", shown(name)));
        }
        Ok(columns)
    }

    fn usual_weight(&self, header: &[String], rows: &[Cells]) -> Result<Option<usize>, Fault> {
        let others = (0..self.width).filter(|column| !self.ends.contains(column) && Some(*column) != self.directed);
        if header.is_empty() {
            return match others.collect::<Vec<_>>()[..] {
                [] => Ok(None),
                [column] => Ok(Some(column)),
                _ => Err(Fault::new(format!(
                    "there are {} columns and no header; say which is the weight, as with --weight 3, and give \
                     --columns too if the ids are not in the first two",
                    self.width
                ))),
            };
        }
        let others: Vec<_> = others.filter(|&column| !is_row_number(&header[column])).collect();
        let such = |test: &dyn Fn(usize) -> bool| others.iter().copied().filter(|&c| test(c)).collect::<Vec<_>>();
        let main_name = if self.is_gmns { "length" } else { "weight" };
        let candidates = [
            such(&|column| column_key(&header[column]) == main_name),
            such(&|column| is_weight_name(&header[column])),
            such(&|column| !self.is_gmns && rows.iter().any(|row| is_number(row.get(column)))),
        ];
        let (problem, choices) = match candidates.into_iter().find(|columns| !columns.is_empty()) {
            Some(columns) if columns.len() == 1 => return Ok(Some(columns[0])),
            Some(columns) => ("several columns could be the weight", columns),
            None if others.is_empty() => return Ok(None),
            None => ("no column looks like a weight", others),
        };
        let choices = listed(choices.iter().map(|&column| &header[column]));
        Err(Fault::new(format!("{problem}; give --unweighted, or --weight one of {choices}")))
    }
}

/// Whether a column numbers the rows, and so is no weight.
fn is_row_number(name: &str) -> bool {
    let key = column_key(name);
    ["", "id", "fid", "gid", "key", "index", "osmid", "objectid", "unnamed0", "linkid", "edgeid"]
        .contains(&key.as_str())
        || name.to_lowercase().ends_with("_id")
}

/// The width that most rows have; of two such, the greater. An empty third cell is a missing weight, and counts.
fn usual_width(rows: &[Cells]) -> usize {
    let mut widths: Vec<_> = rows.iter().map(Cells::width).collect();
    widths.sort_unstable();
    let usual = widths.chunk_by(usize::eq).max_by_key(|same| same.len()).map_or(2, |same| same[0]);
    let has_third = widths.contains(&3) || rows.iter().all(|row| row.count() == 3);
    usual.max(if has_third { 3 } else { 2 })
}

/// The column with this name, or else with this number.
fn named(header: &[String], width: usize, wanted: &str) -> Result<usize, Fault> {
    let by_number = wanted.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
    let problem = match (&find_columns(header, wanted)[..], by_number) {
        (&[column], _) => return Ok(column),
        ([], Some(number)) => return Ok(number - 1),
        ([], None) if header.is_empty() => format!("there is no header; give a column's number, from 1 to {width},"),
        ([], None) => format!("the columns are {}; give one of them", listed(header)),
        _ => "several columns have that name; give a column's number".to_owned(),
    };
    Err(Fault::new(format!("{problem} instead of {}", shown(wanted))))
}
