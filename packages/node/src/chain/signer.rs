//! Making the bytes of a transaction.

use std::hash::{BuildHasher, RandomState};

use cosmrs::proto::cosmos::tx::signing::v1beta1::SignMode;
use cosmrs::proto::cosmos::tx::v1beta1::{AuthInfo, Fee, SignDoc, SignerInfo, TxBody, TxRaw};
use cosmrs::proto::traits::Message;
use cosmwasm_std::coins;

use super::stand_in::{StandIn, single};
use super::{Account, ChainError, Msg, Submitted, index, msg};
use crate::config::ChainConfig;
use crate::key::Key;

pub(super) struct Signer {
    key: Option<Key>,
    pub address: String,
    pub config: ChainConfig,
}

/// A transaction that lacks only its sequence and its fee.
#[derive(Clone)]
pub(crate) struct Draft {
    body: TxBody,
    pub gas_limit: u64,
}

impl Draft {
    /// The same, in other bytes.
    ///
    /// Signatures are deterministic. Without a random memo, two processes that send the same messages
    /// at once would make one transaction, and a mempool would never take back one that it had evicted.
    pub(super) fn afresh(&self) -> Self {
        let mut fresh = self.clone();
        fresh.body.memo = format!("{:016x}", RandomState::new().hash_one(()));
        fresh
    }
}

impl Signer {
    pub fn new(key: Key, config: &ChainConfig) -> Result<Self, ChainError> {
        Ok(Self {
            address: key.address(&config.prefix)?,
            key: Some(key),
            config: config.clone(),
        })
    }

    pub fn keyless(address: &str, config: &ChainConfig) -> Self {
        Self {
            key: None,
            address: address.into(),
            config: config.clone(),
        }
    }

    pub fn is_keyless(&self) -> bool {
        self.key.is_none()
    }

    pub fn draft(
        &self,
        msgs: &[Msg],
        gas_limit: u64,
        timeout_height: u64,
    ) -> Result<Draft, ChainError> {
        let messages = msgs.iter().map(|msg| msg.to_any(&self.address));
        let body = TxBody {
            messages: messages.collect::<Result<_, _>>()?,
            timeout_height,
            ..Default::default()
        };
        Ok(Draft { body, gas_limit }.afresh())
    }

    pub fn sign_to_simulate(&self, draft: &Draft, account: Account) -> Result<Vec<u8>, ChainError> {
        Ok(self.sign(draft, account, self.least_fee())?.bytes)
    }

    /// Bytes that only a simulation takes.
    pub fn leave_blank(&self, draft: &Draft, account: Account, stand_in: &StandIn) -> Vec<u8> {
        let signer = SignerInfo {
            public_key: stand_in.public_key.clone(),
            mode_info: Some(stand_in.mode.clone()),
            sequence: account.sequence,
        };
        let fee = self.least_fee().min(stand_in.pays_fee.into());
        let tx = TxRaw {
            body_bytes: draft.body.encode_to_vec(),
            auth_info_bytes: self.auth_info(signer, draft, fee),
            signatures: vec![stand_in.signature.clone()],
        };
        tx.encode_to_vec()
    }

    /// Paying a fee takes gas too, so a simulation pays the smallest one.
    fn least_fee(&self) -> u128 {
        self.config.gas_price.fee(1).min(1)
    }

    fn auth_info(&self, signer: SignerInfo, draft: &Draft, fee: u128) -> Vec<u8> {
        let auth_info = AuthInfo {
            signer_infos: vec![signer],
            fee: Some(Fee {
                amount: msg::coins(coins(fee, self.config.gas_price.denom())),
                gas_limit: draft.gas_limit,
                ..Default::default()
            }),
            ..Default::default()
        };
        auth_info.encode_to_vec()
    }

    pub fn sign(
        &self,
        draft: &Draft,
        account: Account,
        fee: u128,
    ) -> Result<Submitted, ChainError> {
        let keyless = || ChainError::encode(format!("there is no key for {}", self.address));
        let key = self.key.as_ref().ok_or_else(keyless)?;
        let signer = SignerInfo {
            public_key: Some(key.public_key(&self.config.prefix)),
            mode_info: Some(single(SignMode::Direct)),
            sequence: account.sequence,
        };
        let doc = SignDoc {
            body_bytes: draft.body.encode_to_vec(),
            auth_info_bytes: self.auth_info(signer, draft, fee),
            chain_id: self.config.id.clone(),
            account_number: account.number,
        };
        let signature = key.sign(&doc.encode_to_vec());
        let tx = TxRaw {
            signatures: vec![signature.map_err(ChainError::encode)?],
            body_bytes: doc.body_bytes,
            auth_info_bytes: doc.auth_info_bytes,
        };
        let bytes = tx.encode_to_vec();
        Ok(Submitted {
            hash: index::hash_of(&bytes),
            sequence: account.sequence,
            timeout_height: draft.body.timeout_height,
            gas_limit: draft.gas_limit,
            fee,
            bytes,
        })
    }
}
