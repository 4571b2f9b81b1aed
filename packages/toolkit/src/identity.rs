//! Telling what some code is, or an address that does not answer as a protocol.

use anyhow::anyhow;
use lookout_api::QueryMsg;
use lookout_node::chain::{ChainError, Rpc};

use crate::text::printable;

const PROTOCOLS: [&str; 3] = ["lockstep", "sequential", "commit-reveal"];

/// Such as "guardian", if this cw2 name is one of Lookout's.
pub fn lookout_name(cw2_name: &str) -> Option<&str> {
    cw2_name.strip_prefix("crates.io:lookout-")
}

pub fn mentions(wasm: &[u8], name: &str) -> bool {
    wasm.windows(name.len()).any(|each| each == name.as_bytes())
}

/// As [`mentions`], but not as the start of a fork's longer name. Strings in Wasm have no end mark.
pub fn mentions_exactly(wasm: &[u8], name: &str) -> bool {
    let is_whole = |at: usize| !matches!(wasm.get(at + name.len()), Some(b'-' | b'_'));
    let mut places = wasm.windows(name.len()).enumerate();
    places.any(|(at, each)| each == name.as_bytes() && is_whole(at))
}

pub fn explain(rpc: &Rpc, address: &str, error: ChainError) -> anyhow::Error {
    let has_answered = matches!(
        error,
        ChainError::Refused { .. } | ChainError::Decode { .. }
    );
    match has_answered.then(|| what_else(rpc, address)).flatten() {
        Some(what) => anyhow!("{address} is not a Lookout protocol: {what}"),
        None => anyhow!(error).context(format!("cannot read {address} as a Lookout protocol")),
    }
}

/// `None` if it says that it is a protocol, or the chain does not tell.
fn what_else(rpc: &Rpc, address: &str) -> Option<String> {
    if !rpc.is_contract(address).ok()? {
        return Some("there is no contract at that address on this chain".into());
    }
    let Some(version) = rpc.contract_version(address).ok()? else {
        return Some("it is another kind of contract, which gives no name".into());
    };
    Some(match lookout_name(&version.contract) {
        Some(name) if PROTOCOLS.contains(&name) => return None,
        Some(name) => match protocol_of(rpc, address) {
            Some(protocol) => format!("it is a {name}, of the protocol {protocol}; name that one"),
            None => format!("it is Lookout's {name} contract; name the protocol that uses it"),
        },
        None => format!("it is the contract {}", printable(&version.contract)),
    })
}

/// A guardian, a breaker and a payroll each name theirs in their config.
fn protocol_of(rpc: &Rpc, address: &str) -> Option<String> {
    let config: serde_json::Value =
        (rpc.query_contract(address, &QueryMsg::Config {}, None)).ok()?;
    config["protocol"].as_str().map(printable)
}
