//! Records the *set-up*: the compiler, tools and machine that the gate's figures depend on besides the code.

use std::collections::BTreeSet;
use std::process::Command;
use std::{env, fs};

use anyhow::Result;
use reknit::internal::InstructionSet;
use reknit_harness_records::{cpu_generation, cpu_name};
use serde::{Deserialize, Serialize};

use crate::command::output_of;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Setup {
    pub compiler: String,
    pub flags: String,
    pub architecture: String,
    pub c_library: String,
    pub valgrind: String,
    /// Valgrind shows a CPU of its own, so only this class of the real one matters to the counts.
    pub vectors_under_valgrind: String,
    pub cpu: String,
    pub huge_pages: String,
}

impl Setup {
    pub fn here() -> Result<Self> {
        let ask = |program: &str, argument: &str| output_of(Command::new(program).arg(argument));
        let mut under_valgrind = Command::new("valgrind");
        under_valgrind.args(["--quiet", "--tool=none"]).arg(env::current_exe()?).arg("instruction-set");
        let huge_pages = fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled").unwrap_or_default();
        Ok(Self {
            compiler: ask("rustc", "--version")?,
            flags: env::var("RUSTFLAGS").unwrap_or_default(),
            architecture: env::consts::ARCH.into(),
            c_library: ask("getconf", "GNU_LIBC_VERSION").unwrap_or_else(|_| "not glibc".into()),
            valgrind: ask("valgrind", "--version")?,
            vectors_under_valgrind: output_of(&mut under_valgrind)?,
            cpu: cpu(),
            huge_pages: huge_pages.split(['[', ']']).nth(1).unwrap_or("unknown").into(),
        })
    }

    /// Lists every difference that prevents comparing a figure from this set-up with one from `old`.
    pub fn differences(&self, old: &Self) -> BTreeSet<String> {
        self.count_differences(old).into_iter().chain(self.time_differences(old)).collect()
    }

    /// Lists the differences from `old` that prevent comparing instruction counts.
    pub fn count_differences(&self, old: &Self) -> Vec<String> {
        differences([
            ("compiler", &self.compiler, &old.compiler),
            ("RUSTFLAGS", &self.flags, &old.flags),
            ("architecture", &self.architecture, &old.architecture),
            ("C library", &self.c_library, &old.c_library),
            ("valgrind", &self.valgrind, &old.valgrind),
            ("instruction set", &self.vectors_under_valgrind, &old.vectors_under_valgrind),
        ])
    }

    /// Lists the differences from `old` that prevent comparing ratios of times.
    pub fn time_differences(&self, old: &Self) -> Vec<String> {
        differences([
            ("compiler", &self.compiler, &old.compiler),
            ("RUSTFLAGS", &self.flags, &old.flags),
            ("CPU", &self.cpu, &old.cpu),
            ("huge-page setting", &self.huge_pages, &old.huge_pages),
        ])
    }
}

fn differences<const N: usize>(parts: [(&str, &String, &String); N]) -> Vec<String> {
    let changed = parts.into_iter().filter(|(_, new, old)| new != old);
    changed.map(|(part, new, old)| format!("the {part} is {new:?}, and the baseline's is {old:?}")).collect()
}

fn cpu() -> String {
    let parts = [cpu_name(), cpu_generation(), Some(InstructionSet::best().name().to_owned())];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
