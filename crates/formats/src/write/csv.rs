//! Writes results as CSV, with a row for each pair of a source and a target. For speed, each id is formatted as a cell
//! once, and then copied into its rows.

use std::io::{self, Write};

use reknit::Predecessor;
use reknit_network::internal::{Distances, Names, ResultBuffer, Window};
use reknit_network::{Id, Listed, Side};
use reknit_output::guarded;

use crate::write::npy::Dtype;

const FLUSH_BYTES: usize = 1 << 16;
const USUAL_ROW_BYTES: usize = 32;

/// The ids of all sources or of all targets, each formatted as a CSV cell that a spreadsheet shows unchanged.
pub struct Labels {
    text: String,
    starts: Vec<usize>,
}

impl Labels {
    /// Formats the ids of a side. An id that a spreadsheet would take for a formula gets an apostrophe before it.
    pub fn of(side: &Side) -> Self {
        let mut labels = Self { text: String::new(), starts: vec![0] };
        for id in side.ids() {
            match id {
                Id::Number(number) => labels.text += itoa::Buffer::new().format(number),
                Id::Name(name) => labels.text += &csv_cell(name),
            }
            labels.starts.push(labels.text.len());
        }
        labels
    }

    /// Returns the cell of the entry at `index`.
    pub fn get(&self, index: u32) -> &str {
        &self.text[self.starts[index as usize]..self.starts[index as usize + 1]]
    }

    /// Returns the total length of all cells in bytes.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }
}

/// Formats a user's text as a CSV cell, quoted and guarded so that a spreadsheet shows it unchanged.
pub fn csv_cell(name: &str) -> String {
    let text = guarded(name);
    // Some spreadsheets treat semicolons and tabs as delimiters, so we quote those too.
    if name.contains([',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into_owned()
    }
}

/// Returns a header row with these `columns`, followed by a column for each quantity. It has no line break.
pub fn csv_header(columns: &str, names: &Names) -> String {
    names.columns().iter().fold(columns.to_owned(), |header, name| header + "," + &csv_cell(name))
}

/// Writes a table with the single column `vertex`, and a row for each label.
pub fn write_ids(labels: &Labels, output: impl Write) -> io::Result<()> {
    let mut output = io::BufWriter::new(output);
    writeln!(output, "vertex")?;
    labels.starts.array_windows().try_for_each(|&[start, end]| writeln!(output, "{}", &labels.text[start..end]))?;
    output.flush()
}

/// Writes a row `from,to,distance` for each cell of a window of the matrix, with `inf` where there is no path.
///
/// Each row continues with the sums of `count` quantities. `labels` are the labels of the sources and of the targets.
pub fn write_pair_distances(
    labels: &[Labels; 2],
    window: &Window,
    (buffer, count): (&ResultBuffer, usize),
    dtype: Dtype,
    output: impl Write,
) -> io::Result<()> {
    let matrices: Vec<_> = (0..count).map(|quantity| buffer.sums(quantity)).collect();
    let sums = |pair: usize| matrices.iter().map(move |matrix| matrix[pair]);
    write_distances(labels, all_pairs(window), buffer.distances(), sums, dtype, output)
}

/// Writes the same rows as [`write_pair_distances`], but for a list of pairs.
pub fn write_listed(labels: &[Labels; 2], listed: Listed<'_>, output: impl Write) -> io::Result<()> {
    let count = listed.sums.len().checked_div(listed.pairs.len()).unwrap_or(0);
    let sums = |pair: usize| listed.sums[pair * count..][..count].iter().copied();
    write_distances(labels, listed.pairs.iter().copied(), listed.distances, sums, Dtype::F64, output)
}

fn all_pairs(Window { rows, columns }: &Window) -> impl Iterator<Item = (u32, u32)> {
    rows.clone().flat_map(|row| columns.clone().map(move |column| (row as u32, column as u32)))
}

fn write_distances<S: Iterator<Item = f64>>(
    labels: &[Labels; 2],
    pairs: impl Iterator<Item = (u32, u32)>,
    distances: Distances<'_>,
    sums: impl Fn(usize) -> S,
    dtype: Dtype,
    output: impl Write,
) -> io::Result<()> {
    fn push_whole<W: itoa::Integer + PartialEq>(text: &mut String, distance: W, no_path: W) {
        let mut digits = itoa::Buffer::new();
        text.push_str(if distance == no_path { "inf" } else { digits.format(distance) });
    }
    let push_real = |text: &mut String, real: f64| {
        let mut digits = ryu::Buffer::new();
        let digits = if dtype == Dtype::F32 { digits.format(real as f32) } else { digits.format(real) };
        text.push_str(digits.strip_suffix(".0").unwrap_or(digits));
    };
    macro_rules! write_with {
        ($cells:ident, $push_distance:expr) => {
            write_pairs(labels, pairs, $cells, output, |text, pair, distance| {
                $push_distance(&mut *text, distance);
                for sum in sums(pair) {
                    text.push(',');
                    push_real(text, sum);
                }
            })
        };
    }
    match distances {
        Distances::U32(cells) => write_with!(cells, |text, distance| push_whole(text, distance, u32::MAX)),
        Distances::U64(cells) => write_with!(cells, |text, distance| push_whole(text, distance, u64::MAX)),
        Distances::F64(cells) => write_with!(cells, push_real),
    }
}

/// Writes a row `from,to,predecessor` for each cell of a window of the matrix. The last cell is empty if there is no
/// predecessor. `vertices` holds the labels of all vertices.
pub fn write_pair_predecessors(
    labels: &[Labels; 2],
    window: &Window,
    (predecessors, vertices): (&[i32], &Labels),
    output: impl Write,
) -> io::Result<()> {
    write_pairs(labels, all_pairs(window), predecessors, output, |text, _, predecessor| {
        text.push_str(predecessor.vertex().map_or("", |vertex| vertices.get(vertex)));
    })
}

fn write_pairs<T: Copy>(
    labels: &[Labels; 2],
    pairs: impl Iterator<Item = (u32, u32)>,
    cells: &[T],
    mut output: impl Write,
    push_value: impl Fn(&mut String, usize, T),
) -> io::Result<()> {
    let mut text = String::with_capacity(FLUSH_BYTES.min(USUAL_ROW_BYTES * cells.len()));
    for (pair, ((source, target), &value)) in pairs.zip(cells).enumerate() {
        text.push_str(labels[0].get(source));
        text.push(',');
        text.push_str(labels[1].get(target));
        text.push(',');
        push_value(&mut text, pair, value);
        text.push('\n');
        if text.len() >= FLUSH_BYTES {
            output.write_all(text.as_bytes())?;
            text.clear();
        }
    }
    output.write_all(text.as_bytes())
}
