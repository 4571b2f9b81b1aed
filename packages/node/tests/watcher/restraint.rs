//! What a guardian that is always due, and as costly as can be, gets out of the watchers.

use std::collections::BTreeMap;
use std::time::Duration;

use lookout_api::ExecuteMsg;
use lookout_tests::{Guardian, Protocol, START, owner};
use serde_json::{Value, json};

use crate::guardians::{begin, end, paid};
use crate::net::{FROM_CHAIN, Net, OtherTx};

const BLOCK_GAS: u64 = 10_000_000;
const NODES: usize = 4;

/// Its one action has nearly all of the subscribers' gas, and fails.
fn greedy(protocol: Protocol) -> Net {
    let mut net = Net::new(protocol.with_nodes(NODES).set("params.max_nodes", NODES));
    net.chain().block_gas = Some(BLOCK_GAS);
    let target = net.suite().new_target();
    net.suite().set_failing(&target, true);
    let action = json!({"name": "burn", "msgs": [target.pause()], "gas_limit": 2_700_000});
    (net.suite()).guard(json!({"actions": [action], "cooldown_blocks": 1}));
    (1..=NODES).for_each(|number| net.watch(number, FROM_CHAIN));
    net
}

/// Subscribes a guardian with the least gas there is, since a report needs none of that.
fn add_guardian(net: &mut Net, terms: Value) -> Guardian {
    let guardian = net.suite().try_guardian(terms).unwrap();
    let msg = json!({"add_subscriber": {"address": guardian.0, "gas_limit": 1}});
    net.suite().send(&owner(), &msg).unwrap();
    guardian
}

/// Runs with a new incident in every block.
fn run_in_turmoil(net: &mut Net, blocks: u64, mut before_block: impl FnMut(&mut Net)) {
    for _ in 0..blocks {
        end(net);
        let id = net.height().to_string();
        begin(net, &id);
        net.step();
        before_block(net);
        net.mine();
    }
}

/// Runs through an incident in blocks that take nothing, where errands wait but never ahead of a duty.
pub fn assert_duties_go_first(mut net: Net, protocol: Protocol) {
    let mut waited = 0;
    net.chain().is_congested = true;
    net.break_feed("old");
    for _ in 0..60 {
        net.step();
        let chain = net.chain();
        waited += chain.other_mempool.len();
        for duty in (chain.mempool.iter()).filter(|tx| tx.msg != ExecuteMsg::Settle {}) {
            let is_ahead = |it: &OtherTx| it.sender == duty.sender && it.sequence < duty.sequence;
            assert!(!chain.other_mempool.iter().any(is_ahead), "{protocol:?}");
        }
        drop(chain);
        net.mine();
    }
    assert!(waited > 0);
}

#[test]
fn it_takes_no_more_than_the_budget_from_a_node() {
    let (mut net, blocks) = (greedy(Protocol::Lockstep), 300);
    run_in_turmoil(&mut net, blocks, |_| {});
    let mut spent = BTreeMap::new();
    for (_, tx, _) in &net.chain().other_included {
        *spent.entry(tx.sender.clone()).or_insert(0) += tx.gas_limit;
    }
    let budget = 32_000_000 + 20_000 * blocks;
    assert_eq!(spent.len(), NODES);
    assert!(
        spent
            .values()
            .all(|gas| (budget / 2..=budget).contains(gas)),
        "{spent:?}"
    );
}

#[test]
fn no_duty_finds_one_of_its_reports_waiting_ahead_even_in_full_blocks() {
    for protocol in [
        Protocol::Lockstep,
        Protocol::Rotating,
        Protocol::CommitReveal,
    ] {
        assert_duties_go_first(greedy(protocol), protocol);
    }
}

#[test]
fn its_reports_leave_room_for_the_alert_in_every_slot() {
    let mut net = greedy(Protocol::Rotating);
    net.run_to(0, -1);
    // No incident lasts long enough to count, so every slot stays open.
    run_in_turmoil(&mut net, 48, |net| {
        let chain = net.chain();
        let asked: u64 = chain.other_mempool.iter().map(|tx| tx.gas_limit).sum();
        // An alert asks for the guardian's limit, and under a million more.
        assert!(asked + 4_000_000 <= BLOCK_GAS, "{asked}");
    });
    assert!(net.suite().alerts().is_empty() && paid(&mut net, "report") > 10);
}

