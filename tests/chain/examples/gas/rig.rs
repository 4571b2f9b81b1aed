//! A real protocol contract whose roster and clock can be set from outside.
//!
//! The operator is its migration admin. It migrates the contract to the probe, which writes what it
//! is told, and back again. What is measured afterwards is the real code on the real store.

use cosmwasm_std::{Binary, coins};
use lookout_api::response::ConfigResponse;
use lookout_api::{MigrateMsg, QueryMsg};
use lookout_chain_tests::{DENOM, chain};
use lookout_node::chain::{Msg, Sender};
use lookout_probe::msg as probe;
use serde::Serialize;
use serde_json::Value;

use crate::roster::{Roster, STAKE};

/// As many as fit in a block.
const ENTRIES_PER_TRANSACTION: usize = 1000;
const DEPLOYMENT: &[u8] = b"deployment";

pub struct Rig {
    pub contract: String,
    pub owner: Sender,
    code_id: u64,
    period: u64,
}

impl Rig {
    pub fn new(mut owner: Sender, code: &str, msg: &Value, roster: &Roster) -> Self {
        let code_id = chain().code_id(code);
        let instantiate = Msg::Instantiate {
            code_id,
            label: code.into(),
            admin: Some(owner.address().into()),
            msg: serde_json::to_vec(msg).unwrap(),
            funds: vec![],
        };
        let contract = owner
            .send(&[instantiate])
            .unwrap()
            .contract_address()
            .unwrap();
        let period = chain()
            .query::<ConfigResponse>(&contract, &QueryMsg::Config {})
            .period_blocks;
        let mut rig = Self {
            contract,
            owner,
            code_id,
            period,
        };
        for entries in roster.entries.chunks(ENTRIES_PER_TRANSACTION) {
            rig.write(entries.to_vec());
        }
        chain().grant(&rig.contract, STAKE * u128::from(roster.nodes));
        rig
    }

    /// Moves round 0 back, so that the chain is now `offset` blocks into `round`.
    pub fn go_to(&mut self, round: u64, offset: u64) {
        let stored = chain()
            .rpc
            .contract_entry(&self.contract, DEPLOYMENT)
            .unwrap();
        let mut deployment: Value = serde_json::from_slice(&stored).unwrap();
        deployment["config"]["start_height"] =
            (chain().height() - round * self.period - offset).into();
        self.write(vec![(
            DEPLOYMENT.into(),
            serde_json::to_vec(&deployment).unwrap().into(),
        )]);
    }

    fn write(&mut self, entries: Vec<(Binary, Binary)>) {
        let there = self.migration(chain().code_id("probe"), &probe::MigrateMsg { entries });
        let back = self.migration(self.code_id, &MigrateMsg {});
        self.owner.send(&[there, back]).unwrap();
    }

    fn migration(&self, code_id: u64, msg: &impl Serialize) -> Msg {
        let (contract, msg) = (self.contract.clone(), serde_json::to_vec(msg).unwrap());
        Msg::Migrate {
            contract,
            code_id,
            msg,
        }
    }
}

/// The gas that a transaction of one message used.
#[track_caller]
pub fn gas_of(sender: &mut Sender, contract: &str, msg: &impl Serialize, amount: u128) -> u64 {
    let msg = Msg::execute(contract, msg, coins(amount, DENOM)).unwrap();
    sender.send(&[msg]).unwrap().gas_used
}
