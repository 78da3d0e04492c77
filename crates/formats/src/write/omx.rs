//! Writes Open Matrix (OMX) 0.2, the format in which transport models exchange matrices. An OMX file is an HDF5 file
//! with matrices of one shape under `/data`, and the ids of their rows and columns under `/lookup`.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use reknit_network::internal::{Bands, ResultBuffer};
use reknit_network::{Error, Id, Question, Side};
use reknit_output::WholeFile;
use rust_hdf5::dataset::DatasetBuilder;
use rust_hdf5::{DatatypeMessage, H5Dataset, H5File, H5Group, H5Type, Hdf5Error, LibverBound};

use crate::write::npy::{Dtype, write_npy_distances};

const VERSION: &str = "0.2";
/// The compression level that the OMX specification recommends.
const DEFLATE_LEVEL: u32 = 1;
const NO_FILTER_SKIPPED: u32 = 0;
/// This and the next two are HDF5's codes for the padding and the character set of fixed-length strings.
const PADDED_WITH_ZEROS: u8 = 1;
const ASCII: u8 = 0;
const UTF_8: u8 = 1;

/// The ids of a matrix's rows or columns.
#[derive(PartialEq)]
pub enum Lookup {
    /// The ids, if all are integers.
    Numbers(Vec<i64>),
    /// The ids as text, if any is not an integer.
    Names(Vec<String>),
}

impl Lookup {
    /// Collects the ids of a side, which is the sources or the targets of a question.
    pub fn of(side: &Side) -> Self {
        let number = |id| match id {
            Id::Number(number) => Some(number),
            // The labels of points are stored as text even if all are numbers, so we parse them.
            Id::Name(name) => name.parse().ok().filter(|number: &i64| number.to_string() == name),
        };
        let names = || Self::Names(side.ids().map(|id| id.to_string()).collect());
        side.ids().map(number).collect::<Option<_>>().map_or_else(names, Self::Numbers)
    }

    fn len(&self) -> u64 {
        match self {
            Self::Numbers(numbers) => numbers.len() as u64,
            Self::Names(names) => names.len() as u64,
        }
    }

    fn write(&self, group: &H5Group, name: &str) -> Result<(), Hdf5Error> {
        let (cell, bytes): (_, Vec<u8>) = match self {
            // Transport models expect 32-bit ids, so we use those if they fit.
            Self::Numbers(numbers) => match numbers.iter().map(|&id| id.try_into()).collect::<Result<Vec<i32>, _>>() {
                Ok(narrow) => (i32::hdf5_type(), narrow.iter().flat_map(|id| id.to_le_bytes()).collect()),
                Err(_) => (i64::hdf5_type(), numbers.iter().flat_map(|id| id.to_le_bytes()).collect()),
            },
            Self::Names(names) => {
                let size = names.iter().map(String::len).max().unwrap_or(0).max(1);
                let padded = names.iter().flat_map(|id| id.bytes().chain(std::iter::repeat(0)).take(size));
                (string_type(size, UTF_8), padded.collect())
            }
        };
        dataset_of(group, cell).shape([self.len()]).create(name)?.write_raw_bytes(&bytes)
    }
}

fn string_type(size: usize, charset: u8) -> DatatypeMessage {
    DatatypeMessage::FixedString { size: size as u32, padding: PADDED_WITH_ZEROS, charset }
}

/// An OMX file that is being written, one whole row at a time from the top. The file appears under its name only when
/// it is committed, so it is never left incomplete.
pub struct OmxFile {
    /// The matrices of each question.
    groups: Vec<Group>,
    /// The open HDF5 file, or `None` once it is closed. This field comes before `file`, so that it is dropped first.
    hdf5: Option<H5File>,
    file: WholeFile,
    columns: usize,
}

struct Group {
    /// Each matrix, with the index of its quantity (`None` for the weight) and its cell type. Each row is one HDF5
    /// chunk.
    matrices: Vec<(H5Dataset, Option<usize>, Dtype)>,
    next_row: u64,
}

