//! [`LinkTable`], which takes a reader's rows one at a time, filters them, turns them into arcs, and finally builds the
//! network.

use std::collections::BTreeSet;

use reknit_network::Network;
use reknit_network::internal::{Directedness, Growth, Links, Origins};
use reknit_network::settings::{DROP, KEEP, UNDIRECTED};

use super::arcs::{Arcs, Link};
use super::attributes::Attributes;
use super::codes::Passage;
use super::filter::Filter;
use super::header::{Header, Row};
use super::id_table::IdTable;
use super::kept_cells::KeptCells;
use super::oneway::Meaning;
use super::plan::Plan;
use super::quantity::Quantity;
use super::reading::{Account, Reading};
use crate::error::Fault;
use crate::format::Format;
use crate::options::ReadOptions;

/// A network under construction, to which a reader adds one row for each link.
pub struct LinkTable {
    header: Header,
    pub(super) plan: Plan,
    arcs: Arcs,
    /// Maps the ids that are given as text to integer keys.
    pub ids: IdTable,
    /// The links whose direction will be known only at the end of the table.
    undecided: Vec<Undecided>,
    /// The links' cells, if the options ask to keep them for later use.
    kept: Option<KeptCells>,
    growth: Growth,
    /// The number of links so far, including those that the filters have left out.
    link_count: u32,
    pub account: Account,
}

/// A link that cannot be added yet, because it is not known which set of codes the direction column uses.
struct Undecided {
    link: Link,
    /// The link's cell in the direction column.
    code: Vec<u8>,
    /// The column, the text and the number of each cell that will be needed to add the link.
    cells: Vec<(usize, Vec<u8>, Option<f64>)>,
}

impl Row for Undecided {
    fn text(&self, column: usize) -> &[u8] {
        self.cells.iter().find(|cell| cell.0 == column).map_or(&[], |cell| &cell.1)
    }

    fn number(&self, column: usize) -> Option<f64> {
        self.cells.iter().find(|cell| cell.0 == column)?.2
    }
}

