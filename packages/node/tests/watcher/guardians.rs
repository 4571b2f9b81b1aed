//! What watchers tell a guardian, and how soon.

use lookout_api::validator::Onset;
use lookout_tests::{Guardian, MockBand, Protocol, START, Target, Validator, report};
use serde_json::{Value, json};

use crate::feeds::{serve, watch_reports};
use crate::monitoring::{all_heard, webhook};
use crate::net::{FROM_CHAIN, Net};

/// Rounds of `protocol` with this many nodes, none of which watches yet.
pub fn guarded(protocol: Protocol, nodes: usize, terms: Value) -> (Net, Guardian, Target) {
    let mut net = Net::new(protocol.with_nodes(nodes));
    net.chain().block_gas = Some(10_000_000);
    let (guardian, target) = net.suite().guard_a_target(terms);
    (net, guardian, target)
}

/// Begins an incident in the latest block, and gives its height.
pub fn begin(net: &mut Net, id: &str) -> u64 {
    let (height, validator) = (net.height(), net.suite().validator.clone());
    let evidence = validator.accept(format!("{id} {height}"), id, Onset::Height(height));
    validator.show(Some(evidence));
    height
}

pub fn end(net: &mut Net) {
    net.suite().validator.mend();
    net.suite().validator.show(None);
}

/// How many of these messages watchers have paid for.
pub fn paid(net: &mut Net, message: &str) -> usize {
    let chain = net.chain();
    let sent = chain.other_included.iter().map(|(_, tx, _)| &tx.msg.1);
    sent.filter(|msg| msg.get(message).is_some()).count()
}

/// For an incident that begins just before each block of round 0: the blocks until the pause.
pub fn delays(protocol: Protocol, watchers: &[usize]) -> Vec<u64> {
    let period = protocol.with_nodes(0).build().config().period_blocks;
    let delay = |offset: u64| {
        let (mut net, _, target) = guarded(protocol, 8, json!({}));
        (watchers.iter()).for_each(|number| net.watch(*number, FROM_CHAIN));
        net.run_to(0, offset as i64 - 1);
        let provable = begin(&mut net, "a");
        while net.suite().pauses(&target).is_empty() {
            assert!(net.height() < provable + period, "nothing was paused");
            net.run_for(1);
        }
        net.height() - provable
    };
    (0..period).map(delay).collect()
}

#[test]
fn a_report_lands_in_the_next_block_that_is_not_kept_free_for_a_duty() {
    let all = [1, 2, 3, 4, 5, 6, 7, 8];
    // The window is blocks 0 to 2, and the block before it is free too.
    let lockstep = [4, 3, 2, 1, 1, 1, 1, 1, 1, 5];
    assert_eq!(delays(Protocol::Lockstep, &[3]), lockstep);
    // The commit lands in block 0 and the reveal in block 3, each after a free block.
    let ballots = [2, 1, 3, 2, 1, 1, 1, 1, 1, 1, 1, 3];
    assert_eq!(delays(Protocol::CommitReveal, &all), ballots);
    // Every block is someone's slot, so only a round's last is kept free by all.
    let mut slots = [1; 16];
    slots[15] = 2;
    assert_eq!(delays(Protocol::Rotating, &all), slots);
}

#[test]
fn in_a_long_window_a_node_with_nothing_to_alert_reports_until_three_blocks_are_left() {
    for (offset, delay) in [(0, 1), (4, 1), (5, 4)] {
        let plan = Protocol::Lockstep
            .with_nodes(1)
            .set("rules.period_blocks", 20);
        let mut net = Net::new(plan.set("rules.window_blocks", 8));
        let (_, target) = net.suite().guard_a_target(json!({}));
        net.watch(1, FROM_CHAIN);
        net.run_to(0, offset - 1);
        let provable = begin(&mut net, "a");
        net.run_to(0, 9);
        assert_eq!(net.suite().pauses(&target), [provable + delay]);
    }
}

