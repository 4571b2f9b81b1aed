//! The demo market, as a guardian's target.

use std::sync::Mutex;

use lookout_guardian::msg::Action;
use lookout_node::chain::{Msg, Receipt, Sender};
use serde_json::{Value, json};

use crate::{Account, action, chain, wait_for};

pub struct Market {
    pub address: String,
    admin: Mutex<Sender>,
}

impl Market {
    pub fn new(admin: &Account) -> Self {
        let address = admin.instantiate("demo-market", &json!({}));
        let admin = Mutex::new(admin.sender());
        Self { address, admin }
    }

    /// The action that pauses it.
    pub fn pause(&self, name: &str) -> Action {
        action(name, &self.address, &json!({ "pause": {} }))
    }

    pub fn set_pauser(&self, address: &str) {
        let msg = json!({ "set_pauser": { "address": address } });
        self.administer(&msg);
    }

    /// Gives the height at which it reopened.
    pub fn resume(&self) -> u64 {
        let msg = json!({ "resume": {} });
        self.administer(&msg).height
    }

    /// Since which height it is paused, if it is.
    pub fn paused_at(&self) -> Option<u64> {
        let status: Value = chain().query(&self.address, &json!({ "status": {} }));
        (status["paused_at_height"].as_u64()).filter(|_| status["paused"] == true)
    }

    #[track_caller]
    pub fn wait_for_pause(&self) -> u64 {
        wait_for("the market to be paused", || self.paused_at())
    }

    fn administer(&self, msg: &Value) -> Receipt {
        let msg = Msg::execute(&self.address, msg, vec![]).unwrap();
        self.admin.lock().unwrap().send(&[msg]).unwrap()
    }
}
