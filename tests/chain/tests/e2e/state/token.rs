//! The published `cw20-base`, minted past its reserves.

use lookout_api::ExecuteMsg;
use lookout_api::config::Rules;
use lookout_api::validator::{Onset, Verdict};
use lookout_chain_tests::{Enclave, Guardian, Market, Plan, Token, chain};
use serde_json::json;

use super::{PENALTIES, Validator, blind, healthy, penalties_paid, timing, unbacked};

const NODES: u64 = 3;

/// The first of three nodes is silent, and a fourth watcher only reports.
fn a_breach_of_one_block_costs_only_the_silent_node_and_only_once(plan: Plan) {
    let [operator, reporter, nodes @ ..] = chain().accounts::<5>();
    let mut token = Token::new(chain());
    let plan = plan.with(json!({ "params": { "max_nodes": NODES } }));
    let (_, deployment) = Validator::deploy((plan, operator), chain(), &unbacked(&token), timing());
    let market = Market::new(&deployment.operator);
    let guardian = Guardian::subscribed(&deployment, vec![market.pause("pause")]);
    market.set_pauser(&guardian.address);
    let is_attested = deployment.config.rules.attested().is_some();
    let enclaves = nodes.iter().filter(|_| is_attested);
    let _enclaves = Vec::from_iter(enclaves.map(|node| Enclave::registered(&deployment, node)));
    let (_endpoint, silent) = blind();
    let settings = [silent, json!({}), json!({})];
    let [_silent, honest @ ..] = [0, 1, 2].map(|index| {
        let mut settings = settings[index].clone();
        if is_attested {
            settings["watch"] = json!({ "enclave": Enclave::ADDRESS });
        }
        deployment.stake(&nodes[index], PENALTIES);
        deployment.watch_with(&nodes[index], settings)
    });
    let _watchers = (honest.map(healthy), healthy(deployment.watch(&reporter)));
    // In sequential, only those pay whose slots come first, and seat 1 leads every third round.
    let is_sequential = matches!(deployment.config.rules, Rules::Sequential(_));
    let rounds = if is_sequential { NODES } else { 1 };
    let round = (deployment.current_round() + 2).next_multiple_of(rounds);
    chain().wait_for_height(deployment.opening_height(round - 1));

    let breach = token.breach_for_one_block();

    assert_eq!(breach.mended_at, breach.height + 1);
    let paused_at = market.wait_for_pause();
    assert!(
        paused_at <= breach.height + 3,
        "{breach:?}, paused at {paused_at}"
    );
    market.resume();
    let alert = deployment.wait_for_alert();
    assert_eq!(alert.round, deployment.first_round_after(breach.height + 1));
    let incident = alert.incident.unwrap();
    assert_eq!(incident.onset, Onset::Height(breach.height + 1));
    deployment.pass_rounds(2);
    assert_eq!(penalties_paid(&deployment, &nodes), [1, 0, 0]);
    assert_eq!(deployment.proven().len(), 1);
    assert_eq!(market.paused_at(), None, "a past block acts once");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn in_lockstep_a_breach_of_one_block_costs_only_the_silent_node() {
    let rules = json!({ "period_blocks": 16, "window_blocks": 6 });
    a_breach_of_one_block_costs_only_the_silent_node_and_only_once(Plan::new("lockstep", rules));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn in_sequential_a_breach_of_one_block_costs_only_the_silent_node() {
    let rules = json!({ "slot_blocks": 6, "order": "rotating" });
    a_breach_of_one_block_costs_only_the_silent_node_and_only_once(Plan::new("sequential", rules));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn in_commit_reveal_a_breach_of_one_block_costs_only_the_silent_node() {
    a_breach_of_one_block_costs_only_the_silent_node_and_only_once(Plan::commit_reveal(6));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn in_attested_mode_a_breach_of_one_block_costs_only_the_silent_node() {
    let plan = Plan::commit_reveal(8).attested();
    a_breach_of_one_block_costs_only_the_silent_node_and_only_once(plan);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_node_that_joins_after_a_mended_breach_is_not_slashed_for_it() {
    let [operator, nodes @ ..] = chain().accounts::<4>();
    let [hoarder, idler, joiner] = &nodes;
    let mut token = Token::new(chain());
    let (validator, deployment) = Validator::deploy(
        (Plan::lockstep(), operator),
        chain(),
        &unbacked(&token),
        timing(),
    );
    deployment.stake(hoarder, PENALTIES);
    deployment.stake(idler, PENALTIES);
    let evidence = validator.evidence(token.breach_for_one_block().height);
    deployment.pass_rounds(1);

    let _watcher = deployment.watch(joiner);
    deployment.stake(joiner, PENALTIES);
    deployment.pass_rounds(1);
    let (node, vrf_proof) = (None, None);
    let alert = ExecuteMsg::Alert {
        node,
        evidence,
        vrf_proof,
    };
    hoarder.execute(&deployment.contract, &alert);

    deployment.wait_for_alert();
    assert_eq!(penalties_paid(&deployment, &nodes), [0, 1, 0]);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_breach_within_one_transaction_is_no_incident() {
    let [operator, node] = chain().accounts();
    let mut token = Token::new(chain());
    let (validator, deployment) = Validator::deploy(
        (Plan::always_open(), operator),
        chain(),
        &unbacked(&token),
        timing(),
    );
    deployment.stake(&node, PENALTIES);
    let watcher = healthy(deployment.watch(&node));

    let height = token.breach_within_a_transaction();

    for height in [height - 1, height] {
        let reason = "the condition does not hold".into();
        let verdict = validator.verdict(validator.evidence(height));
        assert_eq!(verdict, Verdict::Refused { reason });
    }
    deployment.pass_rounds(3);
    assert!(deployment.proven().is_empty());
    assert!((healthy(watcher).logged(&json!({ "message": "a condition holds" }))).is_empty());
}
