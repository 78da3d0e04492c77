//! `reknit completions`

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

/// Print a script that completes reknit's arguments in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  reknit completions bash > ~/.local/share/bash-completion/completions/reknit")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "reknit", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
