//! Writes matrices in NumPy's `.npy` format, version 1.0. The header is written first, and the cells can then follow
//! one band of rows at a time.

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use bytemuck::{Pod, cast_slice};
use reknit_network::internal::Distances;

/// The number of cells that are converted at once. A chunk of this size stays in the CPU cache until it is written.
const PORTION_CELLS: usize = 1 << 16;

/// The type of a matrix's cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Dtype {
    F64,
    F32,
    U64,
    U32,
    U16,
    U8,
    I64,
    I32,
    I16,
}

impl Dtype {
    const ALL: [Self; 9] =
        [Self::F64, Self::F32, Self::U64, Self::U32, Self::U16, Self::U8, Self::I64, Self::I32, Self::I16];

    /// Returns NumPy's name for the kind of number, without its size.
    fn kind(self) -> &'static str {
        match self {
            Self::F64 | Self::F32 => "float",
            Self::U64 | Self::U32 | Self::U16 | Self::U8 => "uint",
            Self::I64 | Self::I32 | Self::I16 => "int",
        }
    }

    /// Returns the size of a cell in bytes.
    pub fn bytes(self) -> u64 {
        match self {
            Self::F64 | Self::U64 | Self::I64 => 8,
            Self::F32 | Self::U32 | Self::I32 => 4,
            Self::U16 | Self::I16 => 2,
            Self::U8 => 1,
        }
    }

    /// Whether this is a floating-point type, which can hold fractions and infinity.
    pub fn is_real(self) -> bool {
        matches!(self, Self::F64 | Self::F32)
    }

    /// Returns the type for the sums of quantities that accompany distances of this type. It is always a floating-point
    /// type, because sums may be negative, fractional or infinite.
    pub fn of_sums(self) -> Self {
        if self == Self::F32 { self } else { Self::F64 }
    }

    /// Returns the largest integer up to which this type holds every integer exactly.
    pub fn last_exact_integer(self) -> u128 {
        match self {
            Self::F64 => 1 << f64::MANTISSA_DIGITS,
            Self::F32 => 1 << f32::MANTISSA_DIGITS,
            Self::I64 | Self::I32 | Self::I16 => (1 << (8 * self.bytes() - 1)) - 1,
            Self::U64 | Self::U32 | Self::U16 | Self::U8 => (1 << (8 * self.bytes())) - 1,
        }
    }
}

impl fmt::Display for Dtype {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", &self.kind()[..1], 8 * self.bytes())
    }
}

impl FromStr for Dtype {
    type Err = String;

    /// Parses a name such as `f32`. NumPy's names, such as `float32`, are accepted too.
    fn from_str(name: &str) -> Result<Self, String> {
        let lower = name.to_ascii_lowercase();
        let is_named =
            |dtype: &Self| [dtype.to_string(), format!("{}{}", dtype.kind(), 8 * dtype.bytes())].contains(&lower);
        let all = || Self::ALL.map(|dtype| dtype.to_string()).join(", ");
        Self::ALL.into_iter().find(is_named).ok_or_else(|| format!("the types are {}", all()))
    }
}

/// Returns the file header for a row-major matrix in this machine's byte order. The cells follow it directly.
pub fn npy_header(dtype: Dtype, rows: usize, columns: usize) -> Vec<u8> {
    // The header's length must be a multiple of 64, and this length has room for any shape.
    const LENGTH: usize = 128;
    const START: &[u8] = b"\x93NUMPY\x01\x00";
    let order = if cfg!(target_endian = "little") { '<' } else { '>' };
    let code = format!("{order}{}{}", &dtype.kind()[..1], dtype.bytes());
    let fields = format!("{{'descr': '{code}', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    let text_length = LENGTH - START.len() - size_of::<u16>();
    let text = format!("{fields:0$}\n", text_length - 1);
    [START, &(text_length as u16).to_le_bytes(), text.as_bytes()].concat()
}

/// Writes distances as `dtype`. The caller must have checked that the type can hold them all.
pub fn write_npy_distances(distances: Distances<'_>, dtype: Dtype, mut output: impl Write) -> io::Result<()> {
    macro_rules! converted {
        ($cells:ident, $no_path:expr) => {
            match dtype {
                Dtype::F64 => write_as($cells, output, |d| if d == $no_path { f64::INFINITY } else { d as f64 }),
                Dtype::F32 => write_as($cells, output, |d| if d == $no_path { f32::INFINITY } else { d as f32 }),
                Dtype::U64 | Dtype::I64 => write_as($cells, output, |d| d as u64),
                Dtype::U32 | Dtype::I32 => write_as($cells, output, |d| d as u32),
                Dtype::U16 | Dtype::I16 => write_as($cells, output, |d| d as u16),
                Dtype::U8 => write_as($cells, output, |d| d as u8),
            }
        };
    }
    match (distances, dtype) {
        (Distances::U32(cells), Dtype::U32 | Dtype::I32) => output.write_all(cast_slice(cells)),
        (Distances::U64(cells), Dtype::U64 | Dtype::I64) => output.write_all(cast_slice(cells)),
        (Distances::F64(cells), Dtype::F64) => output.write_all(cast_slice(cells)),
        (Distances::U32(cells), _) => converted!(cells, u32::MAX),
        (Distances::U64(cells), _) => converted!(cells, u64::MAX),
        (Distances::F64(cells), _) => converted!(cells, f64::INFINITY),
    }
}

/// Writes predecessors as [`Dtype::I32`].
pub fn write_npy_predecessors(predecessors: &[i32], mut output: impl Write) -> io::Result<()> {
    output.write_all(cast_slice(predecessors))
}

fn write_as<W: Copy, T: Pod>(cells: &[W], mut output: impl Write, convert: impl Fn(W) -> T) -> io::Result<()> {
    let mut converted = Vec::new();
    cells.chunks(PORTION_CELLS).try_for_each(|portion| {
        converted.clear();
        converted.extend(portion.iter().map(|&cell| convert(cell)));
        output.write_all(cast_slice(&converted))
    })
}
