//! What becomes of a command's messages: they are sent, simulated, or printed for others to sign.

mod unsigned;

use std::num::NonZeroU64;

use anyhow::{Result, bail, ensure};
use lookout_node::chain::{Estimate, Msg, Rpc, Sender, Simulation};
use lookout_node::config::{ChainConfig, KeySource};
use lookout_toolkit::address;

use self::unsigned::Format;
use crate::connection::{self, Connection};
use crate::output::{Output, progress};
use crate::transaction::Transaction;

/// The flags of every command that sends a transaction.
#[derive(clap::Args)]
pub struct SendFlags {
    #[command(flatten)]
    pub connection: Connection,
    #[command(flatten)]
    pub sending: Sending,
    #[command(flatten)]
    pub output: Output,
}

impl SendFlags {
    /// Prints nothing more after `--generate-only`.
    pub fn report(&self, transaction: Option<Transaction>) -> Result<()> {
        transaction.map_or(Ok(()), |it| self.output.print(&it))
    }
}

#[derive(Clone, Default, clap::Args)]
pub struct Sending {
    /// Send nothing, and print JSON for a multisig or the chain's own client; needs no key
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    generate_only: Option<Format>,
    /// Send nothing, and tell what the transaction would do and cost; needs no key
    #[arg(long)]
    dry_run: bool,
    /// With --generate-only or --dry-run: who is to send it, in place of the key
    #[arg(long, value_name = "ADDRESS")]
    from: Option<String>,
    /// With --generate-only: the gas limit, for a transaction that cannot be simulated yet
    #[arg(long, value_name = "GAS")]
    gas: Option<NonZeroU64>,
}

impl Sending {
    /// Whether anything is really sent.
    pub fn is_live(&self) -> bool {
        !self.dry_run && !self.is_generate_only()
    }

    pub fn is_generate_only(&self) -> bool {
        self.generate_only.is_some()
    }

    pub fn names_sender(&self) -> bool {
        self.from.is_some()
    }

    /// `role` is the account that alone may send the messages, such as an owner. Unless the
    /// transaction is live, the sender may have no key.
    pub fn sender(
        &self,
        chain: &ChainConfig,
        key: Option<&KeySource>,
        role: Option<&str>,
    ) -> Result<Sender> {
        self.sender_finding(chain, key, |_| Ok(role.map(Into::into)))
    }

    /// As [`Self::sender`], for a role that is looked up only if it is needed.
    pub fn sender_finding(
        &self,
        chain: &ChainConfig,
        key: Option<&KeySource>,
        role: impl FnOnce(&Rpc) -> Result<Option<String>>,
    ) -> Result<Sender> {
        self.check(&chain.prefix)?;
        // A dry run foretells what the same command would do, so it acts as the key does.
        if self.is_live() || (self.dry_run && self.from.is_none() && key.is_some()) {
            return connection::sender_on(chain, key);
        }
        let rpc = Rpc::new(chain);
        let address = match &self.from {
            Some(from) => Some(from.clone()),
            None => role(&rpc)?,
        };
        match (address, key) {
            (Some(address), _) => Ok(Sender::keyless(rpc, &address, chain)),
            (None, Some(_)) => connection::sender_on(chain, key),
            (None, None) => bail!("no sender is named; pass its address with --from, or a key"),
        }
    }

    /// clap would miss these where one flag stands before a subcommand and the other after it.
    fn check(&self, prefix: &str) -> Result<()> {
        ensure!(
            !(self.dry_run && self.is_generate_only()),
            "--dry-run and --generate-only cannot be used together"
        );
        ensure!(
            self.from.is_none() || !self.is_live(),
            "--from is for --generate-only and --dry-run; a real transaction comes from the key"
        );
        ensure!(
            self.gas.is_none() || self.is_generate_only(),
            "--gas is for --generate-only; otherwise a simulation finds the gas"
        );
        (self.from.iter()).try_for_each(|from| address::check("--from", from, prefix))
    }

    /// `None` if it has printed them unsigned, after which standard output must get nothing more.
    pub fn send(&self, sender: &mut Sender, msgs: &[Msg]) -> Result<Option<Transaction>> {
        self.send_reserving(sender, msgs, |_| 0)
    }

    /// As [`Self::send`], with more gas for what a simulation cannot be trusted to show.
    pub fn send_reserving(
        &self,
        sender: &mut Sender,
        msgs: &[Msg],
        reserve: impl FnOnce(&Simulation) -> u64,
    ) -> Result<Option<Transaction>> {
        if self.is_live() {
            let receipt = sender.send_reserving(msgs, reserve)?;
            return Ok(Some(Transaction::landed(receipt, sender.rpc())));
        }
        let estimate = |sender: &mut Sender| Ok(sender.estimate(msgs, reserve)?);
        self.foresee(sender, msgs, estimate)
    }

    /// For a mode that is not live, and messages whose cost is found in another way.
    pub fn foresee(
        &self,
        sender: &mut Sender,
        msgs: &[Msg],
        estimate: impl FnOnce(&mut Sender) -> Result<Estimate>,
    ) -> Result<Option<Transaction>> {
        let Some(format) = self.generate_only else {
            let address = sender.address();
            progress(format_args!("A dry run as {address}, which sends nothing:"));
            return Ok(Some(Transaction::simulated(estimate(sender)?, sender)));
        };
        let gas_limit = match self.gas {
            Some(gas) => Ok(gas.get()),
            None => estimate(sender).map(|it| it.gas_limit),
        };
        unsigned::print(format, sender, msgs, gas_limit).map(|()| None)
    }
}
