use lookout_api::validator::Onset;
use lookout_node::key::write_secret;
use lookout_node::vrf_key::VrfKey;
use lookout_node::watch::Concern;
use lookout_tests::{Protocol, START, VRF_SECRET, account, node};

use crate::net::{FROM_CHAIN, Net, SILENCED, SIMULATED_GAS};

#[test]
fn watchers_collect_from_the_silenced_in_every_protocol() {
    // λ is 100. Nodes 1 and 3 are silenced; in sequential, node 2 has the second slot.
    let expected = [
        (Protocol::Lockstep, [-100, 100, -100, 100]),
        (Protocol::Sequential, [-100, 100, 0, 0]),
        (Protocol::CommitReveal, [-100, 100, -100, 100]),
    ];
    for (protocol, payoffs) in expected {
        let mut net = Net::new(protocol.with_nodes(4));
        for (number, source) in (1..).zip([SILENCED, FROM_CHAIN, SILENCED, FROM_CHAIN]) {
            net.watch(number, source);
        }
        net.break_feed("stale");
        net.run_to(3, 0);
        assert_eq!(net.suite().alerted_rounds(), [0], "{protocol:?}");
        assert!(net.suite().funds().rewards.is_zero(), "all is claimed");
        assert!(
            !net.history().is_empty(),
            "and nothing that was sent failed"
        );
        assert_eq!(net.suite().cash_out(), payoffs, "{protocol:?}");
    }
}

#[test]
fn a_quiet_round_costs_no_transaction() {
    for protocol in [Protocol::Lockstep, Protocol::Sequential] {
        let mut net = Net::new(protocol.with_nodes(1));
        net.watch(1, FROM_CHAIN);
        net.run_to(3, 0);
        assert_eq!(net.history(), []);
    }
}

#[test]
fn an_alert_lands_in_the_first_block_and_cannot_land_after_the_last() {
    // The window is blocks 0 to 2; the third slot is blocks 4 and 5.
    for (protocol, first, last) in [(Protocol::Lockstep, 0, 2), (Protocol::Sequential, 4, 5)] {
        let mut net = Net::new(protocol.with_nodes(3));
        net.watch(3, FROM_CHAIN);
        net.break_feed("stale");
        net.run_to(1, 0);
        assert_eq!(net.heights_of("alert"), [first]);
        assert_eq!(net.chain().included[0].1.timeout_height, START + last);
    }
}

#[test]
fn an_incident_that_is_too_recent_waits_for_the_next_round() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    net.watch(1, FROM_CHAIN);
    let validator = net.suite().validator.clone();
    validator.show(Some(validator.accept(
        "e",
        "late",
        Onset::Height(START - 4),
    )));
    net.run_to(3, 0);
    assert_eq!(net.heights_of("alert"), [10]);
}

#[test]
fn a_stream_of_ever_fresh_reports_still_raises_the_alert() {
    let mut net = Net::new(
        Protocol::Lockstep
            .with_nodes(1)
            .set("params.notice_blocks", 35),
    );
    net.watch(1, FROM_CHAIN);
    let validator = net.suite().validator.clone();
    while net.height() < START + 45 {
        let height = net.height();
        let report = validator.accept(height.to_string(), "wrong", Onset::Height(height));
        validator.show(Some(report));
        net.step();
        net.mine();
    }
    // The first report is of height -10, and the first round 35 blocks after that opens at 30.
    assert_eq!(net.heights_of("alert"), [30]);
}

#[test]
fn an_alert_is_sent_again_when_another_transaction_takes_its_sequence() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(2));
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, -1);
    net.step();
    net.chain().mempool[0].msg = lookout_api::ExecuteMsg::Settle {};
    net.mine();
    net.run_to(1, 0);
    assert_eq!(net.heights_of("alert"), [1]);
}

#[test]
fn an_alert_that_the_mempool_loses_is_sent_again_even_after_the_feed_recovers() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(2));
    net.watch(1, FROM_CHAIN);
    net.watch(2, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, -1);
    net.step();
    net.chain().mempool.retain(|tx| tx.sender == node(1));
    net.mine();
    net.suite().validator.show(None);
    net.suite().validator.mend();
    net.run_to(1, 0);
    assert_eq!(net.heights_of("alert"), [0, 1]);
    assert_eq!(net.suite().cash_out(), [0, 0]);
}