#[test]
fn nodes_that_report_still_collect_from_the_silent() {
    for protocol in [Protocol::Lockstep, Protocol::CommitReveal] {
        let (mut net, _, target) = guarded(protocol, 3, json!({}));
        (1..=2).for_each(|number| net.watch(number, &format!("{FROM_CHAIN}\nclaim = false")));
        let provable = begin(&mut net, "a");
        net.run_to(1, 0);
        assert_eq!(net.suite().pauses(&target), [provable + 1]);
        assert_eq!(net.suite().gains(), [50, 50, -100]);
    }
}

#[test]
fn with_reporting_off_the_paid_alert_pauses() {
    let (mut net, _, target) = guarded(Protocol::Lockstep, 1, json!({}));
    net.options.reporting.enabled = false;
    net.watch(1, FROM_CHAIN);
    begin(&mut net, "a");
    net.run_to(8, 0);
    assert_eq!(net.suite().pauses(&target), [START]);
}

#[test]
fn an_outage_that_goes_on_is_reported_after_each_cooldown_by_one_node_until_it_is_dismissed() {
    let (mut net, guardian, target) =
        guarded(Protocol::Lockstep, 4, json!({"cooldown_blocks": 19}));
    (1..=4).for_each(|number| net.watch(number, FROM_CHAIN));
    net.run_to(0, 3);
    let provable = begin(&mut net, "a");
    net.run_to(5, 0);
    assert_eq!(
        net.suite().pauses(&target),
        [1, 21, 41].map(|it| provable + it)
    );
    assert_eq!(paid(&mut net, "report"), 4 + 2);

    guardian.dismiss(&mut net.suite(), "a").unwrap();
    net.run_to(12, 4);
    assert_eq!(paid(&mut net, "report"), 6);
    assert!((net.watchers.values()).all(|it| it.health().report().healthy));

    let again = begin(&mut net, "a");
    net.run_for(1);
    assert_eq!(net.suite().pauses(&target).last(), Some(&(again + 1)));
}

#[test]
fn a_rounds_second_incident_is_reported_as_soon_as_the_first() {
    let (mut net, _, target) = guarded(Protocol::Lockstep, 1, json!({}));
    net.watch(1, FROM_CHAIN);
    net.run_to(0, 3);
    let first = begin(&mut net, "a");
    net.run_for(1);
    let second = begin(&mut net, "b");
    net.run_for(2);
    assert_eq!(net.suite().pauses(&target), [first + 1, second + 1]);
}

#[test]
fn a_wrong_price_that_is_posted_again_each_round_never_pays_and_is_paused_each_time() {
    let feed = MockBand::default();
    feed.publish(5_000, START - 100);
    let plan = Protocol::Lockstep
        .with_nodes(1)
        .set("params.notice_blocks", 30);
    let mut net = Net::new(
        plan.set("rules.period_blocks", 60)
            .judged_by(Validator::PriceDeviation, &feed),
    );
    let (_, target) = net.suite().guard_a_target(json!({}));
    watch_reports(&mut net, 1, "");
    for round in 1..=3 {
        net.run_to(round, -20);
        feed.publish(5_000, net.height());
        net.run_for(1);
        let provable = net.height();
        serve(&mut net, &report(provable, &[10_000; 5]));
        net.run_to(round, 5);
        assert_eq!(net.suite().pauses(&target).last(), Some(&(provable + 1)));
    }
    assert!(net.suite().alerts().is_empty());
}

#[test]
fn evidence_is_reported_once_it_is_past_the_grace_and_not_if_the_incident_ends_first() {
    for lasts in [true, false] {
        let (mut net, _, target) = guarded(Protocol::Lockstep, 0, json!({"grace_blocks": 4}));
        net.watch(1, FROM_CHAIN);
        let provable = begin(&mut net, "a");
        net.run_for(3);
        if !lasts {
            end(&mut net);
        }
        net.run_for(10);
        let expected = Vec::from_iter(lasts.then_some(provable + 5));
        assert_eq!(paid(&mut net, "report"), expected.len());
        assert_eq!(net.suite().pauses(&target), expected);
    }
}

#[test]
fn several_guardians_are_told_in_one_block_and_other_subscribers_are_told_nothing() {
    let (mut net, _, first) = guarded(Protocol::Lockstep, 1, json!({}));
    net.suite().subscribe();
    let (_, second) = net.suite().guard_a_target(json!({}));
    net.watch(1, FROM_CHAIN);
    net.run_for(3);
    let provable = begin(&mut net, "a");
    net.run_for(4);
    for target in [first, second] {
        assert_eq!(net.suite().pauses(&target), [provable + 1]);
    }
    assert_eq!(paid(&mut net, "report"), 2);
}

