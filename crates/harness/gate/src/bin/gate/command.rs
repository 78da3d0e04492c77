//! Runs external programs, such as cargo and git, and captures their output.

use std::env;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// Runs the command and returns its standard output, trimmed. Its errors go to our standard error.
pub fn output_of(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program} failed ({})", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Builds a command for the cargo that started the gate. `arguments` are split at spaces.
pub fn cargo(arguments: &str) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(arguments.split(' '));
    // Otherwise gungraun calls `setarch -R`, which Docker's default seccomp profile denies. Valgrind lays out the
    // program's memory itself, so the counts do not depend on it. The gate of an older commit inherits the setting.
    cargo.env("GUNGRAUN_ALLOW_ASLR", "yes");
    cargo
}
