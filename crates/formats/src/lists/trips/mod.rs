//! Reads a table of trips that are given by the coordinates of their start and end, one batch at a time.

mod columns;

use std::io::BufRead;

use reknit_network::internal::{Map, Space};
use reknit_network::{Ids, Point};

use self::columns::{TripColumns, trip_columns};
use super::find::is_vertex;
use super::places::Conversion;
use crate::decimal_mark::DecimalMark;
use crate::error::Fault;
use crate::links::Header;
use crate::links::decimal::{Weight, Weights};
use crate::links::ends::usual_pairs;
use crate::table::{Heading, Layout, Rows, Sample, Subject};
use crate::text::cells::Cells;
use crate::text::input::Input;
use crate::text::names::clean_id;
use crate::text::number::{digits, is_missing_value, is_number};

const TRIP_ID: &str = "id|trip_id|tripid|ride_id|rideid|pair_id|unique_key|trip|key";

/// The [`Subject`] for tables of trips. The key columns are the four coordinates.
#[derive(Clone, Copy)]
struct TripRows<'a> {
    /// The columns of the coordinates, if the user has named them.
    chosen: Option<[&'a str; 4]>,
}

impl TripRows<'_> {
    fn columns(&self, header: &Header) -> Option<TripColumns> {
        let Some(chosen) = self.chosen else { return trip_columns(&header.names) };
        let [a, b, c, d] = chosen.map(|name| header.column(name.trim()).ok());
        Some(TripColumns { columns: [a?, b?, c?, d?], space: None, is_order_known: true })
    }
}

impl Subject for TripRows<'_> {
    const RECOGNISES_ROWS: bool = true;

    fn keys_in(&self, heading: &Heading<'_>) -> Option<Vec<usize>> {
        let TripColumns { columns, .. } = self.columns(&Header::named(heading.names.to_vec()))?;
        let is_named =
            |&column: &usize| !heading.names[column].is_empty() && !is_number(heading.names[column].as_bytes());
        columns.iter().all(is_named).then(|| columns.to_vec())
    }

    fn is_row(&self, cells: &Cells, _: u8) -> bool {
        let has_number =
            |name: &&str| digits(name.as_bytes()).is_some_and(|at| at > 0 && is_number(cells.get(at as usize - 1)));
        self.chosen.is_some_and(|chosen| chosen.iter().all(has_number))
    }

    fn claims(&self, row: &Cells, keys: Option<&[usize]>) -> bool {
        keys.is_some_and(|keys| keys.iter().all(|&key| is_number(row.get(key))))
    }

    /// Never accepts a row of units, so that a first trip without coordinates is not skipped by mistake.
    fn is_units(&self, _: &Cells, _: Option<&Cells>, _: &[usize]) -> bool {
        false
    }
}

/// A table of trips whose layout and columns have been detected from its first lines.
pub struct TripTable<'a> {
    subject: TripRows<'a>,
    layout: Layout,
    header: Header,
    found: TripColumns,
    id: Option<usize>,
}

impl<'a> TripTable<'a> {
    /// Detects the table's columns. Returns `None` if it does not have four columns of coordinates.
    ///
    /// `chosen` is the user's choice of columns, as `ID`, `X1,Y1,X2,Y2` or `ID,X1,Y1,X2,Y2`. Two names mean columns of
    /// vertices, so the result is `None` for those too.
    pub fn of(input: &Input<'_>, chosen: Option<&'a str>) -> Result<Option<Self>, Fault> {
        let (id, chosen) = match chosen.map(|text| text.split(',').collect::<Vec<_>>()).as_deref() {
            None => (None, None),
            Some(&[id]) => (Some(id), None),
            Some(&[a, b, c, d]) => (None, Some([a, b, c, d])),
            Some(&[id, a, b, c, d]) => (Some(id), Some([a, b, c, d])),
            Some(_) => return Ok(None),
        };
        let subject = TripRows { chosen };
        let Some(layout) = Layout::detect(&Sample::of(input, &subject, None, 0)?, &subject) else {
            return chosen.map_or(Ok(None), |_| {
                Err(Fault::new("the table does not have the four coordinate columns that were named"))
            });
        };
        let width = layout.rows.first().map_or(0, Cells::count).max(layout.names.len());
        let header = Header { width, ..Header::named(layout.names.clone()) };
        let Some(found) = subject.columns(&header) else {
            return chosen.iter().flatten().try_for_each(|name| header.column(name.trim()).map(drop)).map(|()| None);
        };
        let id = id.map(|name| header.column(name.trim())).transpose()?.or_else(|| header.find(TRIP_ID));
        Ok(Some(Self { subject, layout, header, found, id }))
    }

