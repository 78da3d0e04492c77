//! Warns about columns that look like a direction or an access rule, but that are not used. Ignoring such a column
//! silently could give paths that are not allowed.

use reknit_network::settings::{DIRECTED, KEEP, ONEWAY, REVERSE_WEIGHT, UNDIRECTED};

use super::codes::{ARCGIS, Passage, TWO_WAY};
use super::filter::Seen;
use super::header::{Header, Row};
use super::oneway::codes_for;
use super::term;
use crate::options::ReadOptions;
use crate::text::names::{has_weight_word, has_word, listed};
use crate::text::number::{is_missing_value, is_number};

const DIRECTION_WORDS: &str = "oneway twoway way dir direction directed undirected directionality bidirectional bidir \
                               trafdir forward backward fwd bwd back reverse reversed rev rcost einbahn richtung \
                               trafficdir sens rijrichtng rijrichting";
const ACCESS_WORDS: &str =
    "access accessible allow allowed uses mode modes open motorcar vehicle foot bicycle car bike walk";
/// Words for an access column with the opposite sense, in which "yes" closes the link.
const BARRING_WORDS: &str = "disallow closed private restricted restriction";
/// Words that show that a column is not a rule. It is an id, or a quantity for one direction or mode, such as
/// `speed_forward`.
const QUANTITY_WORDS: &str =
    "speed maxspeed lanes capacity volume flow count id osmid name geom geometry facility width";
const YES: [&str; 5] = ["yes", "y", "true", "1", "1.0"];
const NO: [&str; 7] = ["no", "n", "false", "0", "0.0", "private", "forbidden"];
/// The most columns that are watched. Each is examined in every row, and a GraphML file can give every edge thousands
/// of attributes through default values.
const MOST_WATCHED: usize = 100;

/// An unused column that is watched while the rows are read, so that a note can give advice that fits its values.
pub struct Unused {
    pub column: usize,
    kind: Kind,
    seen: Seen,
}

enum Kind {
    Direction,
    Access,
    /// One of the two columns, forward and reverse, of the quantity with this name. Only the cells that might close a
    /// direction are of interest.
    Half(String),
}

impl Unused {
    /// Finds the columns that look like a direction or an access rule, but that no option deals with. `used` are the
    /// columns that are already in use, and `is_unstated` says that nothing gives the direction.
    pub fn all(header: &Header, used: &[usize], is_unstated: bool, options: &ReadOptions) -> Vec<Self> {
        let has_direction = options.direction.is_some() || options.oneway.is_some() || options.reverse_weight.is_some();
        let halves = term::halves(header);
        let watched = |(name, column): (&String, usize)| {
            let has = |words: &str| has_word(name, words);
            let half = halves.iter().find(|half| half.0 == column).filter(|_| header.has_numbers(column));
            let mut cells = header.sample.iter().map(|row| row.get(column));
            let has_arcgis_codes = cells.clone().any(|cell| cell.len() == 2)
                && cells.all(|cell| cell != b"NA" && ARCGIS.meaning(cell).is_some());
            // The word `way` alone means an OSM way. It means a direction only in `one way`, `two way` and `both way`.
            let is_direction = has(DIRECTION_WORDS) && (!has("way") || has("one two both")) && !has(QUANTITY_WORDS);
            let is_access = (has(ACCESS_WORDS) || has(BARRING_WORDS)) && !has(QUANTITY_WORDS) && !has_weight_word(name);
            let kind = match half {
                _ if used.contains(&column) => None,
                Some((_, quantity)) => is_unstated.then(|| Kind::Half(quantity.clone())),
                None if is_direction || has_arcgis_codes => (!has_direction).then_some(Kind::Direction),
                None => (is_access && !options.has_filters() && !options.filters_later).then_some(Kind::Access),
            };
            Some(Self { column, kind: kind?, seen: Seen::default() })
        };
        header.names.iter().zip(0..).filter_map(watched).take(MOST_WATCHED).collect()
    }

    pub fn see(&mut self, row: &(impl Row + ?Sized)) {
        let cell = row.text(self.column);
        let may_close = || matches!(cell, [] | [b'-', ..] | b"0" | b"0.0") || is_missing_value(cell);
        if !matches!(self.kind, Kind::Half(_)) || may_close() {
            self.seen.add(cell);
        }
    }

