//! Writes each contract's JSON schema into the folder given as the only argument.

mod describe;
mod events;
mod foreign;

use std::path::PathBuf;

use anyhow::{Context, Result};
use cosmwasm_schema::schemars::schema::RootSchema;
use cosmwasm_schema::{Api, generate_api};
use lookout_api::config::{CommitRevealRules, InstantiateMsg, LockstepRules, SequentialRules};
use lookout_api::{MigrateMsg, ProtocolMsg, QueryMsg};
use serde::Serialize;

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

/// Each contract's messages and answers, and its events if it has any.
fn contracts() -> Vec<(Api, Option<RootSchema>)> {
    let protocol_events = || Some(events::of::<lookout_api::event::Event>());
    vec![
        (protocol!("lockstep", LockstepRules), protocol_events()),
        (protocol!("sequential", SequentialRules), protocol_events()),
        (
            protocol!("commit-reveal", CommitRevealRules),
            protocol_events(),
        ),
        (
            contract!("circuit-breaker", lookout_circuit_breaker),
            Some(events::with_ownership::<lookout_circuit_breaker::Event>()),
        ),
        (contract!("demo-feed", lookout_demo_feed), None),
        (contract!("demo-market", lookout_demo_market), None),
        (
            contract!("guardian", lookout_guardian),
            Some(events::with_ownership::<lookout_guardian::Event>()),
        ),
        (
            contract!("nitro-verifier", lookout_nitro_verifier, read_only),
            None,
        ),
        (
            contract!("payroll", lookout_payroll),
            Some(events::with_ownership::<lookout_payroll::Event>()),
        ),
        (
            contract!("price-deviation", lookout_price_deviation, read_only),
            None,
        ),
        (contract!("stale-feed", lookout_stale_feed, read_only), None),
        (
            contract!("state-validator", lookout_state_validator),
            Some(events::of::<lookout_state_validator::Event>()),
        ),
    ]
}

/// CosmWasm's format has no place for events, so they follow under a key of their own.
#[derive(Serialize)]
struct Document<A> {
    #[serde(flatten)]
    api: A,
    #[serde(skip_serializing_if = "Option::is_none")]
    events: Option<RootSchema>,
}

fn render(mut api: Api, mut events: Option<RootSchema>) -> Result<String> {
    let messages = [
        &mut api.instantiate,
        &mut api.execute,
        &mut api.query,
        &mut api.migrate,
    ];
    let responses = api.responses.iter_mut().flat_map(|all| all.values_mut());
    let roots = messages.into_iter().flatten().chain(responses);
    roots.chain(&mut events).for_each(describe::complete);
    let api = api.render();
    Ok(serde_json::to_string_pretty(&Document { api, events })? + "\n")
}

fn main() -> Result<()> {
    let folder = std::env::args_os().nth(1).map(PathBuf::from);
    let folder = folder.context("usage: lookout-schema FOLDER")?;
    for (api, events) in contracts() {
        let file = folder.join(format!("{}.json", api.contract_name));
        std::fs::write(&file, render(api, events)?)
            .with_context(|| format!("cannot write {}", file.display()))?;
    }
    Ok(())
}
