//! The guardian: what needs a real chain's gas and call depth, or real watchers.

mod crowding;
mod depth;
mod gas;
mod mars;
mod pausing;
mod refusals;

use lookout_chain_tests::{Account, Deployment, Plan, action, chain, wasm};
use lookout_guardian::msg::Action;
use lookout_node::chain::Receipt;
use lookout_probe::msg::{self as probe, Reaction};
use serde_json::json;

/// The probe, as an action's target.
struct Target(String);

impl Target {
    fn new(creator: &Account, reaction: Reaction) -> Self {
        Self(creator.instantiate("probe", &json!({ "reaction": reaction })))
    }

    fn action(&self, name: &str) -> Action {
        action(name, &self.0, &probe::ExecuteMsg::React {})
    }

    fn set(&self, sender: &Account, reaction: Reaction) {
        sender.execute(&self.0, &probe::ExecuteMsg::SetReaction { reaction });
    }

    fn reactions(&self) -> u64 {
        chain().query(&self.0, &probe::QueryMsg::Reactions {})
    }
}

/// A deployment whose validator is `stale-feed`, and the address of its feed, which is fresh.
fn watching_a_feed(operator: Account) -> (Deployment, String) {
    let feed = operator.instantiate("demo-feed", &json!({ "price": "65000" }));
    let band = json!({ "address": feed, "base": "BTC", "quote": "USD" });
    let msg = json!({ "feed": { "band": band }, "max_age_seconds": 3600 });
    let validator = json!({ "validator": { "code": wasm("stale-feed"), "msg": msg } });
    (Plan::lockstep().with(validator).deploy(operator), feed)
}

/// How many events of one of Lookout's kinds, such as `guardian_failed`, a transaction has.
fn count_events(receipt: &Receipt, kind: &str) -> usize {
    let kind = format!("wasm-lookout_{kind}");
    (receipt.events.iter().filter(|event| event.ty == kind)).count()
}
