//! Opens a file that says something about vertices or places, and hands its text to the parser for that in `lists`.

use std::path::Path;

use reknit_network::Ids;

use super::container;
use crate::error::{Fault, ReadError};
use crate::lists::{Pairs, Places, Role, amounts, places, vertices, zones};
use crate::options::ReadOptions;
use crate::text::encoding;
use crate::text::input::Input;

/// A file with an id on each line, with one line of them, or with a table that has them in its columns.
pub struct IdFile<'a> {
    path: &'a Path,
    /// What follows the colon.
    column: Option<&'a str>,
}

/// The rest of a table of pairs.
pub struct PairFile<'a> {
    pairs: Pairs<'a>,
    name: String,
    /// Those of opening it, until they are handed on.
    notes: Vec<String>,
}

impl<'a> IdFile<'a> {
    /// From `FILE` or `FILE:COLUMN`. A file whose own name has a colon comes first.
    pub fn named(text: &'a str) -> Self {
        match text
            .rsplit_once(':')
            .filter(|(file, _)| !Path::new(text).exists() && (*file == "-" || Path::new(file).is_file()))
        {
            Some((file, column)) => Self { path: Path::new(file), column: Some(column) },
            None => Self { path: Path::new(text), column: None },
        }
    }

    /// From a path, whatever its name.
    pub fn at(path: &'a Path) -> Self {
        Self { path, column: None }
    }

    /// The file, without the column.
    pub fn path(&self) -> &'a Path {
        self.path
    }

    /// The vertices in the file's order. Each guess is added to `notes`.
    pub fn read(
        &self,
        ids: &Ids,
        role: Role,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Vec<u32>, ReadError> {
        self.parse(options, notes, |input, _, notes| vertices::read(input.in_utf8()?, ids, self.column, role, notes))
    }

    /// Opens the file as a table of pairs. `FILE:FROM,TO` names its columns.
    pub fn pairs(&self, ids: &'a Ids, options: &ReadOptions) -> Result<PairFile<'a>, ReadError> {
        self.parse(options, &mut Vec::new(), |input, name, notes| {
            let pairs = Pairs::open(input.in_utf8()?, ids, self.column, notes)?;
            Ok(PairFile { pairs, name: name.to_owned(), notes: std::mem::take(notes) })
        })
    }

    /// The amount at each vertex: the sum of its rows, or 0. `FILE:AMOUNT` or `FILE:ID,AMOUNT` names the columns.
    pub fn amounts(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<f64>, ReadError> {
        self.parse(options, notes, |input, _, notes| {
            amounts::read(input.in_utf8()?, ids, self.column, options.decimal, notes)
        })
    }

    /// The nodes that the table marks as centroids. A file without such marks is a list of ids, all of them centroids.
    pub fn centroids(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<u32>, ReadError> {
        self.parse(options, notes, |input, _, notes| zones::centroids(input.in_utf8()?, ids, self.column, notes))
    }

    /// The nodes that the table marks as centroids, or else those that stand for a `zone_id`.
    pub fn zones(&self, ids: &Ids, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<u32>, ReadError> {
        self.parse(options, notes, |input, _, notes| zones::read(input.in_utf8()?, ids, notes))
    }

    /// The points of a table or of GeoJSON. `FILE:ID`, `FILE:X,Y` or `FILE:ID,X,Y` names the columns.
    pub fn points(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Places, ReadError> {
        self.parse(options, notes, |input, _, notes| places::read(input, self.column, false, options.decimal, notes))
    }

    /// The same for the nodes of a network, which must have ids and may lack coordinates. It reads DIMACS's too.
    pub(crate) fn nodes(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Places, ReadError> {
        self.parse(options, notes, |input, _, notes| places::read(input, self.column, true, options.decimal, notes))
    }

    /// Gives `parse` the unpacked text and the file's name, and puts that name before its faults and notes.
    fn parse<T>(
        &self,
        options: &ReadOptions,
        notes: &mut Vec<String>,
        parse: impl FnOnce(Input<'static>, &str, &mut Vec<String>) -> Result<T, Fault>,
    ) -> Result<T, ReadError> {
        let (stream, name) = container::open(self.path)?;
        let mut own_notes = Vec::new();
        let parsed = container::unpack(stream, &name, &ReadOptions::default()).and_then(|content| {
            let mut input = content.input;
            // `--part` is about the network's file, so its advice does not apply.
            own_notes.extend(content.notes.iter().filter_map(|note| note.split(';').next()).map(String::from));
            // The network's encoding need not be this file's, so it applies only to what is not UTF-8.
            let label = options.encoding.as_deref().filter(|_| str::from_utf8(input.head_lines()).is_err());
            if let Some(encoding) = encoding::stated(input.head(), label)? {
                input = input.decoded(encoding)?;
            }
            parse(input, &name, &mut own_notes)
        });
        under_name(&name, parsed, own_notes, notes)
    }
}

impl PairFile<'_> {
    /// The sources and targets of the next `count` pairs or a few more; fewer only at the file's end.
    pub fn next_batch(&mut self, count: usize, notes: &mut Vec<String>) -> Result<[Vec<u32>; 2], ReadError> {
        let batch = self.pairs.next_batch(count, &mut self.notes);
        under_name(&self.name, batch, std::mem::take(&mut self.notes), notes)
    }
}

fn under_name<T>(
    name: &str,
    result: Result<T, Fault>,
    own_notes: Vec<String>,
    notes: &mut Vec<String>,
) -> Result<T, ReadError> {
    notes.extend(own_notes.into_iter().map(|note| format!("{name}: {note}")));
    result.map_err(|fault| fault.in_file(name))
}
