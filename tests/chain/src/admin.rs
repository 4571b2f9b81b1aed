//! A contract's migration admin, for the message that Lookout's own client does not send.

use lookout_node::cosmrs::Any;
use lookout_node::cosmrs::crypto::secp256k1::SigningKey;
use lookout_node::cosmrs::proto::cosmwasm::wasm::v1::{MsgMigrateContract, MsgUpdateAdmin};
use prost::Message;
use sha3::{Digest, Keccak256};

use crate::chain;
use crate::chain::GRANT;
use crate::raw::{self, Signatory};

const GAS: u64 = 1_000_000;

/// A funded account on the first chain.
pub struct Admin {
    pub address: String,
    signatory: [Signatory; 1],
}

impl Admin {
    /// No other test may use the same `seed`.
    pub fn new(seed: &str) -> Self {
        let key = SigningKey::from_slice(&Keccak256::digest(seed)).unwrap();
        let address = raw::address_of(&key, "inj");
        chain().grant(&address, GRANT);
        let signatory = [Signatory::new(chain(), key)];
        Self { address, signatory }
    }

    /// Gives the height, as does the next.
    pub fn migrate(&mut self, contract: &str, code_id: u64) -> u64 {
        let msg = MsgMigrateContract {
            sender: self.address.clone(),
            contract: contract.into(),
            code_id,
            msg: b"{}".into(),
        };
        self.send("MsgMigrateContract", &msg)
    }

    pub fn hand_over(&mut self, contract: &str, heir: &str) -> u64 {
        let msg = MsgUpdateAdmin {
            sender: self.address.clone(),
            new_admin: heir.into(),
            contract: contract.into(),
        };
        self.send("MsgUpdateAdmin", &msg)
    }

    fn send(&mut self, name: &str, msg: &impl Message) -> u64 {
        let any = Any {
            type_url: format!("/cosmwasm.wasm.v1.{name}"),
            value: msg.encode_to_vec(),
        };
        let hash = raw::submit(chain(), &mut self.signatory, vec![any], GAS);
        raw::success(chain(), &hash).height
    }
}