#[test]
fn its_reports_stay_out_of_a_window_that_the_alerts_may_fill() {
    let mut net = greedy(Protocol::Lockstep);
    net.run_to(0, -1);
    net.break_feed("old");
    net.run_to(6, 0);
    let offsets =
        Vec::from_iter((net.chain().other_included.iter()).map(|(at, ..)| (at - START) % 10));
    assert!(
        !offsets.is_empty() && offsets.iter().all(|it| (3..=8).contains(it)),
        "{offsets:?}"
    );
    assert_eq!(net.suite().gains(), [0; NODES]);
}

#[test]
fn it_cannot_use_up_what_a_sound_guardian_needs_for_a_new_incident() {
    let mut net = greedy(Protocol::Lockstep);
    net.break_feed("old");
    net.run_to(30, 3);
    let target = net.suite().new_target();
    let action = json!({"name": "pause", "msgs": [target.pause()], "id_prefix": "new"});
    add_guardian(&mut net, json!({"actions": [action]}));
    let provable = begin(&mut net, "new");
    net.run_for(1);
    assert_eq!(net.suite().pauses(&target), [provable + 1]);
}

#[test]
fn others_new_incidents_do_not_use_up_a_sound_guardians_repeats() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(0));
    let [burner, target] = [(); 2].map(|()| net.suite().new_target());
    let burn = json!({"name": "burn", "msgs": [burner.pause()], "gas_limit": 2_700_000});
    let pause = json!({"name": "pause", "msgs": [target.pause()], "id_prefix": "real"});
    for action in [&burn, &burn, &burn, &pause] {
        add_guardian(
            &mut net,
            json!({"actions": [action], "cooldown_blocks": 10}),
        );
    }
    net.watch(1, FROM_CHAIN);
    run_in_turmoil(&mut net, 10, |_| {});
    end(&mut net);
    begin(&mut net, "real");
    net.run_for(20);
    assert_eq!(net.suite().pauses(&target).len(), 2);
}

#[test]
fn retries_for_one_guardian_after_another_leave_enough_for_a_new_incident() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(0));
    let (_, target) = net.suite().guard_a_target(json!({}));
    let burner = net.suite().new_target();
    net.suite().set_failing(&burner, true);
    let old = net.suite().validator.incident("old");
    net.watch(1, FROM_CHAIN);
    for gas in [[2_500_000; 6], [300_000; 6]].concat() {
        let action = json!({"name": "burn", "msgs": [burner.pause()], "gas_limit": gas});
        let guardian = add_guardian(&mut net, json!({"actions": [action]}));
        guardian.report(&mut net.suite(), &old).unwrap();
        net.run_for(12);
        let remove = json!({"remove_subscriber": {"address": guardian.0}});
        net.suite().send(&owner(), &remove).unwrap();
    }
    let sent = net.chain().other_included.clone();
    let spent: u64 = sent.iter().map(|(_, tx, _)| tx.gas_limit).sum();
    assert!(
        (16_000_000..=16_000_000 + 20_000 * 144).contains(&spent),
        "{spent}"
    );
    let provable = begin(&mut net, "new");
    net.run_for(1);
    assert_eq!(net.suite().pauses(&target), [provable + 1]);
}

#[test]
fn a_stream_of_later_onsets_is_reported_less_and_less_often() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(0));
    net.suite().guard_a_target(json!({"cooldown_blocks": 32}));
    net.watch(1, FROM_CHAIN);
    for _ in 0..100 {
        begin(&mut net, "a");
        net.run_for(1);
    }
    // Each takes a block to land. The pauses after that are 2, 4, 8 and 16, and then the cooldown.
    let heights = Vec::from_iter(net.chain().other_included.iter().map(|(at, ..)| *at));
    let gaps = Vec::from_iter(heights.windows(2).map(|pair| pair[1] - pair[0]));
    assert_eq!(gaps, [3, 5, 9, 17, 33]);
}

