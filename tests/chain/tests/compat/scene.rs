//! One incident with two nodes, one of them silent, in which each part may be of either version.

use lookout_api::response::NodeStatus;
use lookout_chain_tests::{
    Account, BOUNTY, Deployment, Enclave, PENALTY, POOL, Plan, Version, Watcher, chain, wait_until,
};
use lookout_node::chain::Msg;
use serde_json::{Value, json};

/// A round's first window: for alerts, for commits, or the first slot. It has room for a node's
/// transaction and then a migration, on a busy machine.
const WINDOW: u32 = 30;
const PENALTIES_STAKED: u128 = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Protocol {
    Lockstep,
    Sequential,
    CommitReveal,
    /// Commit-reveal, with enclaves of this version.
    Attested(Version),
}

impl Protocol {
    fn contract(self) -> &'static str {
        match self {
            Self::Lockstep => "lockstep",
            Self::Sequential => "sequential",
            Self::CommitReveal | Self::Attested(_) => "commit-reveal",
        }
    }

    fn plan(self, wasm: Version) -> Plan {
        let with_rules = |rules| Plan::new(self.contract(), rules);
        let plan = match self {
            Self::Lockstep => {
                with_rules(json!({ "period_blocks": WINDOW + 4, "window_blocks": WINDOW }))
            }
            Self::Sequential => {
                with_rules(json!({ "slot_blocks": WINDOW, "order": "lexicographic" }))
            }
            Self::CommitReveal => Plan::commit_reveal(WINDOW),
            Self::Attested(_) => Plan::commit_reveal(WINDOW)
                .attested()
                .with(json!({ "verifier": { "code_id": wasm.code_id("nitro-verifier") } })),
        };
        plan.with(json!({
            "protocol": { "code_id": wasm.code_id(self.contract()) },
            "params": { "max_nodes": 2 },
        }))
    }
}

pub struct Node {
    pub account: Account,
    pub watcher: Watcher,
    granted: u128,
    _enclave: Option<Enclave>,
}

impl Node {
    fn join(
        deployment: &Deployment,
        protocol: Protocol,
        mut account: Account,
        settings: Value,
    ) -> Self {
        let granted = chain().balance(&account.address);
        let mut _enclave = None;
        if let Protocol::Attested(image) = protocol {
            let program = std::mem::replace(&mut account.version, image);
            _enclave = Some(Enclave::start(&account));
            account.version = program;
            Enclave::command(deployment, &account, "register");
        }
        deployment.stake(&account, PENALTIES_STAKED);
        Self {
            watcher: watch(deployment, &account, settings),
            account,
            granted,
            _enclave,
        }
    }

    /// What it would hold had gas been free.
    fn worth(&self) -> u128 {
        chain().balance(&self.account.address) + chain().fees_paid(&self.account.address)
    }
}

fn watch(deployment: &Deployment, account: &Account, mut settings: Value) -> Watcher {
    if deployment.config.rules.attested().is_some() {
        settings["watch"]["enclave"] = Enclave::ADDRESS.into();
    }
    deployment.watch_with(account, settings)
}

pub struct Scene {
    pub deployment: Deployment,
    pub honest: Node,
    silent: Node,
    protocol: Protocol,
    /// The round in which the incident first counts.
    round: u64,
}

impl Scene {
    /// Deploys `wasm`, stakes and watches, all with `program`, and then begins the incident.
    pub fn begin(protocol: Protocol, wasm: Version, program: Version) -> Self {
        let mut accounts = chain().accounts::<3>();
        for account in &mut accounts {
            account.version = program;
        }
        let [operator, silent, honest] = accounts;
        let admin = json!({ "migration_admin": operator.address });
        let deployment = protocol.plan(wasm).with(admin).deploy(operator);
        let silent = Node::join(&deployment, protocol, silent, Watcher::silenced());
        let honest = Node::join(&deployment, protocol, honest, json!({}));
        let round = match protocol {
            Protocol::Sequential => raise_with_the_first_seat_ahead(&deployment),
            _ => deployment.raise("outage"),
        };
        Self {
            deployment,
            honest,
            silent,
            protocol,
            round,
        }
    }

