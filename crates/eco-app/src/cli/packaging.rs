//! What a shell and `man` need to know of the command line.

use std::path::Path;

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use super::{Arguments, Console};

pub fn completions(shell: Shell, console: &Console) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "sylva", &mut script);
    let script = String::from_utf8(script)?;
    console.conclude(&json!({"script": script}), &script)
}

pub fn manual(folder: &Path, console: &Console) -> Result<()> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), folder))
        .with_context(|| format!("{}: the manual pages cannot be written", folder.display()))?;
    console.conclude(&json!({}), &format!("The manual pages are in {}.", folder.display()))
}