    /// Returns whether the table also has columns of vertex ids, which take precedence over the coordinates. If it has,
    /// this adds a note for the user.
    pub fn yields_to(&self, ids: &Ids, notes: &mut Vec<String>) -> bool {
        let first = self.layout.rows.first().filter(|_| self.subject.chosen.is_none());
        let has_vertices =
            |pair: &[usize; 2]| first.is_some_and(|row| pair.iter().all(|&end| is_vertex(ids, row.get(end))));
        let pair = usual_pairs(&self.header.names).first().copied().filter(has_vertices);
        notes.extend(pair.map(|pair| {
            let [from, to] = pair.map(|column| self.header.title(column));
            format!(
                "the pairs were taken from the ids in {from} and {to}; to use the coordinates, write FILE:{}",
                self.arguments()
            )
        }));
        pair.is_some()
    }

    fn arguments(&self) -> String {
        self.found.columns.map(|column| self.header.argument(column)).join(",")
    }

    /// Starts reading the trips. `stated` is the decimal mark to use if the file does not reveal its own.
    pub fn open(self, input: Input<'static>, stated: Option<DecimalMark>, notes: &mut Vec<String>) -> Trips<'a> {
        let (arguments, is_guess) = (self.arguments(), !self.found.is_order_known);
        let Self { subject, layout, header, found, id } = self;
        notes.extend(layout.title_note("start title lines with # to silence this note"));
        notes.extend(is_guess.then(|| {
            format!("trips go from the first point of a row to its second; to confirm this, write FILE:{arguments}")
        }));
        let mut numbers = Weights::called("coordinate", None);
        numbers.customary = layout.customary_mark();
        let rows = Rows::new(Box::new(input.into_reader()) as Box<dyn BufRead>, subject, layout, &found.columns);
        Trips { rows, width: header.width, found, id, numbers, stated, count: 0, conversion: None }
    }
}

/// A reader of the rows of a table of trips.
pub struct Trips<'a> {
    rows: Rows<Box<dyn BufRead>, TripRows<'a>>,
    width: usize,
    found: TripColumns,
    id: Option<usize>,
    numbers: Weights,
    /// The decimal mark that the user has given.
    stated: Option<DecimalMark>,
    /// The number of trips that have been read so far.
    count: u64,
    /// The conversion into the map's coordinates. It is chosen when the first batch is read.
    conversion: Option<Conversion>,
}

/// A batch of trips, in the coordinates of the map. A start or an end without usable coordinates is NaN.
pub struct TripBatch {
    /// The id of each trip. If the table has no ids, the trips are numbered from 1.
    pub labels: Vec<String>,
    /// The start of each trip, and the end of each trip.
    pub ends: [Vec<Point>; 2],
}

impl Trips<'_> {
    /// Reads the next `count` trips. It returns fewer only at the end of the file.
    pub fn next_batch(&mut self, count: usize, map: &Map, notes: &mut Vec<String>) -> Result<TripBatch, Fault> {
        let (mut labels, mut numbers) = (Vec::new(), Vec::new());
        while labels.len() < count
            && let Some((line, row)) = self.rows.next()?
        {
            if row.width() > self.width {
                return Err(Fault::at(
                    line,
                    "the row has more cells than the table has columns; put a value with a separator in quotes",
                ));
            }
            self.count += 1;
            labels.push(
                self.id.map_or_else(|| self.count.to_string(), |id| clean_id(&String::from_utf8_lossy(row.get(id)))),
            );
            for cell in self.found.columns.map(|column| row.get(column)) {
                let is_blank = cell.is_empty() || is_missing_value(cell);
                numbers.push((!is_blank).then(|| self.numbers.parse(cell, line)).transpose()?);
            }
        }
        notes.append(&mut self.rows.notes);
        // `--decimal` describes the network's file, so it applies here only if this file does not reveal its own mark.
        let mark = self.numbers.mark().or(self.stated).map_or_else(|| self.numbers.final_mark(notes), Ok)?;
        let value = |number: Option<Weight>| match number? {
            Weight::Known(number) => Some(number.to_f64()),
            Weight::Ambiguous(meanings) => Some(meanings.with(mark)?.to_f64()),
        };
        let values: Vec<_> = numbers.into_iter().map(|number| value(number).unwrap_or(f64::NAN)).collect();
        let points = self.on_map(values.as_chunks().0, map, notes)?;
        Ok(TripBatch { labels, ends: [0, 1].map(|end| points.iter().skip(end).step_by(2).copied().collect()) })
    }

    fn on_map(&mut self, points: &[Point], map: &Map, notes: &mut Vec<String>) -> Result<Vec<Point>, Fault> {
        let conversion = match self.conversion.take() {
            Some(conversion) => conversion,
            None => Conversion::to(map, points, None, self.found.space, notes).map_err(Fault::new)?,
        };
        let (conversion, space) = (self.conversion.insert(conversion), map.space());
        let points: Vec<_> = points.iter().map(|&point| conversion.point(point).unwrap_or([f64::NAN; 2])).collect();
        // Records of real trips contain a few impossible coordinates, which become NaN. If all are impossible, they are
        // left as they are, so that snapping can tell the user the cause.
        let is_possible = |point: Point| space.holds(space.normalised(point));
        let are_degrees = space == Space::Degrees && points.iter().any(|&point| is_possible(point));
        Ok(points
            .into_iter()
            .map(|point| if are_degrees && !is_possible(point) { [f64::NAN; 2] } else { point })
            .collect())
    }
}