    /// Waits until the round holds something that is yet to be settled.
    pub fn wait_for_mid_round(&self) {
        let deployment = &self.deployment;
        chain().wait_for_height(deployment.opening_height(self.round));
        wait_until("the round's first moves", || match self.protocol {
            // The silent node's slot is passing.
            Protocol::Sequential => true,
            Protocol::Lockstep => !deployment.proven().is_empty(),
            Protocol::CommitReveal | Protocol::Attested(_) => [&self.silent, &self.honest]
                .map(|node| deployment.commitment(&node.account))
                .iter()
                .all(|made| made.as_ref().is_some_and(|made| made.round == self.round)),
        });
    }

    /// Moves the contract to the current code, under the running watchers.
    pub fn migrate_in_mid_round(&self) {
        let deployment = &self.deployment;
        let migrate = Msg::Migrate {
            contract: deployment.contract.clone(),
            code_id: Version::Current.code_id(self.protocol.contract()),
            msg: b"{}".into(),
        };
        let mut admin = deployment.operator.sender();
        self.wait_for_mid_round();
        let landed = admin.send(&[migrate]).unwrap().height;

        let closes = deployment.opening_height(self.round) + u64::from(WINDOW);
        assert!(landed < closes, "the migration missed the first window");
        let info = (chain().rpc).contract_entry(&deployment.contract, b"contract_info");
        let info: Value = serde_json::from_slice(&info.unwrap()).unwrap();
        assert_eq!(info["version"], env!("CARGO_PKG_VERSION"));
        // Read at that height, as the round may have been settled since.
        for node in [&self.silent, &self.honest] {
            let query = json!({ "node": { "address": node.account.address } });
            let answer = (chain().rpc).query_contract(&deployment.contract, &query, Some(landed));
            let answer: Value = answer.unwrap();
            let staked = PENALTIES_STAKED * PENALTY;
            assert_eq!(answer["node"]["stake"], staked.to_string());
        }
    }

    /// Stops the honest node's watcher, and starts the current one on the same state folder. That one
    /// has no evidence of its own, so only the opening on disk can raise the alert.
    pub fn upgrade_the_watcher_before_its_reveal(mut self) -> Self {
        self.wait_for_mid_round();
        self.honest.watcher.terminate();
        let account = &mut self.honest.account;
        assert!(!self.deployment.commitment(account).unwrap().revealed);
        account.version = Version::Current;
        self.honest.watcher = watch(&self.deployment, account, Watcher::silenced());
        self
    }

    /// Plays on until both nodes have withdrawn. In every protocol the silent node must have lost one
    /// penalty, and the honest one must have won that penalty and the bounty.
    pub fn assert_it_settles(mut self) {
        let deployment = &self.deployment;
        assert_eq!(deployment.wait_for_alert().round, self.round);
        self.honest.watcher.wait_to_land("claim");
        let accounts = [&self.silent.account, &self.honest.account];
        for account in accounts {
            let status = account.run(&["status"]);
            assert_eq!(status["alerts"][0]["round"], self.round);
            assert_eq!(status["node"]["address"], account.address);
            account.run(&["unstake"]);
        }
        for account in accounts {
            deployment.wait_for_status(account, NodeStatus::OffDuty);
            account.run(&["withdraw"]);
        }

        assert_eq!(self.silent.worth(), self.silent.granted - PENALTY);
        assert_eq!(self.honest.worth(), self.honest.granted + PENALTY + BOUNTY);
        assert_eq!(chain().balance(&deployment.contract), POOL - BOUNTY);
    }
}

/// Of two seats in lexicographic order, the first goes first in even rounds.
fn raise_with_the_first_seat_ahead(deployment: &Deployment) -> u64 {
    let config = &deployment.config;
    let running = chain().height().saturating_sub(config.start_height) / config.period_blocks;
    let odd = (running + 1) | 1;
    chain().wait_for_height(deployment.opening_height(odd));
    let round = deployment.raise("outage");
    assert_eq!(round, odd + 1);
    round
}
