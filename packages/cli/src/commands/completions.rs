//! `lookout completions`

use anyhow::Result;
use clap_complete::{Shell, generate};

use crate::output::print;

#[derive(clap::Args)]
pub struct Args {
    shell: Shell,
}

pub fn run(Args { shell }: Args, mut lookout: clap::Command) -> Result<()> {
    let mut script = Vec::new();
    generate(shell, &mut lookout, "lookout", &mut script);
    print(&script)
}