#[test]
fn an_alert_that_waits_in_the_mempool_is_not_sent_twice() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.chain().is_congested = true;
    net.run_to(0, 1);
    net.chain().is_congested = false;
    net.run_to(1, 0);
    assert_eq!(net.heights_of("alert"), [2]);
}

#[test]
fn an_alert_carries_gas_for_the_subscribers_until_they_have_been_told() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(2));
    let subscriber = net.suite().new_subscriber();
    net.suite().add_subscriber(&subscriber, 2_000_000).unwrap();
    net.break_feed("stale");
    net.watch(1, FROM_CHAIN);
    net.run_to(0, 0);
    net.watch(2, FROM_CHAIN);
    net.run_to(0, 1);
    let [first, second] = [0, 1].map(|at| net.chain().included[at].1.gas_limit);
    assert_eq!(first - second, 2_000_000);
    assert!(second >= SIMULATED_GAS + 250_000);
}

#[test]
fn a_hot_key_alerts_and_settles_but_leaves_the_rewards_to_the_node() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(2));
    let hot = account("hot");
    net.suite().set_signer(1, Some(&hot)).unwrap();
    net.try_watch(1, hot, FROM_CHAIN).unwrap();
    net.break_feed("stale");
    net.run_to(2, 0);
    assert_eq!(net.history(), [("alert".into(), 0), ("settle".into(), 4)]);
    assert_eq!(net.suite().node(1).rewards.u128(), 100);
}

#[test]
fn only_one_of_several_watchers_pays_for_settling() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(5));
    (1..=5).for_each(|number| net.watch(number, FROM_CHAIN));
    net.break_feed("stale");
    net.run_to(2, 0);
    assert_eq!(net.heights_of("settle"), [4]);
}

#[test]
fn chores_can_be_turned_off() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(2));
    net.watch(1, &format!("{FROM_CHAIN}\nsettle = false\nclaim = false"));
    net.break_feed("stale");
    net.run_to(2, 0);
    assert_eq!(net.history(), [("alert".into(), 0)]);
}

#[test]
fn evidence_that_the_source_no_longer_gives_survives_a_restart() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.run_to(0, -3);
    net.kill(1);
    net.watch(1, SILENCED);
    net.run_to(1, 0);
    assert_eq!(net.heights_of("alert"), [0]);
}

#[test]
fn an_alert_that_never_landed_shows_in_health_until_one_does() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    net.watch(1, FROM_CHAIN);
    net.break_feed("stale");
    net.chain().is_congested = true;
    net.run_to(0, 5);
    let problem = net.problem(1, Concern::Missed).unwrap();
    assert!(problem.contains("alert of round 0"), "{problem}");
    net.chain().is_congested = false;
    net.run_to(1, 2);
    assert_eq!(net.problem(1, Concern::Missed), None);
}

#[test]
fn with_the_shared_key_a_watcher_finds_its_private_slot() {
    let mut net = Net::new(Protocol::Vrf.with_nodes(4));
    let settings = |file| format!("{FROM_CHAIN}\nvrf_key = {{ file = '{file}' }}");
    let secret = cosmwasm_std::to_hex(VRF_SECRET);
    write_secret(&net.home.path().join("right"), &format!("vrf:{secret}")).unwrap();
    write_secret(&net.home.path().join("account"), &secret).unwrap();
    VrfKey::generate(&net.home.path().join("wrong")).unwrap();
    for (settings, complaint) in [
        (FROM_CHAIN.into(), "set `vrf_key`"),
        (settings("account"), "holds no VRF key"),
        (settings("wrong"), "and the contract has"),
    ] {
        let error = net
            .try_watch(1, node(1), &settings)
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(complaint) && !error.contains(&secret),
            "{error}"
        );
    }

    let third = net.suite().order(0)[2];
    net.watch(third, &settings("right"));
    net.break_feed("stale");
    net.run_to(1, 0);
    assert_eq!(net.heights_of("alert"), [4]);
}
