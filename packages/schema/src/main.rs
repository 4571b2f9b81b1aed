//! Writes each contract's JSON schema into the folder given as the only argument.

use std::path::PathBuf;

use anyhow::{Context, Result};
use cosmwasm_schema::{Api, generate_api};
use lookout_api::config::{CommitRevealRules, InstantiateMsg, LockstepRules, SequentialRules};
use lookout_api::{MigrateMsg, ProtocolMsg, QueryMsg};

macro_rules! protocol {
    ($name:tt, $rules:ty) => {
        generate_api! {
            name: $name,
            instantiate: InstantiateMsg<$rules>,
            execute: ProtocolMsg,
            query: QueryMsg,
            migrate: MigrateMsg,
        }
    };
}

macro_rules! contract {
    ($name:tt, $krate:ident, read_only) => {
        generate_api! {
            name: $name,
            instantiate: $krate::msg::InstantiateMsg,
            query: $krate::msg::QueryMsg,
            migrate: $krate::msg::MigrateMsg,
        }
    };
    ($name:tt, $krate:ident) => {
        generate_api! {
            name: $name,
            instantiate: $krate::msg::InstantiateMsg,
            execute: $krate::msg::ExecuteMsg,
            query: $krate::msg::QueryMsg,
            migrate: $krate::msg::MigrateMsg,
        }
    };
}

fn contracts() -> Vec<Api> {
    vec![
        protocol!("lockstep", LockstepRules),
        protocol!("sequential", SequentialRules),
        protocol!("commit-reveal", CommitRevealRules),
        contract!("circuit-breaker", lookout_circuit_breaker),
        contract!("demo-feed", lookout_demo_feed),
        contract!("demo-market", lookout_demo_market),
        contract!("guardian", lookout_guardian),
        contract!("nitro-verifier", lookout_nitro_verifier, read_only),
        contract!("payroll", lookout_payroll),
        contract!("price-deviation", lookout_price_deviation, read_only),
        contract!("stale-feed", lookout_stale_feed, read_only),
        contract!("state-validator", lookout_state_validator),
    ]
}

fn main() -> Result<()> {
    let folder = std::env::args_os().nth(1).map(PathBuf::from);
    let folder = folder.context("usage: lookout-schema FOLDER")?;
    for api in contracts() {
        let file = folder.join(format!("{}.json", api.contract_name));
        let json = api.render().to_string()? + "\n";
        std::fs::write(&file, json).with_context(|| format!("cannot write {}", file.display()))?;
    }
    Ok(())
}
