//! A test message to every receiver, without a chain.

use serde::Serialize;

use super::Message;
use super::courier::{Courier, Patience};
use crate::config::{Profile, Settings};
use crate::key::Key;
use crate::sync::at_once;
use crate::watch::state::Identity;

/// How one receiver took the test.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// `watch.webhook`, or `notify #1` for the first `[[notify]]` table.
    pub name: String,
    pub service: &'static str,
    /// `None` if the receiver accepted the message.
    pub error: Option<String>,
}

/// Sends to all receivers at once, whatever their `events`, and waits for their answers.
pub fn test_receivers(settings: &Settings) -> Vec<Trial> {
    let Settings { profile, options } = settings;
    let couriers = Courier::all(profile.watch.as_ref(), options, identity(profile));
    at_once(&couriers, try_out)
}

fn try_out(courier: &Courier) -> Trial {
    Trial {
        name: courier.name.clone(),
        service: courier.receiver.service.name(),
        error: courier.deliver(&Message::Test {}, Patience::BRIEF).err(),
    }
}

/// Receivers can be tried before there is a contract or a key.
fn identity(profile: &Profile) -> Identity {
    let Profile { chain, key, .. } = profile;
    let key_address = || {
        let key = Key::load(key.as_ref()?, &chain.derivation_path).ok()?;
        key.address(&chain.prefix).ok()
    };
    let or_unknown = |address: Option<String>| address.unwrap_or_else(|| "unknown".into());
    Identity {
        chain_id: chain.id.clone(),
        contract: or_unknown(profile.contract.clone()),
        node: or_unknown(profile.node.clone().or_else(key_address)),
    }
}
