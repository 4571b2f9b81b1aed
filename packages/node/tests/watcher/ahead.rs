//! Duties that are prepared before their window, and go out before the watcher has read the last block.

use std::fs;
use std::time::Duration;

use lookout_api::validator::Onset;
use lookout_node::watch::Concern;
use lookout_tests::{Builder, Protocol, START};
use serde_json::json;

use crate::net::{FROM_CHAIN, Net, SILENCED};

/// Node 1 watches, and prepares three blocks ahead.
fn preparing(builder: Builder, settings: &str) -> Net {
    let mut net = Net::new(builder);
    net.chain().lead_blocks = 3;
    net.watch(1, settings);
    net
}

fn one_block() -> Builder {
    (Protocol::Lockstep.with_nodes(2)).set("rules.window_blocks", 1)
}

/// Makes the block `offset` of round 0 with a watcher that is too slow to read the one before it.
fn run_blind_to(net: &mut Net, offset: i64) {
    net.run_to(0, offset - 1);
    net.mine();
}

#[test]
fn an_alert_makes_its_first_block_though_the_watcher_never_reads_the_one_before() {
    let slots = |protocol: Protocol| protocol.with_nodes(1).set("rules.slot_blocks", 1);
    for builder in [
        one_block(),
        slots(Protocol::Sequential),
        slots(Protocol::Rotating),
    ] {
        let mut net = preparing(builder, FROM_CHAIN);
        net.break_feed("stale");
        run_blind_to(&mut net, 0);
        net.run_to(1, 5);
        assert_eq!(net.heights_of("alert"), [0]);
        assert_eq!(net.problem(1, Concern::Missed), None);
    }
}

#[test]
fn a_watcher_that_does_read_that_block_sends_nothing_twice() {
    for protocol in Protocol::CONTRACTS {
        let mut net = preparing(protocol.with_nodes(1), FROM_CHAIN);
        net.break_feed("stale");
        net.run_to(1, -1);
        let sent = ["alert", "commit", "reveal"].map(|name| net.heights_of(name));
        match protocol {
            Protocol::CommitReveal => assert_eq!(sent, [vec![], vec![0], vec![3]]),
            _ => assert_eq!(sent, [vec![0], vec![], vec![]]),
        }
    }
}

#[test]
fn a_commit_and_a_reveal_are_prepared_too() {
    let mut net = preparing(Protocol::CommitReveal.with_nodes(1), FROM_CHAIN);
    run_blind_to(&mut net, 0);
    run_blind_to(&mut net, 3);
    assert_eq!(net.heights_of("commit"), [0]);
    assert_eq!(net.heights_of("reveal"), [3]);
}

#[test]
fn no_vote_is_made_ahead_where_the_last_block_could_change_it() {
    let usual = || Protocol::CommitReveal.with_nodes(1);
    for (builder, settings) in [
        (usual().set("params.notice_blocks", 1), FROM_CHAIN),
        (usual().set("rules.period_blocks", 10), FROM_CHAIN),
        (usual(), SILENCED),
    ] {
        let mut net = preparing(builder, settings);
        net.step_until(|net| net.problem(1, Concern::Evidence).is_none());
        net.run_to(0, -1);
        assert!(net.chain().prepared.is_empty());
        net.run_to(0, 2);
        assert_eq!(net.heights_of("commit").len(), 1);
    }
}

#[test]
fn an_alert_is_withdrawn_when_an_earlier_slot_ends_the_round() {
    let mut net = Net::new(Protocol::Sequential.with_nodes(2));
    net.chain().lead_blocks = 3;
    net.watch(1, FROM_CHAIN);
    net.watch(2, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, 0);
    assert_eq!(net.chain().prepared.len(), 1, "the second slot is ready");
    net.run_to(1, 0);
    assert_eq!(net.heights_of("alert"), [0]);
}

#[test]
fn an_alert_whose_incident_ends_in_the_last_block_is_no_miss() {
    let mut net = preparing(one_block(), FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, -1);
    net.suite().validator.mend();
    net.run_to(0, 2);
    let (_, _, is_ok) = net.chain().included[0].clone();
    assert!(!is_ok);
    assert_eq!(net.problem(1, Concern::Missed), None);
}

#[test]
fn a_subscriber_that_is_added_in_the_last_block_cannot_starve_a_short_window() {
    let mut net = Net::new(one_block());
    net.chain().simulates_any_message = true;
    net.chain().lead_blocks = 3;
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, -1);
    let late = net.suite().new_subscriber();
    net.suite().add_subscriber(&late, 2_000_000).unwrap();
    net.mine();

    let (height, tx, is_ok) = net.chain().other_included[0].clone();
    assert!(tx.msg.1["without_notices"]["msg"]["alert"].is_object());
    assert_eq!((height, is_ok), (START, true));
}