#[test]
fn an_action_that_a_sender_made_fail_is_run_again_by_a_node_that_never_saw_the_evidence() {
    let (mut net, guardian, target) = guarded(Protocol::Lockstep, 1, json!({}));
    net.watch(1, FROM_CHAIN);
    net.run_to(0, 3);
    let evidence = net.suite().validator.incident("a");
    net.suite().set_failing(&target, true);
    guardian.report(&mut net.suite(), &evidence).unwrap();
    net.suite().set_failing(&target, false);
    net.run_to(1, 8);
    assert_eq!(net.suite().pauses(&target).len(), 1);
    assert_eq!((paid(&mut net, "report"), paid(&mut net, "retry")), (0, 1));
    assert!(net.watchers[&1].health().report().healthy);
}

#[test]
fn an_action_that_keeps_failing_is_told_of_and_run_again_until_its_role_is_granted() {
    let (hook, bodies) = webhook();
    let (mut net, guardian, target) = guarded(Protocol::Lockstep, 1, json!({}));
    net.watch(1, &format!("{FROM_CHAIN}\n{hook}"));
    net.suite().set_failing(&target, true);
    begin(&mut net, "a");
    net.run_for(1);
    end(&mut net);
    net.run_for(300);
    let complaint = net.problem_named(1, "guardians").unwrap();
    assert!(complaint.contains(guardian.0.as_str()) && complaint.contains("pause"));
    // The pauses are 2, 4, 8, 16 and 32 blocks, and then 64.
    assert!((8..=9).contains(&paid(&mut net, "retry")));

    net.suite().set_failing(&target, false);
    net.run_for(64 + 10);
    assert_eq!(net.suite().pauses(&target).len(), 1);
    assert!(net.watchers[&1].health().report().healthy);
    let heard = all_heard(&mut net, 1, &bodies, "action_failed");
    let fields = |body: &Value| json!([body["guardian"], body["incident"], body["action"]]);
    assert_eq!(
        Vec::from_iter(heard.iter().map(fields)),
        [json!([guardian.0, "a", "pause"])]
    );
}

#[test]
fn a_report_that_never_lands_is_sent_again_as_soon_as_blocks_have_room() {
    let (mut net, _, target) = guarded(Protocol::Lockstep, 0, json!({}));
    net.watch(1, FROM_CHAIN);
    begin(&mut net, "a");
    net.chain().is_congested = true;
    net.run_for(400);
    let complaint = net.problem_named(1, "guardians").unwrap();
    assert!(complaint.contains("no block"), "{complaint}");
    net.chain().is_congested = false;
    net.run_for(1);
    assert_eq!(net.suite().pauses(&target).len(), 1);
}

#[test]
fn a_report_that_came_too_late_is_not_held_against_the_guardian() {
    let (mut net, ..) = guarded(Protocol::Lockstep, 0, json!({}));
    net.watch(1, FROM_CHAIN);
    net.break_feed("older");
    net.run_for(2);
    begin(&mut net, "brief");
    net.step();
    end(&mut net);
    net.suite().validator.incident("older");
    net.mine();
    net.step();
    assert_eq!(paid(&mut net, "report"), 2);
    assert_eq!(net.problem_named(1, "guardians"), None);
}

#[test]
fn a_report_that_has_no_effect_is_sent_again_with_twice_the_gas() {
    let (mut net, _, target) = guarded(Protocol::Lockstep, 0, json!({}));
    net.watch(1, FROM_CHAIN);
    begin(&mut net, "a");
    net.step();
    // It fails, and this chain gives no receipt to say why.
    net.suite().validator.set_broken(true);
    net.mine();
    net.suite().validator.set_broken(false);
    net.run_for(4);
    assert_eq!(net.suite().pauses(&target).len(), 1);
    let limits = Vec::from_iter(net.chain().other_included.iter().map(|it| it.1.gas_limit));
    assert_eq!(limits, [limits[0], 2 * limits[0]]);
}
