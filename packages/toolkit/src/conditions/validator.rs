//! A state validator that is on a chain.

use anyhow::Result;
use lookout_node::chain::{ChainError, Rpc, Sender};
use lookout_node::config::{Profile, Settings};
use lookout_node::watch::{Inspection, Live, Post, inspect_state_validator};
use lookout_state_validator::msg::QueryMsg;
use lookout_state_validator::response::{Anchor, AnchorsResponse, ClientResponse, ConfigResponse};

use crate::contract::Contract;

pub struct StateValidator {
    rpc: Rpc,
    address: String,
    pub config: ConfigResponse,
}

impl StateValidator {
    /// `None` for a contract that does not answer as one.
    pub fn find(rpc: &Rpc, address: &str) -> Result<Option<Self>> {
        match rpc.query_contract(address, &QueryMsg::Config {}, None) {
            Ok(config) => Ok(Some(Self {
                rpc: rpc.clone(),
                address: address.into(),
                config,
            })),
            Err(ChainError::Refused { .. } | ChainError::Decode { .. }) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    pub fn of(protocol: &Contract) -> Result<Option<Self>> {
        Self::find(&protocol.rpc, &protocol.config.params.validator)
    }

    pub fn client(&self, at: Option<u64>) -> Result<ClientResponse> {
        Ok((self.rpc).query_contract(&self.address, &QueryMsg::LightClient {}, at)?)
    }

    pub fn checkpoint(&self) -> Result<Option<Anchor>> {
        let first = QueryMsg::Anchors {
            start_after: None,
            limit: Some(1),
        };
        let page: AnchorsResponse = self.rpc.query_contract(&self.address, &first, None)?;
        Ok(page.anchors.into_iter().next())
    }

    /// Looks at it as a watcher with these settings would.
    pub fn inspect(&self, protocol: &Contract, settings: &Settings) -> Result<Inspection> {
        let mut link = keyless_link(&settings.profile);
        let height = self.rpc.height()?;
        let post = Post::find(&link, &protocol.address, None, height)?;
        let source = settings.profile.watch.as_ref().map(|watch| &watch.evidence);
        let (sources, secrets) = ((source, &settings.options), settings.secret_variables());
        let found = inspect_state_validator(&mut link, &post, sources, &secrets, height)?;
        Ok(found.unwrap_or_default())
    }
}

fn keyless_link(profile: &Profile) -> Live {
    let (config, node) = (profile.chain.clone(), profile.node.as_deref());
    let sender = Sender::keyless(Rpc::new(&config), node.unwrap_or_default(), &config);
    Live { sender, config }
}

/// Says so if trust lasts too long. The error is a sentence on why there is no telling.
pub fn outlasts_unbonding(
    trusting: u32,
    unbonding: &Result<u64, ChainError>,
) -> Result<Option<String>, String> {
    match unbonding {
        Ok(unbonding) => Ok((u64::from(trusting) >= *unbonding).then(|| {
            format!(
                "the trusting period of {trusting} s is not below the watched chain's unbonding \
                 period of {unbonding} s, so validators who have left could sign a false incident \
                 and lose nothing."
            )
        })),
        Err(error) => Err(format!(
            "the watched chain does not tell its unbonding period ({error}). Make sure that it is \
             well above the trusting period of {trusting} s."
        )),
    }
}
