//! Computes a matrix that may not fit in memory, one *band* of consecutive rows at a time. Each band is computed while
//! the one before it is being written.
//!
//! The engine has to prepare every column again for each band, so bands should be tall. If memory is too short for a
//! tall band and the output can be written out of order, a band is divided into *panels* of consecutive columns.

use std::ops::Range;
use std::sync::mpsc;
use std::thread;

use reknit::internal::least_memory;
use reknit_system::available_memory;

use super::asking::Question;
use super::result_buffer::ResultBuffer;
use crate::error::Error;

/// The number of rows from which preparing a column takes less time than a fast disk needs to write it.
const TALL_BAND: u64 = 4096;
/// The smallest width of a panel. A disk writes parts of rows of this size about as fast as whole rows.
const NARROWEST_PANEL_BYTES: u64 = 64 << 10;
/// The largest size of a panel. A larger one would be no faster.
const LARGEST_PANEL_BYTES: u64 = 512 << 20;
/// A result of up to this size is computed as a single band, if the budget allows.
const SMALL_RESULT_BYTES: u64 = 256 << 20;

/// The submatrix that a result buffer holds.
pub struct Window {
    /// The rows, as indices into the question's sources.
    pub rows: Range<usize>,
    /// The columns, as indices into the question's targets.
    pub columns: Range<usize>,
}

/// A plan that divides a question's matrix into bands and panels.
pub struct Bands<'a> {
    /// The question. Its memory budget, if it has one, is what the result buffers leave for the engine.
    question: Question<'a>,
    rows: usize,
    columns: usize,
    with_predecessors: bool,
}

impl<'a> Bands<'a> {
    /// Chooses the size of the bands and panels. `takes_panels` says whether the output can be written out of order.
    ///
    /// The memory budget is the question's, or else half of the free memory. The result buffers get at most two thirds
    /// of it.
    pub fn plan(mut question: Question<'a>, with_predecessors: bool, takes_panels: bool) -> Result<Self, Error> {
        let budget = question.memory.unwrap_or_else(|| available_memory() / 2);
        let (pair_bytes, shape) = (ResultBuffer::bytes_per_pair(&question, with_predecessors), question.shape());
        let (all_rows, all_columns) = (shape.0.max(1) as u64, shape.1.max(1) as u64);
        let row_bytes = all_columns * pair_bytes;
        let wanted_rows = TALL_BAND.max(SMALL_RESULT_BYTES / 4 / row_bytes).min(all_rows);

        // Summing quantities along the tree of predecessors needs whole rows, which each panel would have to compute
        // again.
        let takes_panels = takes_panels && (!with_predecessors || question.network.quantities().is_empty());
        let (rows, columns, buffers) = if all_rows.saturating_mul(row_bytes) <= SMALL_RESULT_BYTES.min(budget / 3 * 2) {
            (all_rows, all_columns, 1)
        } else if takes_panels {
            let buffer_bytes = LARGEST_PANEL_BYTES.min(budget / 3);
            let rows = wanted_rows.min(buffer_bytes / row_bytes.min(NARROWEST_PANEL_BYTES));
            let panels = all_columns.div_ceil((buffer_bytes / pair_bytes / rows.max(1)).max(1));
            (rows, all_columns.div_ceil(panels), 2)
        } else {
            (wanted_rows.min(budget / 3 / row_bytes), all_columns, 2)
        };
        let (result_bytes, engine_bytes) = (buffers * rows * columns * pair_bytes, least_engine_memory(&question));
        if rows == 0 || result_bytes + engine_bytes > budget {
            // The advice includes a margin, so that it is still enough after a message has rounded it.
            return Err(Error::TooLittleMemory { budget, enough: engine_bytes.max(row_bytes) * 16 / 5 });
        }
        // Keeping to a budget slows the engine a little, so it gets none unless the user has given one.
        question.memory = question.memory.map(|_| budget - result_bytes);
        Ok(Self { question, rows: rows as usize, columns: columns as usize, with_predecessors })
    }

    /// Computes the matrix from `first_row` on, and passes each filled buffer to `write`, which runs on a second
    /// thread. The bands come from top to bottom, and the panels of a band from left to right.
    pub fn run<E: From<Error> + Send>(
        &self,
        first_row: usize,
        mut write: impl FnMut(&Window, &ResultBuffer) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let (question, (rows, columns)) = (&self.question, self.question.shape());
        if rows > self.rows || columns > self.columns {
            question.network.prepare_unless(question.cancel)?;
        }
        let panels = cut(0..columns, self.columns);
        let windows = cut(first_row..rows, self.rows)
            .flat_map(|rows| panels.clone().map(move |columns| Window { rows: rows.clone(), columns }));
        let (to_writer, filled) = mpsc::channel();
        let (to_engine, emptied) = mpsc::channel();
        for _ in windows.clone().take(2) {
            let _ = to_engine.send(ResultBuffer::new(question, self.rows, self.columns, self.with_predecessors)?);
        }
        // When either thread fails, it drops its channels. The other thread then finds them closed, and stops too.
        thread::scope(|scope| {
            let writer = thread::Builder::new().spawn_scoped(scope, move || {
                filled.into_iter().try_for_each(|(window, buffer)| {
                    write(&window, &buffer)?;
                    let _ = to_engine.send(buffer);
                    Ok(())
                })
            });
            let writer = writer.map_err(|error| Error::Library(reknit_system::NoThreads(error.to_string()).into()))?;
            let computed = windows.zip(emptied).try_for_each(move |(window, mut buffer)| {
                buffer.fill(&question.window(&window.rows, &window.columns))?;
                let _ = to_writer.send((window, buffer));
                Ok(())
            });
            writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(computed)
        })
    }
}

/// Returns an amount of memory with which the engine can answer any window of the question.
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
