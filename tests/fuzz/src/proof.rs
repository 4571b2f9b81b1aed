//! Evidence, a route or a storage proof, against a state validator of a mock chain.
//!
//! The first byte says which, and the rest is the thing itself. Block H is made at second H, and the
//! checkpoint is block 10. The supply is 5, but 50 after block 20 and absent after block 30. All
//! validators are replaced at block 25.

use std::sync::LazyLock;

use cosmwasm_std::testing::{
    MockApi, MockQuerier, MockStorage, message_info, mock_dependencies, mock_env,
};
use cosmwasm_std::{Addr, Binary, Env, Order, OwnedDeps, Record, Storage, Timestamp, from_json};
use lookout_api::validator::{Onset, Verdict};
use lookout_light::mock::{Entries, MockChain};
use lookout_light::{Hop, StorageProof, Trusted};
use lookout_state_validator::contract::{execute, instantiate, query};
use lookout_state_validator::evidence::{Breach, Evidence, Route};
use lookout_state_validator::msg::{ExecuteMsg, InstantiateMsg, QueryMsg};
use lookout_state_validator::response::AnchorsResponse;
use lookout_state_validator::{ContractError, Timing};
use serde_json::json;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const EVIDENCE: u8 = 0;
const ROUTE: u8 = 1;
/// Each half of a proof stands beside the true other half.
const ENTRY: u8 = 2;
const GAP: u8 = 3;
const STORE: u8 = 4;

const SUPPLY: &[u8] = b"\0gold";

struct Scene {
    chain: MockChain,
    /// What the validator has stored once it is instantiated.
    storage: Vec<Record>,
}

static SCENE: LazyLock<Scene> = LazyLock::new(|| scene().expect("a sound scene"));

/// After block `height`.
fn supply(height: u64) -> Option<Vec<u8>> {
    match height {
        20 => Some("50".into()),
        30 => None,
        _ => Some("5".into()),
    }
}

fn env() -> Env {
    let mut env = mock_env();
    (env.block.height, env.block.time) = (40, Timestamp::from_seconds(40));
    env
}

fn scene() -> Result<Scene> {
    let mut chain = MockChain::new(&env().block.chain_id);
    chain.change_validators(25, vec![(5, 30), (6, 20), (7, 10)]);
    for height in 10..=40 {
        let others = Entries::from(["\0a", "\0b", "\0y", "\0z"].map(|it| (it.into(), "7".into())));
        let mut bank = others.clone();
        bank.extend(supply(height - 1).map(|supply| (SUPPLY.into(), supply)));
        let stores = [("bank".into(), bank), ("wasm".into(), others)];
        chain.record(height, Timestamp::from_seconds(height), stores.into());
    }
    let conditions = serde_json::from_value(json!([{
        "name": "supply",
        "alert_if": {"compare": {"left": {"reading": "it"}, "is": "unequal", "right": {"constant": "5"}}},
        "readings": [{"name": "it", "source": {"supply": {"denom": "gold"}}}],
    }]))?;
    let checkpoint = (&chain.light_block(10)?).try_into()?;
    let msg = InstantiateMsg::new(conditions, checkpoint, Timing::new(100, 100, 1000));
    let (mut deps, info) = (
        mock_dependencies(),
        message_info(&Addr::unchecked("a"), &[]),
    );
    instantiate(deps.as_mut(), env(), info, msg).map_err(|error| error.to_string())?;
    let storage = deps.storage.range(None, None, Order::Ascending).collect();
    Ok(Scene { chain, storage })
}

fn deployed() -> OwnedDeps<MockStorage, MockApi, MockQuerier> {
    let mut deps = mock_dependencies();
    for (key, value) in &SCENE.storage {
        deps.storage.set(key, value);
    }
    deps
}

fn route(heights: &[u64]) -> Route {
    let block = |height| SCENE.chain.light_block(height).expect("a block");
    let hop = |pair: &[u64]| {
        let from = block(pair[0]);
        let from = Trusted::new(&from.signed_header.header, &from.next_validators)?;
        Hop::pack(&block(pair[1]), &from)
    };
    let hops = heights.windows(2).map(|pair| hop(pair).expect("a hop"));
    Route::new(0, hops.collect())
}

