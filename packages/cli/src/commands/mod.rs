//! One module per command or family of commands. Each has its `Args` or `Command`, and a `run`.

mod alert;
mod breaker;
mod completions;
mod condition;
mod demo;
mod deploy;
mod enclave;
mod guardian;
mod init;
mod inspect;
mod keys;
mod migrate;
mod node;
mod notify;
mod owner;
mod payroll;
mod plan;
mod send;
mod simulate;
mod status;
mod sweep;
mod upkeep;
mod verify;
mod watch;

use clap::CommandFactory;

/// Bribery-resistant alerting for CosmWasm chains
#[derive(clap::Parser)]
#[command(name = "lookout", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
pub enum Command {
    /// Watch a stale price feed pause a market, and each protocol make the silent pay, on an embedded chain
    Demo(demo::Args),
    /// Price silence in each protocol, or find the terms that protect a sum
    Plan(plan::Args),
    /// Play a round with the nodes' actions fixed, or against a briber, on an embedded chain
    Simulate(simulate::Args),
    /// Search for each protocol's cheapest attack, over a range of nodes
    Sweep(sweep::Args),
    /// Decode signed evidence, without a chain
    #[command(subcommand)]
    Inspect(inspect::Command),
    /// Write a node's config file or a deploy file, from an endpoint or a chain-registry file
    Init(init::Args),
    /// Make a key, or show its address
    #[command(subcommand)]
    Keys(keys::Command),
    /// Send coins to an address
    Send(send::Args),
    /// Explore a contract's state, and try conditions on it, with no deployment or key
    #[command(subcommand)]
    Condition(condition::Command),
    /// Check a deploy file, price silence, and create the contracts
    Deploy(deploy::Args),
    /// Say what a deployment watches and does, and each way in which it could fail you
    Verify(verify::Args),
    /// Show a deployment's round, cost of silence, funds and alerts, and one node
    Status(status::Args),
    #[command(flatten)]
    Node(node::Command),
    /// Run a node: watch, alert, settle and claim, unattended
    Watch(watch::Args),
    /// Try the watcher's notifications
    #[command(subcommand)]
    Notify(notify::Command),
    /// Register a node's enclave, or run one for development
    #[command(subcommand)]
    Enclave(enclave::Command),
    /// Send one alert by hand, in the node's next window
    Alert(alert::Args),
    #[command(flatten)]
    Upkeep(upkeep::Command),
    /// Manage the pool, the allowlist, the subscribers, the checkpoint and ownership
    Owner(owner::Args),
    /// Rehearse a guardian's actions, report an incident to it, or manage it
    Guardian(guardian::Args),
    /// Check in and collect wages by hand, or fund and manage a payroll
    Payroll(payroll::Args),
    /// Reset a circuit breaker
    Breaker(breaker::Args),
    /// Move a Lookout contract to other code, as its admin
    Migrate(migrate::Args),
    /// Print a script that makes your shell complete these commands
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Demo(args) => demo::run(args),
            Self::Plan(args) => plan::run(args),
            Self::Sweep(args) => sweep::run(args),
            Self::Simulate(args) => simulate::run(args),
            Self::Inspect(command) => inspect::run(command),
            Self::Init(args) => init::run(args),
            Self::Keys(command) => keys::run(command),
            Self::Send(args) => send::run(args),
            Self::Condition(command) => condition::run(command),
            Self::Deploy(args) => deploy::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Status(args) => status::run(args),
            Self::Node(command) => node::run(command),
            Self::Watch(args) => watch::run(args),
            Self::Notify(command) => notify::run(command),
            Self::Enclave(command) => enclave::run(command),
            Self::Alert(args) => alert::run(args),
            Self::Upkeep(command) => upkeep::run(command),
            Self::Owner(args) => owner::run(args),
            Self::Guardian(args) => guardian::run(args),
            Self::Payroll(args) => payroll::run(args),
            Self::Breaker(args) => breaker::run(args),
            Self::Migrate(args) => migrate::run(args),
            Self::Completions(args) => completions::run(args, Cli::command()),
        }
    }
}
