//! Five watchers, of which the first two are silenced. Bank balances must match the formulas.

use lookout_api::response::NodeStatus;
use lookout_chain_tests::{
    Account, BOUNTY, Deployment, Enclave, PENALTY, POOL, Plan, Watcher, chain,
};
use serde_json::json;

const NODES: usize = 5;
const SILENCED: usize = 2;
const LAMBDA: i128 = PENALTY as i128;
const C: i128 = BOUNTY as i128;

/// What an incident should come to.
struct Expected {
    /// By the order of staking.
    payoffs: [i128; NODES],
    burned: i128,
}

impl Expected {
    fn shared(reward: i128, burned: i128) -> Self {
        Self {
            payoffs: [-LAMBDA, -LAMBDA, reward, reward, reward],
            burned,
        }
    }
}

fn balance(address: &str) -> i128 {
    chain().balance(address).try_into().unwrap()
}

fn start_watchers(deployment: &Deployment, nodes: &[Account]) -> Vec<Watcher> {
    let start = |(index, node)| {
        let mut settings = if index < SILENCED {
            Watcher::silenced()
        } else {
            json!({})
        };
        if deployment.config.rules.attested().is_some() {
            settings["watch"]["enclave"] = Enclave::ADDRESS.into();
        }
        deployment.stake(node, 3);
        deployment.watch_with(node, settings)
    };
    nodes.iter().enumerate().map(start).collect()
}

fn leave(deployment: &Deployment, nodes: &[Account]) {
    for node in nodes {
        node.run(&["unstake"]);
    }
    for node in nodes {
        deployment.wait_for_status(node, NodeStatus::OffDuty);
        node.run(&["withdraw"]);
    }
}

/// Plays one incident from staking to withdrawal. `expect` is given its round.
fn play(plan: Plan, expect: impl Fn(u64) -> Expected) {
    let [operator, nodes @ ..] = chain().accounts::<{ NODES + 1 }>();
    let before = nodes.each_ref().map(|node| balance(&node.address));
    let deployment = plan.deploy(operator);
    let enclaves = nodes
        .iter()
        .filter(|_| deployment.config.rules.attested().is_some());
    let _enclaves: Vec<_> = enclaves
        .map(|node| Enclave::registered(&deployment, node))
        .collect();
    let mut watchers = start_watchers(&deployment, &nodes);

    let round = deployment.raise("outage");
    let Expected { payoffs, burned } = expect(round);
    assert_eq!(deployment.wait_for_alert().round, round);
    for (watcher, _) in watchers
        .iter_mut()
        .zip(payoffs)
        .filter(|(_, payoff)| *payoff > 0)
    {
        watcher.wait_to_land("claim");
    }
    watchers.into_iter().for_each(Watcher::terminate);
    leave(&deployment, &nodes);

    let gained: [i128; NODES] = std::array::from_fn(|index| {
        let address = &nodes[index].address;
        balance(address) - before[index] + i128::try_from(chain().fees_paid(address)).unwrap()
    });
    assert_eq!(gained, payoffs);
    let left_in_pool = POOL as i128 - payoffs.iter().sum::<i128>() - burned;
    assert_eq!(balance(&deployment.contract), left_in_pool);
    assert_eq!(deployment.proven().len(), 1, "an incident pays once");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn lockstep_alerters_share_the_penalties_and_the_bounty() {
    play(Plan::lockstep(), |_| {
        Expected::shared((2 * LAMBDA + C) / 3, 0)
    });
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn burning_lockstep_alerters_share_only_the_bounty() {
    let plan = Plan::lockstep().with(json!({ "rules": { "lockstep": { "payout": "burn" } } }));
    play(plan, |_| Expected::shared(C / 3, 2 * LAMBDA));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn commit_reveal_alerters_share_the_penalties_and_the_bounty() {
    play(Plan::commit_reveal(16), |_| {
        Expected::shared((2 * LAMBDA + C) / 3, 0)
    });
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn attested_alerters_share_the_penalties_and_the_bounty() {
    play(Plan::commit_reveal(16).attested(), |_| {
        Expected::shared((2 * LAMBDA + C) / 3, 0)
    });
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn sequential_alerter_takes_the_penalties_of_earlier_slots() {
    let rules = json!({ "slot_blocks": 12, "order": "lexicographic" });
    play(Plan::new("sequential", rules), |round| {
        let (mut payoffs, mut reward) = ([0; NODES], C);
        for node in lexicographic_order(round) {
            if node >= SILENCED {
                payoffs[node] = reward;
                break;
            }
            payoffs[node] = -LAMBDA;
            reward += LAMBDA;
        }
        assert!(
            reward > C,
            "round {round} starts with an honest node, and so shows no penalty"
        );
        Expected { payoffs, burned: 0 }
    });
}

/// By brute force: counts through every string of five digits, and keeps the permutations.
fn lexicographic_order(round: u64) -> [usize; NODES] {
    (0..NODES.pow(5))
        .map(|number| [4, 3, 2, 1, 0].map(|place| number / NODES.pow(place) % NODES))
        .filter(|order| (0..NODES).all(|node| order.contains(&node)))
        .cycle()
        .nth(round.try_into().unwrap())
        .unwrap()
}
