//! The paper's table of transactions, and storage work that grows with neither time nor the roster.

use lookout_tests::{Protocol, Suite};

#[test]
fn a_quiet_lockstep_or_sequential_round_takes_no_transaction_and_no_write() {
    for protocol in [Protocol::Lockstep, Protocol::Sequential] {
        let mut suite = protocol.with_nodes(5).build();
        let before = suite.storage();
        suite.play_out(0, &[]);
        assert_eq!(
            (suite.take_usage().transactions, suite.round().round),
            (0, 1)
        );
        suite.go_to(9, 0).settle().unwrap();
        assert_eq!(suite.take_usage().writes, 0, "{protocol:?}");
        assert_eq!((suite.storage(), suite.alerts()), (before, vec![]));
    }
}

#[test]
fn an_alert_takes_one_transaction_in_sequential_and_one_per_alerter_in_lockstep() {
    for (protocol, transactions) in [(Protocol::Sequential, 1), (Protocol::Lockstep, 4)] {
        let mut suite = protocol.with_nodes(5).build();
        let subscriber = suite.subscribe();
        suite.take_usage();
        suite.play_out(0, &[2, 3, 4, 5]);
        assert_eq!(suite.take_usage().transactions, transactions);
        assert_eq!(
            (suite.notices(&subscriber).len(), suite.gains()[0]),
            (1, -100)
        );
    }
}

#[test]
fn a_commit_reveal_round_takes_2n_transactions_with_or_without_an_alert() {
    for n in 1..=6 {
        let mut suite = Protocol::CommitReveal.with_nodes(n).build();
        for (round, willing) in [(0, &[][..]), (1, &[1])] {
            suite.play_out(round, willing);
            assert_eq!(suite.take_usage().transactions, 2 * n);
        }
        assert_eq!(suite.alerted_rounds(), [1]);
    }
}

fn reads_and_writes(suite: &mut Suite, act: impl FnOnce(&mut Suite)) -> (usize, usize) {
    suite.take_usage();
    act(suite);
    let usage = suite.take_usage();
    (usage.reads, usage.writes)
}

#[test]
fn a_million_quiet_rounds_cost_the_next_message_what_one_does() {
    for protocol in Protocol::ALL {
        let [one, million] = [1, 1_000_000].map(|quiet| {
            let mut suite = protocol.with_nodes(3).build();
            suite.play(0, &[2]);
            reads_and_writes(suite.go_to(1 + quiet, 0), |suite| {
                drop(suite.stake(4, 100).unwrap())
            })
        });
        assert_eq!(one, million, "{protocol:?}");
    }
}

#[test]
fn slashing_a_whole_roster_touches_no_entry_per_node() {
    for protocol in [Protocol::Lockstep, Protocol::Sequential] {
        let [few, many] = [4, 40].map(|n| {
            let mut suite = protocol
                .with_stakes(&vec![100; n])
                .set("params.max_nodes", 40)
                .build();
            reads_and_writes(&mut suite, |suite| {
                suite.play_out(0, &[n]);
                suite.settle().unwrap();
                assert_eq!(suite.round().members, 1);
            })
        });
        assert_eq!(few, many, "{protocol:?}");
    }
}

#[test]
fn paying_a_whole_roster_touches_no_entry_per_node() {
    for protocol in [Protocol::Lockstep, Protocol::SlashAbsent] {
        let [few, many] = [4, 24].map(|n| {
            let mut suite = protocol.with_nodes(n).set("params.max_nodes", 24).build();
            suite.play(0, &Vec::from_iter(2..=n));
            reads_and_writes(suite.go_to(5, 0), |suite| drop(suite.settle().unwrap()))
        });
        assert_eq!(few, many, "{protocol:?}");
    }
}

#[test]
fn churn_does_not_raise_costs() {
    let mut suite = Protocol::Lockstep.with_nodes(1).build();
    let costs = Vec::from_iter((0..20).map(|visit| {
        reads_and_writes(suite.go_to(3 * visit, 0), |suite| {
            suite.stake(2, 100).unwrap();
            assert_eq!(suite.node(2).seat, Some(2));
            suite.unstake(2).unwrap();
            suite.go_to(3 * visit + 3, 0).withdraw(2).unwrap();
        })
    }));
    assert_eq!(costs[2], costs[19]);
}
