//! Decides where the direction of each link comes from: the format, a dialect's rule, a column, or the user's options.
//!
//! If that decision is a guess, the finished links are checked against it, and the user gets a note if it looks wrong.

use reknit_network::internal::Opposites;
use reknit_network::settings::{DIRECTED, ONEWAY, ONEWAY_NONE, UNDIRECTED};

use super::codes::Passage;
use super::dialects::{Certainty, Dialect, Rule};
use super::header::Header;
use super::oneway::OnewayColumn;
use crate::error::Fault;
use crate::options::{Direction, ReadOptions};

/// The rule that gives each row of a table its direction.
pub struct Directions {
    /// The direction of a row for which nothing else gives one.
    pub usual: Passage,
    /// The column that gives each row's direction, if there is one.
    pub column: Option<OnewayColumn>,
    /// The column that would give the directions if the user had not made every link two-way.
    pub overruled_column: Option<OnewayColumn>,
    /// The columns of the forward and the reverse cost, and the cost at or above which a direction is closed.
    pub costs: Option<([usize; 2], f64)>,
    /// Whether the table may have a row for each direction of its two-way roads. If every two-way row does turn out to
    /// have a reverse row, all rows are made one-way.
    pub may_list_both_directions: bool,
    doubt: Doubt,
    /// A description of the rule for the user. The name of the column's set of codes is appended later.
    pub account: String,
}

/// An assumption about directions that the finished links could show to be wrong.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    None,
    /// Rows are two-way only because nothing says otherwise.
    TwoWayByDefault,
    /// A column calls some rows two-way, but each of them may have a separate row for its reverse.
    TwoWayByColumn,
    /// A column calls rows two-way, and the user says that rows are one-way.
    TwoWayThoughDirected,
    /// The header is that of a directed graph, but other programs use the same header for undirected graphs.
    RowForEachDirection,
}

/// The value of `--oneway` that means "use no direction column", unless the table has a column of this name.
pub const NO_COLUMN: &str = "none";

fn ignores_columns(header: &Header, options: &ReadOptions) -> bool {
    options.oneway.as_deref() == Some(NO_COLUMN) && header.find(NO_COLUMN).is_none()
}