impl LinkTable {
    pub fn new(header: Header, options: &ReadOptions) -> Result<Self, Fault> {
        let mut account = Account::default();
        let plan = Plan::choose(&header, options, &mut account.notes)?;
        let (mut arcs, ids, growth) = (Arcs::new(&header, &plan, options), IdTable::default(), Growth::default());
        *arcs.origins() = Origins::labelled(options.carried.clone());
        let kept = options.keeps_cells.then(|| KeptCells::of(&header, plan.ends)).flatten();
        Ok(Self { header, plan, arcs, ids, undecided: Vec::new(), kept, growth, link_count: 0, account })
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    pub fn ends(&self) -> [usize; 2] {
        self.plan.ends
    }

    /// Returns the column of the weight. That is the forward column if each direction has its own, and the first column
    /// used if the weight is a formula.
    pub fn weight(&self) -> Option<usize> {
        self.plan.weight.iter().flat_map(Quantity::columns).next()
    }

    /// Returns the column of the weight, unless the weight is a formula.
    pub fn plain_weight(&self) -> Option<usize> {
        Some(self.plan.weight.as_ref()?.plain()?.forward)
    }

    /// Returns the columns that are read as numbers: the weight, the quantities along paths, and the costs that open or
    /// close a direction.
    pub fn number_columns(&self) -> Vec<usize> {
        self.plan.number_columns()
    }

    /// Returns every column that the table reads. A reader may leave the cells of the other columns empty.
    pub fn columns_in_use(&self) -> BTreeSet<usize> {
        let others = self.plan.text_columns().into_iter().chain(self.kept.iter().flat_map(KeptCells::columns));
        self.plan.ends.into_iter().chain(self.plan.number_columns()).chain(others).collect()
    }

    pub fn expect_decimal_comma(&mut self) {
        self.arcs.expect_decimal_comma();
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.account.notes.push(note.into());
    }

    /// Adds a row whose ends are ids in text form. `stated` is the direction of this particular row, if the format's
    /// syntax gives one.
    pub fn add(&mut self, row: &(impl Row + ?Sized), stated: Option<Passage>, line: u64) -> Result<(), Fault> {
        if self.keeps(row, line)? {
            let [from, to] = self.plan.ends;
            let ends = [self.ids.key(row.text(from), line)?, self.ids.key(row.text(to), line)?];
            self.add_kept(ends, row, stated, line)?;
        }
        Ok(())
    }

    /// Like [`add`](Self::add), for a row whose ends the reader already has as numbers.
    pub fn add_between(
        &mut self,
        ends: [i64; 2],
        row: &(impl Row + ?Sized),
        stated: Option<Passage>,
        line: u64,
    ) -> Result<(), Fault> {
        if self.keeps(row, line)? { self.add_kept(ends, row, stated, line) } else { Ok(()) }
    }

    /// Returns whether the row passes the filters. It also counts the row, and records its origin, its labels and its
    /// shape.
    fn keeps(&mut self, row: &(impl Row + ?Sized), line: u64) -> Result<bool, Fault> {
        self.link_count = self.link_count.checked_add(1).ok_or(reknit_network::Error::TooManyLinks)?;
        // Every filter sees every row, so that each knows which of its values occur.
        let refusals = self.plan.filters.iter_mut().map(|filter| filter.keeps(row)).filter(|is_kept| !is_kept).count();
        self.account.left_out += u64::from(refusals > 0);
        let part = row.part();
        if let Some((origin, share)) = part {
            self.arcs.origins().push_row(origin, share);
        }
        if refusals == 0 && !self.plan.carried.is_empty() {
            let text = |column| String::from_utf8_lossy(row.text(column)).into();
            let cell = |&column: &usize| row.number(column).map_or_else(|| text(column), |it| it.to_string());
            let cells: Vec<String> = self.plan.carried.iter().map(cell).collect();
            self.growth.add(cells.iter().map(|cell| 2 * size_of::<String>() + cell.len()).sum())?;
            self.arcs.origins().set_labels(part.map_or(self.link_count - 1, |(origin, _)| origin), cells);
        }
        if self.plan.has_map {
            let geometry = self.plan.geometry.map_or(&[][..], |column| row.text(column));
            let kind = row.kind().unwrap_or_else(|| self.plan.kinds.kind(row));
            self.account.sketch.add_shape(row.line(), geometry, kind, line)?;
        }
        Ok(refusals == 0)
    }

    fn add_kept(
        &mut self,
        ends: [i64; 2],
        row: &(impl Row + ?Sized),
        stated: Option<Passage>,
        line: u64,
    ) -> Result<(), Fault> {
        let (number, share) = (self.link_count - 1, row.part().map_or(1.0, |it| it.1));
        let link = Link { number, ends, line, share, is_reversed: false };
        if let Some(kept) = &mut self.kept {
            self.growth.add(kept.add(number as usize, row))?;
        }
        self.plan.unused.iter_mut().for_each(|unused| unused.see(row));
        if self.plan.has_map {
            self.account.sketch.add_ends(ends);
        }
        let mut passage = stated.unwrap_or(self.plan.directions.usual);
        if let Some(oneway) = &mut self.plan.directions.column {
            match oneway.read(&self.header, row, line)? {
                Meaning::Known(known) => passage = known,
                Meaning::Stray => {}
                Meaning::Undecided => {
                    let code = row.text(oneway.column).to_vec();
                    let cell = |column| (column, row.text(column).to_vec(), row.number(column));
                    let cells: Vec<_> = self.plan.number_columns().into_iter().map(cell).collect();
                    self.growth
                        .add(4 * size_of::<Undecided>() + cells.iter().map(|cell| cell.1.len()).sum::<usize>())?;
                    self.undecided.push(Undecided { link, code, cells });
                    return Ok(());
                }
            }
        }
        self.note_if_reopened(row, line);
        self.arcs.add(link, passage, row)
    }

    /// Notes the first link that the direction column closes, if the user has made every link two-way.
    fn note_if_reopened(&mut self, row: &(impl Row + ?Sized), line: u64) {
        let Some(column) = &mut self.plan.directions.overruled_column else { return };
        if matches!(column.read(&self.header, row, line), Ok(Meaning::Known(Passage::Closed))) {
            let title = self.header.title(column.column);
            self.account.notes.push(format!(
                "{UNDIRECTED} also opens the links that {title} closes, first on line {line}; to keep them closed, \
                 leave them out with {DROP}"
            ));
            self.plan.directions.overruled_column = None;
        }
    }

    /// Builds the network, for a table whose ends were given as text.
    pub fn into_reading(mut self, format: Format) -> Result<Reading, Fault> {
        let sketch = &mut self.account.sketch;
        if !sketch.line_ends.is_empty() {
            sketch.place_at_ends();
            let name = self.ids.namer();
            sketch.listed = sketch.numbered.drain(..).map(|(key, place)| (name(key), place)).collect();
        }
        self.into_reading_with(format, |links, ids, notes| ids.into_network(links, notes))
    }

    /// Finishes the links, and has `make` build the network from them. `make` may add further vertices.
    pub fn into_reading_with(
        mut self,
        format: Format,
        make: impl FnOnce(Links, IdTable, &mut Vec<String>) -> Result<Network, Fault>,
    ) -> Result<Reading, Fault> {
        self.describe();
        self.add_undecided()?;
        let Self { header, plan, arcs, ids, kept, mut account, link_count, .. } = self;
        for filter in &plan.filters {
            filter.finish(&header, &mut account.notes)?;
        }
        if u64::from(link_count) == account.left_out && account.left_out > 0 {
            return Err(Fault::new(match plan.filters.iter().any(Filter::drops) {
                true => format!("no link is left after {DROP}"),
                false => format!("no link passes every {KEEP}; list the values of one column in one flag"),
            }));
        }
        let (mut links, added) = arcs.finish(&header, &mut account)?;
        let are_two_way = plan.directions.usual == Passage::Both;
        account.notes.extend(plan.unused.iter().filter_map(|unused| unused.note(&header, are_two_way, plan.letters)));
        if plan.directions.needs_opposites() {
            let opposites = links.opposites();
            if plan.directions.may_list_both_directions && opposites.two_way_listed_once == 0 {
                links.set_directedness(Directedness::Forward);
            } else {
                account.notes.extend(plan.directions.doubt_note(opposites, header.has_places));
            }
        }
        let network = make(links, ids, &mut account.notes)?;
        if let Some((kept, added)) = kept.zip(added) {
            account.attributes = Some(Attributes::new(format, (header, &plan), kept, added, network.links()?.len()));
        }
        Ok(Reading { network, format, account })
    }

    /// Writes into the account which columns were used for what.
    fn describe(&mut self) {
        let (header, plan) = (&self.header, &self.plan);
        let [from, to] = plan.ends.map(|column| header.title(column));
        self.account.ends = (header.ends.is_none() || !header.names.is_empty()).then(|| format!("from {from} to {to}"));
        let stated = self.account.weight.take().filter(|_| plan.weight.as_ref().and_then(Quantity::plain).is_some());
        self.account.unit = self.account.unit.filter(|_| stated.is_some());
        self.account.weight = stated.or_else(|| plan.weight.as_ref().map(|weight| weight.account(header)));
        self.account.weight_name = plan.weight.as_ref().map(|weight| weight.name.clone());
        self.account.along = plan.along.iter().map(|quantity| quantity.account(header)).collect();
        self.account.direction.clone_from(&plan.directions.account);
    }

    /// Settles the codes of the direction column, and adds the links that were waiting for them.
    fn add_undecided(&mut self) -> Result<(), Fault> {
        let directions = &mut self.plan.directions;
        let Some(oneway) = &mut directions.column else { return Ok(()) };
        let cells: BTreeSet<_> = self.undecided.iter().map(|row| row.code.as_slice()).collect();
        let codes = oneway.settle(&self.header, &Vec::from_iter(cells), directions.usual, &mut self.account.notes);
        self.account.direction += &format!(", in the codes {:?}", codes.name);
        for row in std::mem::take(&mut self.undecided) {
            self.arcs.add(row.link, codes.meaning(&row.code).unwrap_or(directions.usual), &row)?;
        }
        Ok(())
    }
}
