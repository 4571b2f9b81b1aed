//! `lookout payroll deploy`: a payroll for a protocol that is already deployed.

use std::path::PathBuf;

use anyhow::Result;
use lookout_deploy::{Options, PartialFile, PayrollAddition};
use lookout_node::config::Profile;

use crate::client::{Client, Role};
use crate::deploying::{self, Launch};
use crate::output::{Stderr, progress};
use crate::sending::SendFlags;

#[derive(clap::Args)]
pub struct Args {
    /// A file with a deploy file's [payroll] table, which examples/deploy.toml explains
    file: PathBuf,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
    /// Make a second payroll for the protocol, or use code that does not look like a payroll's
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args, profile: Profile, flags: &SendFlags) -> Result<()> {
    let options = Options::new(deploying::purpose(&flags.sending)).forced(args.force);
    let file = PartialFile::read(&args.file)?;
    let client = Client::open_as(Role::Owner, profile, &flags.sending)?;
    let (chain, protocol) = (&client.profile.chain, &client.contract.address);
    let addition = PayrollAddition::load(file, chain, protocol, options, &Stderr)?;
    progress(&addition);

    let launch = Launch::new(args.yes, &flags.sending, &flags.output)?;
    launch.carry_out(addition.prepare(client.sender, &Stderr)?, &chain.id)
}
