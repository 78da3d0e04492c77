//! Converts arrays between numpy and Rust.
#![allow(unsafe_code)]

use std::any::Any;

use bytemuck::Pod;
use numpy::ndarray::ArrayViewMut2;
use numpy::{Element, PyArray1, PyArray2, PyReadonlyArray1};
use pyo3::prelude::*;
use reknit::Matrix;

pub type Vertices<'py> = PyReadonlyArray1<'py, u32>;
pub type Grid<'py, T> = Bound<'py, PyArray2<T>>;
pub type Column<'py, T> = Bound<'py, PyArray1<T>>;

/// A copy of an argument, which other Python threads cannot change once the GIL is released.
pub fn copied<T: Element + Clone>(array: PyReadonlyArray1<'_, T>) -> Vec<T> {
    array.as_slice().map_or_else(|_| array.as_array().to_vec(), <[T]>::to_vec)
}

/// Keeps a matrix's memory alive for as long as a numpy array refers to it.
#[pyclass(frozen, module = "reknit._native")]
struct Pages {
    _matrix: Box<dyn Any + Send + Sync>,
}

/// Wraps the matrix in a writable numpy array, without copying it.
pub fn into_numpy<T: Element + Pod>(py: Python<'_>, mut matrix: Matrix<T>) -> PyResult<Bound<'_, PyArray2<T>>> {
    let (shape, cells) = ((matrix.rows(), matrix.columns()), matrix.as_mut_ptr());
    let pages = Bound::new(py, Pages { _matrix: Box::new(matrix) })?;
    // SAFETY: `cells` points to all cells of a row-major matrix of this shape. They are mapped pages, which stay in
    // place when the matrix moves. `pages` never touches them, and lives as long as the array, whose base it is.
    Ok(unsafe { PyArray2::borrow_from_array(&ArrayViewMut2::from_shape_ptr(shape, cells), pages.into_any()) })
}
