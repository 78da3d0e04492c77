//! Decides what each column of a table of links is used for, from the table's header and the user's options.

use reknit_network::internal::Names;
use reknit_network::settings::{ONEWAY, REVERSE_WEIGHT, UNDIRECTED, UNWEIGHTED, WEIGHT};

use super::codes::Passage;
use super::dialects::Dialect;
use super::direction::Directions;
use super::filter::Filter;
use super::header::Header;
use super::kinds::KindColumns;
use super::quantity::{self, Quantity};
use super::unused::Unused;
use super::{ends, weight};
use crate::error::Fault;
use crate::options::{Direction, ReadOptions};
use crate::text::geometry::GEOMETRY;

/// How the rows of a table are to be read. Columns are given by their index.
pub struct Plan {
    pub ends: [usize; 2],
    pub weight: Option<Quantity>,
    /// The quantities to add up along paths, from `--along`.
    pub along: Vec<Quantity>,
    /// The names under which results show the weight and the quantities.
    pub names: Names,
    pub directions: Directions,
    pub filters: Vec<Filter>,
    /// The columns that look like a direction or an access rule, but are not used.
    pub unused: Vec<Unused>,
    /// The columns whose cells are kept as labels of the links.
    pub carried: Vec<usize>,
    /// Whether the network will get a map.
    pub has_map: bool,
    /// The column that holds each link's shape as text. It is `None` if no map is made.
    pub geometry: Option<usize>,
    pub kinds: KindColumns,
    /// The column whose cells are lists of single letters without a separator, such as AequilibraE's `modes`.
    pub letters: Option<usize>,
}

impl Plan {
    pub fn choose(header: &Header, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Self, Fault> {
        check(options)?;
        let mut dialects = Dialect::all_of(header);
        let ends = ends::choose(header, dialects.first().copied(), options, notes)?;
        let has_these_ends =
            |own: [&str; 2]| own.iter().all(|name| header.find(name).is_some_and(|at| ends.contains(&at)));
        dialects.retain(|dialect| dialect.ends.is_none_or(has_these_ends));

        let mut directions = Directions::choose(header, dialects.first().copied(), options, notes)?;
        let letters = dialects.iter().find_map(|dialect| header.find(dialect.letters?));
        let filters = Filter::all(header, options, letters)?;
        let mut used = ends.to_vec();
        used.extend(ends::usual_pairs(&header.names).iter().flatten().filter(|_| !dialects.is_empty()));
        used.extend(directions.column.as_ref().map(|oneway| oneway.column));
        used.extend(filters.iter().map(|filter| filter.column));
        used.extend(dialects.iter().flat_map(|dialect| dialect.explained).filter_map(|name| header.find(name)));

        let preferred = dialects.iter().map(|dialect| dialect.weights).find(|names| !names.is_empty());
        let weight = weight::choose(header, &used, preferred.unwrap_or(header.weights), options, notes)?;
        if let Some(end) = weight.iter().flat_map(Quantity::columns).find(|column| ends.contains(column)) {
            let title = header.title(end);
            notes.push(format!(
                "the weight uses {title}, which holds the links' ends; to count links, give {UNWEIGHTED}"
            ));
        }
        if let Some(backward) = weight.as_ref().and_then(|weight| weight.plain()?.backward) {
            directions.with_reverse_weight(header, backward, options);
        }
        if options.direction == Some(Direction::Undirected) {
            directions.overruled_column = directions.column.take();
        }
        used.extend(weight.iter().flat_map(Quantity::columns));
        let along = quantity::along(header, ends, weight.as_ref(), options, notes)?;
        let names = quantity::names(weight.as_ref(), &along, notes)?;
        if directions.costs.is_some() {
            used.extend((0..header.width).filter(|&column| header.names[column].to_lowercase().starts_with("reverse")));
        }
        // A directed graph already has an edge for each direction, so these attributes only describe the road.
        if header.has_attributes && directions.usual == Passage::Forward {
            used.extend(["oneway", "reversed"].into_iter().filter_map(|name| header.find(name)));
        }
        let is_unstated = directions.is_unstated();
        let carried = options.carried.iter().map(|wanted| header.column(wanted)).collect::<Result<_, _>>()?;
        let geometry = header.find(GEOMETRY);
        let has_map = options.wants_map && (header.has_places || options.nodes.is_some() || geometry.is_some());
        Ok(Self {
            ends,
            weight,
            along,
            names,
            directions,
            filters,
            unused: Unused::all(header, &used, is_unstated, options),
            carried,
            has_map,
            geometry: geometry.filter(|_| has_map),
            kinds: if has_map { KindColumns::of(header) } else { KindColumns::default() },
            letters,
        })
    }

    /// Returns the columns that are read as numbers.
    pub fn number_columns(&self) -> Vec<usize> {
        let costs = self.directions.costs.iter().flat_map(|(columns, _)| *columns);
        self.weight.iter().chain(&self.along).flat_map(Quantity::columns).chain(costs).collect()
    }

    /// Returns the columns that are read as text, other than the ends.
    pub fn text_columns(&self) -> Vec<usize> {
        let oneway =
            self.directions.column.iter().flat_map(|oneway| [oneway.column].into_iter().chain(oneway.junction));
        let (filtered, unused) = (self.filters.iter().map(|it| it.column), self.unused.iter().map(|it| it.column));
        oneway
            .chain(filtered)
            .chain(unused)
            .chain(self.carried.iter().copied())
            .chain(self.geometry)
            .chain(self.kinds.columns())
            .collect()
    }
}

/// Refuses options that contradict each other.
fn check(options: &ReadOptions) -> Result<(), Fault> {
    let is_undirected = options.direction == Some(Direction::Undirected);
    let conflicts = [
        ([WEIGHT, UNWEIGHTED], options.weight.is_some() && options.unweighted),
        ([REVERSE_WEIGHT, UNWEIGHTED], options.reverse_weight.is_some() && options.unweighted),
        ([ONEWAY, UNDIRECTED], options.oneway.is_some() && is_undirected),
        ([REVERSE_WEIGHT, UNDIRECTED], options.reverse_weight.is_some() && is_undirected),
    ];
    let conflict = conflicts.into_iter().find(|&(_, has_both)| has_both);
    conflict.map_or(Ok(()), |([one, other], _)| Err(Fault::new(format!("{one} and {other} exclude each other"))))
}