    /// Returns the note about this column, if its values call for one. `are_two_way` says that rows are two-way unless
    /// something says otherwise.
    pub fn note(&self, header: &Header, are_two_way: bool, letters: Option<usize>) -> Option<String> {
        let remedy = match &self.kind {
            Kind::Access => return self.access_note(header, letters == Some(self.column)),
            Kind::Direction => {
                self.direction_remedy(header).filter(|_| are_two_way || !self.confirms_one_way(header))?
            }
            Kind::Half(quantity) => {
                self.seen.cells().next()?;
                format!(
                    "if its empty, zero or negative cells close a direction, make {quantity:?} the weight, or add a \
                     column oneway"
                )
            }
        };
        Some(format!(
            "{} is not used; {remedy}; to ignore it, give {DIRECTED} or {UNDIRECTED}",
            header.title(self.column)
        ))
    }

    /// Returns whether every cell holds the same code, and that code means one-way in the forward direction.
    fn confirms_one_way(&self, header: &Header) -> bool {
        let name = &header.names[self.column];
        // In a column such as `reversed`, the value that means forward is false.
        let candidates = if has_word(name, "reverse reversed rev") { vec![&TWO_WAY] } else { codes_for(name) };
        let meaning = |cell| candidates.iter().find_map(|codes| codes.meaning(cell));
        self.seen.cells().len() == 1 && self.seen.cells().all(|cell| meaning(cell) == Some(Passage::Forward))
    }

    fn direction_remedy(&self, header: &Header) -> Option<String> {
        let (name, argument) = (&header.names[self.column], header.argument(self.column));
        let mut values = self.seen.cells().filter(|cell| !cell.is_empty() && !is_missing_value(cell));
        values.clone().next()?;
        let is_about_one_side = has_word(name, "forward fwd reverse reversed rev");
        let are_codes = codes_for(name).iter().any(|codes| values.clone().all(|cell| codes.meaning(cell).is_some()));
        let is_of_reverse_direction = has_word(name, "back backward bwd rev reverse rcost");
        Some(if are_codes && !is_about_one_side && !has_weight_word(name) {
            format!("if it says which links are one-way, give {}", ONEWAY.with(&argument))
        } else if is_of_reverse_direction && values.all(is_number) && (!are_codes || has_weight_word(name)) {
            format!("if it is the weight of the reverse direction, give {}", REVERSE_WEIGHT.with(&argument))
        } else {
            "if it is the direction, write it as yes, no or -1 in a column named oneway".into()
        })
    }

    fn access_note(&self, header: &Header, has_letters: bool) -> Option<String> {
        let items = self.seen.items(has_letters);
        if items.is_empty() || items.len() == 1 && self.seen.cells().len() == 1 {
            return None;
        }
        let is_one_of = |item: &str, words: &[&str]| words.contains(&item.to_lowercase().as_str());
        let barring: &[&str] = if has_word(&header.names[self.column], BARRING_WORDS) { &YES } else { &NO };
        let example = if !has_letters && items.iter().any(|item| is_one_of(item, barring)) {
            let blank = self.seen.cells().any(<[u8]>::is_empty).then(String::new);
            Some(items.iter().filter(|item| !is_one_of(item, barring)).cloned().chain(blank).collect::<Vec<_>>())
        } else {
            let modes: Vec<_> =
                items.iter().filter(|item| is_one_of(item, &["auto", "car", "c", "all"])).cloned().collect();
            Some(modes).filter(|modes| !modes.is_empty() && barring == NO)
        };
        let keep = example.filter(|values| !values.is_empty()).map_or_else(
            || KEEP.to_string(),
            |values| {
                format!("for example {}", KEEP.with(&format!("{}={}", header.argument(self.column), values.join(","))))
            },
        );
        let (title, values) = (header.title(self.column), listed(items.iter().take(8)));
        Some(format!(
            "{title} is not used, so every link counts, whatever its mode or access ({values}); to choose, give {keep}"
        ))
    }
}
