//! `lookout migrate`: new code for one of Lookout's contracts, which keeps its state.

mod code;
mod target;

use std::fmt;

use anyhow::Result;
use cosmwasm_std::HexBinary;
use lookout_node::chain::Msg;
use lookout_toolkit::terms::row;
use serde::Serialize;

use self::code::{Named, NewCode, explain};
use self::target::Target;
use crate::connection;
use crate::consent::Consent;
use crate::output::progress;
use crate::sending::SendFlags;
use crate::transaction::Transaction;

#[derive(clap::Args)]
#[command(mut_arg("contract", |flag| flag.help("The contract to migrate [default: the config file's protocol]")))]
pub struct Args {
    /// The new code: its id, or a Wasm file, which is stored unless the chain has it
    code: Named,
    /// Migrate without asking
    #[arg(long)]
    yes: bool,
    #[command(flatten)]
    flags: SendFlags,
}

#[derive(Serialize)]
struct Report {
    contract: String,
    name: String,
    old_code_id: u64,
    old_checksum: HexBinary,
    /// `None` in a dry run with code that is not stored yet.
    new_code_id: Option<u64>,
    new_checksum: HexBinary,
    #[serde(flatten)]
    transaction: Transaction,
}

pub fn run(Args { code, yes, flags }: Args) -> Result<()> {
    let (profile, sending) = (flags.connection.profile()?, &flags.sending);
    let (address, code) = (connection::contract(&profile)?, code.read()?);
    let mut sender = sending.sender_finding(&profile.chain, profile.key.as_ref(), |rpc| {
        Ok(Some(Target::read(rpc, address)?.admin))
    })?;
    let target = Target::read(sender.rpc(), address)?;
    let code = code.look_up(sender.rpc())?;
    target.require_admin(sender.address())?;
    target.require_successor(&code)?;

    let mut migration = Migration { target, code };
    progress(&migration);
    if sending.is_live() {
        // Nobody is asked to agree to what would fail.
        sender.simulate(&[migration.next_step()]).map_err(explain)?;
        Consent::new(yes)?.ask("Migrate?")?;
        migration.code.store(&mut sender)?;
    } else if migration.code.id.is_none() {
        // A simulation cannot run code that it has only just stored, nor is the code's id known.
        progress("This only stores the code. Once it is stored, run the command again.");
    }
    match sending.send(&mut sender, &[migration.next_step()])? {
        Some(transaction) => flags.output.print(&migration.report(transaction)),
        None => Ok(()),
    }
}

struct Migration {
    target: Target,
    code: NewCode,
}

impl Migration {
    fn next_step(&self) -> Msg {
        let migrate = |code_id| Msg::Migrate {
            contract: self.target.address.clone(),
            code_id,
            msg: b"{}".into(),
        };
        self.code.id.map_or_else(|| self.code.upload(), migrate)
    }

    fn report(self, transaction: Transaction) -> Report {
        Report {
            transaction: transaction.of(&self.target.address),
            contract: self.target.address,
            name: self.target.version.contract,
            old_code_id: self.target.code_id,
            old_checksum: self.target.checksum.into(),
            new_code_id: self.code.id,
            new_checksum: self.code.checksum.into(),
        }
    }
}

impl fmt::Display for Migration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { target, code } = self;
        let [old, new] = [target.checksum, code.checksum].map(HexBinary::from);
        let (name, version) = (&target.version.contract, &target.version.version);
        let id = (code.id).map_or("not stored yet".into(), |id| format!("code {id}"));
        writeln!(f, "Contract {}", target.address)?;
        row(f, "is", format_args!("{name} {version}"))?;
        row(f, "admin", &target.admin)?;
        row(
            f,
            "old code",
            format_args!("{old}, code {}", target.code_id),
        )?;
        row(f, "new code", format_args!("{new}, {id}"))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (old, Some(new)) = (self.old_code_id, self.new_code_id) {
            writeln!(f, "{} moved from code {old} to code {new}.", self.contract)?;
        }
        self.transaction.fmt(f)
    }
}