#[test]
fn where_every_alert_calls_that_subscriber_a_second_with_its_gas_follows_at_once() {
    let mut net = preparing(one_block(), FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, -1);
    let late = net.suite().new_subscriber();
    net.suite().add_subscriber(&late, 2_000_000).unwrap();
    net.run_to(0, 2);

    let included = net.chain().included.clone();
    let [(first, short, _), (second, ample, _)] = [0, 1].map(|at| included[at].clone());
    assert_eq!([first, second], [START, START]);
    assert!(short.gas_limit < 2_000_000 && ample.gas_limit > 2_000_000);
    assert_eq!(net.problem(1, Concern::Missed), None);
}

#[test]
fn an_opening_that_cannot_be_read_is_not_replaced_once_its_commit_is_prepared() {
    let mut net = preparing(Protocol::CommitReveal.with_nodes(1), FROM_CHAIN);
    net.run_to(0, -1);
    let path = net.state_dir(1).join("opening-0.json");
    let opening = fs::read(&path).unwrap();
    fs::write(&path, "{").unwrap();
    net.step();
    assert_eq!(fs::read(&path).unwrap(), b"{");

    fs::write(&path, opening).unwrap();
    net.mine();
    net.run_to(0, 5);
    assert_eq!(net.heights_of("reveal"), [3]);
}

#[test]
fn a_reveal_that_could_never_be_sent_stays_missed_after_its_window() {
    let mut net = preparing(Protocol::CommitReveal.with_nodes(1), FROM_CHAIN);
    net.run_to(0, 0);
    fs::remove_file(net.state_dir(1).join("opening-0.json")).unwrap();
    net.run_to(0, 11);
    let problem = net.problem(1, Concern::Missed).unwrap();
    assert!(problem.contains("reveal of round 0"), "{problem}");
}

#[test]
fn evidence_that_was_paid_for_and_comes_to_prove_another_incident_is_sent_again() {
    let mut net = preparing(Protocol::Lockstep.with_nodes(2), FROM_CHAIN);
    net.break_feed("first");
    net.run_to(2, 4);
    net.suite().validator.show(None);
    net.run_to(4, 3);
    net.suite()
        .validator
        .accept("first", "second", Onset::Height(1));
    net.run_to(5, 4);
    assert_eq!(net.heights_of("alert"), [0, 50]);
}

#[test]
fn an_alert_that_three_blocks_leave_out_shows_before_its_window_is_over() {
    let wide = (Protocol::Lockstep.with_nodes(2)).set("rules.window_blocks", 6);
    let mut net = preparing(wide, FROM_CHAIN);
    net.break_feed("stale");
    net.chain().is_congested = true;
    net.run_to(0, 2);
    assert_eq!(net.problem(1, Concern::Transactions), None);
    net.step();
    let problem = net.problem(1, Concern::Transactions).unwrap();
    assert!(problem.contains("in no block for 3 blocks"), "{problem}");
}

#[test]
fn one_false_answer_that_an_incident_is_paid_does_not_silence_a_node() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(2));
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, -2);
    net.suite().validator.show(None);
    let lie = json!({"refused": {"code": "already_paid", "reason": "it is paid"}});
    net.chain().forged_check = Some(lie);
    net.run_to(0, 3);
    assert_eq!(net.heights_of("alert"), [1]);
}

#[test]
fn a_halt_before_the_last_block_does_not_leave_a_node_with_a_quiet_vote() {
    let mut net = preparing(Protocol::CommitReveal.with_nodes(2), FROM_CHAIN);
    net.run_to(0, -1);
    assert_eq!(net.chain().prepared.len(), 1);
    net.chain().last_wait = Duration::from_secs(600);
    net.break_feed("stale");
    net.run_to(0, 9);
    assert_eq!(net.heights_of("commit"), [0]);
    assert_eq!(net.suite().payoffs(0), [(1, 100), (2, -100)]);
}

#[test]
fn a_halt_holds_back_no_alert() {
    let mut net = preparing(one_block(), FROM_CHAIN);
    net.break_feed("stale");
    net.chain().last_wait = Duration::from_secs(600);
    run_blind_to(&mut net, 0);
    assert_eq!(net.heights_of("alert"), [0]);
}

#[test]
fn a_vote_that_is_held_back_is_still_revealed_if_an_earlier_run_has_sent_it() {
    let mut net = preparing(Protocol::CommitReveal.with_nodes(1), FROM_CHAIN);
    net.run_to(0, -1);
    let sent = net.chain().prepared.clone();
    net.chain().last_wait = Duration::from_secs(600);
    net.step();

    // An endpoint that had the first commit lands it in place of the second.
    net.chain().mempool.clear();
    net.chain().last_wait = Duration::ZERO;
    net.chain().prepared = sent;
    net.mine();
    net.chain().prepared.clear();

    net.run_to(0, 9);
    assert_eq!(net.heights_of("commit"), [0]);
    assert_eq!(net.heights_of("reveal"), [3]);
}