impl OmxFile {
    /// Starts a file with a matrix of type `dtype` for the weight, and a matrix for each quantity.
    ///
    /// `lookups` are the ids of the rows and of the columns.
    pub fn create(path: &Path, question: &Question<'_>, lookups: [Lookup; 2], dtype: Dtype) -> io::Result<Self> {
        Self::create_for_several(path, &[(*question, String::new())], lookups, dtype)
    }

    /// Starts a file like [`create`](Self::create), but for several questions that have the same sources and targets.
    /// Each question comes with a suffix for the names of its matrices.
    pub fn create_for_several(
        path: &Path,
        questions: &[(Question<'_>, String)],
        lookups: [Lookup; 2],
        dtype: Dtype,
    ) -> io::Result<Self> {
        let ([sources, targets], [rows, columns]) = (questions[0].0.sides(), lookups);
        // Equal ids are not enough, because two lists of points can use the same ids for different places.
        let is_one_zone_system = sources == targets && rows == columns;
        let shape = [rows.len(), columns.len()];
        if !shape.iter().all(|length| (1..=i32::MAX as u64).contains(length)) {
            return Err(io::Error::other("an OMX file needs at least one source and one target"));
        }
        let groups = matrix_names(questions)?;
        let file = WholeFile::create(path)?;
        let partial = file
            .partial_path()
            .ok_or_else(|| io::Error::other("OMX output needs a regular file, not a device or a pipe"))?;
        let start = || {
            // We need no lock, since `WholeFile` already keeps other writers out. We choose the oldest version of the
            // HDF5 format, because every program can read it.
            let hdf5 = H5File::options().no_locking().libver(LibverBound::Earliest).create(partial)?;
            // The Python package openmatrix 0.3 rejects a string of variable length here.
            hdf5.set_attr_typed("OMX_VERSION", string_type(VERSION.len(), ASCII), VERSION.into())?;
            hdf5.set_attr_array_numeric("SHAPE", &shape.map(|length| length as i32))?;
            let (data, lookup) = (hdf5.create_group("data")?, hdf5.create_group("lookup")?);
            if is_one_zone_system {
                rows.write(&lookup, "zones")?;
            } else {
                rows.write(&lookup, "sources").and_then(|()| columns.write(&lookup, "targets"))?;
            }
            let matrix = |(name, quantity): (String, Option<usize>)| {
                let dtype = if quantity.is_some() { dtype.of_sums() } else { dtype };
                Ok((create_matrix(&data, &name, shape, dtype)?, quantity, dtype))
            };
            let group = |names: Vec<_>| {
                Ok(Group { matrices: names.into_iter().map(matrix).collect::<Result<_, Hdf5Error>>()?, next_row: 0 })
            };
            Ok((groups.into_iter().map(group).collect::<Result<_, Hdf5Error>>()?, hdf5))
        };
        let (groups, hdf5) = start().map_err(as_io)?;
        Ok(Self { groups, hdf5: Some(hdf5), file, columns: shape[1] as usize })
    }

    /// Returns the path of the temporary file that holds the data until the commit.
    pub fn partial_path(&self) -> Option<&Path> {
        self.file.partial_path()
    }

    /// Appends the row `row` of a result buffer to every matrix of the question with the index `question`.
    pub fn write_row(&mut self, question: usize, buffer: &ResultBuffer, row: usize) -> io::Result<()> {
        let (Group { matrices, next_row }, mut bytes) = (&mut self.groups[question], Vec::new());
        for &(ref matrix, quantity, dtype) in &*matrices {
            bytes.clear();
            let cells = buffer.matrix(quantity).part(row * self.columns..(row + 1) * self.columns);
            write_npy_distances(cells, dtype, &mut bytes)?;
            matrix.write_chunk_raw_at(&[*next_row, 0], &packed(&bytes, dtype)?, NO_FILTER_SKIPPED).map_err(as_io)?;
        }
        *next_row += 1;
        Ok(())
    }

    /// Computes `question` band by band, and writes the rows to the matrices of the question at `index`. `failed`
    /// converts an I/O error to the caller's error type.
    pub fn fill<E: From<Error> + Send>(
        &mut self,
        index: usize,
        question: Question<'_>,
        cancel: &AtomicBool,
        failed: &(dyn Fn(io::Error) -> E + Sync),
    ) -> Result<(), E> {
        Bands::plan(question.cancel(cancel), false, false)?.run(0, |window, buffer| {
            (0..window.rows.len()).try_for_each(|row| match cancel.load(Ordering::Relaxed) {
                true => Err(Error::from(reknit::Error::Cancelled).into()),
                false => self.write_row(index, buffer, row).map_err(failed),
            })
        })
    }

    /// Closes the HDF5 file, and waits until all its data is on the disk.
    pub fn sync(&mut self) -> io::Result<()> {
        self.groups.clear();
        self.hdf5.take().map_or(Ok(()), H5File::close).map_err(as_io)?;
        self.file.sync()
    }

    /// Finishes the file, and moves it to its final name.
    pub fn commit(mut self) -> io::Result<()> {
        self.sync()?;
        self.file.commit()
    }
}

/// Compresses a chunk as HDF5's filters `shuffle` and `deflate` would. The shuffle groups the first bytes of all cells,
/// then their second bytes, and so on.
///
/// This is the only work that is done for each cell. Because we do it here, the large HDF5 crate does not have to be
/// compiled with optimisation.
fn packed(cells: &[u8], dtype: Dtype) -> io::Result<Vec<u8>> {
    let (width, mut shuffled) = (dtype.bytes() as usize, Vec::with_capacity(cells.len()));
    for byte in 0..width {
        shuffled.extend(cells.chunks_exact(width).map(|cell| cell[byte]));
    }
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(DEFLATE_LEVEL));
    encoder.write_all(&shuffled)?;
    encoder.finish()
}

/// A matrix's name, and the index of its quantity or `None` for the weight.
type NamedMatrix = (String, Option<usize>);

/// Returns the names of each question's matrices, or an error if two would be the same.
///
/// In HDF5, a slash or a lone dot would turn a name into a path, so these become underscores, as do control characters.
fn matrix_names(questions: &[(Question<'_>, String)]) -> io::Result<Vec<Vec<NamedMatrix>>> {
    let mut groups: Vec<Vec<NamedMatrix>> = vec![Vec::new(); questions.len()];
    for (index, (question, suffix)) in questions.iter().enumerate() {
        for (name, quantity) in question.network().names().matrices() {
            let name = name + suffix;
            let fit = name.replace(|character: char| character == '/' || character.is_control() || name == ".", "_");
            if groups.iter().flatten().any(|(other, _)| *other == fit) {
                return Err(io::Error::other(format!(
                    "two matrices would be called {fit:?}; to rename one, write NAME=COLUMN"
                )));
            }
            groups[index].push((fit, quantity));
        }
    }
    Ok(groups)
}

fn create_matrix(data: &H5Group, name: &str, shape: [u64; 2], dtype: Dtype) -> Result<H5Dataset, Hdf5Error> {
    macro_rules! of_type {
        ($($variant:ident $type:ty),*) => {
            match dtype {
                $(Dtype::$variant => <$type>::hdf5_type(),)*
            }
        };
    }
    let cell = of_type!(F64 f64, F32 f32, U64 u64, U32 u32, U16 u16, U8 u8, I64 i64, I32 i32, I16 i16);
    dataset_of(data, cell).shape(shape).chunk(&[1, shape[1]]).shuffle_deflate(DEFLATE_LEVEL).create(name)
}

/// Starts to build a dataset with cells of the type `cell`. We pass the type as a value, because the crate's large
/// builder would be compiled again for each type parameter.
fn dataset_of(group: &H5Group, cell: DatatypeMessage) -> DatasetBuilder<u8> {
    group.new_dataset::<u8>().datatype(cell)
}

fn as_io(error: Hdf5Error) -> io::Error {
    match error {
        Hdf5Error::Io(error) => error,
        other => io::Error::other(other.to_string()),
    }
}
