//! Computes a matrix that need not fit into memory in bands of rows, each while the one before is being written.
//!
//! The engine prepares every column anew for each band, so bands should be tall. Where memory has no room for a tall
//! band and the output can be written out of order, a band is computed in several strips of columns.

use std::ops::Range;
use std::sync::mpsc;
use std::thread;

use reknit::internal::least_memory;
use reknit_system::available_memory;

use super::asking::Question;
use super::result_buffer::ResultBuffer;
use crate::error::Error;

/// With this many rows, preparing a column takes less time than a fast disk needs to write it.
const TALL_BAND: u64 = 4096;
/// A disk takes stretches of rows of this size about as fast as whole rows.
const NARROWEST_STRIP_BYTES: u64 = 64 << 10;
/// A larger strip is no faster.
const LARGEST_STRIP_BYTES: u64 = 512 << 20;
/// A result up to this size is one band.
const SMALL_RESULT_BYTES: u64 = 256 << 20;

/// Which of the question's sources and targets a block holds.
pub struct Window {
    /// Indices among the sources.
    pub rows: Range<usize>,
    /// Indices among the targets.
    pub columns: Range<usize>,
}

/// How one question is cut.
pub struct Bands<'a> {
    /// Its memory is what the results leave to the engine.
    question: Question<'a>,
    rows: usize,
    columns: usize,
    with_predecessors: bool,
}

impl<'a> Bands<'a> {
    /// The budget is the question's memory, or else half of what is free. Results get at most two thirds of it.
    pub fn plan(mut question: Question<'a>, with_predecessors: bool, takes_strips: bool) -> Result<Self, Error> {
        let budget = question.memory.unwrap_or_else(|| available_memory() / 2);
        let (pair_bytes, shape) = (ResultBuffer::bytes_per_pair(&question, with_predecessors), question.shape());
        let (all_rows, all_columns) = (shape.0.max(1) as u64, shape.1.max(1) as u64);
        let row_bytes = all_columns * pair_bytes;
        let wanted_rows = TALL_BAND.max(SMALL_RESULT_BYTES / 4 / row_bytes).min(all_rows);

        // Sums along the predecessors need whole rows, which each strip would compute again.
        let takes_strips = takes_strips && (!with_predecessors || question.network.quantities().is_empty());
        let (rows, columns, blocks) = if all_rows.saturating_mul(row_bytes) <= SMALL_RESULT_BYTES.min(budget / 3 * 2) {
            (all_rows, all_columns, 1)
        } else if takes_strips {
            let block_bytes = LARGEST_STRIP_BYTES.min(budget / 3);
            let rows = wanted_rows.min(block_bytes / row_bytes.min(NARROWEST_STRIP_BYTES));
            let strips = all_columns.div_ceil((block_bytes / pair_bytes / rows.max(1)).max(1));
            (rows, all_columns.div_ceil(strips), 2)
        } else {
            (wanted_rows.min(budget / 3 / row_bytes), all_columns, 2)
        };
        let (result_bytes, engine_bytes) = (blocks * rows * columns * pair_bytes, least_engine_memory(&question));
        if rows == 0 || result_bytes + engine_bytes > budget {
            // The margin makes up for rounding in a message.
            return Err(Error::TooLittleMemory { budget, enough: engine_bytes.max(row_bytes) * 16 / 5 });
        }
        // Keeping to a budget slows the engine a little, so it gets none unless the user has given one.
        question.memory = question.memory.map(|_| budget - result_bytes);
        Ok(Self { question, rows: rows as usize, columns: columns as usize, with_predecessors })
    }

    /// Hands `write` each block, band by band from `first_row` on, and strip by strip from the left.
    pub fn run<E: From<Error> + Send>(
        &self,
        first_row: usize,
        mut write: impl FnMut(&Window, &ResultBuffer) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let (question, (rows, columns)) = (&self.question, self.question.shape());
        if rows > self.rows || columns > self.columns {
            question.network.prepare_unless(question.cancel)?;
        }
        let strips = cut(0..columns, self.columns);
        let windows = cut(first_row..rows, self.rows)
            .flat_map(|rows| strips.clone().map(move |columns| Window { rows: rows.clone(), columns }));
        let (to_writer, filled) = mpsc::channel();
        let (to_engine, emptied) = mpsc::channel();
        for _ in windows.clone().take(2) {
            let _ = to_engine.send(ResultBuffer::new(question, self.rows, self.columns, self.with_predecessors)?);
        }
        // When either side fails, it drops its channels, and the other finds them closed.
        thread::scope(|scope| {
            let writer = thread::Builder::new().spawn_scoped(scope, move || {
                filled.into_iter().try_for_each(|(window, block)| {
                    write(&window, &block)?;
                    let _ = to_engine.send(block);
                    Ok(())
                })
            });
            let writer = writer.map_err(|error| Error::Library(reknit_system::NoThreads(error.to_string()).into()))?;
            let computed = windows.zip(emptied).try_for_each(move |(window, mut block)| {
                block.fill(&question.window(&window.rows, &window.columns))?;
                let _ = to_writer.send((window, block));
                Ok(())
            });
            writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(computed)
        })
    }
}

/// The memory in which the library can answer any window of the question.
fn least_engine_memory(question: &Question<'_>) -> u64 {
    let ((rows, columns), quantities) = (question.shape(), question.network.quantities().len());
    let points = if question.has_points() { rows.min(TALL_BAND as usize) + columns } else { 0 };
    let vertices = question.network.expansion.copies.graph_size() + points;
    let least = if ResultBuffer::is_narrow(question) { least_memory::<u32> } else { least_memory::<f64> };
    least(vertices, columns, quantities)
}

fn cut(whole: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let end = whole.end;
    whole.step_by(length).map(move |start| start..end.min(start + length))
}
