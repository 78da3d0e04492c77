//! CSV with a row for each pair. Each id is made into a cell once, and then copied.

use std::io::{self, Write};

use reknit::Predecessor;
use reknit_network::internal::{Distances, Names, ResultBuffer, Window};
use reknit_network::{Id, Listed, Side};
use reknit_output::guarded;

use crate::write::npy::Dtype;

const FLUSH_BYTES: usize = 1 << 16;
const USUAL_ROW_BYTES: usize = 32;

/// The id of each entry of a side, as a CSV cell that a spreadsheet shows as it is.
pub struct Labels {
    text: String,
    starts: Vec<usize>,
}

impl Labels {
    /// An id that would be a formula gets an apostrophe before it.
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

    /// The cell of an entry.
    pub fn get(&self, index: u32) -> &str {
        &self.text[self.starts[index as usize]..self.starts[index as usize + 1]]
    }

    /// The length of all cells together.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }
}

/// A user's text as a cell that a spreadsheet shows as it is.
pub fn csv_cell(name: &str) -> String {
    let text = guarded(name);
    // Semicolons and tabs are separators to some spreadsheets.
    if name.contains([',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into_owned()
    }
}

/// The header of a table with these `columns`, and then one for each quantity. It has no line break.
pub fn csv_header(columns: &str, names: &Names) -> String {
    names.columns().iter().fold(columns.to_owned(), |header, name| header + "," + &csv_cell(name))
}

/// Writes the column `vertex`, with a row for each label.
pub fn write_ids(labels: &Labels, output: impl Write) -> io::Result<()> {
    let mut output = io::BufWriter::new(output);
    writeln!(output, "vertex")?;
    labels.starts.array_windows().try_for_each(|&[start, end]| writeln!(output, "{}", &labels.text[start..end]))?;
    output.flush()
}

/// Writes the rows `from,to,distance` of a window, each with `count` sums, and with `inf` for no path. `labels` are those
/// of the sources and of the targets.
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

/// Writes the same rows for some pairs.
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

/// Writes the rows `from,to,predecessor` of a window, with an empty cell for none. `vertices` labels all vertices.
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
