//! The messages that Lookout sends, and their protobuf form.

use std::io::{self, Write};

use cosmrs::Any;
use cosmrs::proto::cosmos::bank::v1beta1::MsgSend;
use cosmrs::proto::cosmos::base::v1beta1::Coin as ProtoCoin;
use cosmrs::proto::cosmwasm::wasm::v1::{
    MsgExecuteContract, MsgInstantiateContract, MsgMigrateContract, MsgStoreCode,
};
use cosmwasm_std::Coin;
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;

use super::ChainError;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Msg {
    Execute {
        contract: String,
        msg: Vec<u8>,
        funds: Vec<Coin>,
    },
    /// The code is gzipped for sending, unless it already is.
    Store {
        wasm: Vec<u8>,
    },
    Instantiate {
        code_id: u64,
        label: String,
        admin: Option<String>,
        msg: Vec<u8>,
        funds: Vec<Coin>,
    },
    Migrate {
        contract: String,
        code_id: u64,
        msg: Vec<u8>,
    },
    Send {
        to: String,
        amount: Vec<Coin>,
    },
}

impl Msg {
    pub fn execute(
        contract: &str,
        msg: &impl Serialize,
        funds: Vec<Coin>,
    ) -> Result<Self, ChainError> {
        Ok(Self::Execute {
            contract: contract.to_owned(),
            msg: serde_json::to_vec(msg).map_err(ChainError::encode)?,
            funds,
        })
    }

    pub(super) fn to_any(&self, sender: &str) -> Result<Any, ChainError> {
        let sender = sender.to_owned();
        let any = match self.clone() {
            Self::Execute {
                contract,
                msg,
                funds,
            } => Any::from_msg(&MsgExecuteContract {
                sender,
                contract,
                msg,
                funds: coins(funds),
            }),
            Self::Store { wasm } => Any::from_msg(&MsgStoreCode {
                sender,
                wasm_byte_code: gzip(wasm).map_err(ChainError::encode)?,
                instantiate_permission: None,
            }),
            Self::Instantiate {
                code_id,
                label,
                admin,
                msg,
                funds,
            } => Any::from_msg(&MsgInstantiateContract {
                sender,
                admin: admin.unwrap_or_default(),
                code_id,
                label,
                msg,
                funds: coins(funds),
            }),
            Self::Migrate {
                contract,
                code_id,
                msg,
            } => Any::from_msg(&MsgMigrateContract {
                sender,
                contract,
                code_id,
                msg,
            }),
            Self::Send { to, amount } => Any::from_msg(&MsgSend {
                from_address: sender,
                to_address: to,
                amount: coins(amount),
            }),
        };
        any.map_err(ChainError::encode)
    }
}

/// The SDK takes coins only if they are sorted and none is zero.
pub(super) fn coins(mut coins: Vec<Coin>) -> Vec<ProtoCoin> {
    coins.retain(|coin| !coin.amount.is_zero());
    coins.sort_by(|a, b| a.denom.cmp(&b.denom));
    let convert = |coin: Coin| ProtoCoin {
        amount: coin.amount.to_string(),
        denom: coin.denom,
    };
    coins.into_iter().map(convert).collect()
}

pub(super) fn gzip(wasm: Vec<u8>) -> io::Result<Vec<u8>> {
    if wasm.starts_with(&GZIP_MAGIC) {
        return Ok(wasm);
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(&wasm)?;
    encoder.finish()
}
