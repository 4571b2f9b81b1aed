//! `lookout payroll`: checking in and collecting by hand, and funding and owning a payroll.

mod deploy;
mod story;

use anyhow::{Context, Result, ensure};
use cosmwasm_std::{Coin, Uint128};
use lookout_node::chain::{Msg, Rpc};
use lookout_node::config::{Profile, Settings};
use lookout_node::units::Units;
use lookout_payroll::msg::ExecuteMsg;
use lookout_toolkit::address;
use lookout_toolkit::amount::TypedAmount;
use lookout_toolkit::payroll::Payroll;

use crate::amount::AmountArg;
use crate::client::Role;
use crate::output::Stderr;
use crate::payroll::PayrollFlag;
use crate::sending::SendFlags;

#[derive(clap::Args)]
#[command(mut_args = |flag: clap::Arg| flag.global(true))]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    payroll: PayrollFlag,
    #[command(flatten)]
    flags: SendFlags,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Add a payroll to a protocol that is already deployed
    Deploy(deploy::Args),
    #[command(flatten)]
    Send(Action),
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show that the node is awake in this epoch, as `lookout watch` does; a hot key may send it
    CheckIn,
    /// Have the node's wages paid to the node; any key may send it
    Collect,
    /// Add to the funds for wages
    Fund(AmountArg),
    /// As the owner, have funds that no node is earning set aside when this epoch ends
    Recall(Recall),
    /// As the owner, take what `recall` has set aside
    Withdraw {
        /// Who receives it [default: the owner]
        #[arg(long, value_name = "ADDRESS")]
        to: Option<String>,
    },
    /// Offer the payroll's ownership to an address
    Propose { address: String },
    /// Take the offer of ownership back
    Cancel,
    /// Accept the payroll's ownership, with the key that it was offered to
    Accept,
}

#[derive(clap::Args)]
#[command(mut_args = amount_unless_flagged)]
struct Recall {
    #[command(flatten)]
    amount: Option<AmountArg>,
    /// Recall all that can be, which ends the wages
    #[arg(long, conflicts_with_all = ["amount", "cancel"])]
    all: bool,
    /// Take this epoch's request back
    #[arg(long, conflicts_with = "amount")]
    cancel: bool,
}

/// `mut_arg` would move the amount behind its unit.
fn amount_unless_flagged(arg: clap::Arg) -> clap::Arg {
    match arg.get_id() == "amount" {
        true => (arg.required(false)).required_unless_present_any(["all", "cancel"]),
        false => arg,
    }
}

pub fn run(args: Args) -> Result<()> {
    let (flags, settings) = (&args.flags, args.flags.connection.settings()?);
    match args.command {
        Command::Deploy(addition) => {
            ensure!(!args.payroll.is_given(), "--payroll is not for deploy");
            deploy::run(&addition, settings.profile, flags)
        }
        Command::Send(action) => send(&action, &args.payroll, &settings, flags),
    }
}

fn send(action: &Action, flag: &PayrollFlag, settings: &Settings, flags: &SendFlags) -> Result<()> {
    let address = flag.address(settings)?.context(
        "no payroll is named; set `payroll` in the config file, before any table, or pass --payroll",
    )?;
    let (profile, chain) = (&settings.profile, &settings.profile.chain);
    action.check(&chain.prefix)?;
    let open = |rpc: &Rpc| Payroll::open(rpc, &address, profile.contract.as_deref());
    let holder = |rpc: &Rpc| match action.role() {
        Role::Anyone => Ok(None),
        Role::Node => Ok(profile.node.clone()),
        role => Ok(role.among(open(rpc)?.ownership(None)?)),
    };
    let mut sender = (flags.sending).sender_finding(chain, profile.key.as_ref(), holder)?;
    let units = sender.rpc().units(&open(sender.rpc())?.terms.denom);
    let (msg, funds) = action.message(profile, sender.address(), &units)?;
    let sent = (flags.sending).send(&mut sender, &[Msg::execute(&address, &msg, funds)?])?;
    flags.report(sent.map(|it| story::tell(it.of(&address), &units)))
}

impl Action {
    fn role(&self) -> Role {
        match self {
            Self::CheckIn | Self::Collect => Role::Node,
            Self::Fund(_) => Role::Anyone,
            Self::Accept => Role::Heir,
            Self::Recall(_) | Self::Withdraw { .. } | Self::Propose { .. } | Self::Cancel => {
                Role::Owner
            }
        }
    }

    /// Refuses what is wrong on any chain.
    fn check(&self, prefix: &str) -> Result<()> {
        match self {
            Self::Withdraw { to: Some(address) } | Self::Propose { address } => {
                address::check("the address", address, prefix)
            }
            _ => self.amount().map(drop),
        }
    }

    fn amount(&self) -> Result<Option<TypedAmount>> {
        match self {
            Self::Fund(amount) => amount.typed().map(Some),
            Self::Recall(recall) => recall.amount.as_ref().map(AmountArg::typed).transpose(),
            _ => Ok(None),
        }
    }

    /// With the coins that go with it.
    fn message(
        &self,
        profile: &Profile,
        sender: &str,
        units: &Units,
    ) -> Result<(ExecuteMsg, Vec<Coin>)> {
        let node = profile.node.clone().filter(|node| node != sender);
        let coin = (self
            .amount()?
            .map(|it| it.coin(units, &profile.chain, &Stderr)))
        .transpose()?;
        let msg = match self {
            Self::Fund(_) => return Ok((ExecuteMsg::Fund {}, Vec::from_iter(coin))),
            Self::CheckIn => ExecuteMsg::CheckIn { node },
            Self::Collect => ExecuteMsg::Collect { node },
            Self::Recall(recall) => ExecuteMsg::Recall {
                amount: match coin {
                    Some(coin) => coin.amount.try_into()?,
                    None if recall.all => Uint128::MAX,
                    None => Uint128::zero(),
                },
            },
            Self::Withdraw { to } => ExecuteMsg::WithdrawFunds {
                recipient: to.clone(),
            },
            Self::Propose { address } => ExecuteMsg::ProposeOwner {
                owner: Some(address.clone()),
            },
            Self::Cancel => ExecuteMsg::ProposeOwner { owner: None },
            Self::Accept => ExecuteMsg::AcceptOwner {},
        };
        Ok((msg, vec![]))
    }
}
