//! Drives real `lookout` processes against a real chain.
//!
//! `scripts/e2e.sh` starts the chain and describes it in the environment. Tests share that chain and
//! nothing else: each has its own keys, contracts and ports. Whatever goes wrong here is a panic.

mod account;
mod admin;
mod chain;
mod delay;
mod deployment;
mod enclave;
mod flaky;
mod gateway;
mod guardian;
mod market;
mod oracle;
mod other;
mod proxy;
mod raw;
mod server;
mod staking;
mod token;
mod version;
mod wait;
mod watcher;

pub use account::{Account, Outcome};
pub use admin::Admin;
pub use chain::{Chain, DENOM, GAS_PRICE, MAX_CALL_DEPTH, OUT_OF_GAS, chain, wasm};
pub use delay::DelayProxy;
pub use deployment::{BOUNTY, Deployment, PENALTY, POOL, Plan, development_verifier};
pub use enclave::Enclave;
pub use flaky::{Fault, Flaky, Index, Setup, Traffic};
pub use gateway::Gateway;
pub use guardian::{Guardian, action};
pub use market::Market;
pub use oracle::{Oracle, Posts, Reposting};
pub use other::{other_chain, other_rpcs};
pub use proxy::{Call, Handling, Proxy};
pub use server::{Reply, Server, get};
pub use staking::Staking;
pub use token::{Breach, RESERVES, Token};
pub use version::Version;
pub use wait::{wait_for, wait_until};
pub use watcher::Watcher;

/// Overlays `changes` on `base`, table by table.
fn merge(base: &mut serde_json::Value, changes: serde_json::Value) {
    match changes {
        serde_json::Value::Object(table) if base.is_object() => {
            for (key, value) in table {
                merge(&mut base[key], value);
            }
        }
        other => *base = other,
    }
}
