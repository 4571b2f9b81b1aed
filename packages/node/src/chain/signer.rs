//! Making the bytes of a transaction.

use std::hash::{BuildHasher, RandomState};

use cosmrs::proto::cosmos::tx::v1beta1::{AuthInfo, Fee, SignDoc, TxBody, TxRaw};
use cosmrs::proto::traits::Message;
use cosmrs::tx::SignerInfo;
use cosmwasm_std::coins;

use super::{Account, ChainError, Msg, Submitted, msg, receipt};
use crate::config::ChainConfig;
use crate::key::Key;

pub(super) struct Signer {
    key: Key,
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
            key,
            config: config.clone(),
        })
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

    /// Paying a fee takes gas too, so a simulation pays the smallest one.
    pub fn sign_to_simulate(&self, draft: &Draft, account: Account) -> Result<Vec<u8>, ChainError> {
        let fee = self.config.gas_price.fee(1).min(1);
        Ok(self.sign(draft, account, fee)?.bytes)
    }

    pub fn sign(
        &self,
        draft: &Draft,
        account: Account,
        fee: u128,
    ) -> Result<Submitted, ChainError> {
        let signer = SignerInfo::single_direct(Some(self.key.0.public_key()), account.sequence);
        let auth_info = AuthInfo {
            signer_infos: vec![signer.into()],
            fee: Some(Fee {
                amount: msg::coins(coins(fee, self.config.gas_price.denom())),
                gas_limit: draft.gas_limit,
                ..Default::default()
            }),
            ..Default::default()
        };
        let doc = SignDoc {
            body_bytes: draft.body.encode_to_vec(),
            auth_info_bytes: auth_info.encode_to_vec(),
            chain_id: self.config.id.clone(),
            account_number: account.number,
        };
        let signature = self.key.0.sign(&doc.encode_to_vec());
        let tx = TxRaw {
            signatures: vec![signature.map_err(ChainError::encode)?.to_vec()],
            body_bytes: doc.body_bytes,
            auth_info_bytes: doc.auth_info_bytes,
        };
        let bytes = tx.encode_to_vec();
        Ok(Submitted {
            hash: receipt::hash_of(&bytes),
            sequence: account.sequence,
            timeout_height: draft.body.timeout_height,
            gas_limit: draft.gas_limit,
            fee,
            bytes,
        })
    }
}
