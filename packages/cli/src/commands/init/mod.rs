//! `lookout init`: writes a node's config or a deploy file for a chain.

mod archive;
mod chain;
mod denominations;
mod deploy;
mod draft;
mod endpoint;
mod evidence;
mod key;
mod node;
mod payroll;
mod registry;
mod report;
mod shell;
mod terms;
mod units;

use std::path::PathBuf;

use anyhow::Result;

use self::chain::{Chain, ChainFlags};
use self::deploy::DeployFlags;
use self::draft::Draft;
use self::key::{KeyChoice, KeyFlags};
use self::node::NodeFlags;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {
    /// Write a deploy file, instead of the config of a node or an operator
    #[arg(long)]
    deploy: bool,
    /// Where to write it; an existing file is never overwritten [default: lookout.toml, or deploy.toml]
    #[arg(long, value_name = "PATH")]
    file: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten, next_help_heading = "The chain")]
    chain: Box<ChainFlags>,
    #[command(flatten, next_help_heading = "The key")]
    key: Box<KeyFlags>,
    #[command(flatten, next_help_heading = "For a node's config")]
    node: Box<NodeFlags>,
    #[command(flatten, next_help_heading = "With --deploy")]
    deployment: Box<DeployFlags>,
}

pub fn run(args: Args) -> Result<()> {
    let (file, key_file) = match args.deploy {
        true => ("deploy.toml", "operator.key"),
        false => (node::USUAL_FILE, "node.key"),
    };
    let draft = Draft::new(args.file.unwrap_or(file.into()))?;
    let chain = Chain::learn(*args.chain)?;
    let key = KeyChoice::new(*args.key, key_file, &chain, &draft)?;
    let report = match args.deploy {
        true => deploy::write(draft, *args.deployment, &chain, &key)?,
        false => node::write(draft, *args.node, &chain, &key)?,
    };
    args.output.print(&report)
}
