//! Where the watcher of a protocol gets its evidence.

use anyhow::{Context, Result, ensure};
use lookout_node::chain::ChainError;
use lookout_node::config::HttpUrl;
use lookout_stale_feed::msg::QueryMsg;
use lookout_toolkit::conditions::StateValidator;
use lookout_toolkit::contract::Contract;
use lookout_toolkit::subscribers::cw2_name;
use lookout_toolkit::text::printable;
use serde::de::IgnoredAny;

use super::chain::{reach, write_endpoints};
use super::draft::Draft;

pub const API_KEY_VARIABLE: &str = "REDSTONE_API_KEY";

#[derive(Default)]
pub struct Evidence {
    pub source: Source,
    /// Its id and endpoints, for a state validator.
    watched_chain: Option<(String, Vec<HttpUrl>)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Source {
    #[default]
    Chain,
    Redstone,
    /// For a validator of which nothing is known.
    Command,
}

impl Evidence {
    /// `own_chain` is the protocol's, and `watched` has the endpoints of another.
    pub fn of(protocol: &Contract, own_chain: &str, watched: Vec<HttpUrl>) -> Result<Self> {
        let Some(validator) = StateValidator::of(protocol)? else {
            ensure!(
                watched.is_empty(),
                "--watched-rpc is only for a state validator"
            );
            let (source, watched_chain) = (source_for(protocol)?, None);
            return Ok(Self {
                source,
                watched_chain,
            });
        };
        let terms = validator.config.terms;
        let id = terms.chain_id;
        if watched.is_empty() {
            let shown = printable(&id);
            ensure!(
                id == own_chain,
                "the protocol watches another chain, {shown}; pass its endpoints with --watched-rpc"
            );
        } else {
            reach(&watched, Some(&id)).context("--watched-rpc")?;
        }
        Ok(Self {
            source: match terms.redstone {
                Some(_) => Source::Redstone,
                None => Source::Chain,
            },
            watched_chain: (!watched.is_empty()).then_some((id, watched)),
        })
    }

    pub fn write(&self, draft: &mut Draft) {
        draft.line("\n[watch.evidence]");
        draft.set("source", self.source.name());
        match self.source {
            Source::Chain => {}
            Source::Redstone => {
                draft.line("# For RedStone's own gateway. `url = [\"https://...\"]` names others.");
                draft.set("api_key.env", API_KEY_VARIABLE);
            }
            Source::Command => {
                draft
                    .blank("the program that prints evidence for this validator; ask the operator");
                draft.line("command = [\"./fetch-evidence\"]");
            }
        }
        if let Some((id, urls)) = &self.watched_chain {
            draft.line("\n# The chain that the validator watches.\n[watched_chain]");
            draft.set("id", id);
            write_endpoints(draft, urls);
        }
    }
}

impl Source {
    pub fn name(self) -> &'static str {
        match self {
            Self::Chain => "chain",
            Self::Redstone => "redstone",
            Self::Command => "command",
        }
    }
}

fn source_for(protocol: &Contract) -> Result<Source> {
    let (rpc, validator) = (&protocol.rpc, &protocol.config.params.validator);
    match cw2_name(rpc, validator)?.as_deref() {
        Some("crates.io:lookout-price-deviation") => Ok(Source::Redstone),
        // Its query fails while its feed does.
        Some("crates.io:lookout-stale-feed") => Ok(Source::Chain),
        _ => match rpc.query_contract::<IgnoredAny>(validator, &QueryMsg::Evidence {}, None) {
            Ok(_) => Ok(Source::Chain),
            Err(ChainError::Refused { .. }) => Ok(Source::Command),
            Err(error) => Err(error.into()),
        },
    }
}
