//! The limits of a disassembly, as a plan or a user sets them.

use reknit::Limits;
use serde::{Deserialize, Serialize};

/// The limits that override a contender's defaults.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LimitSettings {
    pub d_max: Option<usize>,
    pub i_max: Option<i64>,
    pub n_min: Option<usize>,
}

impl LimitSettings {
    pub(crate) fn over(self, limits: Limits) -> Limits {
        let limits = self.d_max.map_or(limits, |degree| limits.with_d_max(degree));
        let limits = self.i_max.map_or(limits, |edges| limits.with_i_max(edges));
        self.n_min.map_or(limits, |vertices| limits.with_n_min(vertices))
    }
}
