//! Allocates large matrices, and returns an error instead of aborting when one does not fit in memory.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::Mutex;

use bytemuck::Pod;
use memmap2::MmapMut;
use reknit_system::{available_memory, check_memory};

use crate::Error;

pub(crate) fn matrix_bytes(rows: usize, columns: usize, cell_bytes: usize) -> u128 {
    (rows as u128 * columns as u128).saturating_mul(cell_bytes as u128)
}

/// The pages of the last few matrices, kept for reuse. The operating system has to zero fresh pages, which takes longer
/// than computing a sparse answer does. `LARGEST_SPARE` is the size at which `malloc` also stops keeping freed memory.
static SPARE_PAGES: Mutex<Vec<MmapMut>> = Mutex::new(Vec::new());
const MOST_SPARES: usize = 2;
const LARGEST_SPARE: usize = 32 << 20;

/// The pages of one matrix.
struct Pages {
    /// This is `None` only after the pages have been taken out, just before the value is dropped.
    mapped: Option<MmapMut>,
    is_kept_as_spare: bool,
}

impl Drop for Pages {
    fn drop(&mut self) {
        // Never wait for the lock, since another thread may have held it when the process was forked.
        if let Some(pages) = self.mapped.take().filter(|pages| self.is_kept_as_spare && pages.len() <= LARGEST_SPARE)
            && let Ok(mut spares) = SPARE_PAGES.try_lock()
        {
            spares.insert(0, pages);
            spares.truncate(MOST_SPARES);
        }
    }
}

/// Allocates a matrix whose cells may hold old values. The caller must overwrite all of them.
///
/// # Errors
/// If it does not fit in memory.
pub fn matrix_to_overwrite<T: Pod>(rows: usize, columns: usize) -> Result<Matrix<T>, Error> {
    let spare = SPARE_PAGES.try_lock().ok().and_then(|mut spares| {
        let index =
            spares.iter().position(|pages| pages.len() as u128 == matrix_bytes(rows, columns, size_of::<T>()))?;
        Some(spares.remove(index))
    });
    let mapped = if spare.is_some() { spare } else { Matrix::<T>::zeroed(rows, columns)?.pages.mapped.take() };
    Ok(Matrix { pages: Pages { mapped, is_kept_as_spare: true }, rows, columns, cell: PhantomData })
}

/// A row-major matrix that dereferences to the slice of its cells.
///
/// It is stored in its own memory mapping. A large matrix uses huge pages where the operating system provides them.
pub struct Matrix<T> {
    pages: Pages,
    rows: usize,
    columns: usize,
    cell: PhantomData<T>,
}

impl<T: Pod> Matrix<T> {
    /// Allocates a matrix of zeros. The operating system supplies each page when it is first written.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn zeroed(rows: usize, columns: usize) -> Result<Self, Error> {
        let needed = matrix_bytes(rows, columns, size_of::<T>());
        check_memory(needed)?;
        let pages = usize::try_from(needed).ok().and_then(|bytes| MmapMut::map_anon(bytes).ok());
        let pages = pages.ok_or_else(|| Error::OutOfMemory { needed, available: available_memory() })?;
        // With small pages, the page faults take several times as long as the whole computation. If the kernel refuses
        // huge pages, only that time is lost, so the error is ignored.
        #[cfg(target_os = "linux")]
        if needed >= 8 << 20 {
            let _ = pages.advise(memmap2::Advice::HugePage);
        }
        Ok(Self { pages: Pages { mapped: Some(pages), is_kept_as_spare: false }, rows, columns, cell: PhantomData })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The cells of one row.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, row: usize) -> &[T] {
        &self[row * self.columns..][..self.columns]
    }
}

impl<T: Pod> Deref for Matrix<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(self.pages.mapped.as_deref().unwrap_or_default())
    }
}

impl<T: Pod> DerefMut for Matrix<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(self.pages.mapped.as_deref_mut().unwrap_or_default())
    }
}

impl<T> fmt::Debug for Matrix<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Matrix").field("rows", &self.rows).field("columns", &self.columns).finish()
    }
}
