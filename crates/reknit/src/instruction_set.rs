//! The choice of vector instructions at run time.

use pulp::Arch;

/// Vector instructions that this CPU can run. All give the same bytes.
#[derive(Debug, Clone, Copy)]
pub struct InstructionSet(pub(crate) Arch);

impl InstructionSet {
    /// The widest set.
    pub fn best() -> Self {
        Self(Arch::new())
    }

    /// Every set, from the plain one to the widest.
    pub fn available() -> Vec<Self> {
        let mut sets = vec![Self(Arch::Scalar)];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        sets.extend(pulp::x86::V3::try_new().map(|simd| Self(Arch::V3(simd))));
        sets.push(Self::best());
        sets.dedup();
        sets
    }

    /// `plain`, `avx2`, `avx512`, `neon`, or `vector` for any other.
    pub fn name(self) -> &'static str {
        match self.0 {
            Arch::Scalar => "plain",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Arch::V3(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Arch::V4(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Arch::Neon(_) => "neon",
            _ => "vector",
        }
    }

    /// Compiles `work` once for each set and runs this one's. Only code inlined into it is affected.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.dispatch(work)
    }
}

impl PartialEq for InstructionSet {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for InstructionSet {}
