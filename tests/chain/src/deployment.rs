//! A protocol that `lookout deploy` put on the chain.

use cosmwasm_std::{Binary, HexBinary};
use lookout_api::response::{
    Alert, AlertsResponse, CommitmentResponse, ConfigResponse, Node, NodeResponse, NodeStatus,
    PublishedCommitment,
};
use lookout_api::subscriber::Cause;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_nitro::test_root::{AUTHORITY, MEASUREMENT};
use lookout_node::chain::Receipt;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{Account, DENOM, Watcher, chain, merge, wait_for, wait_until};

pub const PENALTY: u128 = 1_000_000_000_000_000_000;
/// Chosen so that sharing it among three leaves a remainder, with or without two penalties.
pub const BOUNTY: u128 = 100_000_000_000_000_001;
pub const POOL: u128 = 200 * BOUNTY;
const NOTICE_BLOCKS: u64 = 5;

/// The instantiate message of a verifier that accepts the development enclave.
pub fn development_verifier() -> Value {
    let [pcr0, pcr1, pcr2] = MEASUREMENT.map(HexBinary::from);
    json!({
        "root_sha256": HexBinary::from(AUTHORITY.root_sha256()),
        "measurements": [{ "pcr0": pcr0, "pcr1": pcr1, "pcr2": pcr2 }],
        "max_age_seconds": 600,
    })
}

/// The file that `lookout deploy` reads. Unless it is given a validator, it has the probe.
pub struct Plan {
    file: Value,
    is_forced: bool,
}

impl Plan {
    /// `contract` is the protocol's name, such as "commit-reveal".
    pub fn new(contract: &str, rules: Value) -> Self {
        let file = json!({
            "protocol": { "code_id": chain().code_id(contract), "pool": POOL.to_string() },
            "params": {
                "denom": DENOM,
                "penalty": PENALTY.to_string(),
                "bounty": BOUNTY.to_string(),
                "max_nodes": 5,
                "unbonding_rounds": 1,
                "notice_blocks": NOTICE_BLOCKS,
                "max_block_time_ms": 1000,
            },
            "rules": { contract.replace('-', "_"): rules },
        });
        let is_forced = false;
        Self { file, is_forced }
    }

    /// A lockstep whose window is wide enough for a busy machine.
    pub fn lockstep() -> Self {
        Self::new(
            "lockstep",
            json!({ "period_blocks": 24, "window_blocks": 20 }),
        )
    }

    /// A lockstep that takes an alert in any block.
    pub fn always_open() -> Self {
        Self::new(
            "lockstep",
            json!({ "period_blocks": 10, "window_blocks": 10 }),
        )
    }

    /// A commit-reveal with the shortest round that has this commit window.
    pub fn commit_reveal(commit_blocks: u32) -> Self {
        let reveal_blocks = commit_blocks + lookout_api::limits::REVEAL_MARGIN_BLOCKS;
        Self::new(
            "commit-reveal",
            json!({
                "period_blocks": commit_blocks + reveal_blocks,
                "commit_blocks": commit_blocks,
                "reveal_blocks": reveal_blocks,
            }),
        )
    }

    /// Puts commit-reveal in attested mode, with the real verifier under the test root.
    pub fn attested(self) -> Self {
        self.with(json!({ "verifier": {
            "code_id": chain().code_id("nitro-verifier"),
            "trusting_period_seconds": 3600,
            "msg": development_verifier(),
        } }))
    }

    /// Adds a payroll, and lengthens the notice for leaving to two epochs if it is shorter. So it
    /// comes after any change to the rules.
    pub fn payroll(self, wage: u128, epoch_blocks: u32, funds: u128) -> Self {
        let least = (2 * u64::from(epoch_blocks)).div_ceil(self.period_blocks());
        let rounds = self.file["params"]["unbonding_rounds"].as_u64().unwrap();
        self.with(json!({
            "params": { "unbonding_rounds": rounds.max(least) },
            "payroll": {
                "code_id": chain().code_id("payroll"),
                "wage": wage.to_string(),
                "epoch_blocks": epoch_blocks,
                "funds": funds.to_string(),
            },
        }))
    }

    fn period_blocks(&self) -> u64 {
        let number = |value: &Value| value.as_u64().unwrap();
        let rules = self.file["rules"].as_object().unwrap();
        let rules = rules.values().next().unwrap();
        match rules.get("slot_blocks") {
            Some(slot) => number(slot) * number(&self.file["params"]["max_nodes"]),
            None => number(&rules["period_blocks"]),
        }
    }

    /// Overlays any part of the file.
    pub fn with(mut self, changes: Value) -> Self {
        merge(&mut self.file, changes);
        self
    }

    /// Deploys conditions and terms that `deploy` objects to.
    pub fn forced(self) -> Self {
        let is_forced = true;
        Self { is_forced, ..self }
    }

    /// Writes it as the operator's `deploy.toml`.
    pub fn write(mut self, operator: &Account) {
        if self.file.get("validator").is_none() {
            self.file["validator"] = json!({ "code_id": chain().code_id("probe"), "msg": {} });
        }
        operator.write_config("deploy.toml", self.file);
    }

