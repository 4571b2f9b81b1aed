//! `lookout owner`: the pool, the allowlist, the subscribers, the checkpoint and ownership itself.

use anyhow::Result;
use lookout_api::ExecuteMsg;
use lookout_toolkit::address;

use crate::amount::AmountArg;
use crate::client::{Client, Role};
use crate::output::Stderr;
use crate::sending::SendFlags;

#[derive(clap::Args)]
#[command(mut_args = |flag: clap::Arg| flag.global(true))]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    flags: SendFlags,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Take funds from the pool, short of the bounty of an open round
    WithdrawPool {
        #[command(flatten)]
        amount: AmountArg,
        /// Who receives them [default: the owner]
        #[arg(long, value_name = "ADDRESS")]
        to: Option<String>,
    },
    /// Let addresses take a seat
    Allow {
        #[arg(required = true, value_name = "ADDRESS")]
        addresses: Vec<String>,
    },
    /// Stop addresses from taking a seat; nodes on duty keep theirs
    Disallow {
        #[arg(required = true, value_name = "ADDRESS")]
        addresses: Vec<String>,
    },
    /// Have a contract notified of alerts, or change its gas limit
    AddSubscriber {
        address: String,
        /// The most gas that one notice may use
        #[arg(long, value_name = "GAS")]
        gas_limit: u64,
    },
    /// Stop notifying a contract
    RemoveSubscriber { address: String },
    /// Have new enclaves start from a later block, before the checkpoint's trusting period ends
    MoveCheckpoint {
        /// [default: the latest]
        #[arg(long)]
        height: Option<u64>,
    },
    /// Offer ownership to an address
    Propose { address: String },
    /// Take the offer of ownership back
    Cancel,
    /// Accept ownership, with the key that it was offered to
    Accept,
}

pub fn run(Args { action, flags }: Args) -> Result<()> {
    let profile = flags.connection.profile()?;
    for address in action.addresses() {
        address::check("the address", address, &profile.chain.prefix)?;
    }
    let role = match action {
        Action::Accept => Role::Heir,
        _ => Role::Owner,
    };
    let mut client = Client::open_as(role, profile, &flags.sending)?;
    let msg = action.into_message(&client)?;
    flags.report(client.submit(&flags.sending, &msg, vec![])?)
}

impl Action {
    fn addresses(&self) -> &[String] {
        match self {
            Self::WithdrawPool { to, .. } => to.as_slice(),
            Self::Allow { addresses } | Self::Disallow { addresses } => addresses,
            Self::AddSubscriber { address, .. }
            | Self::RemoveSubscriber { address }
            | Self::Propose { address } => std::slice::from_ref(address),
            Self::MoveCheckpoint { .. } | Self::Cancel | Self::Accept => &[],
        }
    }

    fn into_message(self, client: &Client) -> Result<ExecuteMsg> {
        let contract = &client.contract;
        Ok(match self {
            Self::WithdrawPool { amount, to } => {
                let coin =
                    (amount.typed()?).coin(contract.units(), &client.profile.chain, &Stderr)?;
                ExecuteMsg::WithdrawPool {
                    amount: coin.amount.try_into()?,
                    recipient: to,
                }
            }
            Self::Allow { addresses } => ExecuteMsg::UpdateAllowlist {
                add: addresses,
                remove: vec![],
            },
            Self::Disallow { addresses } => ExecuteMsg::UpdateAllowlist {
                add: vec![],
                remove: addresses,
            },
            Self::AddSubscriber { address, gas_limit } => {
                ExecuteMsg::AddSubscriber { address, gas_limit }
            }
            Self::RemoveSubscriber { address } => ExecuteMsg::RemoveSubscriber { address },
            Self::MoveCheckpoint { height } => {
                let height = height.map_or_else(|| contract.rpc.height(), Ok)?;
                let checkpoint = contract.rpc.checkpoint(height)?;
                ExecuteMsg::MoveCheckpoint { checkpoint }
            }
            Self::Propose { address } => ExecuteMsg::ProposeOwner {
                owner: Some(address),
            },
            Self::Cancel => ExecuteMsg::ProposeOwner { owner: None },
            Self::Accept => ExecuteMsg::AcceptOwner {},
        })
    }
}
