//! `lookout completions`

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::{Shell, generate};

use crate::Cli;
use crate::output::print;

#[derive(clap::Args)]
pub struct Args {
    shell: Shell,
}

pub fn run(Args { shell }: Args) -> Result<()> {
    let mut script = Vec::new();
    generate(shell, &mut Cli::command(), "lookout", &mut script);
    print(&script)
}