    pub fn deploy(self, operator: Account) -> Deployment {
        let force: &[&str] = if self.is_forced { &["--force"] } else { &[] };
        self.write(&operator);
        let report = operator.run(&[&["deploy", "deploy.toml", "--yes"], force].concat());
        let contract: String = report["contract"].as_str().unwrap().into();
        let deployment = Deployment {
            config: chain().query(&contract, &QueryMsg::Config {}),
            subscribers: serde_json::from_value(report["subscribers"].clone()).unwrap(),
            payroll: report["payroll"].as_str().map(Into::into),
            contract,
            operator,
        };
        deployment.introduce(&deployment.operator);
        deployment
    }
}

pub struct Deployment {
    pub contract: String,
    pub config: ConfigResponse,
    pub subscribers: Vec<String>,
    pub payroll: Option<String>,
    pub operator: Account,
}

impl Deployment {
    /// Points an account's commands at this contract, and at its payroll.
    pub fn introduce(&self, account: &Account) {
        account.write_config("lookout.toml", self.named_in(json!({})));
    }

    fn named_in(&self, settings: Value) -> Value {
        let mut config = json!({ "contract": self.contract });
        if let Some(payroll) = &self.payroll {
            config["payroll"] = payroll.as_str().into();
        }
        merge(&mut config, settings);
        config
    }

    pub fn stake(&self, node: &Account, penalties: u128) {
        self.stake_with(node, penalties, json!({}));
    }

    /// With `settings` overlaid on the node's config file.
    pub fn stake_with(&self, node: &Account, penalties: u128, settings: Value) {
        node.write_config("lookout.toml", self.named_in(settings));
        node.run(&["stake", &(penalties * PENALTY).to_string()]);
    }

    pub fn subscribe(&self, address: &str, gas_limit: u64) {
        let address = address.into();
        let msg = ExecuteMsg::AddSubscriber { address, gas_limit };
        self.operator.execute(&self.contract, &msg);
    }

    /// Sends a node's alert for the probe's incident `id`, in a protocol that has no commit window.
    #[track_caller]
    pub fn alert(&self, node: &Account, id: &str) -> Receipt {
        let alert = ExecuteMsg::Alert {
            node: None,
            evidence: id.as_bytes().into(),
            vrf_proof: None,
        };
        node.execute(&self.contract, &alert)
    }

    /// Starts a watcher that takes evidence from the chain.
    pub fn watch(&self, account: &Account) -> Watcher {
        self.watch_with(account, json!({}))
    }

    /// Starts a watcher, with `settings` overlaid on its config file.
    pub fn watch_with(&self, account: &Account, settings: Value) -> Watcher {
        Watcher::start(account, &self.contract, self.named_in(settings))
    }

    /// Begins an incident in the probe, and gives the height at which it did.
    pub fn begin(&self, id: &str) -> u64 {
        let raise = json!({ "raise": { "evidence": Binary::from(id.as_bytes()) } });
        (self.operator.execute(&self.config.params.validator, &raise)).height
    }

    /// Begins an incident in the probe, and gives the first round in which it counts. Every node
    /// that has staked is a member of that round, and has the whole of its window.
    pub fn raise(&self, id: &str) -> u64 {
        self.first_round_after(self.begin(id))
    }

    /// The first round in which an incident counts that began at the height `onset`.
    pub fn first_round_after(&self, onset: u64) -> u64 {
        let earliest = onset + u64::from(self.config.params.notice_blocks);
        (earliest - self.config.start_height).div_ceil(self.config.period_blocks)
    }

    pub fn opening_height(&self, round: u64) -> u64 {
        self.config.start_height + round * self.config.period_blocks
    }

    pub fn current_round(&self) -> u64 {
        (chain().height() - self.config.start_height) / self.config.period_blocks
    }

    /// Waits until a new round has opened, `rounds` times.
    pub fn pass_rounds(&self, rounds: u64) {
        for _ in 0..rounds {
            chain().wait_for_height(self.opening_height(self.current_round() + 1));
        }
    }

    #[track_caller]
    pub fn query<T: DeserializeOwned>(&self, msg: QueryMsg) -> T {
        chain().query(&self.contract, &msg)
    }

    pub fn node(&self, account: &Account) -> Node {
        let address = account.address.clone();
        self.query::<NodeResponse>(QueryMsg::Node { address })
            .node
            .unwrap()
    }

    pub fn commitment(&self, account: &Account) -> Option<PublishedCommitment> {
        let node = account.address.clone();
        self.query::<CommitmentResponse>(QueryMsg::Commitment { node })
            .commitment
    }

    /// The latest alerts that a node proved, newest first; not those for missing reveals.
    pub fn proven(&self) -> Vec<Alert> {
        let page = QueryMsg::Alerts {
            start_before: None,
            limit: None,
        };
        let mut alerts = self.query::<AlertsResponse>(page).alerts;
        alerts.retain(|alert| alert.cause == Cause::Proven);
        alerts
    }

    pub fn latest_alert(&self) -> Option<Alert> {
        let page = QueryMsg::Alerts {
            start_before: None,
            limit: Some(1),
        };
        self.query::<AlertsResponse>(page).alerts.pop()
    }

    /// Waits until a proven alert has been settled.
    #[track_caller]
    pub fn wait_for_alert(&self) -> Alert {
        wait_for("a settled alert", || {
            self.proven()
                .into_iter()
                .find(|alert| alert.settlement.is_some())
        })
    }

    #[track_caller]
    pub fn wait_for_status(&self, account: &Account, status: NodeStatus) {
        wait_until(&format!("a node to be {status:?}"), || {
            self.node(account).status == status
        });
    }
}
