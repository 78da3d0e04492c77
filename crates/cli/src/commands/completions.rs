//! `reknit completions`

use std::io::{self, Write};

use clap_complete::Shell;

/// Print a tab-completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(reknit completions bash)    # in ~/.bashrc, for every new shell")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args, all: &clap::Command) -> anyhow::Result<()> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    // It would offer the hidden subcommands too.
    let shown = all.get_subcommands().filter(|command| !command.is_hide_set()).cloned();
    let mut command = clap::Command::new("reknit").version(env!("CARGO_PKG_VERSION")).subcommands(shown);
    clap_complete::generate(args.shell, &mut command, "reknit", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
