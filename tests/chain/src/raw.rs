//! Transactions that Lookout's own client does not make: of any module, and with several signers.

use std::fs;

use lookout_node::chain::Receipt;
use lookout_node::cosmrs::crypto::secp256k1::SigningKey;
use lookout_node::cosmrs::proto::cosmos::tx::v1beta1::TxRaw;
use lookout_node::cosmrs::tx::{AuthInfo, Body, Fee, SignDoc, SignerInfo};
use lookout_node::cosmrs::{AccountId, Any, Coin};
use lookout_node::tendermint_rpc::endpoint::broadcast::tx_sync;
use prost::Message;

use crate::{Chain, DENOM, GAS_PRICE};

pub(crate) fn key_from_phrase(file: &str) -> SigningKey {
    let phrase = bip39::Mnemonic::parse(fs::read_to_string(file).unwrap().trim()).unwrap();
    let path = "m/44'/118'/0'/0/0".parse().unwrap();
    SigningKey::derive_from_path(phrase.to_seed(""), &path).unwrap()
}

pub(crate) fn address_of(key: &SigningKey, prefix: &str) -> String {
    let id: AccountId = key.public_key().account_id(prefix).unwrap();
    id.into()
}

/// A key, with the sequence of its next transaction.
pub(crate) struct Signatory {
    key: SigningKey,
    number: u64,
    sequence: u64,
}

impl Signatory {
    /// The account must have nothing in a mempool.
    pub fn new(chain: &Chain, key: SigningKey) -> Self {
        let account = chain.rpc.account(&address_of(&key, "inj")).unwrap();
        Self {
            key,
            number: account.number,
            sequence: account.sequence,
        }
    }

    pub fn address(&self, prefix: &str) -> String {
        address_of(&self.key, prefix)
    }
}

/// Puts a transaction in the mempool, and gives its hash. The first signer pays.
pub(crate) fn submit(chain: &Chain, signers: &mut [Signatory], msgs: Vec<Any>, gas: u64) -> String {
    let reply = (chain.rpc)
        .call(tx_sync::Request::new(sign(chain, signers, msgs, gas)))
        .unwrap();
    assert!(reply.code.is_ok(), "{}", reply.log);
    signers.iter_mut().for_each(|signer| signer.sequence += 1);
    reply.hash.to_string()
}

#[track_caller]
pub(crate) fn success(chain: &Chain, hash: &str) -> Receipt {
    let receipt = chain.receipt(hash);
    assert_eq!(receipt.code, 0, "{}", receipt.log);
    receipt
}

fn sign(chain: &Chain, signers: &[Signatory], msgs: Vec<Any>, gas: u64) -> Vec<u8> {
    let info = |it: &Signatory| SignerInfo::single_direct(Some(it.key.public_key()), it.sequence);
    let fee = Coin::new(GAS_PRICE * u128::from(gas), DENOM).unwrap();
    let auth_info = AuthInfo {
        signer_infos: signers.iter().map(info).collect(),
        fee: Fee::from_amount_and_gas(fee, gas),
    };
    let (body, id) = (Body::new(msgs, "", 0u32), chain.id().parse().unwrap());
    let signature = |signer: &Signatory| {
        let doc = SignDoc::new(&body, &auth_info, &id, signer.number).unwrap();
        signer
            .key
            .sign(&doc.into_bytes().unwrap())
            .unwrap()
            .to_vec()
    };
    let tx = TxRaw {
        signatures: signers.iter().map(signature).collect(),
        body_bytes: body.into_bytes().unwrap(),
        auth_info_bytes: auth_info.into_bytes().unwrap(),
    };
    tx.encode_to_vec()
}