fn proof(height: u64) -> StorageProof {
    SCENE.chain.prove("bank", SUPPLY, height).expect("a proof")
}

pub fn seeds() -> Vec<Vec<u8>> {
    let evidence = |heights: &[u64], height| {
        Evidence::Breach(Breach::new(0, route(heights), vec![Some(proof(height))])).encode()
    };
    let seeds = [
        (EVIDENCE, evidence(&[10, 21], 20)),
        (EVIDENCE, evidence(&[10, 24, 31], 30)),
        (ROUTE, route(&[10, 11]).encode()),
        (ROUTE, route(&[10, 24, 35]).encode()),
        (ENTRY, proof(20).entry),
        (GAP, proof(30).entry),
        (STORE, proof(20).store),
    ];
    seeds
        .map(|(kind, bytes)| [&[kind], &bytes[..]].concat())
        .into()
}

pub fn run(bytes: &[u8]) -> bool {
    let Some((&kind, bytes)) = bytes.split_first() else {
        return false;
    };
    match kind {
        EVIDENCE => validate(bytes.into()),
        ROUTE => advance(bytes.into()),
        ENTRY => verify(20, |proof| proof.entry = bytes.into()),
        GAP => verify(30, |proof| proof.entry = bytes.into()),
        STORE => verify(20, |proof| proof.store = bytes.into()),
        _ => false,
    }
}

/// A failed query would let a committer off, so bad evidence must be refused by a verdict.
fn validate(evidence: Binary) -> bool {
    let proven = None;
    let answer = query(
        deployed().as_ref(),
        env(),
        QueryMsg::ValidateAlert { evidence, proven },
    );
    match from_json(answer.expect("an answer")).expect("a verdict") {
        Verdict::Incident(incident) => {
            assert_eq!(incident.id, "supply:0");
            assert!(
                matches!(incident.onset, Onset::Height(21 | 31)),
                "{incident:?}"
            );
            true
        }
        Verdict::Lapsed { reason } => panic!("no true evidence is old: {reason}"),
        Verdict::Refused { .. } => false,
    }
}

fn advance(route: Binary) -> bool {
    let (mut deps, info) = (deployed(), message_info(&Addr::unchecked("a"), &[]));
    match execute(deps.as_mut(), env(), info, ExecuteMsg::Advance { route }) {
        Err(ContractError::Route(_)) => return false,
        outcome => outcome.expect("only a route can be wrong"),
    };
    let (start_after, limit) = (None, None);
    let page = query(
        deps.as_ref(),
        env(),
        QueryMsg::Anchors { start_after, limit },
    );
    let page: AnchorsResponse = from_json(page.expect("an answer")).expect("a page");
    for anchor in page.anchors {
        let header = SCENE.chain.header(anchor.height).expect("a true height");
        assert_eq!(anchor.hash, header.hash().as_bytes());
        assert_eq!(
            anchor.next_validators_hash,
            header.next_validators_hash.as_bytes()
        );
    }
    true
}

/// Whatever is proven of the state after block `height`, or of the state before, must be so.
fn verify(height: u64, alter: impl FnOnce(&mut StorageProof)) -> bool {
    let mut proof = proof(height);
    alter(&mut proof);
    let shown = [height - 1, height].map(|height| {
        let app_hash = SCENE.chain.header(height + 1).expect("a header").app_hash;
        let value = proof.verify("bank", SUPPLY, app_hash.as_bytes());
        value.map(|value| assert_eq!(value, supply(height))).is_ok()
    });
    shown.contains(&true)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_seed_with_any_one_byte_changed_proves_nothing_false() {
        for seed in super::seeds() {
            for place in 0..seed.len() {
                let mut bytes = seed.clone();
                bytes[place] ^= 1 << (place % 8);
                super::run(&bytes);
            }
        }
    }
}
