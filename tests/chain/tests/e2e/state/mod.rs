//! The state validator, with real headers and proofs and real watchers.

mod health;
mod oracle;
mod other_chain;
mod refusals;
mod token;

use cosmwasm_std::Binary;
use lookout_api::validator::Verdict;
use lookout_chain_tests::{
    Account, Chain, DENOM, Deployment, Fault, Flaky, PENALTY, Plan, Token, Watcher, chain, get,
    wait_for, wait_until,
};
use lookout_light::{Hop, LightBlock, StorageProof, Trusted};
use lookout_node::facts::{Archive, Archives};
use lookout_state_validator::Timing;
use lookout_state_validator::evidence::{Breach, Evidence, Route};
use lookout_state_validator::msg::{Checkpoint, InstantiateMsg, QueryMsg};
use lookout_state_validator::response::{ClientResponse, ConfigResponse};
use serde_json::{Value, json};

/// What each node stakes.
const PENALTIES: u128 = 3;

/// The design's example.
fn unbacked(token: &Token) -> String {
    let (token, reserves) = (&token.address, &token.reserves);
    format!(
        r#"
        [[conditions]]
        name = "unbacked"
        alert_if = "supply > reserves * 1.01"
        read.supply = {{ contract = "{token}", item = "token_info", path = "total_supply" }}
        read.reserves = {{ balance = "{reserves}", denom = "{DENOM}" }}
        "#
    )
}

/// Evidence outlasts any test, and the client needs no advance.
fn timing() -> Timing {
    timing_of(300, 3_600)
}

fn timing_of(max_age_seconds: u32, trusting_period_seconds: u32) -> Timing {
    let mut timing = Timing::new(600, max_age_seconds, trusting_period_seconds);
    timing.onset_step_seconds = 3;
    timing
}

struct Validator {
    address: String,
    watched: &'static Chain,
    checkpoint: LightBlock,
}

impl Validator {
    /// Has `lookout deploy` make it, with a protocol.
    fn deploy(
        (plan, operator): (Plan, Account),
        watched: &'static Chain,
        conditions: &str,
        timing: Timing,
    ) -> (Self, Deployment) {
        let mut table = json!(timing);
        table["code_id"] = chain().code_id("state-validator").into();
        let mut plan =
            (plan.with(toml::from_str(conditions).unwrap())).with(json!({ "validator": table }));
        if watched.id() != chain().id() {
            plan = plan
                .with(json!({ "watched_chain": { "id": watched.id(), "rpc": [watched.url()] } }));
        }
        let deployment = plan.deploy(operator);
        let address = deployment.config.params.validator.clone();
        let client: ClientResponse = chain().query(&address, &QueryMsg::LightClient {});
        let validator = Self {
            checkpoint: light_block(watched, client.latest.height),
            address,
            watched,
        };
        (validator, deployment)
    }

    /// On the own chain, by a deployer who heeds no refusal.
    fn by_hand(
        creator: &Account,
        checkpoint: LightBlock,
        conditions: &str,
        timing: Timing,
    ) -> Self {
        let compiled = lookout_language::compile(conditions).unwrap();
        let start = Checkpoint::try_from(&checkpoint).unwrap();
        let msg = InstantiateMsg::new(compiled.conditions, start, timing);
        Self {
            address: creator.instantiate("state-validator", &msg),
            watched: chain(),
            checkpoint,
        }
    }

    fn client(&self) -> ClientResponse {
        chain().query(&self.address, &QueryMsg::LightClient {})
    }

    /// The proofs of the first condition's readings, in the state after block `height`.
    fn proofs(&self, height: u64) -> Vec<StorageProof> {
        let config: ConfigResponse = chain().query(&self.address, &QueryMsg::Config {});
        let places = config.conditions[0].places().into_iter();
        let proofs = places.map(|it| self.watched.rpc.prove(&it.store, &it.key, height));
        proofs.map(Result::unwrap).collect()
    }

    /// What anyone can put together of the state after block `height`, without a watcher.
    fn evidence(&self, height: u64) -> Binary {
        self.evidence_of(&light_block(self.watched, height + 1), self.proofs(height))
    }

    fn evidence_of(&self, block: &LightBlock, proofs: Vec<StorageProof>) -> Binary {
        let header = &self.checkpoint.signed_header.header;
        let trusted = Trusted::new(header, &self.checkpoint.next_validators).unwrap();
        let route = Route::new(0, vec![Hop::pack(block, &trusted).unwrap()]);
        Evidence::Breach(Breach::new(
            0,
            route,
            proofs.into_iter().map(Some).collect(),
        ))
        .encode()
    }

    fn verdict(&self, evidence: Binary) -> Verdict {
        let proven = None;
        chain().query(&self.address, &QueryMsg::ValidateAlert { evidence, proven })
    }
}

fn light_block(chain: &Chain, height: u64) -> LightBlock {
    chain.wait_for_height(height);
    Archives::of(&chain.rpc).light_block(height).unwrap()
}

/// An endpoint that gives no block, and the settings of a watcher that reads the chain there. Such a
/// watcher still votes.
fn blind() -> (Flaky, Value) {
    let endpoint = Flaky::start();
    endpoint.set(Fault::HangsUp);
    let settings = json!({ "watched_chain": { "id": chain().id(), "rpc": [endpoint.url()] } });
    (endpoint, settings)
}

/// Returns once it has scanned back.
fn healthy(mut watcher: Watcher) -> Watcher {
    let listener = watcher.listener();
    wait_until("a healthy watcher", || get(listener, "/health").0 == 200);
    watcher
}

/// Waits until `/health` has a problem under `concern` that holds `words`.
#[track_caller]
fn wait_for_problem(watcher: &mut Watcher, concern: &str, words: &str) {
    let listener = watcher.listener();
    let status = wait_for(&format!("the problem {concern}: {words}"), || {
        let (status, body) = get(listener, "/health");
        let report: Value = serde_json::from_str(&body).unwrap();
        (report["problems"][concern].as_str()?.contains(words)).then_some(status)
    });
    assert_eq!(status, 503);
}

fn penalties_paid<const N: usize>(deployment: &Deployment, nodes: &[Account; N]) -> [u128; N] {
    (nodes.each_ref()).map(|node| PENALTIES - deployment.node(node).stake.u128() / PENALTY)
}
