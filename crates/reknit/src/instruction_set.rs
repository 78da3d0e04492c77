//! Chooses the SIMD instruction set at run time, and runs code that was compiled for it.

use fearless_simd::Level;
use reknit_system::streaming::Vectors;

/// A SIMD instruction set that this CPU supports. All sets give byte-identical results.
#[derive(Debug, Clone, Copy)]
pub struct InstructionSet(pub(crate) Level);

impl InstructionSet {
    /// The widest set that this CPU supports.
    pub fn best() -> Self {
        Self(Level::new())
    }

    /// The sets that this CPU supports, from the plain one to the widest.
    pub fn available() -> Vec<Self> {
        let mut sets = vec![Self(Level::baseline())];
        #[cfg(target_arch = "x86_64")]
        sets.extend(Level::new().as_avx2().map(|simd| Self(Level::Avx2(simd))));
        sets.push(Self::best());
        sets.dedup();
        sets
    }

    /// The set's name: `avx512`, `avx2` or `plain`. The plain set is what every CPU of the architecture has, which is
    /// SSE2 on x86-64 and NEON on ARM.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            _ => "plain",
        }
    }
}

/// The widest vectors that `level` can store.
#[inline(always)]
pub(crate) fn widest_vectors(level: Level) -> Vectors {
    match level {
        #[cfg(target_arch = "x86_64")]
        Level::Avx512(_) => Vectors::Avx512,
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(_) => Vectors::Avx2,
        _ => Vectors::Plain,
    }
}

impl PartialEq for InstructionSet {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for InstructionSet {}

/// Compiles `$work` once for each instruction set, and runs the version for `$set`. Inside `$work`, `$simd` is the
/// set's token. Only code that is inlined into `$work` is compiled with the set's instructions.
#[cfg(target_arch = "x86_64")]
macro_rules! with_simd {
    ($set:expr, $simd:ident => $work:expr) => {{
        use fearless_simd::{Level, Simd};
        match $set.0 {
            Level::Avx512($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            Level::Avx2($simd) => $simd.vectorize(
                #[inline(always)]
                || $work,
            ),
            // The dispatch macro of `fearless_simd` would compile everything a fourth time, for SSE4.2.
            level => {
                let $simd = level.as_sse2().expect("SSE2 is part of x86-64");
                $work
            }
        }
    }};
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! with_simd {
    ($set:expr, $simd:ident => $work:expr) => {
        fearless_simd::dispatch!($set.0, $simd => $work)
    };
}

pub(crate) use with_simd;
