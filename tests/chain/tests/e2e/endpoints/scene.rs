//! A node behind the endpoints under test, and a rival that makes it pay for any silence.

use std::thread;

use cosmwasm_std::Int256;
use lookout_api::QueryMsg;
use lookout_api::limits::REVEAL_MARGIN_BLOCKS;
use lookout_api::response::{AlertsResponse, CheckAlertResponse, PayoffsResponse, RefusalCode};
use lookout_chain_tests::{Account, Deployment, Fault, Flaky, Plan, Watcher, chain};
use serde_json::{Value, json};

use super::health::Monitor;

/// The blocks in which an alert or a commit counts.
pub const WINDOW: u32 = 6;
const PERIOD: u32 = 16;
const INCIDENT: &str = "outage";
/// A node that is slashed in every round of a long run stays on duty.
const PENALTIES_STAKED: u128 = 900;

pub fn lockstep() -> Plan {
    lockstep_of(PERIOD, WINDOW)
}

pub fn wide_lockstep() -> Plan {
    store_code();
    Plan::lockstep()
}

pub fn lockstep_of(period_blocks: u32, window_blocks: u32) -> Plan {
    store_code();
    let rules = json!({ "period_blocks": period_blocks, "window_blocks": window_blocks });
    Plan::new("lockstep", rules)
}

pub fn commit_reveal() -> Plan {
    store_code();
    Plan::commit_reveal(WINDOW)
}

/// With two idle blocks after the reveals, so that votes are prepared ahead.
pub fn commit_reveal_with_a_gap(commit_blocks: u32) -> Plan {
    store_code();
    let period_blocks = 2 * commit_blocks + REVEAL_MARGIN_BLOCKS + 2;
    let rules = json!({ "commit_reveal": { "period_blocks": period_blocks } });
    Plan::commit_reveal(commit_blocks).with(json!({ "rules": rules }))
}

/// The chain stalls while it compiles, which must not fall in another test's window.
fn store_code() {
    for name in ["lockstep", "commit-reveal", "probe"] {
        chain().code_id(name);
    }
}

/// The settings of a node with these endpoints, and the timeout that a config has by default.
pub fn through<'a>(endpoints: impl IntoIterator<Item = &'a Flaky>) -> Value {
    let rpc: Vec<_> = endpoints.into_iter().map(Flaky::url).collect();
    json!({ "chain": { "rpc": rpc, "timeout_ms": 3000 } })
}

pub fn stake_all<'a>(deployment: &Deployment, nodes: impl IntoIterator<Item = &'a Account>) {
    thread::scope(|scope| {
        for node in nodes {
            scope.spawn(|| deployment.stake(node, PENALTIES_STAKED));
        }
    });
}

/// Waits until a round is over, and tells whether the node paid in it. Someone must have alerted.
#[track_caller]
pub fn was_slashed(deployment: &Deployment, node: &Account, round: u64) -> bool {
    chain().wait_for_height(deployment.opening_height(round + 1));
    let AlertsResponse { alerts } = deployment.query(QueryMsg::Alerts {
        start_before: Some(round + 1),
        limit: Some(1),
    });
    let is_proven = (alerts.iter()).any(|it| it.round == round && it.incident.is_some());
    assert!(is_proven, "nobody alerted in round {round}");
    let PayoffsResponse { payoffs } = deployment.query(QueryMsg::Payoffs {
        round,
        start_after: None,
        limit: None,
    });
    let own = payoffs.iter().find(|it| it.node.as_str() == node.address);
    own.expect("the node was not on duty").amount < Int256::zero()
}

pub struct Scene {
    pub deployment: Deployment,
    pub node: Account,
    _rival: Option<(Watcher, Account)>,
}

impl Scene {
    /// Both have staked, and the rival is watching on the chain's own endpoint.
    pub fn new(plan: Plan) -> Self {
        let [operator, node, rival] = chain().accounts();
        let deployment = plan.deploy(operator);
        stake_all(&deployment, [&node, &rival]);
        Self {
            _rival: Some((deployment.watch(&rival), rival)),
            deployment,
            node,
        }
    }

    /// For a test in which no other node may alert first.
    pub fn without_rival(plan: Plan) -> Self {
        let [operator, node] = chain().accounts();
        let deployment = plan.deploy(operator);
        stake_all(&deployment, [&node]);
        Self {
            deployment,
            node,
            _rival: None,
        }
    }

    /// Returns once the node's watcher is healthy, and so has settled on its endpoints.
    #[track_caller]
    pub fn watch(&self, settings: Value) -> (Watcher, Monitor) {
        let mut watcher = self.deployment.watch_with(&self.node, settings);
        let monitor = Monitor::of(&mut watcher);
        monitor.wait_until_healthy();
        (watcher, monitor)
    }

    /// Begins an incident, and gives the round in which it counts.
    pub fn raise(&self) -> u64 {
        self.deployment.raise(INCIDENT)
    }

    /// Waits for the block that lies `offset` from the first of a round.
    pub fn wait_for_block(&self, round: u64, offset: i64) {
        let opening = self.deployment.opening_height(round);
        chain().wait_for_height(opening.strict_add_signed(offset));
    }

    #[track_caller]
    pub fn assert_rewarded(&self, round: u64) {
        let was_slashed = was_slashed(&self.deployment, &self.node, round);
        assert!(!was_slashed, "the node was slashed in round {round}");
    }

    /// Requires that the node's alert was in one of the first `blocks` of a wider window.
    #[track_caller]
    pub fn assert_alerted_within(&self, round: u64, blocks: u64) {
        let last = self.deployment.opening_height(round) + blocks - 1;
        chain().wait_for_height(last);
        let again = QueryMsg::CheckAlert {
            node: self.node.address.clone(),
            evidence: INCIDENT.as_bytes().into(),
            at_height: Some(last + 1),
            vrf_proof: None,
        };
        let answer = (chain().rpc).query_contract(&self.deployment.contract, &again, Some(last));
        let has_alerted = matches!(
            answer.unwrap(),
            CheckAlertResponse::Refused {
                code: RefusalCode::Repeat,
                ..
            }
        );
        assert!(has_alerted, "the node had not alerted by height {last}");
    }
}

/// Requires that a node alerts although its first endpoint takes on `fault`, as it has a second.
#[track_caller]
pub fn assert_the_spare_covers(fault: Fault) {
    let scene = Scene::new(lockstep());
    let [faulty, spare] = [Flaky::start(), Flaky::start()];
    let _watcher = scene.watch(through([&faulty, &spare]));

    faulty.set(fault);

    scene.assert_rewarded(scene.raise());
}
