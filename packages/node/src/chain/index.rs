//! Reading a receipt from an endpoint's index of transactions.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use cosmrs::proto::cosmos::tx::v1beta1::{AuthInfo, TxRaw};
use cosmrs::proto::traits::Message;
use cosmrs::tendermint::{Hash, serializers};
use cosmwasm_std::{Attribute, Event};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use tendermint_rpc::endpoint::tx;

use super::failure::Failure;
use super::{ChainError, Receipt, Rpc, log};

/// How CometBFT says that its indexer is `null`, or `psql`.
const NO_INDEX: [&str; 2] = ["indexing is disabled", "is not supported"];

impl Rpc {
    /// `None` until the endpoint has indexed the transaction, which is a little after its block.
    pub fn receipt(&self, hash: &str) -> Result<Option<Receipt>, ChainError> {
        let mut digest = [0; 32];
        hex::decode_to_slice(hash, &mut digest)
            .map_err(|_| ChainError::encode("a transaction's hash is 64 hex digits"))?;
        let request = tx::Request::new(Hash::Sha256(digest), false);
        let (hash, denom) = (hash.to_owned(), self.config().gas_price.denom().to_owned());
        let read = move |found: Indexed| found.into_receipt(&hash, &denom);
        match self.request(request, read) {
            Ok(receipt) => Ok(Some(receipt)),
            Err(ChainError::Rpc { endpoint, message }) if log::mentions(&message, &NO_INDEX) => {
                Err(ChainError::NoIndex { endpoint })
            }
            Err(error) if error.says("not found") => Ok(None),
            Err(error) => Err(error),
        }
    }
}

pub(super) fn hash_of(tx: &[u8]) -> String {
    hex::encode_upper(Sha256::digest(tx))
}

/// `Attribute::new` would refuse the keys that the chain reserves for itself.
pub(super) fn event(kind: String, pairs: impl Iterator<Item = (String, String)>) -> Event {
    Event::new(kind).add_attributes(pairs.map(|(key, value)| Attribute { key, value }))
}

#[derive(Deserialize)]
pub(super) struct Indexed {
    #[serde(with = "serializers::from_str")]
    pub height: u64,
    pub tx_result: TxResult,
    #[serde(with = "serializers::bytes::base64string")]
    pub tx: Vec<u8>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct TxResult {
    code: u32,
    log: String,
    #[serde(with = "serializers::from_str")]
    gas_used: u64,
    events: Option<Vec<RawEvent>>,
}

#[derive(Deserialize)]
pub(super) struct RawEvent {
    #[serde(default, rename = "type")]
    kind: String,
    attributes: Option<Vec<RawAttribute>>,
}

#[derive(Deserialize)]
struct RawAttribute {
    key: Option<String>,
    value: Option<String>,
}

impl Indexed {
    pub fn into_receipt(self, hash: &str, denom: &str) -> Result<Receipt, Failure> {
        let (found, result) = (hash_of(&self.tx), self.tx_result);
        if !found.eq_ignore_ascii_case(hash) {
            return Err(Failure::garbage("it is about another transaction"));
        }
        Ok(Receipt {
            hash: found,
            height: self.height,
            code: result.code,
            log: match result.code {
                0 => String::new(),
                _ => log::tidy(&result.log),
            },
            gas_used: result.gas_used,
            fee: fee_of(&self.tx, denom).unwrap_or(0),
            events: decode_events(result.events.unwrap_or_default()),
        })
    }
}

fn fee_of(tx: &[u8], denom: &str) -> Option<u128> {
    let auth_info = TxRaw::decode(tx).ok()?.auth_info_bytes;
    let coins = AuthInfo::decode(auth_info.as_slice()).ok()?.fee?.amount;
    let coin = coins.iter().find(|coin| coin.denom == denom)?;
    coin.amount.parse().ok()
}

/// Version 0.34 spells attributes in base64, and forks do not all say which version they follow.
/// The keys tell: every transaction has some, such as `action`, that are not base64 as they stand.
pub(super) fn decode_events(events: Vec<RawEvent>) -> Vec<Event> {
    let is_base64 = events
        .iter()
        .flat_map(|event| event.attributes.iter().flatten())
        .filter_map(|attribute| attribute.key.as_ref())
        .all(|key| BASE64_STANDARD.decode(key).is_ok());
    let decode = |text: Option<String>| {
        let text = text.unwrap_or_default();
        match is_base64.then(|| BASE64_STANDARD.decode(&text)) {
            Some(Ok(bytes)) => String::from_utf8_lossy(&bytes).into_owned(),
            _ => text,
        }
    };
    let convert = |raw: RawEvent| {
        let attributes = raw.attributes.into_iter().flatten();
        event(
            raw.kind,
            attributes.map(|a| (decode(a.key), decode(a.value))),
        )
    };
    events.into_iter().map(convert).collect()
}