#[test]
fn a_subscriber_that_never_answers_keeps_no_guardian_from_being_told() {
    for muted in 0..2 {
        let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
        let pair = [(); 2].map(|()| net.suite().guard_a_target(json!({})));
        net.watch(1, FROM_CHAIN);
        net.run_for(2);
        net.chain().mute = Some(pair[muted].0.0.clone());
        let provable = begin(&mut net, "a");
        net.run_for(2);
        assert_eq!(net.suite().pauses(&pair[1 - muted].1), [provable + 1]);
        let complaint = net.problem_named(1, "guardians").unwrap();
        assert!(complaint.contains(pair[muted].0.0.as_str()));

        net.chain().mute = None;
        net.run_for(1);
        assert_eq!(net.suite().pauses(&pair[muted].1).len(), 1);
    }
}

#[test]
fn subscribers_that_answer_slowly_keep_no_guardian_from_being_found_and_told() {
    // In the last case the node keeps four blocks in ten free.
    for (nodes, count, delay_ms) in [(0, 1, 350), (0, 7, 90), (1, 6, 245)] {
        let mut net = Net::new(Protocol::Lockstep.with_nodes(nodes));
        let target = net.suite().new_target();
        let subscribe = |net: &mut Net, prefix: &str| {
            let action = json!({"name": "pause", "msgs": [target.pause()], "id_prefix": prefix});
            add_guardian(net, json!({"actions": [action]})).0
        };
        let slow = Vec::from_iter((0..count).map(|_| subscribe(&mut net, "other")));
        net.watch(1, FROM_CHAIN);
        // It is paid for in round 0, so only a report can tell a guardian that comes later.
        begin(&mut net, "real");
        net.run_to(1, 2);
        let delay = Duration::from_millis(delay_ms);
        (net.chain().delays).extend(slow.into_iter().map(|address| (address, delay)));
        subscribe(&mut net, "real");
        net.run_for(count + 1 + 4 * nodes as u64);
        assert_eq!(net.suite().pauses(&target).len(), 1, "behind {count}");
    }
}

#[test]
fn jobs_of_many_sizes_do_not_let_the_nodes_overrun_a_slot() {
    let plan = Protocol::Rotating
        .with_nodes(16)
        .set("params.max_nodes", 16);
    let mut net = Net::new(plan);
    net.chain().block_gas = Some(BLOCK_GAS);
    let target = net.suite().new_target();
    net.suite().set_failing(&target, true);
    let action =
        |gas: u64| json!({"name": gas.to_string(), "msgs": [target.pause()], "gas_limit": gas});
    let actions = [1_300_000, 600_000, 350_000, 200_000, 100_000, 20_000].map(action);
    let guardian = net.suite().guard(json!({"actions": actions}));
    (1..=16).for_each(|number| net.watch(number, FROM_CHAIN));
    net.run_to(0, -1);
    let evidence = net.suite().validator.incident("a");
    guardian.report(&mut net.suite(), &evidence).unwrap();
    for _ in 0..24 {
        net.step();
        let asked: u64 = (net.chain().other_mempool.iter())
            .map(|tx| tx.gas_limit)
            .sum();
        assert!(asked + 4_000_000 <= BLOCK_GAS, "{asked}");
        net.mine();
    }
    assert!(paid(&mut net, "retry") > 16);
}

#[test]
fn without_an_incident_it_cannot_take_a_reporters_last_fees() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(0));
    let (guardian, target) = net.suite().guard_a_target(json!({}));
    net.suite().set_failing(&target, true);
    let evidence = net.suite().validator.incident("a");
    guardian.report(&mut net.suite(), &evidence).unwrap();
    // A unit of gas costs one, and a report takes under a million.
    net.chain().fee_balance = 3_000_000;
    net.watch(1, FROM_CHAIN);
    net.run_for(30);
    assert_eq!(paid(&mut net, "retry"), 0);
}
