//! The output of `--generate-only`.

use anyhow::{Context, Result, bail};
use cosmwasm_std::{BankMsg, CosmosMsg, WasmMsg};
use lookout_node::chain::{Msg, Sender};
use lookout_toolkit::text::printable;

use crate::output::{print_json, progress, warn};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// msgs if the sender is a contract, and tx if not
    Auto,
    /// An unsigned transaction, for the chain's own `tx sign`
    Tx,
    /// A list of CosmosMsg, for the `msgs` of a cw3 multisig's `propose`
    #[value(alias = "cw3")]
    Msgs,
}

/// `gas_limit` is an error if the messages would fail now.
pub fn print(format: Format, sender: &Sender, msgs: &[Msg], gas_limit: Result<u64>) -> Result<()> {
    let is_for_contract = match format {
        Format::Auto => sender.rpc().is_contract(sender.address())?,
        Format::Tx => false,
        Format::Msgs => true,
    };
    let address = printable(sender.address());
    if is_for_contract {
        let msgs: Vec<_> = msgs.iter().map(for_contract).collect::<Result<_>>()?;
        // A proposal runs later, and may follow another that makes it valid.
        if let Err(error) = gas_limit {
            warn(format_args!("this would fail if it ran now: {error:#}"));
        }
        progress(format_args!(
            "Nothing was sent. Propose these to {address}:"
        ));
        return print_json(&msgs);
    }
    let gas_limit = gas_limit.context(
        "nothing was printed, as the simulation failed; if the transaction is for later, give its \
         gas limit with --gas",
    )?;
    progress(format_args!("Nothing was sent. Have {address} sign this:"));
    print_json(&sender.unsigned(msgs, gas_limit)?)
}

fn for_contract(msg: &Msg) -> Result<CosmosMsg> {
    Ok(match msg.clone() {
        Msg::Execute {
            contract,
            msg,
            funds,
        } => CosmosMsg::Wasm(WasmMsg::Execute {
            contract_addr: contract,
            msg: msg.into(),
            funds,
        }),
        Msg::Instantiate {
            code_id,
            label,
            admin,
            msg,
            funds,
        } => CosmosMsg::Wasm(WasmMsg::Instantiate {
            admin,
            code_id,
            msg: msg.into(),
            funds,
            label,
        }),
        Msg::Migrate {
            contract,
            code_id,
            msg,
        } => CosmosMsg::Wasm(WasmMsg::Migrate {
            contract_addr: contract,
            new_code_id: code_id,
            msg: msg.into(),
        }),
        Msg::Send { to, amount } => CosmosMsg::Bank(BankMsg::Send {
            to_address: to,
            amount,
        }),
        Msg::Store { .. } => bail!(
            "a cw3 multisig cannot store code; store it from any account or by governance, and give \
             its code id"
        ),
    })
}
