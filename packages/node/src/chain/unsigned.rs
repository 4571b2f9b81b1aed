//! A transaction for someone else to sign, in the JSON that the SDK's `tx sign` reads.

use cosmwasm_std::{Binary, Coin, coins};
use serde_json::{Value, json};

use super::{ChainError, Msg, Sender, msg};

impl Sender {
    /// At the configured gas price. It has no timeout, as gathering signatures may take days.
    pub fn unsigned(&self, msgs: &[Msg], gas_limit: u64) -> Result<Value, ChainError> {
        let messages = msgs.iter().map(|msg| message(msg, self.address()));
        let price = &self.config().gas_price;
        Ok(json!({
            "body": {
                "messages": messages.collect::<Result<Vec<_>, _>>()?,
                "memo": "",
                "timeout_height": "0",
                "extension_options": [],
                "non_critical_extension_options": [],
            },
            "auth_info": {
                "signer_infos": [],
                "fee": {
                    "amount": list(&coins(price.fee(gas_limit), price.denom())),
                    "gas_limit": gas_limit.to_string(),
                    "payer": "",
                    "granter": "",
                },
            },
            "signatures": [],
        }))
    }
}

/// Protobuf's JSON has 64-bit numbers in quotes, and wasmd has a contract's message as it is.
fn message(msg: &Msg, sender: &str) -> Result<Value, ChainError> {
    let inline = |msg| serde_json::from_slice::<Value>(msg).map_err(ChainError::encode);
    Ok(match msg {
        Msg::Execute {
            contract,
            msg,
            funds,
        } => json!({
            "@type": "/cosmwasm.wasm.v1.MsgExecuteContract",
            "sender": sender,
            "contract": contract,
            "msg": inline(msg)?,
            "funds": list(funds),
        }),
        Msg::Store { wasm } => json!({
            "@type": "/cosmwasm.wasm.v1.MsgStoreCode",
            "sender": sender,
            "wasm_byte_code": Binary::new(msg::gzip(wasm.clone()).map_err(ChainError::encode)?),
        }),
        Msg::Instantiate {
            code_id,
            label,
            admin,
            msg,
            funds,
        } => json!({
            "@type": "/cosmwasm.wasm.v1.MsgInstantiateContract",
            "sender": sender,
            "admin": admin.as_deref().unwrap_or_default(),
            "code_id": code_id.to_string(),
            "label": label,
            "msg": inline(msg)?,
            "funds": list(funds),
        }),
        Msg::Migrate {
            contract,
            code_id,
            msg,
        } => json!({
            "@type": "/cosmwasm.wasm.v1.MsgMigrateContract",
            "sender": sender,
            "contract": contract,
            "code_id": code_id.to_string(),
            "msg": inline(msg)?,
        }),
        Msg::Send { to, amount } => json!({
            "@type": "/cosmos.bank.v1beta1.MsgSend",
            "from_address": sender,
            "to_address": to,
            "amount": list(amount),
        }),
    })
}

fn list(coins: &[Coin]) -> Value {
    let sorted = msg::coins(coins.to_vec()).into_iter();
    (sorted.map(|coin| json!({ "denom": coin.denom, "amount": coin.amount }))).collect()
}