impl Directions {
    pub fn choose(
        header: &Header,
        dialect: Option<&Dialect>,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self, Fault> {
        let (usual, account) = header.direction.unwrap_or((Passage::Both, "two-way, as nothing says otherwise"));
        let doubt = if header.direction.is_none() { Doubt::TwoWayByDefault } else { Doubt::None };
        let mut chosen = Self {
            usual,
            column: None,
            overruled_column: None,
            costs: None,
            may_list_both_directions: false,
            doubt,
            account: account.into(),
        };
        if let Some(dialect) = dialect {
            chosen.follow(dialect, header, options, notes);
        }
        if let Some(wanted) = options.oneway.as_deref().filter(|_| !ignores_columns(header, options)) {
            let column = OnewayColumn::given(header, wanted).map_err(|fault| fault.about(ONEWAY))?;
            chosen.may_list_both_directions = chosen.usual == Passage::Forward || options.direction.is_some();
            (chosen.account, chosen.doubt) = (header.title(column.column), Doubt::TwoWayByColumn);
            chosen.column = Some(column);
        }
        match options.direction {
            Some(Direction::Undirected) => {
                (chosen.may_list_both_directions, chosen.account) = (false, format!("two-way, by {UNDIRECTED}"));
            }
            Some(Direction::Directed) if chosen.usual == Passage::Both && header.ends.is_none() => {
                chosen.usual = Passage::Forward;
                if chosen.column.is_none() && chosen.costs.is_none() {
                    chosen.account = format!("one-way, by {DIRECTED}");
                }
            }
            _ => {}
        }
        chosen.doubt = match (chosen.doubt, options.direction) {
            (Doubt::TwoWayByColumn, Some(Direction::Directed)) if options.oneway.is_none() => {
                Doubt::TwoWayThoughDirected
            }
            (_, Some(_)) => Doubt::None,
            (doubt, None) => doubt,
        };
        Ok(chosen)
    }

    /// Applies the dialect's rule for directions.
    fn follow(&mut self, dialect: &Dialect, header: &Header, options: &ReadOptions, notes: &mut Vec<String>) {
        let rule = match dialect.rule {
            Rule::Column(..) if ignores_columns(header, options) => return,
            Rule::Column(_, Certainty::Guess) if options.direction.is_some() || options.oneway.is_some() => return,
            Rule::Column(codes, certainty) => {
                let [column] = dialect.last_marks(header);
                let (title, is_defined) = (header.title(column), certainty == Certainty::Defined);
                if certainty == Certainty::Guess {
                    let confirm = ONEWAY.with(&header.argument(column));
                    notes.push(format!(
                        "{title} was read as the direction; give {confirm} to confirm it, or {DIRECTED:#} or \
                         {UNDIRECTED:#}"
                    ));
                }
                self.column = Some(OnewayColumn::new(header, column, codes.to_vec(), is_defined));
                self.may_list_both_directions = !is_defined && options.direction.is_some();
                self.doubt = if is_defined { Doubt::None } else { Doubt::TwoWayByColumn };
                title
            }
            Rule::Costs(closed_from) => {
                let columns = dialect.last_marks(header);
                (self.costs, self.doubt) = (Some((columns, closed_from)), Doubt::None);
                let [there, back] = columns.map(|column| header.title(column));
                let high = if closed_from.is_finite() { format!(", or {closed_from} or more") } else { String::new() };
                format!("{there} and {back}; a direction is closed where its cost is negative{high}")
            }
            Rule::OneWay | Rule::RowForEachDirection => {
                let has_doubt = matches!(dialect.rule, Rule::RowForEachDirection);
                (self.usual, self.doubt) =
                    (Passage::Forward, if has_doubt { Doubt::RowForEachDirection } else { Doubt::None });
                "one-way, a row for each direction".into()
            }
            Rule::TwoWay => {
                self.doubt = Doubt::None;
                "two-way".into()
            }
        };
        self.account = if dialect.name.is_empty() { rule } else { format!("{rule} ({})", dialect.name) };
    }

    /// Records that the reverse direction has a weight of its own, in `column`.
    pub fn with_reverse_weight(&mut self, header: &Header, column: usize, options: &ReadOptions) {
        self.doubt = Doubt::None;
        if self.column.is_none() && self.costs.is_none() && options.direction != Some(Direction::Undirected) {
            self.account =
                format!("the reverse direction is open where {} has a weight of 0 or more", header.title(column));
        }
    }

    /// Returns whether neither the table nor the options give a direction.
    pub fn is_unstated(&self) -> bool {
        self.doubt == Doubt::TwoWayByDefault
    }

    /// Returns whether the rule must be checked against [`Opposites`], the counts of links that have a reverse.
    pub fn needs_opposites(&self) -> bool {
        self.doubt != Doubt::None || self.may_list_both_directions
    }

    /// Returns a note if the links contradict the assumed directions, for example if rows that were read as two-way
    /// look one-way.
    ///
    /// On a map, a few pairs of junctions are always joined by two different roads that are drawn in opposite
    /// directions. So if `is_a_map`, differing weights count as evidence only if such pairs are common.
    pub fn doubt_note(&self, pairs: Opposites, is_a_map: bool) -> Option<String> {
        let Opposites { listed_in_both_orders: both, listed_in_one_order: one, uneven, .. } = pairs;
        let choice = format!("if rows are one-way, give {DIRECTED:#}, and otherwise {UNDIRECTED:#}");
        match self.doubt {
            Doubt::TwoWayByDefault if uneven > 0 && (!is_a_map || 10 * both >= one) => {
                Some(format!("rows were taken as two-way, though some differ from their reverse in weight; {choice}"))
            }
            // The threshold is low because two-way streets are a minority in some city centres.
            Doubt::TwoWayByDefault if one > 0 && both > 1 && 10 * both >= one => Some(format!(
                "rows were taken as two-way, though {both} links are listed in both directions and {one} in one only; {choice}"
            )),
            Doubt::TwoWayByColumn if uneven > 0 && pairs.two_way_listed_once == 0 && pairs.two_way > 0 => {
                Some(format!(
                    "every two-way row is also listed in reverse, some with a different weight, and the lower \
                     weight is used for both directions; to use each row for one direction only, give {DIRECTED:#}"
                ))
            }
            Doubt::TwoWayThoughDirected if pairs.two_way > 0 => Some(format!(
                "the direction column keeps some rows two-way; to ignore it and make every row one-way, give \
                 {ONEWAY_NONE:#}"
            )),
            Doubt::RowForEachDirection if both == 0 && one > 0 => {
                Some(format!("rows were taken as one-way, as OSMnx writes them, though none has a reverse; {choice}"))
            }
            _ => None,
        }
    }
}
