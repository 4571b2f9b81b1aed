//! `lookout guardian deploy`: a guardian for a protocol that is already deployed.

use std::path::PathBuf;

use anyhow::Result;
use lookout_deploy::{GuardianAddition, Options, PartialFile};
use lookout_node::config::Profile;

use crate::client::{Client, Role};
use crate::connection;
use crate::deploying::{self, Launch};
use crate::output::{Stderr, progress};
use crate::sending::SendFlags;

#[derive(clap::Args)]
pub struct Args {
    /// A file with a deploy file's [guardian] table; examples/guardian.toml is one
    file: PathBuf,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
    /// Take terms and code that look like a mistake
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args, profile: Profile, flags: &SendFlags) -> Result<()> {
    let options = Options::new(deploying::purpose(&flags.sending)).forced(args.force);
    let file = PartialFile::read(&args.file)?;
    let protocol = connection::contract(&profile)?;
    let addition = GuardianAddition::load(file, &profile.chain, protocol, options)?;
    progress(&addition);

    let launch = Launch::new(args.yes, &flags.sending, &flags.output)?;
    let client = Client::open_as(Role::Owner, profile, &flags.sending)?;
    launch.carry_out(
        addition.prepare(client.sender, &Stderr)?,
        &client.profile.chain.id,
    )
}
