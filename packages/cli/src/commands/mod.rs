//! One module per command. Each has its `Args` and a `run`.

mod demo;
mod simulate;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Watch each protocol catch a stale price feed, on an embedded chain
    Demo(demo::Args),
    /// Play one round with the nodes' actions fixed, on an embedded chain
    Simulate(simulate::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Demo(args) => demo::run(args),
            Self::Simulate(args) => simulate::run(args),
        }
    }
}
