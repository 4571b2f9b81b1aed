//! What a guardian is to send: calls of contracts, and the chain's other messages.

use anyhow::{Error, Result, bail, ensure};
use cosmwasm_std::{AnyMsg, BankMsg, Binary, CosmosMsg, WasmMsg};
use serde::Deserialize;

use super::{Body, Funds};
use crate::address;
use crate::template::{self, Addresses};

/// One call as `contract`, `msg` and `funds`, or any messages as `msgs`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Messages {
    pub contract: Option<String>,
    pub msg: Option<Body>,
    pub funds: Option<Funds>,
    pub msgs: Option<Vec<Message>>,
}

impl Messages {
    pub fn into_list(self) -> Result<Vec<Message>> {
        match (
            Message::call(self.contract, self.msg, self.funds)?,
            self.msgs,
        ) {
            (Some(call), None) => Ok(vec![call]),
            (None, Some(list)) => Ok(list),
            _ => bail!("give either `contract` and `msg`, or `msgs`"),
        }
    }
}

/// As [`CosmosMsg`], with nothing in base64 but protobuf.
#[derive(Deserialize)]
#[serde(try_from = "MessageTable")]
pub struct Message(Kind);

enum Kind {
    Wasm(Wasm),
    Bank(Bank),
    Any(Any),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MessageTable {
    contract: Option<String>,
    msg: Option<Body>,
    funds: Option<Funds>,
    wasm: Option<Wasm>,
    bank: Option<Bank>,
    any: Option<Any>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
enum Wasm {
    Execute {
        contract_addr: String,
        msg: Body,
        #[serde(default)]
        funds: Funds,
    },
    Migrate {
        contract_addr: String,
        new_code_id: u64,
        msg: Body,
    },
    UpdateAdmin {
        contract_addr: String,
        admin: String,
    },
    ClearAdmin {
        contract_addr: String,
    },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
enum Bank {
    Send { to_address: String, amount: Funds },
    Burn { amount: Funds },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Any {
    type_url: String,
    value: Binary,
}

impl TryFrom<MessageTable> for Message {
    type Error = Error;

    fn try_from(table: MessageTable) -> Result<Self> {
        let call = Self::call(table.contract, table.msg, table.funds)?;
        match (call, table.wasm, table.bank, table.any) {
            (Some(call), None, None, None) => Ok(call),
            (None, Some(wasm), None, None) => Ok(Self(Kind::Wasm(wasm))),
            (None, None, Some(bank), None) => Ok(Self(Kind::Bank(bank))),
            (None, None, None, Some(any)) => Ok(Self(Kind::Any(any))),
            _ => bail!("give exactly one of `contract` with `msg`, `wasm`, `bank` and `any`"),
        }
    }
}

impl Message {
    fn call(to: Option<String>, msg: Option<Body>, funds: Option<Funds>) -> Result<Option<Self>> {
        match (to, msg, funds) {
            (Some(contract_addr), Some(msg), funds) => Ok(Some(Self(Kind::Wasm(Wasm::Execute {
                contract_addr,
                msg,
                funds: funds.unwrap_or_default(),
            })))),
            (None, None, None) => Ok(None),
            _ => bail!("a call needs both `contract` and `msg`"),
        }
    }

    /// `prefix` is that of the chain's addresses.
    pub fn encode(&self, addresses: &Addresses, prefix: &str) -> Result<CosmosMsg> {
        let resolve = |name: &str, text: &str| {
            let address = template::fill(text, addresses);
            ensure!(
                !address.contains("${"),
                "{name} is a placeholder that is not replaced here"
            );
            address::check(name, &address, prefix).map(|()| address)
        };
        Ok(match &self.0 {
            Kind::Wasm(wasm) => wasm.encode(addresses, resolve)?.into(),
            Kind::Bank(Bank::Send { to_address, amount }) => CosmosMsg::Bank(BankMsg::Send {
                to_address: resolve("to_address", to_address)?,
                amount: amount.0.clone(),
            }),
            Kind::Bank(Bank::Burn { amount }) => CosmosMsg::Bank(BankMsg::Burn {
                amount: amount.0.clone(),
            }),
            Kind::Any(Any { type_url, value }) => {
                let example = "/cosmos.bank.v1beta1.MsgSend";
                ensure!(type_url.starts_with('/'), "a type_url is like {example}");
                let (type_url, value) = (type_url.clone(), value.clone());
                CosmosMsg::Any(AnyMsg { type_url, value })
            }
        })
    }
}

impl Wasm {
    fn encode(
        &self,
        addresses: &Addresses,
        resolve: impl Fn(&str, &str) -> Result<String>,
    ) -> Result<WasmMsg> {
        let (Self::Execute { contract_addr, .. }
        | Self::Migrate { contract_addr, .. }
        | Self::UpdateAdmin { contract_addr, .. }
        | Self::ClearAdmin { contract_addr }) = self;
        let contract_addr = resolve("the target", contract_addr)?;
        Ok(match self {
            Self::Execute { msg, funds, .. } => WasmMsg::Execute {
                contract_addr,
                msg: msg.encode(addresses)?,
                funds: funds.0.clone(),
            },
            Self::Migrate {
                new_code_id, msg, ..
            } => WasmMsg::Migrate {
                contract_addr,
                new_code_id: *new_code_id,
                msg: msg.encode(addresses)?,
            },
            Self::UpdateAdmin { admin, .. } => WasmMsg::UpdateAdmin {
                contract_addr,
                admin: resolve("admin", admin)?,
            },
            Self::ClearAdmin { .. } => WasmMsg::ClearAdmin { contract_addr },
        })
    }
}
